"""Groups in one frame: their ranking, and tests of their differences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import html_repr
from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.checks import InputError, as_count, as_fraction, as_seed
from ..base.lazy import cached_property
from ..base.words import number, percent, plural
from ..front import RandomFront
from ..samples import Samples
from ..section import Section
from . import permutation, wording
from .groups import check_several, listed, members, partners, pool
from .permutation import PERMUTATIONS
from .standings import Standings, standings

_SLIGHT = 0.01


@dataclass(frozen=True, eq=False)
class Difference:
    """A permutation test of whether two groups differ along any direction.

    Attributes:
        first, second: the groups.
        p_value: the chance of so clear a difference in any direction, if they were the same.
        verdict: the finding, in a sentence.
        notes: sentences on what the test rests on.
        directions: (K, M) the directions that were tried, in the frame.
        chance: (K,) that a sample of the first is better than one of the second; a tie is half.
        better: (K,) 1 where the first is clearly better, -1 where the second is, and else 0.
    """

    first: str
    second: str
    p_value: float
    verdict: str
    notes: tuple[str, ...]
    directions: Floats = field(repr=False)
    chance: Floats = field(repr=False)
    better: Indices = field(repr=False)
    _slight: Mask = field(repr=False)
    """(K,) where the gap between the means is as nothing beside the widest."""
    _overall: float = field(repr=False)
    """The chance that a sample of the first is the better on average over the directions."""


class Comparison:
    """Groups in one frame. `compare` makes it. Better always means better, in the worst case too.

    Attributes:
        labels: the groups, in the order given.
    """

    def __init__(
        self,
        pooled: RandomFront,
        *,
        groups: Mapping[str, Samples] | None = None,
        paired: bool = False,
        confidence: float = 0.95,
        permutations: int = PERMUTATIONS,
        seed: int = 0,
    ) -> None:
        if not 0.5 <= as_fraction(confidence, "The confidence") < 1:
            raise InputError(
                f"The confidence must be at least 0.5 and below 1, such as 0.95, not {confidence}."
            )
        self._pooled, self._groups, self._members = pooled, groups, members(pooled.samples)
        self._paired, self._confidence = bool(paired), float(confidence)
        self._level = round(1 - self._confidence, 12)
        self._draws = as_count(permutations, "The number of permutations", 19, 1_000_000)
        self._seed = as_seed(seed)
        self.labels = tuple(self._members)
        check_several(self.labels)

    def __repr__(self) -> str:
        return f"<Comparison: {len(self.labels):,} groups, {self._pooled.samples._size}>"

    def _repr_html_(self) -> str:
        total, notes = len(self.labels), [self._ranked, *self.ranking.notes]
        title = f"Comparison: {total:,} groups"
        return html_repr.table(title, self._columns(), notes, rows=html_repr.first(total))

    @cached_property
    def fronts(self) -> dict[str, RandomFront]:
        """Each group's random front, by label. All have the same bounds and reference."""
        groups = self._groups or self._pooled.samples.groups
        return {label: self._pooled._alike(samples) for label, samples in groups.items()}

    @cached_property
    def ranking(self) -> Standings:
        """The groups by mean hypervolume, best first, with intervals."""
        pairing = self._rows if self._paired else None
        return standings(self._pooled, self._members, self._confidence, pairing)

    @cached_property
    def verdict(self) -> str:
        """The finding in a sentence: that of `test` for two groups, and of `ranking` for more."""
        return self.test(*self.labels).verdict if len(self.labels) == 2 else self._ranked

    @property
    def _ranked(self) -> str:
        return wording.ranked(self.ranking, self._level, self._pooled)

    def chance(self, first: Any, second: Any, weights: ArrayLike) -> float:
        """The chance that a sample of `first` is better than one of `second` along `weights`.

        A tie counts as half. If the samples are paired, each meets only its partner.

        >>> groups = {"a": Samples([[[1, 1]], [[3, 3]]]), "b": Samples([[[2, 2]], [[4, 4]]])}
        >>> compare(groups).chance("a", "b", [1, 1])
        0.75
        """
        return float(self._chances(str(first), str(second), self._pooled.slice(weights))[0])

    def test(self, first: Any, second: Any) -> Difference:
        """Test whether two groups differ in any direction, in level or in spread.

        >>> low, high = ([[[n, n]] for n in range(at, at + 5)] for at in (0, 5))
        >>> found = compare({"old": Samples(high), "new": Samples(low)}).test("old", "new")
        >>> found.verdict
        'new is better than old, whatever the priorities (p = 0.0079).'
        """
        pair, pooled = (str(first), str(second)), self._pooled
        rows = self._rows(*pair)
        directions = permutation.directions(pooled._frame, len(pooled.samples))
        section = pooled.along(directions)
        lengths = [section.lengths[each] for each in rows]
        # The same relabellings whichever is named first, so that the p-value is the same too.
        turn = 1 if self.labels.index(pair[0]) < self.labels.index(pair[1]) else -1
        outcome = permutation.permute(
            *lengths[::turn], paired=self._paired, draws=self._draws, seed=self._seed
        )
        side, chance = -turn if pooled.worst_case else turn, frozen(self._chances(*pair, section))
        ahead = side * np.sign(outcome.shifts).astype(np.intp)
        # A group that loses most meetings is not called better for a few far-out samples.
        better = frozen(ahead * (outcome.adjusted <= self._level) * (ahead * (chance - 0.5) > 0))
        overall = self._beating(*(each.mean(axis=1, keepdims=True) for each in lengths)).item()
        whole = side * int(np.sign(outcome.overall)) * (outcome.overall_adjusted <= self._level)
        whole *= whole * (overall - 0.5) > 0
        reached = any(each.any() for each in lengths)
        gaps = abs(lengths[0].mean(axis=0) - lengths[1].mean(axis=0))
        slight = gaps < _SLIGHT * gaps.max()
        found = wording.Found(
            pair, outcome, section.directions, better, slight, whole, self._level, pooled, reached
        )
        unpaired = sum(len(self._members[label]) for label in pair) - sum(map(len, rows))
        serial = permutation.serial([each.mean(axis=1) for each in lengths])
        notes = wording.caveats(found, len(self.labels), unpaired, serial)
        verdict = wording.tested(found)
        return Difference(
            *pair,
            outcome.p_value,
            verdict,
            notes,
            section.directions,
            chance,
            better,
            slight,
            overall,
        )

    def _columns(self) -> list[html_repr.Column]:
        """The ranking as a table, for a notebook and the command alike."""
        ranking, front = self.ranking, self._pooled
        better = front._side.better_volume
        intervals = [
            "–" if np.isnan(low) else f"{number(low)} to {number(high)}"
            for low, high in zip(ranking.low, ranking.high, strict=True)
        ]
        nouns = plural(front.samples._records.sample_noun)
        return [
            html_repr.Column("group, best first", ranking.labels),
            html_repr.Column(nouns, ranking.sizes, "{:,}".format),
            html_repr.Column(f"hypervolume ({better} is better)", ranking.hypervolume, number),
            html_repr.Column(f"{percent(self._confidence)} interval", intervals, str),
            html_repr.Column("p against the best", ranking.p_value, wording.p_value),
        ]

    def _sections(self, section: Section, labels: Sequence[str]) -> dict[str, Section]:
        """Each group's part of a section of the pooled front."""
        return {
            label: Section(
                section._frame, section.directions, section.lengths[self._members[label]]
            )
            for label in labels
        }

    def _chances(self, first: str, second: str, section: Section) -> Floats:
        """(K,) `chance` along each direction of a section of the pooled front."""
        return self._beating(*(section.lengths[rows] for rows in self._rows(first, second)))

    def _beating(self, first: Floats, second: Floats) -> Floats:
        longer = permutation.longer(first, second, paired=self._paired)
        return 1 - longer if self._pooled.worst_case else longer

    def _rows(self, first: str, second: str) -> tuple[Indices, Indices]:
        """The positions of the samples that two groups are compared on."""
        for label in (first, second):
            if label not in self._members:
                raise InputError(f'No group "{label}". The groups are: {listed(self.labels, 12)}.')
        if first == second:
            raise InputError(f'The group "{first}" is named twice. Name two different groups.')
        rows = {label: self._members[label] for label in (first, second)}
        return partners(self._pooled.samples, rows) if self._paired else (rows[first], rows[second])


