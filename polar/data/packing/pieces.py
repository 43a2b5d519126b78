"""Arrays as small pieces, each with a checksum.

A database takes at most 1 GB in a value, and copies each value several times on the way.
"""

import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import Damaged

PIECE_BYTES = 1 << 20
_TRIAL_BYTES = 1 << 13
_GZIP = 31
_MOST_UNSEALED = 2 * PIECE_BYTES


def seal(data: bytes) -> bytes:
    """`data` as gzip. Measurements shrink little and slowly, so they only gain the checksum."""
    trial = data[:_TRIAL_BYTES]
    shrinks = len(zlib.compress(trial, 1)) < len(trial) / 2
    return zlib.compress(data, 1 if shrinks else 0, _GZIP)


def unseal(piece: bytes) -> bytes:
    """The data that `seal` was given."""
    stream = zlib.decompressobj(_GZIP)
    try:
        data = stream.decompress(piece, _MOST_UNSEALED)
    except (zlib.error, TypeError):
        raise Damaged from None
    if not stream.eof:
        raise Damaged
    return data


def cut(array: NDArray[Any]) -> Iterator[bytes]:
    """The bytes of `array`, row after row, without a copy of the whole."""
    step = max(1, PIECE_BYTES // max(1, array[:1].nbytes))
    for row in range(0, len(array), step):
        block = array[row : row + step].tobytes()
        for start in range(0, len(block), PIECE_BYTES):
            yield seal(block[start : start + PIECE_BYTES])


def join(pieces: Iterator[bytes], dtype: str, shape: list[int]) -> NDArray[Any]:
    """An array filled from as many of the next `pieces` as it takes."""
    array = np.empty(shape, dtype)
    unfilled = array.reshape(-1).view(np.uint8)
    while len(unfilled):
        data = np.frombuffer(unseal(next(pieces, b"")), np.uint8)
        if not len(data):
            raise Damaged
        unfilled[: len(data)] = data
        unfilled = unfilled[len(data) :]
    return array
