"""The probability map against a slice, Vorob'ev against moocore, and the estimates' accuracy."""

from collections.abc import Iterator

import moocore
import numpy as np

import polar
from polar.problems.moocore_runs import moocore_runs
from polar.statistics.maps import slice_map

from .measure import Result, seconds, versus


def run() -> Iterator[Result]:
    yield _map()
    yield _vorobev()
    for objectives, points in ((2, 100), (3, 100), (4, 60), (6, 40), (8, 30)):
        yield from _accuracy(objectives, points)


def _map() -> Result:
    front = polar.RandomFront(polar.example("bulk-carrier"))
    weights, pair = np.ones(4), ("cost", "cargo")
    drawn = slice_map(front, weights, pair)
    assert (drawn.probability.ravel() == front.probability(drawn.points.reshape(-1, 4))).all()
    ours = seconds(lambda: slice_map(front, weights, pair).points, 25)
    one = seconds(lambda: front.slice(weights, pair), 25)
    return Result("128 × 128 map with its values / slice", ours / one, versus(ours, one), at_most=5)


def _vorobev() -> Result:
    samples, table = moocore_runs("CPFs.txt.xz"), moocore.get_dataset("CPFs.txt.xz")
    points, sets, reference = table[:, :2], table[:, 2], (2, 200)

    def rival() -> float:
        mean = moocore.vorob_t(points, sets, ref=reference)
        moocore.vorob_dev(points, sets, ref=reference, ve=mean["ve"])
        return float(mean["avg_hyp"])

    def own() -> float:
        return float(polar.RandomFront(samples, reference=reference).vorobev().levels.mean())

    assert np.isclose(own(), rival())
    ours, theirs = seconds(own), seconds(rival)
    return Result("Vorob'ev on CPFs / moocore", ours / theirs, versus(ours, theirs), at_most=1)


def _accuracy(objectives: int, points: int, seeds: int = 150) -> Iterator[Result]:
    sphere = abs(np.random.default_rng(0).normal(size=(points, objectives)))
    sphere /= np.linalg.norm(sphere, axis=1, keepdims=True)
    front = polar.RandomFront(polar.Samples([sphere], maximise=True), reference=[0] * objectives)
    surface = front.slice(np.ones(objectives)).mean()
    values, errors = np.array([surface.hypervolume(seed=seed) for seed in range(seeds)]).T
    exact = moocore.hypervolume(sphere, ref=0, maximise=True)
    case, misses = f"estimated hypervolume, {objectives} objectives", abs(values - exact)
    worst, most = 100 * misses.max() / exact, 0.2 if objectives <= 4 else 1
    yield Result(f"{case}: worst error, %", worst, f"{seeds} seeds", at_most=most)
    yield Result(f"{case}: coverage", np.mean(misses <= errors), "claims 0.95", at_least=0.9)
