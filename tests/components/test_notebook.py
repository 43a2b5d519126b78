import json
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

import polar
from components import dashboard

SAMPLES = polar.Samples([[[1, 4], [4, 1]], [[2, 2]]], names=["cost", "mass"])


def get(url, route="", **headers):
    place = urlsplit(url)
    connection = HTTPConnection(place.netloc, timeout=60)
    path = route if route.startswith("/") else f"{place.path}{route}?{place.query}"
    connection.request("GET", path, headers=headers)
    response = connection.getresponse()
    return response.status, response.headers, response.read()


def test_two_run_at_once_and_each_stops_alone():
    front = polar.RandomFront(SAMPLES, reference=[9, float("nan")], worst_case=True)
    other = polar.Samples([[[1, 2, 3]]])
    with dashboard(front, wait=False) as first, dashboard(other, wait=False) as second:
        assert urlsplit(first.url).query == "worst=1&ref=9.0,"
        size = json.loads(get(first.url, "_scene/explore")[2])["texts"]["size"]
        assert size == "2 samples, 3 points, 2 objectives"
        port = urlsplit(first.url).port
        with pytest.raises(polar.InputError, match=f"as in port={port + 1}"):
            dashboard(SAMPLES, port=port, wait=False)
        first.stop()
        assert repr(first) == "<Dashboard: stopped>"
        socket.create_server(("127.0.0.1", port)).close()
        assert b"1 sample, 1 point" in get(second.url, "_scene/explore")[2]


def test_only_local_pages_that_hold_the_link_can_show_it(monkeypatch, client_for):
    monkeypatch.setenv("POLAR_PROXIES", "1")
    with dashboard(SAMPLES, wait=False) as running:
        assert f'<iframe src="{running.url}"' in running._repr_html_()
        policy = get(running.url)[1]["Content-Security-Policy"]
        assert policy.endswith("frame-ancestors 'self' http://localhost:* http://127.0.0.1:*")
        assert get(running.url, Host="elsewhere.example")[0] == 421
        status, _, body = get(running.url, "/")
        assert status == 404 and urlsplit(running.url).path.encode() not in body
    deployed = client_for(SAMPLES).get("/healthz").headers["Content-Security-Policy"]
    assert deployed.endswith("frame-ancestors 'self'")


def test_a_password_still_holds(monkeypatch):
    monkeypatch.setenv("POLAR_PASSWORD", "correct horse")
    with dashboard(SAMPLES, wait=False) as running:
        assert get(running.url, "_scene/explore")[0] == 401
        assert "<iframe" not in running._repr_html_()


SCRIPT = """
import webbrowser, polar
from polar.components import dashboard

webbrowser.open = len
print(dashboard(polar.Samples([[[1, 2]]])))
"""


def test_a_script_waits_for_ctrl_c(tmp_path):
    (tmp_path / "look.py").write_text(SCRIPT)
    command = [sys.executable, tmp_path / "look.py"]

    def heed():  # A test run in the background inherits deafness to Ctrl+C.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=heed) as script:
        try:
            running = script.stdout.readline()
            assert get(running.split()[4], "healthz")[0] == 200
            script.send_signal(signal.SIGINT)
            assert script.communicate(timeout=60)[0] == "<Dashboard: stopped>\n"
            assert script.returncode == 0
        finally:
            script.kill()
