"""The points that can set a length, laid out for the kernels."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.lazy import cached_property
from ..base.progress import checkpoint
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
            checkpoint()
            part = rows[start : start + _BLOCK]
            # Column by column, since numpy is slow along rows of a few numbers.
            scaled = frame.inward(np.asfortranarray(values.take(part, axis=0))).T
            ahead = (scaled[frame.live] > 0).all(axis=0)
            if not ahead.all():
                scaled, part = scaled.compress(ahead, axis=1), part[ahead]
            into = slice(filled, filled + len(part))
            columns[:, into] = scaled
            owners[into] = np.searchsorted(offsets, part, side="right") - 1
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
