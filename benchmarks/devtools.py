"""One tab of Chromium, driven through its own protocol.

Playwright's relay takes a sixth of a core to pass on sixty events a second. On a small machine
that comes out of the page's frames.
"""

import itertools
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

_PATIENCE = 120
_WIDTH, _HEIGHT = 1440, 900


class Tab:
    def __init__(self, connection: ClientConnection) -> None:
        self._connection, self._numbers = connection, itertools.count()
        self._session: dict[str, str] = {}
        target = self.ask("Target.createTarget", url="about:blank")
        self._session = self.ask("Target.attachToTarget", flatten=True, **target)

    def tell(self, method: str, **parameters: object) -> int:
        """Send a command, and do not wait for its answer."""
        message = {"id": (number := next(self._numbers)), "method": method, "params": parameters}
        self._connection.send(json.dumps(message | self._session))
        return number

    def ask(self, method: str, **parameters: object) -> Any:
        number = self.tell(method, **parameters)
        while (message := json.loads(self._connection.recv(_PATIENCE))).get("id") != number:
            pass
        if "error" in message or "exceptionDetails" in message["result"]:
            raise RuntimeError(f"{method} failed: {message}")
        return message["result"]

    def value(self, expression: str) -> Any:
        options = {"returnByValue": True, "awaitPromise": True}
        found = self.ask("Runtime.evaluate", expression=expression, **options)
        return found["result"].get("value")

    def until(self, expression: str) -> None:
        deadline = time.monotonic() + _PATIENCE
        while not self.value(expression):
            if time.monotonic() > deadline:
                raise TimeoutError(f"Never true: {expression}")
            time.sleep(0.05)


@contextmanager
def tab(program: str, flags: list[str]) -> Iterator[Tab]:
    """A new tab in a new profile."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        own = ["--headless", "--remote-debugging-port=0", f"--user-data-dir={profile}"]
        own += [f"--window-size={_WIDTH},{_HEIGHT}"]
        own += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        quiet = subprocess.DEVNULL
        with subprocess.Popen([program, *own, *flags], stdout=quiet, stderr=quiet) as process:
            try:
                address = _address(Path(profile, "DevToolsActivePort"), process)
                with connect(address, proxy=None, max_size=None, max_queue=None) as connection:
                    opened = Tab(connection)
                    screen = {
                        "width": _WIDTH,
                        "height": _HEIGHT,
                        "deviceScaleFactor": 1,
                        "mobile": False,
                    }
                    opened.ask("Emulation.setDeviceMetricsOverride", **screen)
                    try:
                        yield opened
                    finally:  # The program may be a script, which passes no signal on.
                        opened.tell("Browser.close")
            finally:
                process.terminate()


def _address(notice: Path, process: subprocess.Popen[bytes]) -> str:
    while not notice.exists() or len(lines := notice.read_text().split()) < 2:
        if process.poll() is not None:
            raise RuntimeError(f"Chromium ended at once, with status {process.returncode}.")
        time.sleep(0.05)
    return f"ws://127.0.0.1:{lines[0]}{lines[1]}"
