"""Means over directions, estimated by scrambled Sobol points, with their errors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from ..base.arrays import Floats
from ..base.checks import as_count, as_seed
from ..base.lazy import cached_property
from ..base.progress import counted
from .source import batches

BUDGET = 1e10
"""Roughly, the most operations that a statistic spends unasked: some seconds' worth."""

_OVERTIME = 8
"""How many budgets a hypervolume may take to come within its promised accuracy."""

FEWEST_RAYS = 256
_FIRST_RAYS = 4_096
_MOST_RAYS = 262_144
_SCRAMBLES = 16
_ROUNDING = 1e-6
"""The least error that is claimed: some rays are measured in single precision."""
_STUDENT = 2.1314
"""The 97.5% point of Student's t law, with one degree of freedom fewer than the scrambles."""

_Value = TypeVar("_Value", float, Floats)


class Estimate(NamedTuple, Generic[_Value]):
    """`value` ± `error` is a 95% confidence interval. The error of an exact value is 0."""

    value: _Value
    error: _Value


def summarise(replicates: Floats) -> Estimate[Floats]:
    """The estimate from (R, ...) independent values, one from each scramble."""
    value = replicates.mean(axis=0)
    error = _STUDENT * replicates.std(axis=0, ddof=1) / np.sqrt(len(replicates))
    return Estimate(value, np.maximum(error, _ROUNDING * abs(value)))


@dataclass(frozen=True)
class Effort:
    """How many directions to use, or None for as many as it takes, and the seed that picks them."""

    rays: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        as_seed(self.seed)
        if self.rays is not None:
            as_count(self.rays, "The number of rays", FEWEST_RAYS, _MOST_RAYS)


class Sampler:
    """Independent scrambles of a Sobol sequence, whose disagreement measures the error.

    A point has a coordinate for each of the `objectives`, and one to spare.
    """

    def __init__(self, objectives: int, effort: Effort) -> None:
        self._effort = effort
        self._points = np.empty((_SCRAMBLES, 0, objectives + 1))
        self._tolerance = 0.001 if objectives <= 4 else 0.005
        # Errors of this size leave even the worst of hundreds of values within 0.2%, or 1%.
        self._promise = 1.2 * self._tolerance if objectives <= 8 else np.inf

    def means(
        self,
        integrand: Callable[[Floats], Floats],
        *,
        cost: float,
        rows: int = 1,
        budget: float = BUDGET,
        summary: Callable[[Floats], Estimate[Floats]] = summarise,
        promised: bool = False,
    ) -> Floats:
        """(R, ...) each scramble's mean of `integrand`, which maps (K, M + 1) points to (..., K).

        The points double until the `summary` of the means is precise, and then once more, as far as
        the `budget` allows at `cost` operations and `rows` numbers a point. A `promised` mean may
        overrun the budget until it is nearly precise.
        """
        asked = self._effort.rays
        size = most = 1 << (int(asked or _MOST_RAYS) - 1).bit_length()
        if asked is None:
            while most > FEWEST_RAYS and most * cost > budget:
                most //= 2
            size = min(_FIRST_RAYS, most)
        limit = min(_OVERTIME * most, _MOST_RAYS) if promised and asked is None else most
        done, sums = 0, np.zeros(1)
        while True:
            fresh = self._first(size // _SCRAMBLES)[:, done // _SCRAMBLES :]
            parts = list(batches(fresh.shape[1], _SCRAMBLES * max(rows, fresh.shape[2])))
            for part in counted(parts):
                with np.errstate():  # It also restores the buffer's size.
                    # numpy copies rows that are much shorter than its buffer, which takes longer
                    # than the kernels' arithmetic on them.
                    np.setbufsize(1024)
                    values = integrand(fresh[:, part].reshape(-1, fresh.shape[2]))
                sums = sums + values.reshape(*values.shape[:-1], _SCRAMBLES, -1).sum(axis=-1)
            means = np.moveaxis(sums, -1, 0) * (_SCRAMBLES / size)
            if size >= limit:
                return means
            value, error = summary(means)
            relative = error.max() / (abs(value).max() or 1)
            if size >= most and relative <= self._promise:
                return means
            # Stopping on the very error that is reported would favour errors small by luck.
            if relative <= self._tolerance:
                limit = 2 * size
            done, size = size, 2 * size

    def _first(self, size: int) -> Floats:
        """(R, size, M + 1) points strictly inside the unit cube."""
        if (missing := size - self._points.shape[1]) > 0:
            fresh = np.array([engine.random(missing) for engine in self._engines]) + 2.0**-31
            self._points = np.concatenate([self._points, fresh], axis=1)
        return self._points[:, :size]

    @cached_property
    def _engines(self) -> list[Any]:
        from scipy.stats import qmc

        generators = np.random.default_rng(self._effort.seed).spawn(_SCRAMBLES)
        return [qmc.Sobol(self._points.shape[2], rng=generator) for generator in generators]
