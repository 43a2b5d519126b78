import threading


def finished(client, url):
    """A scene, once it has all its slow work."""
    while (answer := client.get(url).json).get("waiting"):
        for thread in threading.enumerate():
            if thread.name == "polar-job":
                thread.join()
    return answer
