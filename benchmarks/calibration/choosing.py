"""The outlook of a design that was picked on the same samples, against its true chance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

import polar
from polar.base.arrays import Floats, Indices
from polar.base.words import percent
from polar.decide.outlook import Outlook
from polar.decide.promise import promised
from polar.problems import bulk_carrier, four_bar_truss
from polar.problems.sobol import sobol

from .claim import Claim

REPEATS = 150
_FRESH = 4_000
_SHARE = 0.9

Draw = Callable[[np.random.Generator, int, Indices | slice], Floats]
"""Gives the (N, D, M) outcomes of some designs in N new samples. Lower is better."""


@dataclass(frozen=True)
class Case:
    name: str
    samples: int
    draw: Draw
    target: list[float]
    """Fixed beforehand, where the best designs meet it in most samples."""
    rules: list[float] | None = None


def _carrier(rng: np.random.Generator, size: int, designs: Indices | slice) -> Floats:
    hulls = (each[designs] for each in _HULLS.values())
    scenarios = (rng.uniform(*ends, (size, 1)) for ends in bulk_carrier.SCENARIO.values())
    return bulk_carrier.evaluate(*hulls, *scenarios) * [1, 1, -1, 1]


def _truss(rng: np.random.Generator, size: int, designs: Indices | slice) -> Floats:
    return four_bar_truss.evaluate(_BARS[designs] * rng.normal(1, 0.05, (size, 1, 4)))


def _noisy(means: Floats, noise: Callable[[np.random.Generator, tuple[int, ...]], Floats]) -> Draw:
    return lambda rng, size, designs: means[designs] + noise(rng, (size, *means[designs].shape))


def _normal(scale: float) -> Callable[[np.random.Generator, tuple[int, ...]], Floats]:
    return lambda rng, shape: rng.normal(0, scale, shape)


def _storms(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    """Heavy tails, half of which all designs share."""
    return 0.05 * (rng.standard_t(2, (shape[0], 1, 1)) + rng.standard_t(2, shape))


def _sphere(designs: int, objectives: int) -> Floats:
    points = abs(np.random.default_rng(0).normal(size=(designs, objectives)))
    return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))


_HULLS = sobol(bulk_carrier.HULL, 1024, 0)
_BARS = np.column_stack(list(sobol(four_bar_truss.BARS, 1024, 0).values()))
_NAN = float("nan")
CASES = [
    Case("bulk carrier, 128 scenarios", 128, _carrier, [10, _NAN, -535e3, _NAN], [_NAN] * 3 + [0]),
    Case("truss, 30", 30, _truss, [1950, 0.0205]),
    Case("500 like designs, 30", 30, _noisy(np.zeros((500, 2)), _normal(1)), [1, 1]),
    Case("200 designs, 5 objectives, 50", 50, _noisy(_sphere(200, 5), _normal(0.1)), [0.62] * 5),
    Case(
        "counts, 60 designs, 12",
        12,
        _noisy(np.zeros((60, 2)), lambda rng, shape: rng.poisson(3, shape).astype(float)),
        [4, 5],
    ),
    # The method was not chosen or adjusted on these.
    Case("heavy tails, 100 designs, 20", 20, _noisy(_sphere(100, 3), _storms), [0.75] * 3),
    Case(
        "a rule that few keep often enough, 150 designs, 25",
        25,
        _noisy(_sphere(150, 3) * [1, 1, 0], _normal(0.1)),
        [0.8, 0.8, _NAN],
        [_NAN, _NAN, 0.07],
    ),
    Case(
        "a rule broken at random, 300 designs, 200",
        200,
        _noisy(_sphere(300, 3) * [1, 1, 0], _normal(0.1)),
        [0.75, 0.75, _NAN],
        [_NAN, _NAN, 0.19],
    ),
]


def claims(case: Case, rng: np.random.Generator, repeats: int) -> Iterator[Claim]:
    """One for a target that was fixed beforehand, and one for limits that are read off the data."""
    rules = np.array(case.rules or [_NAN] * len(case.target))
    found: dict[str, list[list[float]]] = {"a fixed target": [], "limits read off the data": []}

    def judged(design: int, limits: Floats, seen: float, outlook: Outlook | None) -> list[float]:
        assert outlook
        fresh = case.draw(rng, _FRESH, np.array([design]))[:, 0]
        true = float(np.mean(~(fresh > np.fmin(limits, rules)).any(axis=1)))
        return [seen, true, outlook.estimate, outlook.low, outlook.high]

    for _ in range(repeats):
        values = case.draw(rng, case.samples, slice(None))
        front = polar.RandomFront(
            polar.Samples(values, designs=range(values.shape[1])), rules=rules
        )
        ranking, target = polar.recommend(front, case.target, score="chance"), np.array(case.target)
        first = judged(ranking.designs[0], target, ranking.probability[0], ranking.outlook)
        found["a fixed target"].append(first)
        if promise := promised(front, np.ones(len(rules)), _SHARE):
            read = judged(int(promise.name), promise.limits, promise.chance.value, promise.outlook)
            found["limits read off the data"].append(read)
    for kind, rows in found.items():
        seen, true, estimate, low, high = np.array(rows).T
        means = (percent(round(float(each.mean()), 2)) for each in (seen, true, estimate))
        detail = "{:,} repeats; counted {}, true {}, estimated {}; {:.0f} points wide".format(
            len(rows), *means, 100 * (high - low).mean()
        )
        held = float(np.mean((low <= true) & (true <= high)))
        yield Claim(f"{case.name}: {kind}", "a 95% interval", held, detail, at_least=0.9)


def run(rng: np.random.Generator) -> Iterator[Claim]:
    for case in CASES:
        yield from claims(case, rng, REPEATS)
