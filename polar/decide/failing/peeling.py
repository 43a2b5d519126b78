"""PRIM's peeling (Friedman and Fisher 1999), for many sets of misses at once."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Indices, Mask
from ...base.progress import checkpoint
from .boxes import ANY, Box, Factors, is_range

PATIENCE = 0.05
"""The share of a box that one cut takes off."""
_SUPPORT = 0.05


class _Step(NamedTuple):
    """One cut in each of the B peels that go on."""

    peels: Indices
    cuts: Indices
    """Which of the candidates: each factor's low end, then each one's high end, then the labels."""
    inside: Mask
    """(N, B) what is left."""
    sizes: Indices
    hits: Indices


class Peeler:
    """Factors, sorted once, so that a running total finds every cut and what it would leave.

    A cut takes `patience` of the box off one end of a factor, with all that tie with the last of
    those, or takes one label. The first cut of a number also takes the samples that lack it. The
    cut is made that gains most density for each sample taken, and in a tie, that of a factor that
    is already limited. Peeling ends when none gains, or the box would hold both under 5% of the
    samples and fewer than there are misses.

    Other ties go to the first factor, and its high end, as in EMA Workbench.
    """

    def __init__(self, factors: Factors, total: int, patience: float = PATIENCE) -> None:
        self._factors, self._total, self._patience = factors, total, patience
        self._numeric = [name for name, each in factors.items() if each.dtype.kind == "f"]
        self._labels = [
            (name, str(label))
            for name, each in factors.items()
            if each.dtype.kind != "f"
            for label in np.unique(each)
        ]
        members = [factors[name] == label for name, label in self._labels]
        self._members = np.array(members, dtype=np.float32).reshape(-1, total)
        self._values = np.array([factors[name] for name in self._numeric]).reshape(-1, total).T
        self._order = np.argsort(self._values, axis=0)
        self._sorted = np.take_along_axis(self._values, self._order, axis=0)
        self._known = (~np.isnan(self._values)).sum(axis=0)
        self._ties = np.empty((2, *self._order.shape), dtype=np.intp)
        for f, column in enumerate(self._sorted.T):
            self._ties[0, :, f] = np.searchsorted(column, column, side="left")
            self._ties[1, :, f] = np.searchsorted(column, column, side="right")

    def scores(self, missed: Mask) -> Floats:
        """(B,) the best score on the way, for (N, B) sets that have equally many misses."""
        misses = int(missed[:, 0].sum())
        best = np.full(missed.shape[1], score(misses, self._total, misses))
        for step in self._steps(missed):
            best[step.peels] = np.maximum(best[step.peels], score(step.hits, step.sizes, misses))
        return best

    def path(self, missed: Mask) -> Iterator[tuple[Box, int, int]]:
        """Each box on the way, from that of all the samples, with its size and its misses."""
        box: Box = {}
        before = np.ones(self._total, dtype=bool)
        yield box, self._total, int(missed.sum())
        for step in self._steps(missed[:, None]):
            box = box | self._limit(box, int(step.cuts[0]), before, step.inside[:, 0])
            before = step.inside[:, 0]
            yield box, int(step.sizes[0]), int(step.hits[0])

    def best(self, missed: Mask, misses: int | None = None) -> Box:
        """The box on the way with the best score. There may be more `misses` elsewhere."""
        among = misses or int(missed.sum())
        return max(self.path(missed), key=lambda each: float(score(each[2], each[1], among)))[0]

    def splits(self, missed: Mask) -> tuple[Floats, Indices]:
        """(B,) the most by which one cut of any depth leaves more misses than its share, and which.

        That is in standard deviations, up to a factor that all B have in common.
        """
        total, f = self._total, np.arange(len(self._numeric))
        sums = np.zeros((total + 1, len(f), missed.shape[1]), dtype=np.int32)
        np.cumsum(missed[self._order], axis=0, out=sums[1:])
        starts, stops = self._ties
        hits = [sums[self._known, f] - sums[stops, f], sums[starts, f]]
        sizes = np.concatenate([self._known - stops, starts], axis=None)
        sizes[np.tile(np.isnan(self._sorted).ravel(), 2)] = 0
        sizes = np.append(sizes, self._members.sum(axis=1))[:, None]
        rows = [each.reshape(-1, missed.shape[1]) for each in hits]
        caught = np.concatenate([*rows, self._members @ missed.astype(np.float32)])
        misses = int(missed[:, 0].sum())
        usable = (sizes >= self._least(misses)) & (sizes < total)
        spread = np.sqrt(np.where(usable, sizes * (total - sizes), np.inf))
        excess = (caught * total - sizes * misses) / spread
        return excess.max(axis=0), excess.argmax(axis=0)

    def split(self, missed: Mask) -> Box:
        """The box of that one cut."""
        excess, cuts = self.splits(missed[:, None])
        if excess[0] <= 0:
            return {}
        if cuts[0] >= 2 * self._sorted.size:
            name, label = self._labels[cuts[0] - 2 * self._sorted.size]
            return {name: (label,)}
        end, n, f = map(int, np.unravel_index(cuts[0], (2, *self._sorted.shape)))
        after = (np.less if end else np.greater)(self._values[:, f], self._sorted[n, f])
        return self._limit({}, end * len(self._numeric) + f, np.ones_like(after), after)

    def _least(self, misses: int) -> int:
        return max(min(math.ceil(_SUPPORT * self._total), misses), 1)

    def _steps(self, missed: Mask) -> Iterator[_Step]:
        peels, inside = np.arange(missed.shape[1]), np.ones(missed.shape, dtype=bool)
        sizes, hits = np.full(len(peels), self._total), missed.sum(axis=0)
        least, numbers = self._least(int(hits[0])), len(self._numeric)
        names = [*self._numeric, *self._numeric, *(name for name, _ in self._labels)]
        owners = np.array([list(self._factors).index(name) for name in names], dtype=np.intp)
        used = np.zeros((len(self._factors), len(peels)), dtype=bool)
        seniority = np.argsort(np.lexsort([np.arange(len(names)) < numbers, owners]))[:, None]
        while names:
            checkpoint()
            edges, left, caught = self._candidates(inside, missed)
            with np.errstate(divide="ignore", invalid="ignore"):
                gains = (caught * sizes - hits * left) / (left * (sizes - left))
            gains[(left < least) | (left == sizes)] = 0
            going = np.flatnonzero(gains.max(axis=0) > 0)
            if not len(going):
                return
            tied = gains == gains.max(axis=0)
            places = seniority - len(names) * used[:, peels][owners]
            cuts = np.where(tied, places, len(names)).argmin(axis=0)[going]
            used[owners[cuts], peels[going]] = True
            peels, inside, missed = peels[going], inside[:, going], missed[:, going]
            sizes, hits = left[cuts, going], caught[cuts, going]
            for end, keeps in enumerate((np.greater, np.less)):
                these = np.flatnonzero((end * numbers <= cuts) & (cuts < (end + 1) * numbers))
                values = self._values[:, cuts[these] - end * numbers]
                inside[:, these] &= keeps(values, edges[cuts[these], going[these]])
            these = np.flatnonzero(cuts >= 2 * numbers)
            inside[:, these] &= self._members[cuts[these] - 2 * numbers].T == 0
            yield _Step(peels, cuts, inside, sizes, hits)

    def _candidates(self, inside: Mask, missed: Mask) -> tuple[Floats, Indices, Indices]:
        """(2F, B) the last value that each cut takes; (2F + L, B) the samples and misses left."""
        # One total counts both: the samples in its high bits, and the misses in its low ones.
        shift = self._total.bit_length()
        kind = np.int16 if shift < 8 else np.int32 if shift < 16 else np.int64
        packed = (missed + kind(1 << shift)) * inside
        totals = np.zeros((self._total + 1, len(self._numeric), inside.shape[1]), dtype=kind)
        np.cumsum(packed[self._order], axis=0, out=totals[1:])
        f, b = np.arange(len(self._numeric))[:, None], np.arange(inside.shape[1])
        known = totals[self._known[:, None], f, b]
        counts = known >> shift
        taken = (np.maximum(counts - 1, 0) * self._patience + 1e-9).astype(kind) + 1
        low, high = (
            np.minimum((totals[1:] < (each << shift)).sum(axis=0, dtype=kind), self._total - 1)
            for each in (taken, counts - taken + 1)
        )
        left = np.concatenate(
            [known - totals[self._ties[1][low, f], f, b], totals[self._ties[0][high, f], f, b]]
        ).astype(np.intp)
        labelled = (
            each.sum(axis=0) - (self._members @ each.astype(np.float32)).astype(np.intp)
            for each in (inside, inside & missed)
        )
        return (
            np.concatenate([self._sorted[low, f], self._sorted[high, f]]),
            np.concatenate([left >> shift, next(labelled)]),
            np.concatenate([left & ((1 << shift) - 1), next(labelled)]),
        )

    def _limit(self, box: Box, cut: int, before: Mask, after: Mask) -> Box:
        """The limit that a cut sets. An edge lies midway between the values that it parts."""
        if cut >= 2 * len(self._numeric):
            name, label = self._labels[cut - 2 * len(self._numeric)]
            labels = box.get(name, [each for own, each in self._labels if own == name])
            return {name: tuple(str(each) for each in labels if each != label)}
        end, f = divmod(cut, len(self._numeric))
        name, sign = self._numeric[f], -1 if end else 1
        values, old = sign * self._values[:, f], box.get(name, ANY)
        assert is_range(old)
        taken, kept = float(np.nanmax(values[before & ~after])), float(values[after].min())
        middle = taken / 2 + kept / 2
        edge = sign * (middle if middle > taken else kept)
        return {name: (old[0], edge) if end else (edge, old[1])}


def score(hits: int | Indices, sizes: int | Indices, misses: int) -> Floats:
    """The harmonic mean of a box's density and its coverage."""
    return np.asarray(2 * hits / (sizes + misses))
