"""Utilities, losses and volumes of any front: means of its lengths over all directions."""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from ..kernels.frame import Frame
from .rays import Guide, embed, power, uniform
from .sampling import Effort, Estimate, Sampler, summarise
from .scoring import Score, Transform, finite
from .source import Source, one_sample


def utility(
    frame: Frame, source: Source, transform: Transform | None, effort: Effort
) -> Estimate[Floats]:
    """The mean of transform(length) over uniform directions."""
    if transform is not None:
        source = source.then(partial(finite, transform, "The transform"))

    def integrand(cube: Floats) -> Floats:
        return source(embed(uniform(cube), frame.live))

    sampler = Sampler(int(frame.live.sum()), effort)
    return summarise(sampler.means(integrand, cost=source.cost, rows=source.rows))


def loss(
    frame: Frame, first: Source, second: Source, score: Score, effort: Effort
) -> Estimate[Floats]:
    """The mean of score(first's length, second's length) over uniform directions."""
    return utility(frame, first.join(second, partial(finite, score, "The score")), None, effort)


class Box:
    """The smallest box, from the reference, that holds the points of a source.

    Volumes are worked out as shares of it, so that neither the units nor a distant reference
    matter until the end. Constant objectives are left out.
    """

    def __init__(self, frame: Frame, source: Source) -> None:
        self._frame, self._source = frame, source
        columns = np.hstack([cloud.columns[frame.live] for cloud in source.clouds])
        self._sides = columns.max(axis=1) if columns.size else np.ones(len(columns))
        columns /= self._sides[:, None]
        self.columns: Floats = columns
        """(M, P) the points, in the unit cube."""

    def shares(
        self,
        effort: Effort,
        *,
        then: Callable[[Floats], Floats] = np.asarray,
        summary: Callable[[Floats], Estimate[Floats]] = summarise,
        promised: bool = False,
    ) -> Floats:
        """(R, ...) each scramble's share of the box under the source's fronts.

        `then` may combine the fronts' volumes, (..., K), ray by ray.
        """
        source, objectives = self._source, len(self.columns)
        samples = source.clouds[0] if source.raw else one_sample(self.columns.T)
        guide = Guide(replace(samples, columns=self.columns))

        def integrand(cube: Floats) -> Floats:
            rays = guide.rays(cube)
            lengths = rays.reach if source.raw else None
            if lengths is None:
                vectors = embed(rays.vectors * self._sides, self._frame.live)
                norms = np.linalg.norm(vectors, axis=1) if objectives else np.ones(len(cube))
                lengths = source(vectors / norms[:, None]) / norms
            return then(power(lengths, max(objectives, 1)) * rays.weights)

        sorting = 8 * source.rows * math.log2(source.rows)
        return Sampler(objectives, effort).means(
            integrand,
            cost=source.cost + guide.cost + sorting,
            rows=source.rows,
            summary=summary,
            promised=promised,
        )

    @property
    def volume(self) -> float:
        """In the user's units; on a log scale, in those of the natural logarithm."""
        if not self.columns.shape[1]:
            return 1.0
        sides = self._sides * self._frame.width[self._frame.live]
        size = float(np.log10(sides).sum())
        if abs(size) > sys.float_info.max_10_exp - 30:
            raise InputError(
                f"The hypervolumes are near 1e{size:.0f}, which floating point cannot hold. "
                "Change the objectives' units, or put them on a log scale."
            )
        fractions, exponents = np.frexp(sides)
        return math.ldexp(float(fractions.prod()), int(exponents.sum()))

    def in_units(self, shares: Estimate[Floats]) -> Estimate[Floats]:
        return Estimate(shares.value * self.volume, shares.error * self.volume)


def volume(frame: Frame, source: Source, effort: Effort) -> Estimate[Floats]:
    """The hypervolume of a front."""
    box = Box(frame, source)
    return box.in_units(summarise(box.shares(effort, promised=True)))


def distance(frame: Frame, first: Source, second: Source, effort: Effort) -> Estimate[Floats]:
    """The hypervolume that lies under one of two fronts and not the other."""
    box = Box(frame, first.join(second, lambda *both: np.stack(both)))
    return box.in_units(summarise(box.shares(effort, then=lambda both: abs(both[0] - both[1]))))


def scalar(estimate: Estimate[Floats]) -> Estimate[float]:
    return Estimate(float(estimate.value), float(estimate.error))
