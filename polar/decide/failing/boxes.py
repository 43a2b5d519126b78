"""A box: a range, or some labels, for each of a few factors."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats, Mask

Factors = Mapping[str, NDArray[Any]]
"""(N,) floats with NaN for unknown, or (N,) labels with "" for unknown."""
Range = tuple[float, float]
Limit = Range | tuple[str, ...]
Box = dict[str, Limit]
"""A range includes its ends, of which one may be infinite. An unknown number is in no range."""

ANY: Range = (-math.inf, math.inf)
LEVEL = 0.05
"""The p-value above which a box, or one of its limits, is put down to chance."""


def is_range(limit: Limit) -> TypeGuard[Range]:
    return bool(limit) and not isinstance(limit[0], str)


def inside(box: Box, factors: Factors, total: int) -> Mask:
    """(N,) which of the `total` samples lie in the box.

    >>> inside({"rain": (2.0, math.inf)}, {"rain": np.array([1, 2, np.nan])}, 3)
    array([False,  True, False])
    """
    found = np.ones(total, dtype=bool)
    for name, limit in box.items():
        column = factors[name]
        if is_range(limit):
            found &= (column >= limit[0]) & (column <= limit[1])
        else:
            found &= np.isin(column, np.array(limit, dtype=np.str_))
    return found


def strengths(box: Box, factors: Factors, missed: Mask) -> list[tuple[float, str, Box]]:
    """For each limit, strongest first: its p-value, its factor, and the box without it.

    The p-value is the binomial chance of as many misses in the box, if its samples missed only as
    often as those of the box without that limit.
    """
    from scipy.special import bdtrc

    held, found = missed[inside(box, factors, len(missed))], []
    for name, wider in _widenings(box):
        density = missed[inside(wider, factors, len(missed))].mean()
        found.append((float(bdtrc(int(held.sum()) - 1, len(held), density)), name, wider))
    return sorted(found, key=lambda each: each[0])


def pruned(box: Box, factors: Factors, missed: Mask) -> Box:
    """Less the limits that chance could explain, but for one. The strongest factor is first."""
    while len(limits := strengths(box, factors, missed)) > 1 and limits[-1][0] > LEVEL:
        box = limits[-1][2]
    return {name: box[name] for _, name, _ in limits}


def rounded(box: Box, factors: Factors, total: int) -> Box:
    """A box of the same samples, with edges that are short to write and touch no sample."""
    box = dict(box)
    for name, limit in box.items():
        if is_range(limit):
            others = {other: each for other, each in box.items() if other != name}
            column, (low, high) = factors[name], limit
            span = float(np.nanmax(column) - np.nanmin(column))
            values = column[inside(others, factors, total)]
            box[name] = _low_edge(values, low, span), 0.0 - _low_edge(-values, -high, span)
    return box


def _low_edge(values: Floats, edge: float, span: float) -> float:
    """A short number in the gap between the values that the `edge` lies in."""
    if math.isinf(edge):
        return edge
    kept, left = float(values[values >= edge].min()), values[values < edge]
    below = float(left.max()) if len(left) else 2 * edge - kept
    first = 1 - math.floor(math.log10(span))
    tries = (round(below / 2 + kept / 2, digits) + 0.0 for digits in range(first, first + 17))
    return next((each for each in tries if below < each < kept), edge)


def _widenings(box: Box) -> Iterator[tuple[str, Box]]:
    for name, limit in box.items():
        if is_range(limit) and np.isfinite(limit).all():
            yield name, box | {name: (-math.inf, limit[1])}
            yield name, box | {name: (limit[0], math.inf)}
        else:
            yield name, {other: each for other, each in box.items() if other != name}
