"""Drives the system's Firefox by WebDriver BiDi. Playwright wants a build of its own."""

import itertools
import json
import os
import subprocess
from contextlib import contextmanager

from websockets.sync.client import connect

from tests.needs import firefox_program
from tests.stack.processes import eventually

_OFFLINE = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


class Tab:
    def __init__(self, connection):
        self._connection, self._numbers = connection, itertools.count()
        self.errors = []
        self.ask("session.new", capabilities={})
        self.ask("session.subscribe", events=["log.entryAdded"])
        self._here = {"context": self.ask("browsingContext.create", type="tab")["context"]}
        self.do("browsingContext.setViewport", viewport={"width": 1280, "height": 720})

    def ask(self, method, **parameters):
        number = next(self._numbers)
        self._connection.send(json.dumps({"id": number, "method": method, "params": parameters}))
        while (message := json.loads(self._connection.recv(120))).get("id") != number:
            if message.get("params", {}).get("level") == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def do(self, method, **parameters):
        return self.ask(method, **self._here, **parameters)

    def open(self, url):
        self.do("browsingContext.navigate", url=url, wait="complete")

    def _evaluate(self, expression):
        found = self.ask(
            "script.evaluate", expression=expression, target=self._here, awaitPromise=True
        )
        assert found["type"] == "success", found
        return found["result"]

    def value(self, expression):
        return json.loads(self._evaluate(f"JSON.stringify(({expression}) ?? null)")["value"])

    def text(self, selector):
        return self.value(f"document.querySelector({selector!r})?.textContent") or ""

    def settled(self):
        eventually(lambda: self.value("document.body.dataset.status") == "idle")

    def element(self, selector, text=""):
        """The first that is on show, and starts with `text`."""
        found = f"""[...document.querySelectorAll({selector!r})].find(
            it => it.checkVisibility() && it.textContent.startsWith({text!r}))"""
        eventually(lambda: self.value(f"Boolean({found})"))
        self._evaluate(f"{found}.scrollIntoView({{block: 'center'}})")
        return {"sharedId": self._evaluate(found)["sharedId"]}

    def mouse(self, *actions):
        pointer = {"type": "pointer", "id": "mouse", "actions": actions}
        self.do("input.performActions", actions=[pointer])

    def press(self, selector, text=""):
        origin = {"type": "element", "element": self.element(selector, text)}
        move = {"type": "pointerMove", "x": 0, "y": 0, "origin": origin}
        self.mouse(move, {"type": "pointerDown", "button": 0})

    def move(self, by):
        self.mouse({"type": "pointerMove", "x": by, "y": 0, "origin": "pointer", "duration": 200})

    def release(self):
        self.mouse({"type": "pointerUp", "button": 0})

    def click(self, selector, text=""):
        self.press(selector, text)
        self.release()

    def choose_file(self, selector, path):
        field = self._evaluate(f"document.querySelector({selector!r})")["sharedId"]
        self.do("input.setFiles", element={"sharedId": field}, files=[str(path)])


@contextmanager
def firefox(folder):
    """One tab, in a new profile. It fails on a console error."""
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in _OFFLINE.items())
    folder.mkdir()
    (folder / "user.js").write_text("".join(lines))
    command = [firefox_program(), "--headless", "--profile", folder, "--remote-debugging-port=0"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=os.environ | {"HOME": str(folder)}, **quiet) as process:
        try:
            notice = folder / "WebDriverBiDiServer.json"
            port = json.loads(eventually(lambda: notice.exists() and notice.read_text()))["ws_port"]
            with connect(f"ws://127.0.0.1:{port}/session", proxy=None, max_size=None) as connection:
                yield (tab := Tab(connection))
                assert not tab.errors
        finally:
            process.terminate()
