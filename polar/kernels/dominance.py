"""The points that nothing in their own sample beats. They depend on no reference and no bounds."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.lazy import cached_property
from ..base.progress import counted, step

_RIVALS = 512
"""The points that are compared at once: eight words of 64 bits."""
_BY_BITS = range(2_500, 60_000)
"""The sizes of sample for which sets of bits beat moocore, from five objectives on."""
_ROWS = 32_768


@dataclass(frozen=True, eq=False)
class Leading:
    """The non-dominated `rows` of `values`."""

    values: Floats
    rows: Indices

    @classmethod
    def of(cls, values: Floats, offsets: Indices, maximise: Mask) -> Self:
        with step("Finding each sample's front"):
            return cls(values, frozen(non_dominated(values, offsets, maximise)))

    def among(self, kept: Mask, values: Floats) -> Self:
        """The same for the `kept` rows alone, if whatever beats a kept row is kept too."""
        leading = np.zeros(len(kept), dtype=bool)
        leading[self.rows] = True
        return type(self)(values, frozen(np.flatnonzero(leading[kept])))

    @cached_property
    def extent(self) -> Floats:
        """(2, M) the least and the greatest value among them; NaN if there are none."""
        ends = np.full((2, self.values.shape[1]), np.nan)
        for start in range(0, len(self.rows), _ROWS):
            columns = self.values.take(self.rows[start : start + _ROWS], axis=0).T.copy()
            ends[:] = np.fmin(ends[0], columns.min(axis=1)), np.fmax(ends[1], columns.max(axis=1))
        return frozen(ends)


def non_dominated(values: Floats, offsets: Indices, maximise: Mask) -> Indices:
    """The rows of `values` that nothing in their own sample beats; of equal rows, the first."""
    import moocore  # Slow to import, and `polar --help` has no use for it.

    kept = np.ones(len(values), dtype=bool)
    for sample in counted(np.flatnonzero(np.diff(offsets) > 1).tolist()):
        rows = slice(offsets[sample], offsets[sample + 1])
        if len(maximise) >= 5 and int(rows.stop - rows.start) in _BY_BITS:
            kept[rows] = by_bits(values[rows], maximise)
        else:
            kept[rows] = moocore.is_nondominated(values[rows], maximise=maximise)
    return np.flatnonzero(kept)


def by_bits(points: Floats, maximise: Mask) -> Mask:
    """(P,) whether each point is non-dominated, in O(M P² / 64).

    In the order of their summed ranks, a point can be beaten only by an earlier one. The first
    few that are left are the rivals. In each objective, those at least as good as some value are
    a set of bits, and a point is beaten if its M sets have a bit in common.
    """
    ranks = _ranks(np.where(maximise, -1.0, 1)[:, None] * np.ascontiguousarray(points.T))
    left = np.argsort(ranks.sum(axis=0) * len(points) + np.arange(len(points)))
    ranks, kept = ranks.take(left, axis=1), np.zeros(len(points), dtype=bool)
    while len(left):
        rivals = min(_RIVALS, len(left))
        common = np.full((len(left), _RIVALS // 64), ~np.uint64(0))
        common[:rivals] = _EARLIER[:rivals]
        sets, edges = (
            np.zeros((rivals + 1, _RIVALS // 64), np.uint64),
            np.zeros(rivals + 2, np.intp),
        )
        edges[-1] = len(points)
        for own in ranks:
            order = np.argsort(own[:rivals])
            np.bitwise_or.accumulate(_BITS.take(order, axis=0), out=sets[1:])
            edges[1:-1] = own[order]
            as_good = _COUNTS[: rivals + 1].repeat(edges[1:] - edges[:-1])
            common &= sets.take(as_good.take(own), axis=0)
        # Eight truth values are one word, which is several times quicker than `any` along a row.
        unbeaten = np.flatnonzero((common != 0).view(np.uint64) == 0)
        settled = np.searchsorted(unbeaten, rivals)
        kept[left[unbeaten[:settled]]] = True
        left, ranks = left[unbeaten[settled:]], ranks.take(unbeaten[settled:], axis=1)
    return kept


def _ranks(costs: Floats) -> Indices:
    """(M, P) how many points are strictly better than each, in each objective."""
    ranks, places = np.empty(costs.shape, dtype=np.intp), np.arange(costs.shape[1])
    for row, column in zip(ranks, costs, strict=True):
        order = np.argsort(column)
        ordered, first = column[order], places
        if (tied := ordered[1:] == ordered[:-1]).any():
            first = np.maximum.accumulate(np.where(np.append(False, tied), 0, places))
        row[order] = first
    return ranks


def _packed(bits: Mask) -> NDArray[np.uint64]:
    return np.packbits(bits, axis=1).view(np.uint64)


_BITS = _packed(np.eye(_RIVALS, dtype=bool))
_EARLIER = _packed(np.tri(_RIVALS, k=-1, dtype=bool))
_COUNTS = np.arange(_RIVALS + 1)
