"""From points of the unit cube to directions: uniform ones, or ones that suit a volume."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Mask
from ..base.progress import checkpoint, counted
from ..kernels.cloud import Cloud
from ..kernels.lengths import least_ratios, reciprocal

_MOST_FOR_SPHERE = 4
_LEAST_SINGLE = 1e-12
_BYTES = 262_144
_POINTS = 2_048


def uniform(cube: Floats) -> Floats:
    """(K, M) directions, uniform on the positive sphere, from (K, M + 1) points of the cube."""
    from scipy.special import ndtri

    gaussians = -ndtri(cube[:, :-1] / 2)
    return np.asarray(gaussians / np.linalg.norm(gaussians, axis=1, keepdims=True))


def embed(directions: Floats, live: Mask) -> Floats:
    """Directions over the `live` objectives, with 0 for the constant ones."""
    full = np.zeros((len(directions), len(live)))
    full[:, live] = directions
    return full


def ball(objectives: int) -> float:
    """c_M, the volume of the positive part of the unit ball."""
    return float(math.pi ** (objectives / 2) / (2**objectives * math.gamma(objectives / 2 + 1)))


class Rays(NamedTuple):
    """K vectors. If a front meets each at t times itself, its volume is the mean weight * t^M."""

    vectors: Floats
    weights: Floats
    reach: Floats | None = None
    """(N, K) t for each sample of the points that guided the rays, if it came as a by-product."""


class Guide:
    """Chooses rays for the volume of fronts that lie near a cloud in the unit cube.

    With few objectives they are uniform. With many, nearly all of a volume lies along a few
    directions, which uniform rays miss, and then the error is understated too. So each ray goes
    through a uniform point of the box under one of the points, picked in proportion to its
    volume. Their density is proportional to the sum of each point's length to the power M.
    """

    def __init__(self, cloud: Cloud) -> None:
        columns = cloud.columns
        self._aimed = len(columns) > _MOST_FOR_SPHERE and columns.size > 0
        self._columns = np.ascontiguousarray(columns) if self._aimed else columns
        self._volumes = np.cumsum(columns.prod(axis=0))
        # Single precision halves the time, and errs far less than any estimate does.
        narrow = self._aimed and columns.min() > _LEAST_SINGLE
        working = self._columns.astype("f4" if narrow else "f8", copy=False)
        self._working = replace(cloud, columns=working)
        self.cost = columns.size * self._aimed * (1 if narrow else 2) + 40 * len(columns)

    def rays(self, cube: Floats) -> Rays:
        """The rays for (K, M + 1) points of the cube."""
        objectives = len(self._columns)
        if not self._aimed:
            return Rays(uniform(cube), np.full(len(cube), ball(objectives)))
        total = self._volumes[-1]
        boxes = np.searchsorted(self._volumes[:-1], cube[:, 0] * total, side="right")
        vectors = self._columns[:, boxes].T * cube[:, 1:]
        vectors /= cube[:, 1:].max(axis=1, keepdims=True)
        inverses = reciprocal(vectors).astype(self._working.columns.dtype)
        reach, density = np.zeros((len(cube), self._working.samples)), np.zeros(len(cube))
        for block in counted(list(self._working.blocks(_POINTS))):
            present, step = block.owners[block.starts], _BYTES // block.columns[0].nbytes
            for start in range(0, len(cube), step):
                checkpoint()
                part = slice(start, start + step)
                lengths = least_ratios(block.columns, inverses[part])
                best = np.maximum.reduceat(lengths, block.starts, axis=1)
                reach[part, present] = np.maximum(reach[part, present], best)
                density[part] += power(lengths, objectives).sum(axis=1)
        return Rays(vectors, total / density, reach.T)


def power(values: Floats, exponent: int) -> Floats:
    """A positive whole power by squaring, which is several times quicker than numpy's."""
    result = values * values if exponent > 1 else values.copy()
    for place, bit in enumerate(f"{exponent:b}"[1:]):
        if place:
            result *= result
        if bit == "1":
            result *= values
    return result
