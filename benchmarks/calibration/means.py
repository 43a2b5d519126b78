"""The 95% band of the mean front, against the mean of the pool that the samples come from."""

from collections.abc import Iterator

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.words import percent
from polar.statistics import bootstrap
from polar.statistics.mean_band import reach

from .claim import Claim

_LEAST = {"normal lengths": 0.95, "runs of which 1 in 20 reaches nothing": 0.8}
"""Student's band is exact for the first. No band can allow for what few samples never show."""


def run(rng: np.random.Generator, repeats: int = 1_000) -> Iterator[Claim]:
    slack = 3 * (0.05 / repeats) ** 0.5
    for name, pool in _pools(rng).items():
        for total in (5, 10, 30, 100):
            held, old, wider = _coverage(pool, total, repeats, rng)
            detail = (
                f"{repeats:,} repeats; {wider:.2f} times as wide as the bootstrap's band, which "
                f"holds {percent(old)}"
            )
            least = _LEAST.get(name, 0.9) - slack
            yield Claim(f"band of the mean, {total} {name}", "95%", held, detail, least, 0.99)


def _pools(rng: np.random.Generator) -> dict[str, Floats]:
    """(N, K) lengths."""
    pools = {"normal lengths": rng.normal(1, 0.1, (20_000, 11))}
    for name, key in {
        "tabu search runs": "tabu-search",
        "truss scenarios": "four-bar-truss",
        "bulk carrier scenarios": "bulk-carrier",
    }.items():
        front = polar.RandomFront(polar.example(key))
        names = front.samples.names
        pools[name] = front.slice(np.ones(len(names)), names[:2], resolution=11).lengths
    failing = pools["normal lengths"] * (rng.random((20_000, 1)) > 0.05)
    return pools | {"runs of which 1 in 20 reaches nothing": failing}


def _coverage(
    pool: Floats, total: int, repeats: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """How often Student's band and the bootstrap's hold at a place, and their ratio of widths."""
    truth, seen = pool.mean(axis=0), pool[rng.integers(len(pool), size=(repeats, total))]
    half = reach(total) * seen.std(axis=1, ddof=1)
    weights = np.vstack(list(bootstrap.weights(total, 400, int(rng.integers(2**31)))))
    low, high = np.quantile(weights @ seen, [0.025, 0.975], axis=1)
    held, old = abs(seen.mean(axis=1) - truth) <= half, (low <= truth) & (truth <= high)
    return float(held.mean()), float(old.mean()), float(2 * half.mean() / (high - low).mean())
