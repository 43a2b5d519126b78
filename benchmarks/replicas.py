"""Replicas on the loopback, as the image runs them."""

import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import psutil


class Replica(NamedTuple):
    port: int
    process: psutil.Process

    def megabytes(self) -> float:
        return sum(each.memory_info().rss for each in self._family) / 2**20

    def cpu_seconds(self) -> float:
        return float(sum(sum(each.cpu_times()[:2]) for each in self._family))

    @property
    def _family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children()]


@contextmanager
def replica(application: str) -> Iterator[Replica]:
    """One worker, with the image's settings for gunicorn and none of this shell's for Polar."""
    with socket.create_server(("127.0.0.1", 0)) as listener, tempfile.TemporaryDirectory() as home:
        options = ["--config=python:polar.components.replica", f"--bind=fd://{listener.fileno()}"]
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("POLAR_")}
        with subprocess.Popen(
            [sys.executable, "-m", "gunicorn", *options, "--workers=1", application],
            env=inherited | {"POLAR_HOME": home, "OPENBLAS_NUM_THREADS": "1"},
            pass_fds=[listener.fileno()],
            stdout=subprocess.DEVNULL,
        ) as process:
            port = listener.getsockname()[1]
            listener.close()
            try:
                yield Replica(port, psutil.Process(process.pid))
            finally:
                process.terminate()
