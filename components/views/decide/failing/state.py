"""The user's own box, in the state. `box.mjs` writes it.

The key `box` has a place for each factor: `low_high` for a number, with an open end left out, or
the positions of the allowed labels in their sorted order, as in `0_2`. It is `any` for no limits.
"""

import math

import numpy as np

from polar import InputError
from polar.decide.failing.boxes import Box, Limit

from ....page.context import Context
from ....page.state import State
from ..state import FREE

FORGET = {"box": "", "factor-x": "", "factor-y": "", "versus": ""}
"""The changes that go back to what Polar found."""


def box_of(context: Context) -> Box | None:
    """None if the state has none."""
    text = context.state.text("box")
    if not text:
        return None
    parts = zip(context.data.samples.factors, [] if text == FREE else text.split(","), strict=False)
    return {name: _limit(context, name, part) for name, part in parts if part}


def labels_of(context: Context, factor: str) -> list[str]:
    """A factor's labels in the whole data set, so that a link suits every group."""
    column = context.data.samples.factors[factor]
    return [] if column.dtype.kind == "f" else np.unique(column).tolist()


def _limit(context: Context, factor: str, text: str) -> Limit:
    parts, labels = text.split("_"), labels_of(context, factor)
    if labels and set(parts) <= {"", *map(str, range(len(labels)))}:
        return tuple(label for n, label in enumerate(labels) if str(n) in parts)
    if not labels and len(parts) == 2:
        low, high = State({"box": ",".join(parts)}).each("box", [-math.inf, math.inf])
        return low, high
    form = f"positions from 0 to {len(labels) - 1}, as in 0_1" if labels else "a range, as in 2_5"
    raise InputError(f'The link has "{text}" for {factor} in "box". Make it {form}.')
