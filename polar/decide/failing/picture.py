"""Where the samples and a box lie on a plot of two factors, for the page and the report."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats, Indices, Mask
from .boxes import Box, Factors, Limit, Range, inside, is_range
from .causes import Cause
from .search import searchable

_MOST_TIED = 12
_STRIDES = (0.754878, 0.56984)
"""Multiples of these fill a square evenly."""


@dataclass(frozen=True, eq=False)
class FactorAxis:
    """A factor along one side. Samples that tie are spread a little, or they would hide."""

    name: str
    """Empty where there is no second factor."""
    places: Floats
    """(N,), with NaN for unknown."""
    ends: Range
    labels: tuple[str, ...] = ()
    """Those of a factor that is no number. They stand at 0, 1, 2 and so on."""
    tied: bool = False

    @classmethod
    def of(cls, name: str, column: NDArray[Any], side: int) -> "FactorAxis":
        spread = (0.5 + np.arange(len(column)) * _STRIDES[side]) % 1 - 0.5
        if column.dtype.kind != "f":
            labels, codes = np.unique(column, return_inverse=True)
            ends = -0.5, len(labels) - 0.5
            return cls(name, codes + 0.6 * spread, ends, tuple(labels.tolist()), bool(name))
        values = np.unique(column[~np.isnan(column)])
        gap = float(np.diff(values).min()) * (len(values) <= _MOST_TIED)
        margin = max(0.04 * float(np.ptp(values)), 0.3 * gap)
        ends = float(values[0] - margin), float(values[-1] + margin)
        return cls(name, column + 0.4 * gap * spread, ends, tied=bool(gap))

    def spans(self, limit: Limit | None) -> list[Range]:
        """The stretches of the axis that a limit allows."""
        if limit is None:
            return [self.ends]
        if is_range(limit):
            low, high = np.clip(limit, *self.ends).tolist()
            return [(low, high)]
        allowed = [False, *(each in limit for each in self.labels), False]
        edges = (np.flatnonzero(np.diff(allowed)) - 0.5).tolist()
        return list(zip(edges[::2], edges[1::2], strict=True))


class Picture:
    """One cause over two of the `searchable` factors: those `wanted`, or else those that matter.

    Attributes:
        shown: the samples that are drawn, at `most`.
        near: (N,) those that keep the box's limits on the factors that are not drawn.
    """

    def __init__(
        self,
        factors: Factors,
        cause: Cause,
        box: Box,
        most: int,
        wanted: tuple[str, str] = ("", ""),
    ) -> None:
        usable, total = searchable(factors), len(cause.known)
        leaning = sorted(usable, key=lambda name: -_leaning(usable[name], cause))
        rest = [n for n in dict.fromkeys([*box, *leaning]) if n in usable and n not in wanted]
        x = wanted[0] if wanted[0] in usable else rest.pop(0) if rest else wanted[1]
        y = wanted[1] if wanted[1] in usable and wanted[1] != x else next(iter(rest), "")
        self.cause, self.box = cause, box
        self.across = FactorAxis.of(x, usable[x], 0)
        self.up = FactorAxis.of(y, usable.get(y, np.full(total, "")), 1)
        self._hidden = {name: limit for name, limit in box.items() if name not in (x, y)}
        self.near: Mask = inside(self._hidden, factors, total)
        drawn = np.flatnonzero(cause.known & ~np.isnan(self.across.places + self.up.places))
        some = np.linspace(0, len(drawn) - 1, min(len(drawn), most)).round().astype(np.intp)
        self.shown: Indices = drawn[some]

    def rectangles(self) -> list[tuple[Range, Range]]:
        """The box, across and up. Labels that are not neighbours break it into several."""
        across, up = (axis.spans(self.box.get(axis.name)) for axis in (self.across, self.up))
        return list(product(across, up)) if self.box else []

    def remarks(self) -> list[str]:
        """What must be known to read it."""
        total, found = len(self.cause.known), []
        if self._hidden:
            found.append(f"Faint marks lie outside the box in {', '.join(self._hidden)}.")
        if self.across.tied or self.up.tied:
            found.append("Equal values are spread a little.")
        if len(self.shown) < total:
            found.append(f"{len(self.shown):,} of {total:,} are drawn.")
        return found


def _leaning(column: NDArray[Any], cause: Cause) -> float:
    """How much of the misses' variance a factor explains, less what it would by chance."""
    known = cause.known & (column == column)
    if not known.any():
        return -np.inf
    missed = cause.missed[known] - cause.missed[known].mean()
    _, codes, sizes = np.unique(column[known], return_inverse=True, return_counts=True)
    if column.dtype.kind != "f":
        return float(
            (np.bincount(codes, missed) ** 2 / sizes).sum() - (len(sizes) - 1) * missed.var()
        )
    ranks = (np.cumsum(sizes) - sizes / 2)[codes] - len(codes) / 2
    return float((ranks @ missed) ** 2 / max(ranks @ ranks, 1) - missed.var())
