"""Lengths along directions that are yet to be chosen.

A section or a surface shows K directions, but its source can give it along any others. That is
what places a point against a mean front, or integrates over one, without interpolating.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter

import numpy as np

from ..base.arrays import Floats
from ..base.progress import checkpoint
from ..kernels.cloud import Cloud
from ..kernels.slices import measure

CELLS = 1 << 20
"""The most numbers that a working array should hold."""

_TINY = 1e-300


def batches(total: int, each: int) -> Iterator[slice]:
    """`total` items of `each` numbers, in runs that fit a working array."""
    step = max(1, CELLS // max(each, 1))
    for start in range(0, total, step):
        checkpoint()
        yield slice(start, start + step)


def one_sample(points: Floats) -> Cloud:
    """(P, M) points of the frame as a cloud. The kernels need no coordinate to be exactly 0."""
    return Cloud(np.maximum(points.T, _TINY, order="C"), np.zeros(len(points), dtype=np.intp), 1)


def sample_points(cloud: Cloud, sample: int) -> Floats:
    """(P, M) the points of one sample."""
    return cloud.columns[:, slice(*np.searchsorted(cloud.owners, [sample, sample + 1]))].T


@dataclass(frozen=True, eq=False)
class Source:
    """A function from (K, M) unit directions to lengths, (N, K) or (K,), and what it reads."""

    function: Callable[[Floats], Floats]
    clouds: tuple[Cloud, ...]
    rows: int
    """The most lengths that it holds at once for one direction."""
    cost: float
    """Roughly, the operations for one direction."""
    raw: bool = False
    """Whether the lengths are those of the one cloud's own samples."""

    @staticmethod
    def of(cloud: Cloud) -> "Source":
        cost = cloud.columns.size + 20 * cloud.samples
        return Source(partial(measure, cloud), (cloud,), cloud.samples, cost, raw=True)

    @staticmethod
    def through(points: Floats) -> "Source":
        """The front of (P, M) points of the frame."""
        return Source.of(one_sample(points)).then(itemgetter(0))

    def __call__(self, directions: Floats) -> Floats:
        parts = [self.function(directions[part]) for part in batches(len(directions), self.rows)]
        return np.concatenate(parts, axis=-1)

    def then(self, step: Callable[[Floats], Floats]) -> "Source":
        """With `step` applied to the lengths."""
        return replace(self, function=partial(_combine, step, (self.function,)), raw=False)

    def join(self, other: "Source", step: Callable[[Floats, Floats], Floats]) -> "Source":
        """With `step` applied to the lengths of both."""
        function = partial(_combine, step, (self.function, other.function))
        clouds = tuple(dict.fromkeys(self.clouds + other.clouds))
        return Source(function, clouds, max(self.rows, other.rows), self.cost + other.cost)

    def row(self, sample: int) -> "Source":
        """The lengths of one sample."""
        if self.raw:
            return Source.through(sample_points(self.clouds[0], sample))
        return self.then(itemgetter(sample))


def _combine(
    step: Callable[..., Floats], parts: tuple[Callable[[Floats], Floats], ...], directions: Floats
) -> Floats:
    return step(*(part(directions) for part in parts))
