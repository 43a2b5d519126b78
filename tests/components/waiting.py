import time


def finished(client, url):
    """A scene, once it has all its slow work. As on the page, asking keeps the jobs going."""
    while jobs := (answer := client.get(url).json).get("waiting"):
        while client.get(f"/_working?jobs={','.join(jobs)}").json["all"]:
            time.sleep(0.03)
    return answer
