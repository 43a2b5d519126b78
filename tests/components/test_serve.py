import queue
import socket

import pytest
import waitress

from components import serve


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("POLAR_HOME", str(tmp_path))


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

    def serve_once(app, sockets, **_):
        seen.update(
            address=sockets[0].getsockname(), **app.test_client().get("/_scene/explore").json
        )

    monkeypatch.setattr(serve.webbrowser, "open", opened.put)
    monkeypatch.setattr(waitress, "serve", serve_once)
    assert serve.main([str(tmp_path / "runs.csv"), "--port", "0"]) == 0
    host, port = seen["address"]
    assert host == "127.0.0.1"
    assert opened.get(timeout=30) == f"http://127.0.0.1:{port}/"
    assert seen["texts"]["size"] == "2 runs, 3 points, 2 objectives"
    assert f"http://127.0.0.1:{port}/" in capsys.readouterr().out
