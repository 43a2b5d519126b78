"""The matrices of numbers in a MATLAB file, of versions 5 to 7.

`scipy.io.loadmat` is not used, since one wrong byte in a file can crash its whole process.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import ReadError, damaged
from ..table import Table
from .arrays import from_named
from .limits import MOST_BYTES, Budget

_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_MATRIX, _COMPRESSED = 14, 15
_STRUCT, _NUMBERS, _COMPLEX = 2, range(6, 16), 0x800
_HEADER = 128
_STEP = 2**24


def read_mat(data: bytes, file: str, budget: Budget) -> list[Table]:
    """`fval` or `F` beside `x`, one matrix, or a vector for each column; a struct's fields too."""
    order = {b"IM": "<", b"MI": ">"}.get(data[_HEADER - 2 : _HEADER])
    if data.startswith(b"MATLAB 7.3"):
        raise ReadError(
            f"{file} is a MATLAB 7.3 file. Save it again with save(…, '-v7'), or as CSV.",
            kind="format",
        )
    arrays: dict[str, NDArray[Any]] = {}
    spent = 0
    with damaged(file, "a MATLAB file"):
        for kind, body in _elements(memoryview(data)[_HEADER:], order) if order else ():
            if kind == _COMPRESSED:
                kind, body = next(_elements(_inflated(body, file, budget, spent), order or "<"))
                spent += len(body)
            if kind == _MATRIX:
                arrays |= _matrices(body, order or "<")
    # MATLAB stacks its pages along the last dimension.
    found = {
        name: np.moveaxis(array, 2, 0) if array.ndim == 3 else array
        for name, array in arrays.items()
        if name and array.size > 1
    }
    if not found:
        raise ReadError(
            f"{file} has no matrix of numbers. Only MATLAB can read objects such as PlatEMO's. "
            "There, export each run as CSV: load the file, then "
            "writematrix(result{end}.objs, 'run1.csv').",
            kind="format",
        )
    return from_named(found, file, budget)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the bytes of each."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # Four bytes or fewer share the tag's eight.
            yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise EOFError("it breaks off")
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _inflated(data: memoryview, file: str, budget: Budget, spent: int) -> memoryview:
    stream = zlib.decompressobj()
    found = bytearray(stream.decompress(data, _STEP))
    while stream.unconsumed_tail and len(found) <= MOST_BYTES:
        found += stream.decompress(stream.unconsumed_tail, _STEP)
        budget.check_bytes(spent + len(found), file)
    return memoryview(found + stream.flush())


def _matrices(body: memoryview, order: str) -> dict[str, NDArray[Any]]:
    """The one under its name, or those in a struct under theirs. Other kinds are passed over."""
    parts = _elements(body, order)
    flags = struct.unpack_from(f"{order}I", next(parts)[1])[0] if len(body) else 0
    if flags & 0xFF not in (_STRUCT, *_NUMBERS) or flags & _COMPLEX:
        return {}
    shape = np.frombuffer(next(parts)[1], f"{order}i4").tolist()
    name = bytes(next(parts)[1]).decode(errors="replace")
    kind, values = next(parts)
    if flags & 0xFF != _STRUCT:
        return {name: np.frombuffer(values, order + _TYPES[kind]).reshape(shape, order="F")}
    if math.prod(shape) != 1:
        return {}
    (width,), names = struct.unpack(f"{order}i", values), bytes(next(parts)[1])
    fields = (
        names[n : n + width].partition(b"\0")[0].decode() for n in range(0, len(names), width)
    )
    return {
        inner or field: array
        for field, (_, each) in zip(fields, parts, strict=True)
        for inner, array in _matrices(each, order).items()
    }
