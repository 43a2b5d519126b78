"""Ranking the bulk carrier's designs, and finding its reach, against one slice; and failures."""

from collections.abc import Iterator

import numpy as np

import polar
from polar.base.arrays import Floats, Mask
from polar.decide.designs import Designs
from polar.decide.failing.boxes import inside
from polar.decide.failing.peeling import Peeler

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
    yield from _failures()


def _failures() -> Iterator[Result]:
    """One limit over 5,000 scenarios and 8 factors, against one peel of Polar's and a plain one."""
    rng = np.random.default_rng(0)
    values = rng.random((5_000, 8))
    missed = (values[:, 0] > 0.6) & (values[:, 1] < 0.4) ^ (rng.random(5_000) < 0.03)
    factors = {f"x{f}": column for f, column in enumerate(values.T)}
    sets = np.stack([missed, rng.random(5_000)], axis=1)[:, None]
    front = polar.RandomFront(polar.Samples(sets, designs=["a"], factors=factors))
    assert {*polar.failures(front, "a", [0.5, np.nan])[0].box} >= {"x0", "x1"}
    box = Peeler(factors, 5_000).best(missed)
    assert np.array_equal(inside(box, factors, 5_000), _peel(values, missed))
    whole = seconds(lambda: polar.failures(front, "a", [0.5, np.nan]))
    own = seconds(lambda: Peeler(factors, 5_000).best(missed))
    plain = seconds(lambda: _peel(values, missed))
    for name, one in (("one peel", own), ("a plain numpy peel", plain)):
        case = f"explaining a limit in 5,000 scenarios, with its test / {name}"
        yield Result(case, whole / one, versus(whole, one), at_most=10)


def _peel(values: Floats, missed: Mask) -> Mask:
    """The samples of the best box, from trying each cut in turn."""
    rows = np.arange(len(missed))
    path = [rows]
    while True:
        ends = np.quantile(values[rows], [0.05, 0.95], axis=0)
        keeps = np.hstack([values[rows] > ends[0], values[rows] < ends[1]])
        sizes = keeps.sum(axis=0)
        gains = (keeps[missed[rows]].sum(axis=0) / sizes - missed[rows].mean()) / (
            len(rows) - sizes
        )
        if gains.max() <= 0 or sizes[gains.argmax()] < 0.05 * len(missed):
            best = max(path, key=lambda each: missed[each].sum() / (len(each) + missed.sum()))
            return np.isin(path[0], best)
        rows = rows[keeps[:, gains.argmax()]]
        path.append(rows)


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
