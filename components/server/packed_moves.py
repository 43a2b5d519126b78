"""A drag's answer in few bytes: see `unpack.mjs`.

A frame is two little-endian 32-bit counts, of the bytes of its JSON and of its numbers, then those.
In the JSON, `{"count", "offset", "scale"}` stands for an array of coordinates. Each number is
(value − offset) / scale as a float32 less its last byte, so it keeps 16 bits of its distance from
the offset. That is the value nearest to 0, so diverged values and log axes lose nothing that a
screen could show. The numbers go as differences, byte plane by byte plane, which compress well.
"""

import struct
from typing import Any

import numpy as np

from .scene import encoded

SKIPPED = bytes(8)
"""The frame, with nothing in it, for a position that would have come too late."""
_SHORT = 12
"""An array of up to so many numbers is shorter as JSON."""


def packed(answer: dict[str, Any]) -> bytes:
    """The frame for what `scene.moves` gives."""
    moves = {name: [*map(dict, traces)] for name, traces in answer.get("moves", {}).items()}
    places = [
        (trace, key)
        for traces in moves.values()
        for trace in traces
        for key in ("x", "y")
        if isinstance(trace[key], np.ndarray)
        if trace[key].ndim == 1 and trace[key].dtype.kind == "f" and len(trace[key]) > _SHORT
    ]
    planes = b""
    if places:
        sizes = [len(trace[key]) for trace, key in places]
        values = np.concatenate([trace[key] for trace, key in places])
        values[np.isinf(values)] = np.nan
        starts = np.cumsum([0, *sizes[:-1]])
        least, most = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
        offsets = np.nan_to_num(np.clip(0, least, most))
        scales = np.fmax(np.fmax(most - offsets, offsets - least), np.finfo(float).tiny)
        values -= np.repeat(offsets, sizes)
        values /= np.repeat(scales, sizes)
        codes = (values.astype("<f4").view("<u4") + 128) >> 8
        codes[1:] -= codes[:-1].copy()
        planes = codes.astype("<u4").view(np.uint8).reshape(-1, 4).T[:3].tobytes()
        arrays = zip(places, sizes, offsets.tolist(), scales.tolist(), strict=True)
        for (trace, key), size, offset, scale in arrays:
            trace[key] = {"count": size, "offset": offset, "scale": scale}
    head = encoded(answer | {"moves": moves} if "moves" in answer else answer)
    return struct.pack("<II", len(head), len(planes) // 3) + head + planes
