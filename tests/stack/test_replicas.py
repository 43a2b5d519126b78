"""Any request may reach any replica."""

import itertools
import pickle
import re
import signal
from concurrent.futures import ThreadPoolExecutor

from tests.stack.people import Person, table
from tests.stack.processes import eventually, is_listening


def test_an_upload_goes_from_replica_to_replica(stack, person):
    first, second = stack.replicas
    files = [("files", ("a.csv", table(40_000))), ("files", ("b.csv", table(seed=1)))]
    person.post(first, "upload", files=files)
    person.edit(second, column="mass", unit="kg")
    person.edit(first, column="cost", maximised=True)
    person.edit(second, undo=True)
    last = person.edit(first, column="cost", name="価格")["form"]
    assert person.post(second, "edit", json={"draft": person.token})["form"] == last
    stored = person.keep(second)
    assert not stack.cache.keys("*:draft:*:1048576")
    assert person.keep(first)["expired"]

    person.post(first, "upload", files=files)
    person.edit(first, column="mass", unit="kg")
    person.edit(first, column="cost", name="価格")
    alike = person.keep(first)
    scene = person.get(first, "_scene/explore", data=stored["key"])
    assert "価格" in scene["texts"]["summary"] and "kg" in scene["texts"]["summary"]
    assert scene == person.get(second, "_scene/explore", data=alike["key"])

    person.post(second, "delete", json=stored)
    assert "deleted" in person.get(first, "_scene/explore", data=stored["key"])["problem"]


def test_a_session_takes_edits_from_both_replicas_at_once(stack, person):
    session = person.start_session(stack.replicas[0])
    person.get(stack.replicas[1], "_scene/decide", data=session["key"])
    with ThreadPoolExecutor(4) as pool:
        # Each is sent twice, as after an answer that was lost.
        list(pool.map(lambda n: person.note(stack.replicas[n % 2], session, n // 2), range(24)))
    for replica in stack.replicas:
        assert person.get(replica, "_session/revision", data=session["key"]) == {"revision": 12}
        assert "Note 11." in person.ask(replica, f"_scene/decide?data={session['key']}").text


def test_only_the_health_checks_are_open_without_the_password(stack):
    paths = {
        "": 401,
        "_scene/explore": 401,
        "assets/js/core/scene.js": 401,
        "healthz": 200,
        "readyz": 200,
    }
    assert {path: Person().ask(stack.nginx, path).status_code for path in paths} == paths


def test_an_answer_is_shared_as_bytes_and_never_unpickled(stack, person):
    first, second = stack.replicas
    before = stack.answers()
    answer = person.ask(first, "_scene/explore?w=1,2,3,4").content
    (key,) = stack.answers() - before
    assert stack.cache.get(key) == answer and 0 < stack.cache.ttl(key) <= 3600
    pickled = b"!" + pickle.dumps(b"{}")
    stack.cache.set(key, pickled, ex=60)
    assert person.ask(second, "_scene/explore?w=1,2,3,4").content == pickled


def test_slow_work_arrives_when_every_request_changes_replica(stack, person):
    turns = itertools.cycle(stack.replicas)
    state = {"data": "bulk-carrier", "enough": 1, "luck": 1, "straying": 1, "from": "vorobev"}
    while jobs := (scene := person.get(next(turns), "_scene/uncertainty", **state))["waiting"]:
        eventually(lambda: not person.get(next(turns), "_working", jobs=",".join(jobs))["all"])
    assert "Vorob" in str(scene["figures"])
    assert [person.get(each, "_scene/uncertainty", **state) for each in stack.replicas] == [
        scene
    ] * 2


def test_nginx_serves_the_prefix_and_keeps_a_browser_with_a_replica(stack, person):
    page = person.ask(stack.nginx, "").text
    paths = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(paths) > 10 and all(path.startswith(person.prefix) for path in paths)
    assert all(person.ask(stack.nginx, path.removeprefix(person.prefix)).ok for path in paths)

    def reached(people, method):
        def found():
            lines = re.findall(rf" {method} healthz .* (\S+)\n", stack.nginx.log.read_text())
            return len(lines) == len(people) and set(lines)

        for each in people:
            each.ask(stack.nginx, "healthz", method)
        return eventually(found)

    assert len(reached([person] * 20, "HEAD")) == 1
    assert len(reached([Person() for _ in range(40)], "OPTIONS")) == 2


def test_nginx_takes_an_upload_up_to_the_limit(stack, person):
    assert "form" in person.upload(stack.nginx, table().ljust(4 * 2**20 - 400, "\n"))
    files = {"files": ("runs.csv", bytes(4 * 2**20 + 4096))}
    assert person.ask(stack.nginx, "_data/upload", "POST", files=files).status_code == 413


def test_no_log_holds_a_link_a_password_or_data(stack, person):
    person.upload(stack.nginx, table().replace("mass", "private_column"))
    stored = person.keep(stack.nginx, "private_title")
    for path in (f"_scene/explore?data={stored['key']}&x=private_column", f"s/{stored['key']}"):
        person.ask(stack.nginx, path, headers={"Referer": "http://127.0.0.1/?private_link"})
    eventually(lambda: " _scene 200 " in stack.nginx.log.read_text())
    logs = "".join(each.log.read_text() for each in (stack.postgres, *stack.services))
    assert "GET /tools/polar/_scene/<path> 200" in logs
    assert not re.findall("private_|database-secret|team's password|[0-9a-f]{32}", logs)


def test_a_replica_finishes_its_requests_on_sigterm_while_the_other_serves(stack, person):
    other, leaving = stack.replicas
    person.upload(other, table())
    with stack.holding_up_writes() as release, person.keeping(leaving) as lines:
        assert "done" in next(lines)
        leaving.process.send_signal(signal.SIGTERM)
        eventually(lambda: not is_listening(leaving.port))
        assert all(Person().ask(stack.nginx, "healthz").ok for _ in range(10))
        release()
        *_, stored = lines
    assert leaving.process.wait() == 0
    assert "figures" in person.get(stack.nginx, "_scene/explore", data=stored["key"])
