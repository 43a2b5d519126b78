"""How often noise is given a box, and how often a planted cause is found."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polar.base.arrays import Mask
from polar.decide.failing.boxes import Factors
from polar.decide.failing.search import search

from .claim import Claim

_CAUSES: dict[str, tuple[Callable[[Factors], Mask], set[str]]] = {
    "one number": (lambda f: f["x0"] < 0.2, {"x0"}),
    "two numbers": (lambda f: (f["x0"] > 0.6) & (f["x1"] < 0.4), {"x0", "x1"}),
    "a label and a tied number": (
        lambda f: np.isin(f["soil"], ["clay", "peat"]) & (f["rate"] > 2),
        {"soil", "rate"},
    ),
}


def run(rng: np.random.Generator, repeats: int = 300) -> Iterator[Claim]:
    yield from _noise(rng, repeats)
    yield from _power(rng, max(repeats // 10, 5))


def _noise(rng: np.random.Generator, repeats: int) -> Iterator[Claim]:
    slack = 3 * (0.05 * 0.95 / repeats) ** 0.5
    for total, width, share in ((30, 4, 0.3), (128, 8, 0.1), (100, 21, 0.3), (1_000, 8, 0.1)):
        boxes = sum(
            bool(search(factors(rng, total, width), rng.random(total) < share).box)
            for _ in range(repeats)
        )
        case = f"a box in noise: {total:,} scenarios, {width} factors, {share:.0%} missed"
        yield Claim(case, "at most 5%", boxes / repeats, f"{repeats} repeats", at_most=0.05 + slack)


def _power(rng: np.random.Generator, tries: int) -> Iterator[Claim]:
    for total, width in ((128, 8), (100, 21), (1_000, 8)):
        for name, (cause, truth) in _CAUSES.items():
            found = []
            for _ in range(tries):
                given = factors(rng, total, width)
                found.append({*search(given, cause(given) ^ (rng.random(total) < 0.05)).box})
            every, only = sum(each >= truth for each in found), found.count(truth)
            detail = f"{tries} repeats, 5% of outcomes flipped; {every} have every true factor, "
            yield Claim(
                f"a box for {name}: {total:,} scenarios, {width} factors",
                "power",
                sum(map(bool, found)) / tries,
                f"{detail}{only} no other",
                at_least=0.9 if total > 400 else 0.4,
            )


def factors(rng: np.random.Generator, total: int, width: int) -> dict[str, NDArray[Any]]:
    """Numbers, of which the last has gaps; a number with four values; and four labels."""
    numbers = rng.random((width - 2, total))
    numbers[-1, rng.random(total) < 0.1] = np.nan
    return {
        **{f"x{f}": column for f, column in enumerate(numbers)},
        "rate": rng.integers(1, 5, total).astype(float),
        "soil": rng.choice(["clay", "loam", "peat", "sand"], total),
    }
