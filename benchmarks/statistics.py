"""The probability map against a slice, Vorob'ev against moocore, and the estimates' accuracy."""

from collections.abc import Iterator

import moocore
import numpy as np

import polar
from polar.base.arrays import Floats
from polar.explore.maps import slice_map
from polar.problems.moocore_runs import moocore_runs

from .measure import Result, seconds, versus


def run() -> Iterator[Result]:
    yield _map()
    yield _vorobev()
    for objectives, points in ((2, 100), (3, 100), (4, 60), (6, 40), (8, 30)):
        yield from _accuracy(objectives, points)
    yield from _large()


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


def _large(samples: int = 300, points: int = 1_000, objectives: int = 8) -> Iterator[Result]:
    """Too large for moocore. The samples are one set shuffled and scaled: one value checks all."""
    rng = np.random.default_rng(0)
    sphere, radii = _sphere(points, objectives), rng.uniform(0.9, 1.1, samples)
    sets = [radius * rng.permutation(rng.permutation(sphere), axis=1) for radius in radii]
    one, every = _from_origin([sphere]), _from_origin(sets)
    close = np.mean([one.hypervolumes(rays=262_144, seed=seed) for seed in range(1, 7)])
    taken = seconds(every.hypervolumes, 1)
    misses = abs(every.hypervolumes() / (close * radii**objectives) - 1)
    case = f"hypervolumes of {samples} × {points:,} × {objectives}"
    note = f"{taken:.1f} s; against 1.6 million rays"
    yield Result(f"{case}: worst error, %", 100 * misses.max(), note, at_most=1)


def _sphere(points: int, objectives: int) -> Floats:
    sphere = abs(np.random.default_rng(0).normal(size=(points, objectives)))
    return np.asarray(sphere / np.linalg.norm(sphere, axis=1, keepdims=True))


def _from_origin(sets: list[Floats]) -> polar.RandomFront:
    return polar.RandomFront(polar.Samples(sets, maximise=True), reference=0 * sets[0][0])


def _accuracy(objectives: int, points: int, seeds: int = 150) -> Iterator[Result]:
    sphere = _sphere(points, objectives)
    surface = _from_origin([sphere]).slice(np.ones(objectives)).mean()
    values, errors = np.array([surface.hypervolume(seed=seed) for seed in range(seeds)]).T
    exact = moocore.hypervolume(sphere, ref=0, maximise=True)
    case, misses = f"estimated hypervolume, {objectives} objectives", abs(values - exact)
    worst, most = 100 * misses.max() / exact, 0.2 if objectives <= 4 else 1
    yield Result(f"{case}: worst error, %", worst, f"{seeds} seeds", at_most=most)
    yield Result(f"{case}: coverage", np.mean(misses <= errors), "claims 0.95", at_least=0.9)
