"""Replicas on the loopback, and people who ask them for answers that are known beforehand."""

import asyncio
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

import psutil
from flask import Flask

_LENGTH = re.compile(rb"(?i)content-length: (\d+)")
_OVERTIME = 5
"""Seconds after the end of a run at which a person who is behind gives up."""

empty = Flask(__name__)
empty.add_url_rule("/", "nothing", lambda: "")


class Question(NamedTuple):
    path: str
    encodings: str
    answer: bytes
    """As it is sent, so that checking it costs the client next to nothing."""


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


def crowd(
    replicas: Sequence[Replica],
    questions: Sequence[Question],
    people: int,
    seconds: float,
    rate: float = 0,
) -> list[float]:
    """The seconds that each answer took. An error or a wrong answer raises.

    With a `rate` for each person, a wait counts from when the request was due, so a server that
    falls behind cannot hide it. Without one, each person asks again at once.
    """
    waits: list[float] = []
    turns = count()

    async def person(number: int, start: float) -> None:
        port = replicas[number % len(replicas)].port
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for step in count():
            now = time.perf_counter()
            due = start + (step + number / people) / rate if rate else now
            if step and (due >= start + seconds or now > start + seconds + _OVERTIME):
                break
            if due > now:
                await asyncio.sleep(due - now)
                due = time.perf_counter()  # A timer that is late is not the server's doing.
            path, encodings, answer = questions[next(turns) % len(questions)]
            headers = f"Host: 127.0.0.1\r\nAccept-Encoding: {encodings}\r\n"
            writer.write(f"GET {path} HTTP/1.1\r\n{headers}\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            length = _LENGTH.search(head)
            assert length and head.startswith(b"HTTP/1.1 200"), head
            body = await reader.readexactly(int(length[1]))
            waits.append(time.perf_counter() - due)
            assert body == answer, f"The answer to {path} is wrong."
        writer.close()

    async def everyone() -> None:
        start = time.perf_counter()
        async with asyncio.timeout(seconds + 60):
            await asyncio.gather(*(person(number, start) for number in range(people)))

    asyncio.run(everyone())
    return waits
