import mimetypes
import os
import queue
import socket
import subprocess
import sys
from http.client import HTTPConnection
from unittest import mock

import pytest

from components import serve
from components.server import listening
from components.services import logs


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("POLAR_HOME", str(tmp_path))
    monkeypatch.setattr(logs, "start", lambda **_: None)


def test_a_busy_port_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert serve.main(["--port", str(port), "--no-browser"]) == 2
    assert f"Port {port} is in use" in capsys.readouterr().err


def test_a_missing_file_is_explained(capsys, tmp_path):
    assert serve.main([str(tmp_path / "runs.csv"), "--port", "0", "--no-browser"]) == 2
    assert "runs.csv" in capsys.readouterr().err


def test_it_serves_a_file_on_loopback_and_opens_the_browser(tmp_path, monkeypatch, capsys):
    (tmp_path / "runs.csv").write_text("run,cost,mass\n1,1,4\n1,3,2\n2,2,2\n")
    opened, seen = queue.Queue(), {}

    def serve_once(app, listener):
        seen.update(address=listener.getsockname(), **app.test_client().get("/_scene/explore").json)

    monkeypatch.setattr(serve.webbrowser, "open", opened.put)
    monkeypatch.setattr(listening, "serve", serve_once)
    assert serve.main([str(tmp_path / "runs.csv"), "--port", "0"]) == 0
    host, port = seen["address"]
    assert host == "127.0.0.1"
    assert opened.get(timeout=30) == f"http://127.0.0.1:{port}/"
    assert seen["texts"]["size"] == "2 runs, 3 points, 2 objectives"
    assert f"http://127.0.0.1:{port}/" in capsys.readouterr().out


@pytest.mark.parametrize(("flags", "objectives"), [([], 4), (["--objectives", "cost,cargo"], 2)])
def test_with_no_data_it_serves_the_bulk_carrier(monkeypatch, flags, objectives):
    seen = {}
    monkeypatch.setattr(
        listening,
        "serve",
        lambda app, _: seen.update(app.test_client().get("/_scene/explore").json),
    )
    assert serve.main([*flags, "--port", "0", "--no-browser"]) == 0
    assert seen["texts"]["size"] == f"1,024 designs in 128 scenarios, {objectives} objectives"


@pytest.mark.parametrize(
    ("host", "password", "warned"),
    [("0.0.0.0", "", True), ("0.0.0.0", "correct horse", False), ("127.0.0.1", "", False)],
)
def test_serving_others_without_a_password_is_warned_of(
    monkeypatch, capsys, host, password, warned
):
    listener = mock.MagicMock()
    listener.__enter__().getsockname.return_value = (host, 8050)
    monkeypatch.setenv("POLAR_PASSWORD", password)
    monkeypatch.setattr(listening, "listen", lambda *_: listener)
    monkeypatch.setattr(listening, "serve", lambda *_: None)
    assert serve.main(["--example", "tabu-search", "--host", host, "--no-browser"]) == 0
    assert ("There is no POLAR_PASSWORD" in capsys.readouterr().out) == warned


HELD_UP = """
import sys, flask
from components.server import listening
app = flask.Flask("test")

@app.get("/")
def answer():
    print("begun", flush=True)
    return sys.stdin.readline() * 1_000_000

listener = listening.listen("127.0.0.1", 0)
print(listener.getsockname()[1], flush=True)
listening.serve(app, listener)
"""


def test_a_request_under_way_is_finished_after_sigterm():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", HELD_UP], **pipes) as server:
        connection = HTTPConnection("127.0.0.1", int(server.stdout.readline()), timeout=60)
        connection.request("GET", "/")
        server.stdout.readline()
        server.terminate()
        with pytest.raises(subprocess.TimeoutExpired):
            server.wait(timeout=1)
        print("done", file=server.stdin, flush=True)
        assert connection.getresponse().read() == b"done\n" * 1_000_000
        assert server.wait(timeout=60) == 0


def test_a_wrong_setting_stops_gunicorn_with_its_message():
    command = [sys.executable, "-m", "gunicorn", "app:server", "--no-control-socket"]
    ended = subprocess.run(
        [*command, "--bind=127.0.0.1:0"],
        env=os.environ | {"POLAR_MAX_UPLOAD_MB": "lots"},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert ended.returncode
    assert 'POLAR_MAX_UPLOAD_MB is "lots"' in ended.stdout


def test_assets_have_their_own_types_whatever_the_system_says(client_for):
    kinds = {"js/core/scene.js": "text/javascript", "css/base.css": "text/css"}
    for suffix in (".js", ".css", ".svg"):
        mimetypes.add_type("text/plain", suffix)
    client = client_for()
    for path, kind in (kinds | {"polar.svg": "image/svg+xml"}).items():
        with client.get(f"/assets/{path}") as response:
            assert response.mimetype == kind
