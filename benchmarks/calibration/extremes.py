"""How often the 95% band of a return level holds the true one, and how wide it is."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import signal, stats

import polar
from polar.base.arrays import Floats
from polar.base.words import percent
from polar.extremes.fit import Fit

from .claim import Claim

_REPEATS = 1_000
_SIZES, _SHAPES = (25, 100, 1_000), (-0.3, 0, 0.3)
_DAYS: dict[str, Any] = {
    "normal": stats.norm(20),
    "log-normal": stats.lognorm(0.5),
    "gamma": stats.gamma(3),
    "Student’s t₄": stats.t(4, 100),
    "Laplace": stats.laplace(50),
    "beta": stats.beta(2, 4),
}


def run(rng: np.random.Generator) -> Iterator[Claim]:
    for size in _SIZES:
        for shape in _SHAPES:
            for name, found in zip(("maxima", "excesses"), tried(size, shape, rng), strict=True):
                yield _claim(f"{size:,} {name}, shape {shape:g}, once in {10 * size:,}", *found)
    for name, law in _DAYS.items():
        for size in 50, 100, 3_000:
            found = covered(
                law.rvs((size, _REPEATS), random_state=rng), law, size, polar.fit_extremes
            )
            # This law showed that even a few days need a threshold.
            fresh = "" if name.startswith("Student") else " (not tuned on)"
            yield _claim(f"{size:,} {name} days, once in {size:,}{fresh}", *found)
    law, noise = _DAYS["log-normal"], rng.standard_normal((3_050, _REPEATS))
    spells = np.exp(0.5 * signal.lfilter([0.8], [1, -0.6], noise, axis=0)[50:])
    found = covered(spells, law, 1_000, polar.fit_extremes)
    yield _claim("3,000 days in spells (correlation 0.6), once in 1,000 (not tuned on)", *found)
    law = stats.exponweib(64, 2)
    found = covered(law.rvs((50, _REPEATS), random_state=rng), law, 500, polar.fit_maxima)
    yield _claim("50 batches of 64 Weibull parts, once in 500 (not tuned on)", *found)


def tried(
    size: int, shape: float, rng: np.random.Generator, repeats: int = _REPEATS
) -> Iterator[tuple[Floats, Floats]]:
    """`covered` for so many maxima, and for so many excesses among four times as many values."""
    law: Any = stats.genextreme(-shape, 20)
    yield covered(law.rvs((size, repeats), random_state=rng), law, 10 * size, polar.fit_maxima)
    law = stats.genpareto(shape, 1)
    values = law.rvs((4 * size, repeats), random_state=rng)
    yield covered(values, law, 10 * size, lambda section: polar.fit_excess(section, 0.75))


def covered(
    values: Floats, law: Any, period: float, fit: Callable[[polar.Section], Fit]
) -> tuple[Floats, Floats]:
    """For each column of values: -1, 0 or 1 as the truth is short of, in or beyond the band.

    And the band's width, as a share of the way from the law's median to the true level.
    """
    days = polar.Samples(np.ones((len(values), 1, 2)), maximise=True)
    front = polar.RandomFront(days, bounds=[[0, 0], [1, 1]], reference=[0, 0])
    section = front._section(np.tile([1.0, 0], (values.shape[1], 1)), values)
    (low, high), true = (each.lengths for each in fit(section).band(period)), law.isf(1 / period)
    return 1.0 * (true > high) - (true < low), (high - low) / (true - law.median())


def _claim(case: str, sides: Floats, widths: Floats) -> Claim:
    detail = (
        f"{len(sides):,} repeats; beyond it in {percent(float((sides > 0).mean()))}; "
        f"median width {np.median(widths):.2g} × (level − median)"
    )
    return Claim(f"Extremes: {case}", "95% band", float((sides == 0).mean()), detail, 0.9, 0.98)