def compare(
    groups: Mapping[Any, Samples],
    *,
    bounds: ArrayLike | None = None,
    reference: ArrayLike | None = None,
    worst_case: bool = False,
    paired: bool = False,
    confidence: float = 0.95,
    permutations: int = PERMUTATIONS,
    seed: int = 0,
) -> Comparison:
    """Compare groups of samples, such as algorithms or years, in one frame.

    Args:
        groups: samples of the same objectives by label, such as `samples.groups`.
        bounds, reference, worst_case: as for `RandomFront`, over all the groups together.
        paired: samples with the same label in two groups share a seed or a scenario.
        confidence: of the intervals; a difference is clear when p ≤ 1 − confidence.
        permutations, seed: how many relabellings a test draws, and which.

    >>> from polar import example
    >>> comparison = compare(example("flow-shop").groups)
    >>> comparison.ranking.labels[0], len(comparison.fronts)
    ('adaptFocus', 7)
    """
    samples = pool(groups)
    return Comparison(
        RandomFront(samples, bounds=bounds, reference=reference, worst_case=worst_case),
        groups={
            str(label): each if each.names == samples.names else each.select(samples.names)
            for label, each in groups.items()
        },
        paired=paired,
        confidence=confidence,
        permutations=permutations,
        seed=seed,
    )
