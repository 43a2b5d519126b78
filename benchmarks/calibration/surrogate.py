"""What the Experiments view says of one design, and where it sends the next experiments."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import moocore
import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.words import percent
from polar.problems import dtlz2, gmm
from polar.problems.demonstrations import DEMONSTRATIONS, START, Demonstration
from polar.surrogate.belief import Belief
from polar.surrogate.table import Table

from .claim import Claim

_CANDIDATES = 400
_PRIORITIES = ([1, 1], [1, 2], [2, 1])


class Case(NamedTuple):
    """Two objectives to minimise over a unit cube. NaN is a failure."""

    inputs: int
    results: int
    truth: Callable[[Floats], Floats]
    noise: float = 0.0


class Record(NamedTuple):
    held: float
    """The share of the 90% claims that were true."""
    made: float
    """The share of the questions that got one."""
    kept: float
    """The median length claimed, as a share of that of the truly best candidate."""
    failed: float
    """The share of the first suggestions that failed."""


def _sphere(x: Floats) -> Floats:
    return dtlz2.evaluate(x, 2)


def _cliff(x: Floats) -> Floats:
    """The best results lie just where experiments start to fail."""
    values = np.column_stack([x[:, 0] + 1 - x[:, 1], 2 - x[:, 0] ** 0.5 - x[:, 1]])
    return np.where(x[:, 1:2] + 0.3 * x[:, 2:3] > 0.8, np.nan, values)


def _hole(x: Floats) -> Floats:
    return np.where(((x - 0.5) ** 2).sum(axis=1, keepdims=True) < 0.12, np.nan, _sphere(x))


def _kinked(x: Floats) -> Floats:
    """ZDT1, which is steepest at its best."""
    distance = 1 + 9 * x[:, 1:].mean(axis=1)
    return np.column_stack([x[:, 0], distance - np.sqrt(x[:, 0] * distance)])


def _reaction(x: Floats) -> Floats:
    """A yield that levels off, a cost, and a runaway when it is both hot and strong."""
    rate = np.exp(3 * x[:, 0] - 1) * (0.2 + x[:, 1]) * (0.3 + x[:, 2])
    values = np.column_stack([np.exp(-rate), x[:, 0] ** 2 + x[:, 1] + 0.5 * x[:, 2] + x[:, 3] / 9])
    return np.where(x[:, :1] * x[:, 1:2] > 0.4, np.nan, values)


CASES = {
    "failures beyond a cliff": Case(3, 30, _cliff),
    "a smooth problem, 20 noisy results": Case(4, 20, _sphere, 0.03),
    "narrow peaks": Case(2, 20, lambda x: -gmm.evaluate(x)),
    "failures in a hole around the front (not tuned on)": Case(3, 40, _hole),
    "ZDT1 with 6 inputs (not tuned on)": Case(6, 30, _kinked),
    "a noisy reaction that runs away (not tuned on)": Case(4, 30, _reaction, 0.02),
}


def run(rng: np.random.Generator) -> Iterator[Claim]:
    repeats = 50
    for name, case in CASES.items():
        found = simulate(case, repeats, rng)
        detail = (
            f"{repeats} tables × {len(_PRIORITIES)} priorities; said for {percent(found.made)}; "
            f"it promises {percent(found.kept)} of the true best length"
        )
        yield Claim(f"Experiments: {name}", "90% sure of one design", found.held, detail, 0.9)
        if np.isnan(case.truth(rng.random((200, case.inputs)))).any():
            said, detail = "first suggestions seldom fail", f"{repeats} tables"
            yield Claim(f"Experiments: {name}", said, found.failed, detail, at_most=0.35)
    for problem in DEMONSTRATIONS.values():
        seeds = rng.integers(10**6, size=10).tolist()
        shares = np.array([share_found(replace(problem, seed=seed), 50) for seed in seeds])
        detail = f"10 seeds; median {percent(np.median(shares))}, least {percent(shares.min())}"
        said = "50 experiments find 90% of the volume"
        yield Claim(f"Demonstration: {problem.title}", said, (shares >= 0.9).mean(), detail, 0.8)


def simulate(case: Case, repeats: int, rng: np.random.Generator) -> Record:
    held, kept, failed = [], [], []
    names = [f"x{d + 1}" for d in range(case.inputs)]
    for _ in range(repeats):
        points = rng.random((case.results + _CANDIDATES, case.inputs))
        truth, tried = case.truth(points), slice(case.results)
        seen = truth[tried] + rng.normal(0, case.noise, (case.results, 2))
        data = polar.Samples([seen], inputs=dict(zip(names, points[tried].T, strict=True)))
        table = Table.of(data._records, {}, {})
        model = table.fit(int(rng.integers(10**6)))
        failed.append(np.isnan(truth[model.suggest(points)[0]]).all())
        belief = Belief.of(table, model, dict(zip(names, points.T, strict=True)))
        frame = model._frame()
        front = polar.RandomFront(belief.draws, bounds=frame.bounds)
        for weights in _PRIORITIES:
            if (best := belief.best(front, weights)) and best.chance == 0.9:
                (row,) = np.flatnonzero(points[:, 0] == best.inputs["x1"])
                held.append((truth[row] <= best.limits).all())
                lengths = (frame.inward(np.vstack([best.limits, truth])) / weights).min(axis=1)
                kept.append(lengths[0] / np.nanmax(lengths[1:]))
    made = len(held) / repeats / len(_PRIORITIES)
    return Record(float(np.mean(held)), made, float(np.median(kept)), float(np.mean(failed)))


def share_found(problem: Demonstration, experiments: int) -> float:
    """As the page runs it: the share of the candidates' hypervolume that so many steps find."""
    points = np.column_stack(list(problem.candidates().values()))
    truth, rows, higher = problem.evaluate(points), list(range(START)), problem.maximised
    bounds = np.outer(problem.bounds, [1, 1])
    reference = polar.RandomFront(problem.results(rows), bounds=bounds).reference
    while len(rows) < experiments:
        model = polar.Surrogate(points[rows], truth[rows], maximise=higher)
        rows.append(int(model.suggest(points, reference=reference)[0]))
    found, whole = (
        moocore.hypervolume(each, ref=reference, maximise=higher) for each in (truth[rows], truth)
    )
    return float(found / whole)
