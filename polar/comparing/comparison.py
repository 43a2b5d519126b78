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
from . import frames, instances, wording
from .findings import Settings, beating
from .groups import check_several, pool
from .judging import Frames, judged_pair, judged_ranking, tested_both_ways
from .matching import Layout, shares_labels
from .permutation import PERMUTATIONS
from .standings import Standings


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
    _praised: tuple[str, ...] = field(repr=False)
    """The groups that are clearly better somewhere."""
    _instances: tuple[instances.Row, ...] = field(repr=False)
    """A row for each instance that both groups have, if there are several."""


class Comparison:
    """Groups in one frame. `compare` makes it. Better always means better, in the worst case too.

    Like is compared with like, and a verdict says what it hangs on:

    - Samples that resemble their neighbours in time count in blocks, which are made long enough
      to be nearly independent. Days, weeks and months meet only the same part of the year, and one
      that is missing is a gap in the record. Maps and curves still show every season.
    - Any other sample with no complete point is lost. The group that lost the greater share is
      called better only where it still is with every lost sample counted as a failure.
    - Each instance has its own frame, in which its bounds are 0 and 1, and samples change places
      only within it. The verdict is about these instances, and not others like them.
    - A verdict that changes when far-out values are bounded (at the worst of the samples' nadirs
      within Q3 + 3 IQR), or with a reference five times further back, gives the other one too.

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
        check_several(pooled.samples._group_labels)
        self._given, self._groups, self._instances = pooled, groups, frames.by_instance(pooled)
        self._pooled = frames.scaled(pooled, self._instances) if self._instances else pooled
        self._paired, self._confidence = bool(paired), float(confidence)
        self._layout = Layout(self._pooled, paired=self._paired)
        self._settings = Settings(
            round(1 - self._confidence, 12),
            as_count(permutations, "The number of permutations", 19, 1_000_000),
            as_seed(seed),
        )
        self._sharing: dict[tuple[str, str], bool] = {}
        self.labels = tuple(self._layout.members)

    def __repr__(self) -> str:
        return f"<Comparison: {len(self.labels):,} groups, {self._pooled.samples._size}>"

    def _repr_html_(self) -> str:
        total, notes = len(self.labels), [self._ranked, *self.ranking.notes]
        title = f"Comparison: {total:,} groups"
        return html_repr.table(title, self._columns(), notes, rows=html_repr.first(total))

    @cached_property
    def fronts(self) -> dict[str, RandomFront]:
        """Each group's random front, by label. All have the same bounds and reference.

        With several instances, their values are scaled by each instance's own bounds.
        """
        groups = self._groups if self._groups and not self._instances else None
        return {
            label: self._pooled._alike(samples)
            for label, samples in (groups or self._pooled.samples.groups).items()
        }

    @property
    def ranking(self) -> Standings:
        """The `Standings`: the groups by mean hypervolume, best first, with intervals."""
        return self._standings[0]

    @cached_property
    def verdict(self) -> str:
        """The finding in a sentence: that of `test` for two groups, and of `ranking` for more."""
        return self.test(*self.labels).verdict if len(self.labels) == 2 else self._ranked

    @property
    def _ranked(self) -> str:
        return self._standings[1]

    @cached_property
    def _standings(self) -> tuple[Standings, str]:
        return judged_ranking(self._frames, self._confidence)

    def chance(self, first: Any, second: Any, weights: ArrayLike) -> float:
        """The chance that a sample of `first` is better than one of `second` along `weights`.

        A tie counts as half. If the samples are paired, each meets only its partner.

        >>> groups = {"a": Samples([[[1, 1]], [[3, 3]]]), "b": Samples([[[2, 2]], [[4, 4]]])}
        >>> compare(groups).chance("a", "b", [1, 1])
        0.75
        """
        return float(self._chances(str(first), str(second), self._pooled.slice(weights))[0])

    def test(self, first: Any, second: Any) -> Difference:
        """Test whether the groups `first` and `second` differ anywhere, in level or in spread.

        It is a permutation test of the samples' lengths. It looks for a shift along some
        direction, a difference in spread along some direction, and a shift over all directions
        together. The strongest of these is measured against relabellings of the samples (Westfall
        and Young), so the p-value allows for every direction. It does not allow for other pairs
        of groups that you test.

        >>> low, high = ([[[n, n]] for n in range(at, at + 5)] for at in (0, 5))
        >>> found = compare({"old": Samples(high), "new": Samples(low)}).test("old", "new")
        >>> found.verdict
        'new is better than old, whatever the priorities (permutation test, p = 0.0079).'
        """
        pair = str(first), str(second)
        found, verdict, notes = judged_pair(self._frames, pair, self._settings)
        rows = self._by_instance(pair)
        if rows and found.reached:
            verdict += f" {instances.tally(rows, pair)}"
        return Difference(
            *pair,
            found.outcome.p_value,
            verdict,
            notes,
            found.directions,
            frozen(found.chance),
            frozen(found.better),
            found.slight,
            found.overall,
            tuple(pair[side < 0] for side in found.praised),
            rows,
        )

    @cached_property
    def _frames(self) -> Frames:
        return Frames(self._layout, self._given, scaled=bool(self._instances))

    def _by_instance(self, pair: tuple[str, str]) -> tuple[instances.Row, ...]:
        tests = {}
        for label, front in self._instances.items():
            own = Frames(Layout(front, paired=self._paired), front)
            try:
                match = own.layout.match(*pair)
            except InputError:  # One of the two was not run on it.
                continue
            sizes = len(match.first), len(match.second)
            tests[label] = tested_both_ways(own, pair, self._settings)[0], sizes
        return instances.rows(tests)

    def _pairable(self, first: str, second: str) -> bool:
        """Whether two groups' samples share labels, and are not already matched by the calendar."""
        if (first, second) not in self._sharing:
            rows = {label: self._layout.members[label] for label in (first, second)}
            shared = not self._layout.seasonal and shares_labels(self._pooled, rows)
            self._sharing[first, second] = shared
        return self._sharing[first, second]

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
            html_repr.Column("p against the best (t-test)", ranking.p_value, wording.p_value),
        ]

    def _sections(self, section: Section, labels: Sequence[str]) -> dict[str, Section]:
        """Each group's part of a section of the pooled front."""
        return {
            label: Section(
                section._frame, section.directions, section.lengths[self._layout.members[label]]
            )
            for label in labels
        }

    def _chances(self, first: str, second: str, section: Section) -> Floats:
        """(K,) `chance` along each direction of a section of the pooled front."""
        match = self._layout.match(first, second)
        return beating(self._layout, match, *(section.lengths[rows] for rows in match[:2]))

    def _rows(self, first: str, second: str) -> tuple[Indices, Indices]:
        """The positions of the samples that two groups are compared on."""
        return self._layout.match(first, second)[:2]


def compare(
    groups: Mapping[Any, Samples],
    *,
    bounds: ArrayLike | None = None,
    reference: ArrayLike | None = None,
    worst_case: bool = False,
    rules: ArrayLike | Mapping[str, float] | None = None,
    paired: bool = False,
    confidence: float = 0.95,
    permutations: int = PERMUTATIONS,
    seed: int = 0,
) -> Comparison:
    """Compare groups of samples, such as algorithms or years, in one frame.

    Args:
        groups: samples of the same objectives by label, such as `samples.groups`.
        bounds, reference, worst_case, rules: as for `RandomFront`, over all the groups together.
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
        RandomFront(
            samples, bounds=bounds, reference=reference, worst_case=worst_case, rules=rules
        ),
        groups={
            str(label): each if each.names == samples.names else each.select(samples.names)
            for label, each in groups.items()
        },
        paired=paired,
        confidence=confidence,
        permutations=permutations,
        seed=seed,
    )
