"""The outcomes of each design, and their order statistics. They depend on no frame."""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.lazy import cached_property
from ..base.progress import counted, step

_CELLS = 65_536
_KEPT = 4


class ByDesign:
    """(P, M) `values` in the user's units, each an outcome of its `owners`, one of D designs."""

    def __init__(self, values: Floats, owners: Indices, designs: int) -> None:
        self.values = values
        self.sizes = np.bincount(owners, minlength=designs)
        self.widest = int(self.sizes.max(initial=1))
        self._starts = np.cumsum(self.sizes) - self.sizes
        # numpy sorts narrow integers by radix, which is several times quicker.
        self._owners = owners.astype(np.min_scalar_type(designs))
        self._order = np.argsort(self._owners, kind="stable").astype(
            np.min_scalar_type(len(owners))
        )
        self._known: dict[tuple[bytes, int], Floats] = {}

    def points(self, designs: Indices) -> Indices:
        """(D, W) where each design's outcomes are among the values, in order; then -1."""
        sizes = self.sizes[designs, None]
        places = np.arange(sizes.max(initial=0))
        found = self._order.take(self._starts[designs, None] + places, mode="clip")
        return np.where(places < sizes, found.astype(np.intp), -1)

    def batches(self, total: int) -> Iterator[slice]:
        """So many designs, in runs whose outcomes fit the processor's cache."""
        size = max(1, _CELLS // self.widest)
        return (slice(start, start + size) for start in counted(range(0, total, size)))

    def ranked(self, signs: Floats, ranks: Indices) -> Floats:
        """(2, D, M) each design's best value of its own (D,) rank, from 1, and its worst value.

        `signs` make higher better. A design with too few outcomes has NaN.
        """
        found = np.full((2, len(self.sizes), len(signs)), np.nan)
        able = np.flatnonzero(self.sizes >= ranks)
        with step("Sorting each design's outcomes"):
            for part in self.batches(len(able)):
                designs = able[part]
                points = self.points(designs)
                costs = np.moveaxis(self.values.take(points, axis=0), -1, 0).copy()
                costs *= -signs[:, None, None]
                costs[:, points < 0] = np.inf
                costs.sort(axis=2)
                for row, places in zip(found, (ranks, self.sizes), strict=True):
                    row[designs] = costs[:, np.arange(len(designs)), places[designs] - 1].T * -signs
        return found

    def at_rank(self, signs: Floats, rank: int) -> Floats:
        """`ranked` with one rank for all. The latest few are kept."""
        key = signs.tobytes(), rank
        if (known := self._known.get(key)) is None:
            known = self.ranked(signs, np.full(len(self.sizes), rank))
            self._known = dict([*self._known.items(), (key, known)][-_KEPT:])
        return known

    @cached_property
    def sums(self) -> Floats:
        """(M, D) the sum of each design's values."""
        owners = self._owners.astype(np.intp)
        return np.array([np.bincount(owners, each, len(self.sizes)) for each in self.values.T])
