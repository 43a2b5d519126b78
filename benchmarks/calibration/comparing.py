"""Verdicts on groups: how often equal ones are told apart, and how often unequal ones are.

Each case draws two groups whose second is worse by `shift`. With a shift of 0 any finding is false.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.words import percent

from .claim import Claim

Rng = np.random.Generator
Groups = dict[str, polar.Samples]

REPEATS = 600
_MOST_FALSE = 0.08
_PERMUTATIONS = 199


class Case(NamedTuple):
    name: str
    draw: Callable[[Rng, float], Groups]
    shift: float
    """A real difference, in standard deviations of one sample."""
    paired: bool = False
    ranked: bool = False
    """Whether to judge the ranking's t-test, and not the permutation test."""


def weather(rng: Rng, days: int, rho: float) -> Floats:
    """(days, 1, 2) an AR(1) series of variance 1."""
    series = lfilter([np.sqrt(1 - rho**2)], [1, -rho], rng.normal(size=(days + 100, 1, 2)), axis=0)
    return np.asarray(series[100:])


def labelled(sets: Floats, noun: str, **fields: object) -> polar.Samples:
    records = internal.records(polar.Samples(sets))
    return internal.from_records(replace(records, sample_noun=noun, **fields))  # type: ignore[arg-type]


def series(days: int, rho: float) -> Callable[[Rng, float], Groups]:
    """Plain arrays, of which nothing says that they are in time."""
    return lambda rng, shift: {
        label: polar.Samples(weather(rng, days, rho) + n * shift) for n, label in enumerate("AB")
    }


def years(rng: Rng, shift: float) -> Groups:
    """The first year lacks its spring, which is the worst season."""
    season = 1.5 * np.cos((np.arange(365) - 120) / 365 * 2 * np.pi)[:, None, None]
    first, second = (season + weather(rng, 365, 0.6) for _ in range(2))
    first[75:165] = np.nan
    return {"2021": labelled(first, "day"), "2022": labelled(second + shift, "day")}


def slow_weather(rng: Rng, shift: float) -> Groups:
    """Skewed values, whose slow swings hide behind daily noise."""

    def days() -> Floats:
        return np.asarray(0.5 * weather(rng, 365, 0.93) + 0.87 * weather(rng, 365, 0.2))

    return {
        "2021": labelled(np.exp(days() / 2), "day"),
        "2022": labelled(np.exp((days() + shift) / 2), "day"),
    }


def spells(rng: Rng, shift: float) -> Groups:
    """Moving sums of heavy-tailed noise."""
    noise = rng.standard_t(4, size=(2, 190, 1, 2)) / np.sqrt(20)
    first, second = lfilter(np.ones(10), [1], noise, axis=1)[:, 10:]
    return {"A": labelled(first, "day"), "B": labelled(second + shift, "day")}


def periods(rng: Rng, shift: float) -> Groups:
    """Two years against one, with seasons, and gaps of three weeks anywhere."""

    def span(total: int) -> Floats:
        days = np.arange(365 * total)
        values = np.sin(days / 365 * 2 * np.pi)[:, None, None] + weather(rng, len(days), 0.7)
        for start in rng.integers(len(days), size=3 * total):
            values[start : start + 21] = np.nan
        return np.asarray(values)

    def dated(values: Floats, start: str) -> polar.Samples:
        dates = np.datetime64(start) + np.arange(len(values))
        return labelled(values, "day", sample_labels=tuple(map(str, dates)))

    return {"old": dated(span(2), "2021-01-01"), "new": dated(span(1) + shift, "2023-01-01")}


def runs(rng: Rng, size: int, shift: float | Floats = 0.0) -> Floats:
    """(size, 5, 2) noisy fronts."""
    angles = rng.uniform(0, np.pi / 2, size=(size, 5))
    points = np.dstack([np.cos(angles), np.sin(angles)])
    return np.asarray(points + 0.2 * (rng.normal(size=(size, 1, 2)) + shift))


def independent(rng: Rng, shift: float) -> Groups:
    return {"A": polar.Samples(runs(rng, 20)), "B": polar.Samples(runs(rng, 20, shift))}


def crashes(lost: int) -> Callable[[Rng, float], Groups]:
    """The first group loses its worst runs."""

    def draw(rng: Rng, shift: float) -> Groups:
        fragile = runs(rng, 30)
        fragile[np.argsort(fragile.mean(axis=(1, 2)))[-lost:]] = np.nan
        return {"A": labelled(fragile, "run"), "B": labelled(runs(rng, 30, shift), "run")}

    return draw


