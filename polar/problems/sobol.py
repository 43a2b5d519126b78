"""Evenly spread, repeatable points in a box."""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Floats


def sobol(ranges: Mapping[str, tuple[float, float]], size: int, seed: int) -> dict[str, Floats]:
    """`size` scrambled Sobol points, as a (size,) array for each of the `ranges`."""
    from scipy.stats import qmc

    unit = qmc.Sobol(len(ranges), rng=np.random.default_rng(seed)).random(size)
    return {
        name: low + (high - low) * column
        for (name, (low, high)), column in zip(ranges.items(), unit.T, strict=True)
    }
