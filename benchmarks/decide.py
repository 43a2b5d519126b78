"""Ranking the bulk carrier's designs, and finding its reach, against one slice."""

from collections.abc import Iterator

import numpy as np

import polar
from polar.decide.designs import Designs

from .measure import Result, seconds, versus


def run() -> Iterator[Result]:
    front = polar.RandomFront(polar.example("bulk-carrier"))
    target = front.slice(np.ones(4)).attained(0.9).points[0]
    _check(front, target)
    one = seconds(lambda: front.slice(np.ones(4), ("cost", "cargo")), 25)
    ranking = seconds(lambda: polar.recommend(front, target).designs, 25)
    first = ranking + seconds(lambda: Designs(front.samples).labels, 25)
    reach = seconds(lambda: polar.reach(front, target, 0.9), 25)
    yield Result("ranking 1,024 designs / slice", ranking / one, versus(ranking, one), at_most=5)
    yield Result(
        "the first ranking of a data set / slice", first / one, versus(first, one), at_most=5
    )
    yield Result("reach of 4 objectives / slice", reach / one, versus(reach, one), at_most=1)
    sure = seconds(
        lambda: polar.recommend(front, target, score="chance", weights=[3, 1, 1, 1]).outlook, 25
    )
    yield Result(
        "ranking by priorities, with outlook / slice", sure / one, versus(sure, one), at_most=10
    )
    regret = seconds(lambda: Designs(front.samples).regret, 25)
    yield Result("worst regret / slice", regret / one, versus(regret, one), at_most=10)


def _check(front: polar.RandomFront, target: np.typing.NDArray[np.float64]) -> None:
    """The same answers from one broadcast over every outcome."""
    signs, values = np.array([-1, -1, 1, -1]), np.array(front.samples.sets)
    points, aim = (
        (each - front.reference) * signs / np.ptp(front.bounds, axis=0) for each in (values, target)
    )
    distance = np.linalg.norm(aim)
    lengths = np.maximum((points / (aim / distance)).min(axis=2), 0)
    ranking = polar.recommend(front, target)
    assert np.allclose(
        ranking.loss, ((lengths - distance) ** 2).mean(axis=0)[ranking.designs.astype(int)]
    )
    regret = ((values * signs).max(axis=1, keepdims=True) - values * signs).max(axis=0)
    assert np.array_equal(ranking.regret, regret[ranking.designs.astype(int)])
    allowed = (values * signs >= target * signs)[..., [0, 1, 3]].all(axis=2)
    cargo = np.sort(np.where(allowed, values[..., 2], 0).max(axis=1))[-116]
    assert polar.reach(front, target, 0.9)[2] == cargo
