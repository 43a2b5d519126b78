"""Groups in order of their mean hypervolume, and which of them the best is clearly ahead of."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..base.arrays import Floats, Indices, frozen
from ..base.checks import InputError
from .doubts import blocked
from .groups import omissions
from .matching import Layout, Units, affordable, effects, means

_FEWEST_BLOCKS = 4
_MOST_FOR_ALL_PAIRS = 40
"""With more groups that are matched pair by pair, Bonferroni's correction stands in for Holm's."""


@dataclass(frozen=True, eq=False)
class Standings:
    """The groups, best first. In the worst case, the best has the least hypervolume.

    Attributes:
        labels: the G groups.
        sizes: (G,) how many samples each has.
        hypervolume: (G,) the mean of their hypervolumes, in the user's units. Where groups cover
            different instances or parts of the year, what each would have if all covered the same.
        low, high: (G,) Student's interval for that mean; NaN for a group of one sample. Samples
            that resemble their neighbours count in blocks.
        p_value: (G,) of Welch's t-test against the best, or the paired one, with Holm's
            correction for every pair of groups; NaN for the best itself, and where either has one
            sample. Two groups are tested on the instances, parts of the year or partners that they
            share.
        notes: sentences on what the intervals and the p-values rest on.
    """

    labels: tuple[str, ...]
    sizes: Indices
    hypervolume: Floats
    low: Floats
    high: Floats
    p_value: Floats
    notes: tuple[str, ...]


def standings(layout: Layout, confidence: float, order: Sequence[str] = ()) -> Standings:
    """Rank the groups, or keep a given `order`. One that is ahead of the first has p = 1."""
    from scipy.special import stdtrit

    front, members = layout.front, layout.members
    # Squares of volumes in many objectives would overflow.
    unit = float(front.hypervolumes().max()) or 1.0
    volumes, errors = front.hypervolumes()[:, None] / unit, front.hypervolume_errors() / unit
    levelled, telling, matched = volumes, np.ones(len(volumes), bool), layout.strata.any()
    if matched:
        levelled = volumes - effects(volumes, [*members.values()], layout.strata)
        telling = layout.company(layout.strata) > 0
    sign = 1 if front.worst_case else -1
    labels = order or sorted(members, key=lambda label: sign * levelled[members[label]].mean())
    groups, needed = [members[label] for label in labels], layout.memory(None, volumes)
    centres = np.array([levelled[rows].mean() for rows in groups])

    def moments(rows: Indices) -> tuple[float, int, int]:
        values, lent = levelled, 1.0
        if not telling[rows].any():
            values = volumes
        elif layout.seasonal:  # A day's level is partly this group's own, which hides its noise.
            rows, lent = rows[telling[rows]], len(groups) / (len(groups) - 1)
        block = max(affordable(needed, len(rows), 1), min(needed, len(rows) // _FEWEST_BLOCKS))
        _, variance, size = _moments(means(values[rows], layout.blocks(rows, block)))
        return lent * variance, size, block

    variances, sizes, blocks = np.array([*map(moments, groups)]).T
    margins = stdtrit(np.maximum(sizes - 1, 1), (1 + confidence) / 2) * np.sqrt(variances)
    # Estimates share their directions, so their errors need not average out.
    margins = np.hypot(margins, [errors[rows].mean() for rows in groups])

    if matched or layout.paired:
        if layout.paired:
            needed = layout.memory(layout.match(*labels[:2]), volumes)
        gaps, spread, freedom = _matched(layout, labels, volumes, needed)
    else:
        a, b = np.triu_indices(len(labels), 1)
        gaps, spread = centres[a] - centres[b], variances[a] + variances[b]
        parts = variances**2 / np.maximum(sizes - 1, 1)
        freedom = np.maximum(spread**2 / np.maximum(parts[a] + parts[b], 1e-300), 1)
    p_values = holm(_t_test(gaps, spread, freedom))[: len(labels) - 1]
    p_values[(sign * gaps[: len(labels) - 1] > 0) & ~np.isnan(p_values)] = 1
    noun = front.samples._records.sample_noun
    return Standings(
        tuple(labels),
        frozen(np.array([*map(len, groups)])),
        frozen(np.maximum(centres, 0) * unit),
        frozen(np.maximum(centres - margins, 0) * unit),
        frozen(np.maximum(centres + margins, 0) * unit),
        frozen(np.append(np.nan, p_values)),
        blocked("ranking", noun, int(np.median(blocks)), needed) + omissions(front),
    )


def _matched(layout: Layout, labels: Sequence[str], volumes: Floats, needed: int) -> Floats:
    """(3, pairs) the gap between each two groups on what they share, its variance and freedom."""
    found = []
    for first, second in combinations(labels, 2):
        if first != labels[0] and len(labels) > _MOST_FOR_ALL_PAIRS:
            found.append((0.0, 1.0, 1.0))
            continue
        try:
            found.append(_gap(layout.units(layout.match(first, second), volumes, needed)))
        except InputError:
            if layout.paired or len(labels) == 2:
                raise
            found.append((np.nan, np.nan, np.nan))
    return np.array(found).T


def _gap(units: Units) -> tuple[float, float, float]:
    """The paired t-test's, or else Welch's for the mean of the gaps within the strata."""
    first, second, strata = units.first, units.second, units.strata
    if not units.paired:
        codes = np.zeros(len(first) + len(second), np.intp) if strata is None else strata
        keys = np.append(codes[: len(first)], codes[len(first) :] + codes.max() + 1)
        both, sizes = np.vstack([first, second]), np.bincount(keys)
        cells = means(both, keys)
        first, second = np.split(cells, 2)
        if sizes.min() > 1:
            parts = means((both - cells[keys]) ** 2, keys)[:, 0] / (sizes - 1) / len(first) ** 2
            freedom = parts.sum() ** 2 / max((parts**2 / (sizes - 1)).sum(), 1e-300)
            return float((first - second).mean()), float(parts.sum()), max(freedom, 1)
    gap, variance, size = _moments(first - second)
    return gap, variance, size - 1


def holm(p_values: Floats) -> Floats:
    """P-values that allow for one another. NaN is a test that was not made.

    >>> holm(np.array([0.04, 0.01, np.nan, 0.03]))
    array([0.06, 0.03,  nan, 0.06])
    """
    order, adjusted = np.argsort(p_values), np.empty_like(p_values)
    remaining = np.isfinite(p_values).sum() - np.arange(len(order))
    adjusted[order] = np.minimum(np.maximum.accumulate(p_values[order] * remaining), 1)
    return adjusted


def _moments(values: Floats) -> tuple[float, float, int]:
    """The mean, the variance of that mean, and the count."""
    size = len(values)
    return float(values.mean()), float(values.var(ddof=1)) / size if size > 1 else np.nan, size


def _t_test(gaps: Floats, variances: Floats, freedom: Floats) -> Floats:
    from scipy.special import stdtr

    # The floor keeps rounding error from separating groups that never vary.
    return np.asarray(2 * stdtr(freedom, -abs(gaps) / np.sqrt(np.maximum(variances, 1e-24))))
