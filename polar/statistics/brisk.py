"""How many directions the page and `polar stats` use, so that large data keeps nobody waiting."""

from typing import NamedTuple

import numpy as np

from ..kernels.cloud import Cloud
from .hypervolume import quick
from .sampling import FEWEST_RAYS
from .vorobev import exact_is_quick

_SMALL = 250_000
"""Up to this many values on the fronts, every statistic takes as many directions as it needs."""
_OPERATIONS = 3e9
_LEAST = 512


class Rays(NamedTuple):
    """The `rays` to pass to each method of `RandomFront`. None is its default."""

    hypervolumes: int | None = None
    utilities: int | None = None
    vorobev: int | None = None


def brisk(cloud: Cloud, objectives: int) -> Rays:
    """Whatever is quick to work out exactly stays exact. `objectives` counts those that vary."""
    cells = objectives * len(cloud.owners)
    if cells <= _SMALL:
        return Rays()
    rays = 1 << (max(_LEAST, int(_OPERATIONS / cells)).bit_length() - 1)
    exact = quick(np.bincount(cloud.owners, minlength=cloud.samples), objectives).all()
    several = cloud.samples > 1 and objectives > 1
    levels = exact_is_quick(len(cloud.owners), objectives, cloud.samples) if several else exact
    # A utility is a mean of lengths, not of their M-th powers, so it errs far less.
    return Rays(None if exact else rays, max(rays // 4, FEWEST_RAYS), None if levels else rays)