def problems(*sizes: tuple[int, ...]) -> Callable[[Rng, float], Groups]:
    """Instances of very different scales, with so many runs of each group on each."""

    def draw(rng: Rng, shift: float) -> Groups:
        scales, groups = 10 ** rng.uniform(0, 4, size=len(sizes[0])), {}
        for n, (label, counts) in enumerate(zip("AB", sizes, strict=True)):
            sets = np.repeat(scales, counts)[:, None, None] * (
                3 + runs(rng, sum(counts), n * shift)
            )
            named = tuple(f"p{each}" for each in np.repeat(np.arange(len(counts)), counts))
            groups[label] = labelled(sets, "run", sample_instances=named)
        return groups

    return draw


def seeds(rng: Rng, shift: float) -> Groups:
    """Runs that share seeds, which matter five times as much as all else."""
    luck = rng.normal(size=(15, 1, 1))
    return {label: labelled(luck + runs(rng, 15, n * shift), "run") for n, label in enumerate("AB")}


def diverged(rng: Rng, shift: float) -> Groups:
    """One point is its run's best in one objective, and a million times too bad in the other."""
    sets = np.vstack([runs(rng, 20), runs(rng, 20, shift * np.array([1.0, 0]))])
    run = rng.integers(40)
    sets[run, 0] = 1e6, sets[run, :, 1].min() - 0.01
    return {"A": labelled(sets[:20], "run"), "B": labelled(sets[20:], "run")}


CASES = [
    Case("independent runs, 20 each", independent, 1),
    Case("365 samples in a row, lag-one correlation 0.6", series(365, 0.6), 0.5),
    Case("the same, by the ranking", series(365, 0.6), 0.5, ranked=True),
    Case("two years with seasons, of which one lacks its spring", years, 0.5),
    Case("the same, by the ranking", years, 0.5, ranked=True),
    Case("skewed days with slow swings behind daily noise", slow_weather, 0.7),
    Case("one group loses its worst 14 of 30 runs", crashes(14), -2),
    Case("five instances of unlike scales, 10 runs each", problems((10,) * 5, (10,) * 5), 0.5),
    Case("15 runs with shared seeds, paired", seeds, 1, paired=True),
    Case("one diverged point among 40 runs", diverged, 2),
]
UNTUNED = [
    Case("60 samples in a row, correlation 0.3", series(60, 0.3), 0.8),
    Case("200 samples in a row, correlation 0.85", series(200, 0.85), 1.2),
    Case("180 days whose noise lasts exactly ten days", spells, 1),
    Case("two years against one, with gaps of three weeks", periods, 0.6),
    Case("one group loses its worst 3 of 30 runs", crashes(3), 2),
    Case("instances with 2 to 12 runs, unevenly shared", problems((12, 2, 8, 3), (2, 12, 3, 8)), 1),
    Case("the same, by the ranking", problems((12, 2, 8, 3), (2, 12, 3, 8)), 1, ranked=True),
    Case("12 instances with one run each", problems((1,) * 12, (1,) * 12), 1.5),
]


def found(case: Case, rng: Rng, shift: float) -> bool:
    """Whether the verdict, read to its end, reports a difference."""
    groups, seed = case.draw(rng, shift), int(rng.integers(2**31))
    comparison = polar.compare(groups, paired=case.paired, permutations=_PERMUTATIONS, seed=seed)
    if case.ranked:
        return bool(comparison.ranking.p_value[1] <= 0.05)
    test = comparison.test(*groups)
    retracted = "set aside" in test.verdict and test.verdict.endswith("could be luck.")
    return (test.p_value <= 0.05 and not retracted) or "hide a difference" in test.verdict


def rate(case: Case, rng: Rng, shift: float, repeats: int) -> float:
    return float(np.mean([found(case, rng, shift) for _ in range(repeats)]))


def run(rng: Rng) -> Iterator[Claim]:
    for case in [*CASES, *UNTUNED]:
        false, power = rate(case, rng, 0, REPEATS), rate(case, rng, case.shift, REPEATS // 6)
        yield Claim(
            f"Equal groups told apart: {case.name}{' (untuned)' * (case in UNTUNED)}",
            "5%",
            false,
            f"{REPEATS} repeats; finds {percent(power)} of gaps of {abs(case.shift):g} sd",
            # A true rate of 8% must not fail for the luck of the draw.
            at_most=_MOST_FALSE + 2 * np.sqrt(_MOST_FALSE * (1 - _MOST_FALSE) / REPEATS),
        )
