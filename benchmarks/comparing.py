"""The signed map against its definition, and the permutation test against scipy's."""

from collections.abc import Iterator

import numpy as np
from scipy import stats

import polar
from polar.base.arrays import Floats
from polar.comparing.permutation import PERMUTATIONS

from .measure import Result, seconds, versus


def run() -> Iterator[Result]:
    rng = np.random.default_rng(0)
    days = [rng.gamma(4, 10, size=(365, 1, 2)) * level for level in (1, 0.7)]
    before, after = map(polar.Samples, days)
    axis = np.linspace(0, 120, 128)

    def ours() -> Floats:
        return polar.change(before, after, grid=(axis, axis), worst_case=True).difference

    def plain() -> Floats:
        old, new = (
            ((each[..., :1] >= axis[:, None]) & (each[..., 1:] >= axis)).mean(axis=0)
            for each in days
        )
        return np.asarray(new - old)

    assert np.allclose(ours(), plain())
    quick, slow = seconds(ours), seconds(plain)
    yield Result("broadcast / change, 2 × 365 days", slow / quick, versus(slow, quick), at_least=1)

    comparison = polar.compare({"before": before, "after": after})
    found = comparison.test("before", "after")
    lengths = [front.along(found.directions).lengths for front in comparison.fronts.values()]

    def greatest(first: Floats, second: Floats) -> float:
        a, b = (both[rows.astype(int)] for rows in (first, second))
        return float(abs(stats.ttest_ind(a, b, equal_var=False).statistic).max())

    def rival() -> float:
        rows = np.split(np.arange(len(both), dtype=float), 2)
        test = stats.permutation_test(
            rows, greatest, n_resamples=PERMUTATIONS, alternative="greater", rng=0
        )
        return float(test.pvalue)

    both = np.vstack(lengths)
    assert rival() == found.p_value == 1 / (PERMUTATIONS + 1)
    quick, slow = seconds(lambda: comparison.test("before", "after"), 3), seconds(rival, 2)
    yield Result(
        "scipy's permutation test / ours, 65 directions",
        slow / quick,
        versus(slow, quick),
        at_least=3,
    )
