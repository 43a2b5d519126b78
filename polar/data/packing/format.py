"""The stored form of `Records`: a header's length, the header in JSON, then the arrays.

It is cut into pieces. A piece is a gzip stream of at most 1 MiB of content, left uncompressed if
it would not shrink by half. Each of these parts starts a new piece:

1. The header's length in bytes, as a little-endian 64-bit integer.
2. The header, as JSON in UTF-8 with lone surrogates allowed: objectives, labels, groups, notes,
   instances, description, nouns, and each array's numpy `dtype` and `shape`.
3. The bytes of `values`, `sample`, `status`, `design` if present, each input, each factor and each
   unused column, row after row.

That is version 2. Version 1 has no factors, instances or unused columns. A label may be text, a
number, a Boolean, None, a numpy scalar of those kinds, or a tuple of labels; any other is refused.
Fields are named one by one, so that a change to `Records` cannot change what old data means.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..records import Objective, Records, Unused
from .errors import Damaged, StoreError
from .pieces import cut, join
from .plain import dumps, loads, tagged, untagged

VERSION = 2
_KINDS = "biufU"


def encode(records: Records) -> Iterator[bytes]:
    """The pieces of `records`, made as they are asked for. A refusal comes at once."""
    objectives = tuple(
        (each.name, each.unit, each.maximised, each.log) for each in records.objectives
    )
    header = {
        "objectives": tagged(objectives),
        "sample_labels": tagged(records.sample_labels),
        "sample_groups": tagged(records.sample_groups),
        "design_labels": tagged(records.design_labels),
        "notes": tagged(records.notes),
        "description": tagged(records.description),
        "sample_noun": tagged(records.sample_noun),
        "point_noun": tagged(records.point_noun),
        "values": _layout(records.values),
        "sample": _layout(records.sample),
        "status": _layout(records.status),
        "design": None if records.design is None else _layout(records.design),
        "inputs": [[tagged(name), _layout(column)] for name, column in records.inputs.items()],
        "factors": [[tagged(name), _layout(column)] for name, column in records.factors.items()],
        "sample_instances": tagged(records.sample_instances),
        "unused": [
            [tagged((each.title, each.labels, each.role)), _layout(each.cells)]
            for each in records.unused
        ],
    }
    text = np.frombuffer(dumps(header), np.uint8)
    length = np.array([len(text)], "<u8")
    arrays = (records.values, records.sample, records.status, records.design)
    parts: list[NDArray[Any] | None] = [length, text, *arrays, *records.inputs.values()]
    parts += [*records.factors.values(), *(each.cells for each in records.unused)]
    return (piece for part in parts if part is not None for piece in cut(part))


def decode(version: int, pieces: Iterator[bytes], *, most_bytes: float = math.inf) -> Records:
    """The records in `pieces`, which were written in this `version` of the format."""
    if version not in (1, VERSION):
        raise StoreError("This data set was stored by a newer Polar. Upgrade Polar to open it.")
    try:
        return _records(version, pieces, most_bytes)
    except StoreError:
        raise
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
        raise Damaged from None


def _records(version: int, pieces: Iterator[bytes], room: float) -> Records:
    def take(dtype: str, shape: list[int], weight: int = 1) -> NDArray[Any]:
        nonlocal room
        kind = np.dtype(dtype)
        if kind.kind not in _KINDS or not all(type(n) is int and n >= 0 for n in shape):
            raise Damaged
        room -= weight * max(kind.itemsize, 1) * math.prod(shape)
        if room < 0:
            raise StoreError("The data would take too much memory once it was unpacked.")
        return join(pieces, dtype, shape)

    length = take("<u8", [1]).item()
    # Parsed JSON takes many times the room of its text.
    header = loads(take("u1", [length], weight=16).tobytes())
    records = Records(
        objectives=tuple(
            Objective(name=name, unit=unit, maximised=maximised, log=log)
            for name, unit, maximised, log in untagged(header["objectives"])
        ),
        sample_labels=untagged(header["sample_labels"]),
        sample_groups=untagged(header["sample_groups"]),
        design_labels=untagged(header["design_labels"]),
        notes=untagged(header["notes"]),
        description=untagged(header["description"]),
        sample_noun=untagged(header["sample_noun"]),
        point_noun=untagged(header["point_noun"]),
        # Each of these takes its pieces in turn, so their order is that of `encode`.
        values=take(**header["values"]),
        sample=take(**header["sample"]),
        status=take(**header["status"]),
        design=take(**header["design"]) if header["design"] else None,
        inputs={untagged(name): take(**layout) for name, layout in header["inputs"]},
    )
    if version == 1:
        return records
    factors = {untagged(name): take(**layout) for name, layout in header["factors"]}
    unused = []
    for about, layout in header["unused"]:
        title, labels, role = untagged(about)
        unused.append(Unused(title, take(**layout), labels, role))
    instances = untagged(header["sample_instances"])
    return replace(records, factors=factors, sample_instances=instances, unused=tuple(unused))


def _layout(array: NDArray[Any]) -> dict[str, object]:
    if array.dtype.kind not in _KINDS:
        raise StoreError(f"A column of type {array.dtype} cannot be stored. Use text or numbers.")
    return {"dtype": array.dtype.str, "shape": array.shape}
