"""A permutation test of two groups' lengths along many directions at once.

It looks for three things: a shift in the mean along some direction, a difference in spread along
some direction, and a shift over all directions together. Each is measured against relabellings of
the samples, and so is the strongest of the three (Westfall and Young). So the chance of any false
finding is the test's level, however many directions there are.
"""

import math
from collections.abc import Iterator
from itertools import chain, combinations, islice, product
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..kernels.frame import Frame
from ..kernels.sweep import quarter_circle
from ..statistics.geometry import TIE
from ..statistics.rays import embed, uniform
from ..statistics.source import batches

PERMUTATIONS = 1_999
STEPS = 65
"""The directions between two objectives."""

PRIORITIES = {
    "ignored": (0, 50),
    "less": (35, 50),
    "equal": (50, 50),
    "more": (70, 50),
    "most": (100, 50),
    "alone": (100, 0),
}
"""How much one objective matters: its own weight, and that of each of the others."""

_SOBOL = 256
_MOST_LENGTHS = 8_000_000
_HANDICAPS = (1.0001, 3.001, 1)
"""What the p-value of each kind of finding is multiplied by. Shifts matter more than spread.
The fractions break ties between kinds, which would make the test reject too seldom."""


class Outcome(NamedTuple):
    p_value: float
    shifts: Floats
    """(K,) in standard errors, positive where the first group's lengths are the greater."""
    adjusted: Floats
    """(K,) the p-value of each shift, allowing for all the others."""
    overall: float
    """The shift over all directions together."""
    overall_adjusted: float
    least: float
    """The least p-value that groups of these sizes could give."""
    exact: bool
    """Whether every relabelling was tried."""


def ladder(frame: Frame) -> Floats:
    """(L, P, M) the weights that give each objective that varies each of the `PRIORITIES`."""
    own, others = np.array([*PRIORITIES.values()], dtype=float).T[..., None]
    stressed = np.eye(len(frame.live))[frame.live, None]
    return np.asarray(stressed * own + (1 - stressed) * others)


