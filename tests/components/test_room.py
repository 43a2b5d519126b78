"""Many people, and impatient ones, on the server that `polar-dashboard` runs."""

import json
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

import polar
from components.factory import create_app
from components.server import listening, room
from components.services.library import GIVEN, DataSet
from components.settings import Settings
from polar.base.progress import Stopped, checkpoint
from tests.awkward import sphere
from tests.stack.processes import eventually


@pytest.fixture
def send(tmp_path):
    """Sends a request on a new connection, which stays open."""
    app = create_app(Settings(tmp_path), DataSet(GIVEN, "Test", polar.Samples(sphere(5, 9, 2))))
    listener, stopping = listening.listen("127.0.0.1", 0), threading.Event()
    thread = threading.Thread(target=listening.serve, args=[app.server, listener, stopping])
    thread.start()
    with ExitStack() as stack:

        def send(path, person="Ann", body=None):
            connection = HTTPConnection(*listener.getsockname(), timeout=60)
            headers = {"Cookie": f"polar-person={person}", "Content-Type": "application/json"}
            connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
            return stack.enter_context(closing(connection))

        yield send
    stopping.set()
    thread.join()


def read(connection):
    response = connection.getresponse()
    return response.status, response.read().decode()


@pytest.fixture
def worst(monkeypatch, send):
    """The worst case takes until its gate opens, with checkpoints only if it `heeds`."""
    initialise = polar.RandomFront.__init__

    class Worst:
        gate, heeds, begun, stopped = threading.Event(), False, 0, 0

    def slowly(self, *arguments, **options):
        if options.get("worst_case"):
            Worst.begun += 1
            try:
                while not Worst.gate.wait(0.02):
                    if Worst.heeds:
                        checkpoint()
            except Stopped:
                Worst.stopped += 1
                raise
        initialise(self, *arguments, **options)

    monkeypatch.setattr(polar.RandomFront, "__init__", slowly)
    yield Worst
    Worst.gate.set()


def test_fifty_pages_fit_and_a_full_room_says_so(send, monkeypatch):
    monkeypatch.setattr(room, "_IDLE", 600)
    assert {read(send("/_theme.css"))[0] for _ in range(room.MOST_CONNECTIONS)} == {200}
    assert room.MOST_CONNECTIONS >= 50 * 6
    assert read(send("/")) == (503, room.FULL)
    assert read(send("/healthz"))[0] == 200
    monkeypatch.setattr(room, "_IDLE", 0)
    eventually(lambda: read(send("/"))[0] == 200)


def test_abandoned_requests_that_cannot_stop_hold_up_only_their_sender(send, worst):
    for n in range(2):
        with closing(send(f"/_scene/explore?worst=1&ref=-{n + 1}")):
            eventually(lambda n=n: worst.begun > n)
    read(send("/healthz"))
    for n in range(2, 30):
        send(f"/_scene/explore?worst=1&ref=-{n + 1}").close()
    last = send("/_scene/explore?worst=1")
    assert read(send("/healthz"))[0] == 200
    assert "figures" in read(send("/_scene/explore", "Bob"))[1]
    assert "Finding the fronts among 45 points" in read(send("/_working"))[1]
    assert json.loads(read(send("/_working", "Bob"))[1])["request"] is None
    assert worst.begun == 2
    worst.gate.set()
    assert "figures" in read(last)[1]


def test_a_front_is_prepared_once_and_for_as_long_as_anyone_waits(send, worst):
    worst.heeds = True
    first = send("/_scene/explore?worst=1")
    eventually(lambda: worst.begun)
    others = [send("/_scene/explore?worst=1", f"Guest{n}") for n in range(20)]
    eventually(lambda: "Finding" in read(send("/_working", "Guest19"))[1])
    first.close()
    assert not worst.gate.wait(0.6) and "figures" in read(send("/_scene/explore", "Bob"))[1]
    assert (worst.begun, worst.stopped) == (1, 0)
    for each in others:
        each.close()
    eventually(lambda: worst.stopped)


def test_a_page_that_is_laid_out_anew_ends_its_earlier_request(send, worst):
    def lay_out(tab, **state):
        address = {"view": "decide", "state": state, "visit": 1, "tab": tab}
        body = {
            "output": "page.children",
            "outputs": {"id": "page", "property": "children"},
            "inputs": [{"id": "address", "property": "data", "value": address}],
        }
        return send("/_dash-update-component", body=body)

    worst.heeds = True
    first, other = lay_out("one", worst="1"), lay_out("two", worst="1", ref="-1")
    eventually(lambda: worst.begun == 2)
    assert read(lay_out("one"))[0] == 200
    assert read(first)[0] == 204
    worst.gate.set()
    assert read(other)[0] == 200


ENDLESS = """
import flask
from components.server.attendance import Attendance
from polar.base.progress import checkpoint
Attendance(app := flask.Flask("test"), "/")

@app.get("/_scene/endless")
def endless():
    print("begun", flush=True)
    try:
        while True:
            checkpoint()
    finally:
        print("stopped", flush=True)
"""


def test_gunicorn_too_stops_a_request_whose_client_has_gone(tmp_path):
    (tmp_path / "endless.py").write_text(ENDLESS)
    with listening.listen("127.0.0.1", 0) as listener:
        options = [f"--bind=fd://{listener.fileno()}", f"--pythonpath={tmp_path}", "--threads=2"]
        command = [sys.executable, "-m", "gunicorn", "--no-control-socket", *options, "endless:app"]
        pipes = {"stdout": subprocess.PIPE, "text": True, "pass_fds": [listener.fileno()]}
        with subprocess.Popen(command, **pipes) as server, ThreadPoolExecutor() as pool:
            try:
                with closing(HTTPConnection(*listener.getsockname())) as connection:
                    connection.request("GET", "/_scene/endless")
                    assert server.stdout.readline() == "begun\n"
                    line = pool.submit(server.stdout.readline)
                    assert not wait([line], 0.6).done
                assert line.result(60) == "stopped\n"
            finally:
                server.terminate()
