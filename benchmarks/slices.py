"""A two-objective slice against the broadcast, against one pass over its points, and at scale."""

from collections.abc import Iterator

import numpy as np

import polar
from polar.base.arrays import Floats

from .measure import Result, peak_bytes, seconds, versus

_LEVELS = [step / 10 for step in range(11)]
_PAIR = ("f1", "f2")


def run() -> Iterator[Result]:
    yield _against_the_broadcast()
    yield from _against_the_floor()
    yield from _committed()
    small = _seconds_for(_sphere(100, 1_000, 4))
    for more, shape in (("points", (100, 10_000, 4)), ("samples", (1_000, 1_000, 4))):
        large = _seconds_for(_sphere(*shape))
        yield Result(f"slice of 10 times the {more}", large / small, versus(large, small), 15)


def broadcast(points: Floats, directions: Floats) -> Floats:
    """(N, K) the lengths of (N, P, M) points of the frame, through one N × P × K × M array."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.maximum(points, 0)[:, :, None, :] / directions
    lengths: Floats = np.nan_to_num(ratios.min(axis=3)).max(axis=1)
    return lengths


def _committed() -> Iterator[Result]:
    def timed(front: polar.RandomFront, pair: tuple[str, str]) -> float:
        weights = np.ones(4)
        surface = front.slice(weights, pair).committed(0.9)
        points = front._frame.inward(np.stack(front.samples.sets))
        for k in range(1, 200, 33):
            lengths = (points / surface.directions[k]).min(axis=2).clip(0)
            assert np.isclose(np.sort(lengths, axis=0)[-116].max(), surface.lengths[k])
        return seconds(lambda: front.slice(weights, pair).committed(0.9).designs, 25)

    front, pair = polar.RandomFront(polar.example("bulk-carrier")), ("cost", "cargo")
    both, plain = timed(front, pair), seconds(lambda: front.slice(np.ones(4), pair), 25)
    yield Result("committed curve with its slice / slice", both / plain, versus(both, plain), 4)
    rng, times = np.random.default_rng(0), []
    for designs in (1_000, 10_000):
        values = abs(rng.normal(size=(designs, 4)))
        values /= np.linalg.norm(values, axis=1, keepdims=True)
        sets = values * rng.normal(1, 0.03, (128, designs, 4))
        samples = polar.Samples(sets, maximise=True, designs=range(designs))
        times.append(timed(polar.RandomFront(samples), _PAIR))
    case = "committed curve of 10 times the designs"
    yield Result(case, times[1] / times[0], versus(times[1], times[0]), 15)


def _against_the_broadcast() -> Result:
    samples = polar.example("bulk-carrier")
    front, weights, pair = polar.RandomFront(samples), np.ones(4), ("cost", "cargo")
    points = front._frame.inward(np.stack(samples.sets))
    directions = front.slice(weights, pair).directions

    def own() -> list[Floats]:
        section = front.slice(weights, pair)
        return [each.lengths for each in (section.mean(), *map(section.quantile, _LEVELS))]

    def rival() -> list[Floats]:
        lengths = broadcast(points, directions)
        return [lengths.mean(axis=0), *np.quantile(lengths, _LEVELS, axis=0, method="inverted_cdf")]

    np.testing.assert_allclose(own(), rival(), rtol=1e-12)
    ours, theirs = seconds(own, 100), seconds(rival, 3)
    case = "broadcast / slice of the bulk carrier, with mean and 11 quantiles"
    return Result(case, theirs / ours, versus(theirs, ours), at_least=500)


def _against_the_floor() -> Iterator[Result]:
    points = _sphere(1_000, 1_000, 8)
    samples = polar.Samples(points, maximise=True)
    front = polar.RandomFront(samples)
    assert len(front._kept) == 1_000_000
    ours, floor = _seconds_for(points), seconds(points.max, 25)
    yield Result("slice of 1,000 × 1,000 × 8 / one max()", ours / floor, versus(ours, floor), 8)
    peak = peak_bytes(lambda: polar.RandomFront(samples).slice(np.ones(8), _PAIR).mean())
    detail = f"{peak / 1e6:,.0f} MB / {points.nbytes / 1e6:,.0f} MB"
    yield Result("memory to prepare and slice it / the data", peak / points.nbytes, detail, 2)


def _seconds_for(points: Floats) -> float:
    """The time of one slice, once its first samples have been checked."""
    front = polar.RandomFront(polar.Samples(points, maximise=True))
    weights = np.ones(points.shape[2])
    section = front.slice(weights, _PAIR)
    expected = broadcast(front._frame.inward(points[:3]), section.directions)
    np.testing.assert_allclose(section.lengths[:3], expected, rtol=1e-12)
    return seconds(lambda: front.slice(weights, _PAIR), 25)


def _sphere(*shape: int) -> Floats:
    """Points of the unit sphere, so that none is dominated."""
    points = abs(np.random.default_rng(0).normal(size=shape))
    points /= np.linalg.norm(points, axis=2, keepdims=True)
    return points
