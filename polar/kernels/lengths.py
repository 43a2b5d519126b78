"""The kernel for any directions: the definition, in blocks of a fixed size."""

import numpy as np

from ..base.arrays import Floats
from ..base.progress import checkpoint, counted
from .cloud import Cloud

_CELLS = 65_536
_POINTS = 2_048


def reciprocal(directions: Floats) -> Floats:
    """1 / directions, infinite at 0, so that the objective drops out of the minimum."""
    with np.errstate(divide="ignore", over="ignore"):
        return 1 / np.abs(directions)


def least_ratios(columns: Floats | list[Floats], inverses: Floats) -> Floats:
    """(K, P) the length of each of the positive points, (M, P), given reciprocals (K, M)."""
    with np.errstate(over="ignore"):
        # numpy copies a broadcast through its buffer unless the rows are longer than that.
        np.setbufsize(1024)  # Until the end of this block.
        least: Floats = inverses[:, :1] * columns[0]
        ratios = np.empty_like(least)
        for objective in range(1, len(columns)):
            np.multiply(inverses[:, objective, None], columns[objective], out=ratios)
            np.minimum(least, ratios, out=least)
    return least


def lengths_along(cloud: Cloud, directions: Floats) -> Floats:
    """(N, K) the length of each sample along each of the directions, (K, M).

    Beyond the result, memory grows with neither the points nor the directions.
    """
    lengths = np.zeros((len(directions), cloud.samples))
    inverses = reciprocal(directions)
    blocks = cloud.cache_blocks if len(directions) == 1 else cloud.blocks(_POINTS)
    for block in counted(list(blocks)):
        present = block.owners[block.starts]
        step = max(1, _CELLS // len(block.owners))
        for start in range(0, len(directions), step):
            checkpoint()
            part = slice(start, start + step)
            least = least_ratios(block.columns, inverses[part])
            best = np.maximum.reduceat(least, block.starts, axis=1)
            lengths[part, present] = np.maximum(lengths[part, present], best)
    return lengths.T
