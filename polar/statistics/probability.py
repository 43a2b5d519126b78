"""The probability of domination. It compares the values themselves, so the frame plays no part."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Indices, Mask
from ..base.checks import InputError, as_floats
from ..base.progress import checkpoint
from ..kernels.cloud import Cloud
from .source import batches

_POINTS = 8_192
_CELLS = 131_072
_MOST_STEPS = 4_096


class Attainment:
    """The non-dominated `rows` of `values`, with `signs` that make higher better.

    A change of sign is exact, and a logarithm keeps the order, so ties stay ties.
    """

    def __init__(self, values: Floats, rows: Indices, offsets: Indices, signs: Floats) -> None:
        columns = np.empty((len(signs), len(rows)))
        for objective, sign in enumerate(signs):
            columns[objective] = sign * values[rows, objective]
        owners = np.searchsorted(offsets, rows, side="right") - 1
        self._cloud, self._signs = Cloud(columns, owners, len(offsets) - 1), signs

    def marginal(self, targets: Floats) -> Floats:
        """(T,) the share of samples that attain each of the (T, M) targets."""
        return np.concatenate([each.mean(axis=1) for each in self.attained(targets)])

    def joint(self, targets: Floats) -> float:
        """The share of samples that attain every target."""
        every = np.ones(self._cloud.samples, dtype=bool)
        for each in self.attained(targets):
            every &= each.all(axis=0)
        return float(every.mean())

    def attained(self, targets: Floats) -> Iterator[Mask]:
        """(T, N) whether each sample attains each target, for a batch of targets at a time."""
        targets = np.fmax(targets * self._signs, -np.inf)
        blocks = list(self._cloud.blocks(_POINTS))
        for batch in batches(len(targets), self._cloud.samples):
            wanted = targets[batch]
            attained = np.zeros((len(wanted), self._cloud.samples), dtype=bool)
            for block in blocks:
                present, step = block.owners[block.starts], _CELLS // len(block.owners)
                for start in range(0, len(wanted), step):
                    checkpoint()
                    part = slice(start, start + step)
                    meets = _meets(block.columns, wanted[part])
                    attained[part, present] |= np.logical_or.reduceat(meets, block.starts, axis=1)
            yield attained

    def grid(self, pair: Sequence[int], axes: Sequence[Floats], limits: Floats) -> Floats:
        """(X, Y) the share that attain each pair of values on `axes` and the other `limits`."""
        limits = np.fmax(limits * self._signs, -np.inf)
        limits[list(pair)] = -np.inf
        within = _meets(self._cloud.columns, limits[None])[0]
        ranks, reaches = [], []
        for objective, axis in zip(pair, axes, strict=True):
            steps, rank = np.unique(
                np.fmax(axis * self._signs[objective], -np.inf), return_inverse=True
            )
            ranks.append(rank)
            reaches.append(np.searchsorted(steps, self._cloud.columns[objective, within], "right"))
        across, up = (int(rank.max()) + 1 for rank in ranks)
        owners, counts = self._cloud.owners[within], np.zeros((across, up), dtype=np.intp)
        for batch in batches(self._cloud.samples, across):
            part = slice(*np.searchsorted(owners, [batch.start, batch.stop]))
            samples = min(batch.stop, self._cloud.samples) - batch.start
            places = reaches[0][part], owners[part] - batch.start
            counts += tally(staircases(places, reaches[1][part], (across, samples)), up)
        return np.asarray(counts[np.ix_(*ranks)] / self._cloud.samples)


def as_axes(grid: Sequence[ArrayLike]) -> list[Floats]:
    """The two axes of a grid."""
    axes = [as_floats(axis, "The grid") for axis in grid] if np.iterable(grid) else []
    if len(axes) != 2 or not all(axis.ndim == 1 and 0 < len(axis) <= _MOST_STEPS for axis in axes):
        raise InputError(
            f"The grid must be two lists of 1 to {_MOST_STEPS:,} values, one for each objective, "
            f"but the shapes are {[axis.shape for axis in axes]}."
        )
    return axes


def staircases(
    places: tuple[Indices, Indices], heights: Indices, shape: tuple[int, int]
) -> Indices:
    """(X, N) each sample's greatest height in each column.

    A point's place is the number of columns that it covers from the first on, and its sample.
    """
    table = np.zeros((shape[0] + 1, shape[1]), dtype=np.intp)
    np.maximum.at(table.reshape(-1), places[0] * shape[1] + places[1], heights)
    return np.maximum.accumulate(table[:0:-1])[::-1]


def tally(heights: Indices, rows: int) -> Indices:
    """(X, Y) how many samples cover each cell, given how many cells of each column each covers."""
    cells = heights + (rows + 1) * np.arange(len(heights))[:, None]
    counts = np.bincount(cells.ravel(), minlength=len(heights) * (rows + 1))
    return np.cumsum(counts.reshape(-1, rows + 1)[:, :0:-1], axis=1)[:, ::-1]


def _meets(columns: Floats, targets: Floats) -> Mask:
    """(T, P) whether each point is at least as good as each target."""
    meets = np.ones((len(targets), columns.shape[1]), dtype=bool)
    for objective in np.flatnonzero((targets > -np.inf).any(axis=0)):
        meets &= columns[objective] >= targets[:, objective, None]
    return meets
