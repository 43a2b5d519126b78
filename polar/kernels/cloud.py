"""The points that can set a length, laid out for the kernels."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.lazy import cached_property
from ..base.progress import counted
from .frame import Frame


class Block(NamedTuple):
    """A run of consecutive points. A large sample may spread over several blocks."""

    columns: Floats
    """(M, P) the points."""
    owners: Indices
    """(P,) the sample of each point."""
    starts: Indices
    """Where each sample begins in the block."""
    sizes: Indices
    """How many points each sample has in the block."""


@dataclass(frozen=True, eq=False)
class Cloud:
    """Points of the frame that beat the reference, sample after sample."""

    columns: Floats
    """(M, P): a row for each objective, so that the kernels read contiguous memory."""
    owners: Indices
    """(P,) the sample of each point, ascending."""
    samples: int

    @classmethod
    def of(cls, frame: Frame, values: Floats, rows: Indices, offsets: Indices) -> Self:
        """The cloud of these `rows` of `values`, whose samples begin at `offsets`."""
        columns, owners = np.empty((values.shape[1], len(rows))), np.empty_like(rows)
        filled = 0
        for start in range(0, len(rows), _BLOCK):
            part = rows[start : start + _BLOCK]
            scaled = frame.inward(values[part])
            ahead = (scaled[:, frame.live] > 0).all(axis=1)
            into = slice(filled, filled + int(ahead.sum()))
            columns[:, into] = scaled[ahead].T
            owners[into] = np.searchsorted(offsets, part[ahead], side="right") - 1
            filled = into.stop
        # A constant objective must never be the least ratio, whatever the direction.
        columns[~frame.live] = np.inf
        return cls(columns[:, :filled], owners[:filled], len(offsets) - 1)

    def blocks(self, size: int) -> Iterator[Block]:
        """The points in blocks of at most `size`."""
        for start in range(0, len(self.owners), size):
            owners = self.owners[start : start + size]
            edges = np.append(np.flatnonzero(np.diff(owners, prepend=-1)), len(owners))
            yield Block(self.columns[:, start : start + size], owners, edges[:-1], np.diff(edges))

    @cached_property
    def cache_blocks(self) -> list[Block]:
        """Blocks small enough that a few rows of one stay in the processor's cache."""
        return list(self.blocks(_BLOCK))


_BLOCK = 32_768


def non_dominated(values: Floats, offsets: Indices, maximise: Mask) -> Indices:
    """The rows of `values` that nothing in their own sample beats; of equal rows, the first."""
    import moocore  # Slow to import, and `polar --help` has no use for it.

    kept = np.ones(len(values), dtype=bool)
    for sample in counted(np.flatnonzero(np.diff(offsets) > 1).tolist()):
        rows = slice(offsets[sample], offsets[sample + 1])
        kept[rows] = moocore.is_nondominated(values[rows], maximise=maximise)
    return np.flatnonzero(kept)
