"""What "in 9 of 10 runs" and the bands promise, against new samples of a known law."""

from collections.abc import Iterator

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.words import percent
from polar.explore.whole_band import whole_spread
from polar.statistics.levels import Level

from .claim import Claim

_NEW = 1_000


def run(rng: np.random.Generator, repeats: int = 400) -> Iterator[Claim]:
    slack = 3 * (0.05 / repeats) ** 0.5
    new = polar.RandomFront(polar.Samples(_runs(rng, _NEW)))
    for total in (5, 10, 100):
        level, chances = Level.of(0.9, total), np.empty(repeats)
        for repeat in range(repeats):
            front = polar.RandomFront(polar.Samples(_runs(rng, total)))
            chances[repeat] = new.probability(front.slice([1, 1]).attained(0.9).points)[0]
        case, detail = f"reached in {level.text} runs", f"{repeats} repeats"
        ends = level.chance - slack, level.chance + slack
        yield Claim(case, f"about {percent(level.chance)}", float(chances.mean()), detail, *ends)
        held = float((chances >= level.least).mean())
        claimed = f"at least {percent(level.least)}, 95% of the time"
        yield Claim(case, claimed, held, detail, at_least=0.95 - slack)

    pools = {
        "simulated runs": (new, [10, 30, 100]),
        "tabu search runs": (polar.RandomFront(polar.example("tabu-search")), [30]),
        "truss scenarios": (polar.RandomFront(polar.example("four-bar-truss")), [64]),
    }
    for name, (front, sizes) in pools.items():
        lengths = front.slice([1, 1], front.samples.names, resolution=51).lengths
        for total in sizes:
            found = [_band(rng.permutation(lengths), total) for _ in range(repeats)]
            whole, middle, wider = np.mean(found, axis=0)
            detail = f"{wider:.1f} times as wide as the middle 90%, which holds {percent(middle)}"
            case = f"band for whole curves, {total} {name}"
            yield Claim(case, "90%", whole, detail, 0.9 - slack, 0.93 + slack)


def _runs(rng: np.random.Generator, total: int) -> Floats:
    """(N, 12, 2) points near an arc, which each run approaches more or less closely."""
    angles = rng.uniform(0, np.pi / 2, (total, 12))
    radii = 1 + rng.exponential(0.05, (total, 1)) + rng.exponential(0.1, (total, 12))
    return np.stack([radii * np.cos(angles), radii * np.sin(angles)], axis=2)


def _band(lengths: Floats, total: int) -> tuple[float, float, float]:
    """The share of later curves in each band of the first `total`, and the ratio of the widths."""
    seen, new = lengths[:total], lengths[total:]
    half = whole_spread(seen, 0.9) * seen.std(axis=0, ddof=1)
    low, high = np.quantile(seen, [0.05, 0.95], axis=0, method="inverted_cdf")
    whole = (abs(new - seen.mean(axis=0)) <= half).all(axis=1).mean()
    middle = ((new >= low) & (new <= high)).all(axis=1).mean()
    return whole, middle, 2 * half.mean() / (high - low).mean()
