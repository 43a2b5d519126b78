"""Programs that the tests start, each on a free port of the loopback."""

import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tests.needs import SERVICES

UNPRIVILEGED = 10001


def program(name):
    """Debian keeps nginx and PostgreSQL's server off an ordinary user's PATH."""
    versions = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    folders = [*map(str, versions), os.environ["PATH"], "/usr/sbin"]
    found = shutil.which(name, path=os.pathsep.join(folders))
    if not found:
        pytest.skip(SERVICES)
    return found


def as_user(number=UNPRIVILEGED):
    """Options for `subprocess` that give up root, if the tests have it."""
    return {"user": number, "group": number, "extra_groups": []} if os.geteuid() == 0 else {}


def own_folder(path, number=UNPRIVILEGED):
    path.mkdir()
    if os.geteuid() == 0:
        os.chown(path, number, number)
    return path


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=5):
        return True
    return False


def eventually(condition):
    """The first true value of `condition`. The limit only keeps a failure from hanging."""
    limit = time.monotonic() + 90
    while not (value := condition()):
        assert time.monotonic() < limit, "It never happened."
        time.sleep(0.03)
    return value


class Service:
    """A program with its children, which can be stopped and started again."""

    def __init__(self, command, log, ready, *, quit=signal.SIGKILL, **options):
        self.command, self.log, self.options = list(map(str, command)), log, options
        self._ready, self._quit = ready, quit
        self.process = None

    def start(self):
        """Does nothing if it is running. It does not wait, so several can start together."""
        if self.process is None or self.process.poll() is not None:
            with self.log.open("ab") as log:
                if self.options.get("user"):
                    os.chown(self.log, self.options["user"], -1)  # nginx opens /dev/stdout anew.
                pipes = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
                self.process = subprocess.Popen(
                    self.command, start_new_session=True, **pipes, **self.options
                )
        return self

    def wait(self):
        eventually(lambda: self.process.poll() is not None or self._ready())
        assert self.process.poll() is None, self.log.read_text()
        return self

    def signal(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def stop(self):
        """With no warning, as a crash would."""
        if self.process is not None and self.process.returncode is None:
            self.signal(self._quit)
            self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