def directions(frame: Frame, samples: int) -> Floats:
    """(K, M) the `ladder` of every objective, and an even spread between."""
    live = int(frame.live.sum())
    if live < 2:
        return frame.live[None].astype(float) if live else np.ones((1, len(frame.live)))
    if live == 2:
        return embed(np.column_stack(quarter_circle(STEPS)), frame.live)
    from scipy.stats import qmc

    spread = uniform(qmc.Sobol(live + 1, rng=0).random(_SOBOL) + 2.0**-31)
    spread = spread[: max(32, _MOST_LENGTHS // samples)]
    rungs = np.unique(ladder(frame)[..., frame.live].reshape(-1, live), axis=0)
    rungs /= np.linalg.norm(rungs, axis=1, keepdims=True)
    return embed(np.vstack([rungs, spread]), frame.live)


def longer(first: Floats, second: Floats, *, paired: bool) -> Floats:
    """(K,) the chance that a row of `first` exceeds one of `second`, with a tie as half."""
    if paired:
        return np.asarray((1 + np.sign(first - second).mean(axis=0)) / 2)
    own = ranks(np.vstack([first, second]))[: len(first)]
    return np.asarray((own.mean(axis=0) - (len(first) + 1) / 2) / len(second))


def permute(
    first: Floats,
    second: Floats,
    *,
    paired: bool,
    draws: int,
    seed: int,
    strata: Indices | None = None,
) -> Outcome:
    """Test (A, K) lengths against (B, K). With no more relabellings than `draws`, try them all.

    Rows change places only within their `strata`, (A + B,).
    """
    design: _Paired | _Apart
    if paired:
        design = _Paired(first, second)
    else:
        design = _Apart(first, second) if strata is None else _Within(first, second, strata)
    exact = design.ways <= draws + 1
    labellings = design.every() if exact else design.some(draws, np.random.default_rng(seed))
    kinds = [0, first.shape[1], 2 * first.shape[1]]
    observed = design.statistics(design.actual[None])
    drawn = chain([] if exact else [observed], map(design.statistics, labellings))
    null = np.vstack([np.maximum.reduceat(abs(each), kinds, axis=1) for each in drawn]).T

    def rarity(kind: int, values: Floats) -> Floats:
        below = np.searchsorted(np.sort(null[kind]), abs(values) * (1 - TIE) - TIE)
        return np.asarray(_HANDICAPS[kind] * (null.shape[1] - below))

    rarest = np.sort(np.min([rarity(*each) for each in enumerate(null)], axis=0))
    parts = np.split(observed[0], kinds[1:])
    shifts, spreads, overall = (
        np.searchsorted(rarest, rarity(*each), side="right") / len(rarest)
        for each in enumerate(parts)
    )
    p_value = float(min(shifts.min(), spreads.min(), overall[0]))
    least = (2 if exact and len(first) == len(second) else 1) / len(rarest)
    return Outcome(p_value, parts[0], shifts, float(parts[2][0]), float(overall[0]), least, exact)


def _scores(lengths: Floats) -> Floats:
    """(N, 2K + 1) the lengths, how far their ranks lie from the middle, and their mean.

    Ranks would not do for the shifts: in small groups they often separate fully by luck, and
    many wins by a hair would outweigh fewer by a mile.
    """
    middling = ranks(lengths) - (len(lengths) + 1) / 2
    scores = np.column_stack([lengths, abs(middling), lengths.mean(axis=1)])
    spread = scores.std(axis=0)
    varied = spread > 1e-12 * abs(scores).max(axis=0)
    return np.asarray((scores - scores.mean(axis=0)) / np.where(varied, spread, np.inf))


class _Apart:
    """Independent samples. A labelling is a row with 1 for each sample of the first group."""

    def __init__(self, first: Floats, second: Floats) -> None:
        self._sizes = len(first), len(second)
        total = sum(self._sizes)
        self._scores = _scores(np.vstack([first, second]))
        self._squares = self._scores**2
        self._total = self._squares.sum(axis=0)
        self.actual = np.repeat([1.0, 0.0], self._sizes)
        self.ways = math.comb(total, len(first)) if min(self._sizes) < 32 else math.inf

    def statistics(self, labellings: Floats) -> Floats:
        a, b = self._sizes
        sums, squares = labellings @ self._scores, labellings @ self._squares
        pooled = self._total / (a + b - 1) * (1 / a + 1 / b)
        # Without Welch's variance, a small group that only varies more would often seem to lead.
        welch = (squares - sums**2 / a) / (a * max(a - 1, 1))
        welch += (self._total - squares - sums**2 / b) / (b * max(b - 1, 1))
        return np.asarray(sums * (1 / a + 1 / b) / np.sqrt(np.maximum(welch, pooled) + TIE))

    def every(self) -> Iterator[Floats]:
        total, fewer = sum(self._sizes), min(self._sizes)
        choices = combinations(range(total), fewer)
        while batch := list(islice(choices, 256)):
            rows = np.zeros((len(batch), total))
            np.put_along_axis(rows, np.array(batch), 1, axis=1)
            yield rows if fewer == self._sizes[0] else 1 - rows

    def some(self, draws: int, generator: np.random.Generator) -> Iterator[Floats]:
        for part in batches(draws, max(self._scores.shape)):
            rows = np.tile(self.actual, (min(part.stop, draws) - part.start, 1))
            yield generator.permuted(rows, axis=1, out=rows)


class _Within(_Apart):
    """Independent samples in strata, each of which has its own level."""

    def __init__(self, first: Floats, second: Floats, strata: Indices) -> None:
        lengths = np.vstack([first, second])
        self._strata = [np.flatnonzero(strata == each) for each in np.unique(strata)]
        for rows in self._strata:
            lengths[rows] -= lengths[rows].mean(axis=0)
        super().__init__(*np.split(lengths.round(12), [len(first)]))
        self._own = [int((rows < len(first)).sum()) for rows in self._strata]
        self.ways = math.prod(map(math.comb, map(len, self._strata), self._own))

    def every(self) -> Iterator[Floats]:
        choices = product(*map(combinations, self._strata, self._own))
        while batch := [[*chain(*each)] for each in islice(choices, 256)]:
            rows = np.zeros((len(batch), len(self.actual)))
            np.put_along_axis(rows, np.array(batch), 1, axis=1)
            yield rows

    def some(self, draws: int, generator: np.random.Generator) -> Iterator[Floats]:
        for part in batches(draws, max(self._scores.shape)):
            rows = np.tile(self.actual, (min(part.stop, draws) - part.start, 1))
            for each in self._strata:
                rows[:, each] = generator.permuted(rows[:, each], axis=1)
            yield rows


class _Paired:
    """Samples in pairs. A labelling is a row with -1 for each pair that is swapped, and else 1."""

    def __init__(self, first: Floats, second: Floats) -> None:
        pairs = len(first)
        gaps = np.subtract(*np.split(_scores(np.vstack([first, second])), 2))
        self._scores: Floats = gaps / (np.linalg.norm(gaps, axis=0) + TIE)
        self.actual = np.ones(pairs)
        self.ways = 2 ** min(pairs, 64)

    def statistics(self, labellings: Floats) -> Floats:
        return labellings @ self._scores

    def every(self) -> Iterator[Floats]:
        for part in batches(self.ways, max(self._scores.shape)):
            codes = np.arange(part.start, min(part.stop, self.ways))[:, None]
            yield np.where(codes >> np.arange(len(self.actual)) & 1, -1.0, 1.0)

    def some(self, draws: int, generator: np.random.Generator) -> Iterator[Floats]:
        for part in batches(draws, max(self._scores.shape)):
            shape = min(part.stop, draws) - part.start, len(self.actual)
            yield generator.choice(np.array([-1, 1], dtype=np.float64), shape)


def ranks(values: Floats) -> Floats:
    from scipy.stats import rankdata

    return np.asarray(rankdata(values, axis=0), dtype=np.float64)
