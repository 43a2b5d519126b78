"""Like with like: which samples of two groups meet, and which of them count as one."""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.checks import InputError
from ..base.lazy import cached_property
from ..front import RandomFront
from .groups import listed, members, partners
from .permutation import longer
from .timing import Times, memory, times

_BLOCKS = (12, 8)
"""The blocks that two groups should have between them, and the fewest that will do."""
_ALIKE = 0.25
"""The share of the smaller group that must lie in shared parts of the year, to keep to those."""


class Match(NamedTuple):
    """The positions of the samples that two groups are compared on."""

    first: Indices
    second: Indices
    seasonal: bool = False
    """Whether they are those from the parts of the year that both groups cover."""


class Units(NamedTuple):
    """What a test takes to be independent: samples, or the means of blocks of them."""

    first: Floats
    second: Floats
    paired: bool
    strata: Indices | None
    """For the rows of both, codes from 0 such that only equal ones may change places."""
    block: int
    """How many samples make one."""


class Layout:
    """How the samples of a front hang together: by group, instance, season, label and order."""

    def __init__(self, front: RandomFront, *, paired: bool) -> None:
        self.front, self.paired, self.members = front, paired, members(front.samples)
        named, kept = front.samples._records.sample_instances, front.samples._screened.samples
        self.instance = np.zeros(len(kept), np.intp)
        if named:
            self.instance = np.unique(np.array(named)[kept], return_inverse=True)[1]
        self._matches: dict[tuple[str, str], Match] = {}

    def reframed(self, front: RandomFront) -> "Layout":
        """The same samples in another frame, matched and put in blocks as they are here."""
        other = copy(self)
        other.front, other._levels = front, self._levels
        return other

    @cached_property
    def times(self) -> Times:
        return times(self.front.samples)

    @cached_property
    def seasonal(self) -> bool:
        """Whether most samples have one of another group at the same time of year."""
        if self.paired or self.times.slot is None:
            return False
        return bool(self.company(self._seasons).mean() >= _ALIKE)

    @property
    def strata(self) -> Indices:
        """(N,) codes from 0 that like samples share: those of one instance and time of year."""
        return self._seasons if self.seasonal else self.instance

    def company(self, strata: Indices) -> Floats:
        """(N,) 1 for a sample whose stratum holds another group too, and else 0."""
        held = np.concatenate([np.unique(strata[rows]) for rows in self.members.values()])
        return np.asarray(np.bincount(held)[strata] > 1, dtype=float)

    def match(self, first: str, second: str) -> Match:
        if (first, second) not in self._matches:
            self._matches[first, second] = self._match(first, second)
        return self._matches[first, second]

    def longer(self, match: Match, first: Floats, second: Floats) -> Floats:
        """(K,) the chance that one of `first` exceeds one of `second` from the same instance."""
        if not self.instance.any():
            return longer(first, second, paired=self.paired)
        own, other = self.instance[match.first], self.instance[match.second]
        each = (longer(first[own == n], second[other == n], paired=self.paired) for n in {*own})
        return np.asarray(np.mean([*each], axis=0))

    def memory(self, match: Match | None, measures: Floats | None = None) -> int:
        """The samples that a block needs: for two groups, or for all of them.

        It goes by (N, C) `measures`, or else by the lengths in each objective and in all equally.
        """
        levels = self._levels if measures is None else measures
        if match and self.paired:
            gaps = levels[match.first] - levels[match.second]
            return memory([gaps[each] for each in self._series(match.first)], self.times.kind)
        groups = match[:2] if match else [*self.members.values()]
        if match.seasonal if match else self.seasonal:
            levels = levels - effects(levels, groups, self._seasons)
        series = [levels[rows[each]] for rows in groups for each in self._series(rows)]
        return memory(series, self.times.kind)

    def units(self, match: Match, values: Floats, needed: int) -> Units:
        """The (N, K) `values` of a match, averaged over blocks of about `needed` samples."""
        a, b = match[:2]
        if match.seasonal:
            return self._by_season(match, values, needed)
        if self.paired:
            block = affordable(needed, len(a), 1.25)
            keys = self.blocks(a, block)
            return Units(means(values[a], keys), means(values[b], keys), True, None, block)
        block = min(affordable(needed, len(a) + len(b), 1), max(min(len(a), len(b)) // 3, 1))
        return _gathered(
            match, values, [self.blocks(a, block), self.blocks(b, block)], self.instance, block
        )

    def blocks(self, rows: Indices, block: int) -> Indices:
        """Codes from 0 that cut each instance's `rows` into even runs of at least `block`."""
        keys, start = np.arange(len(rows)), 0
        for each in self._series(rows) if block > 1 else ():
            total = max(len(each) // block, 1)
            keys[each] = start + np.arange(len(each)) * total // len(each)
            start += total
        return keys

    def _match(self, first: str, second: str) -> Match:
        for label in (first, second):
            if label not in self.members:
                known = listed([*self.members], 12)
                raise InputError(f'No group "{label}". The groups are: {known}.')
        if first == second:
            raise InputError(f'The group "{first}" is named twice. Name two different groups.')
        a, b = self.members[first], self.members[second]
        if self.paired:
            return Match(*partners(self.front.samples, {first: a, second: b}))
        if self.seasonal:
            like = _shared(a, b, self._seasons)
            if max(len(like[0]) / len(a), len(like[1]) / len(b)) >= _ALIKE:
                return Match(*like, seasonal=True)
        a, b = _shared(a, b, self.instance)
        if not len(a):
            raise InputError(
                f'"{first}" and "{second}" share no instance, so they cannot be compared. '
                'Run both on the same ones, or set the "instance" option to none.'
            )
        return Match(a, b)

    def _by_season(self, match: Match, values: Floats, needed: int) -> Units:
        """Blocks that start on the same days of every year, so that each meets only its likes."""
        year, seasons = self.times.year, self._seasons
        assert year is not None
        slots, at = np.unique(seasons[match.first], return_index=True)
        crowd = len(match.first) / len({*zip(year[match.first], seasons[match.first], strict=True)})
        width = affordable(math.ceil(needed / crowd), len(slots), 1)
        parts = np.zeros(seasons.max() + 1, np.intp)
        owners, start = self.instance[match.first[at]], 0
        for each in (slots[owners == n] for n in np.unique(owners)):
            total = max(len(each) // width, 1)
            parts[each] = start + np.arange(len(each)) * total // len(each)
            start += total
        strata = parts[seasons]
        keys = [_codes(strata[rows] * 10_000 + year[rows]) for rows in match[:2]]
        return _gathered(match, values, keys, strata, round(width * crowd))

    def _series(self, rows: Indices) -> list[Indices]:
        """Places in `rows`, in the order of time, for each instance."""
        order = np.lexsort((self.times.order[rows], self.instance[rows]))
        return np.split(order, np.flatnonzero(np.diff(self.instance[rows[order]])) + 1)

    @cached_property
    def _seasons(self) -> Indices:
        slot = self.times.slot
        return self.instance if slot is None else _codes(self.instance * 1_000 + slot)

    @cached_property
    def _levels(self) -> Floats:
        """(N, C) lengths for each objective alone, and for all equally."""
        live = self.front._frame.live
        if not live.any():
            return np.zeros((len(self.instance), 1))
        return self.front.along(np.vstack([np.eye(len(live))[live], live])).lengths


def means(values: Floats, keys: Indices) -> Floats:
    """The mean of the rows of (n, K) `values` that have each of the `keys`, codes from 0."""
    sizes = np.bincount(keys)
    ordered = values[np.argsort(keys, kind="stable")]
    return np.asarray(np.add.reduceat(ordered, np.cumsum(sizes) - sizes) / sizes[:, None])


def effects(values: Floats, groups: Sequence[Indices], strata: Indices) -> Floats:
    """(N, K) what its stratum adds to each row, by a least-squares fit of group plus stratum.

    They average 0, and rows of none of the `groups` get 0.

    >>> values, strata = np.array([[1.0], [5], [2], [6], [7]]), np.array([0, 1, 0, 1, 1])
    >>> (values - effects(values, [np.arange(2), np.arange(2, 4), np.array([4])], strata)).T
    array([[3.4, 3.4, 4.4, 4.4, 5.4]])
    """
    rows, found = np.concatenate(groups), np.zeros_like(values)
    own, like = np.repeat(np.arange(len(groups)), [*map(len, groups)]), _codes(strata[rows])
    cells = np.zeros((len(groups), like.max() + 1))
    np.add.at(cells, (own, like), 1)
    sizes, level = cells.sum(axis=1), means(values[rows], own)
    # Solved for a correction to the plain means, so groups that share nothing keep those.
    rest = values[rows] - level[own]
    gaps = sizes[:, None] * means(rest - means(rest, like)[like], own)
    links = np.diag(sizes) - cells / cells.sum(axis=0) @ cells.T
    rest -= (np.linalg.pinv(links, 1e-10, hermitian=True) @ gaps)[own]
    found[rows] = means(rest, like)[like] - rest.mean(axis=0)
    return found


def shares_labels(front: RandomFront, rows: Mapping[str, Indices]) -> bool:
    """Whether at least half of the smaller of two groups could be paired."""
    try:
        return 2 * len(partners(front.samples, rows)[0]) >= min(map(len, rows.values()))
    except InputError:
        return False


def affordable(needed: int, samples: int, allowance: float) -> int:
    """A block that leaves enough blocks to test. Since `needed` is a guess, it may be longer."""
    ample, most = (int(samples * allowance) // each for each in _BLOCKS)
    return max(1, min(2 * needed - 1, ample), min(needed // 2, most))


def _gathered(
    match: Match, values: Floats, keys: Sequence[Indices], strata: Indices, block: int
) -> Units:
    first, second = (means(values[rows], each) for rows, each in zip(match[:2], keys, strict=True))
    own, other = (
        strata[rows[np.unique(each, return_index=True)[1]]]
        for rows, each in zip(match[:2], keys, strict=True)
    )
    codes = _codes(np.append(own, other))
    if not codes.any():
        return Units(first, second, False, None, block)
    if len(own) == len(other) == codes.max() + 1:
        return Units(first[np.argsort(own)], second[np.argsort(other)], True, None, block)
    return Units(first, second, False, codes, block)


def _shared(a: Indices, b: Indices, strata: Indices) -> tuple[Indices, Indices]:
    return a[np.isin(strata[a], strata[b])], b[np.isin(strata[b], strata[a])]


def _codes(keys: Indices) -> Indices:
    return np.unique(keys, return_inverse=True)[1]
