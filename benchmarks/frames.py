"""Reads the stream of a drag as the page does, for benchmarks and tests."""

import json
import struct
from collections.abc import Iterator
from typing import Any

import numpy as np


def split(stream: bytes) -> Iterator[bytes]:
    """The whole frames at the start of some bytes."""
    start = 0
    while start + 8 <= len(stream):
        letters, numbers = struct.unpack_from("<II", stream, start)
        stop = start + 8 + letters + 3 * numbers
        if stop > len(stream):
            return
        yield stream[start:stop]
        start = stop


def unpacked(frame: bytes) -> dict[str, Any]:
    letters, numbers = struct.unpack_from("<II", frame)
    answer: dict[str, Any] = json.loads(frame[8 : 8 + letters])
    planes = np.frombuffer(frame, np.uint8, offset=8 + letters).reshape(3, numbers)
    codes = np.cumsum(np.array([1, 1 << 8, 1 << 16]) @ planes) % (1 << 24)
    shares, start = (codes << 8).astype("<u4").view("<f4").astype(float), 0
    for trace in (each for traces in answer.get("moves", {}).values() for each in traces):
        for key in ("x", "y"):
            if isinstance(array := trace[key], dict):
                stop = start + array["count"]
                trace[key], start = array["offset"] + array["scale"] * shares[start:stop], stop
    return answer
