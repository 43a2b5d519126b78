"""Groups in order of their mean hypervolume, and which of them the best is clearly ahead of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..base.arrays import Floats, Indices, frozen
from ..base.words import plural
from ..front import RandomFront
from .groups import omissions
from .permutation import serial

Pairing = Callable[[str, str], tuple[Indices, Indices]]


@dataclass(frozen=True, eq=False)
class Standings:
    """The groups, best first. In the worst case, the best has the least hypervolume.

    Attributes:
        labels: the G groups.
        sizes: (G,) how many samples each has.
        hypervolume: (G,) the mean of their hypervolumes, in the user's units.
        low, high: (G,) Student's interval for that mean; NaN for a group of one sample.
        p_value: (G,) of a t-test against the best, with Holm's correction for every pair of
            groups; NaN for the best itself, and where either has one sample.
        notes: sentences on what the intervals and the p-values rest on.
    """

    labels: tuple[str, ...]
    sizes: Indices
    hypervolume: Floats
    low: Floats
    high: Floats
    p_value: Floats
    notes: tuple[str, ...]


def standings(
    front: RandomFront, members: Mapping[str, Indices], confidence: float, pairing: Pairing | None
) -> Standings:
    """Rank the groups whose samples have these positions in `front`."""
    from scipy.special import stdtrit

    # Squares of volumes in many objectives would overflow.
    unit = float(front.hypervolumes().max()) or 1.0
    volumes, errors = front.hypervolumes() / unit, front.hypervolume_errors() / unit
    sign = 1 if front.worst_case else -1
    labels = sorted(members, key=lambda label: sign * volumes[members[label]].mean())
    means, variances, sizes = np.array([_moments(volumes[members[each]]) for each in labels]).T
    margins = stdtrit(np.maximum(sizes - 1, 1), (1 + confidence) / 2) * np.sqrt(variances)
    # Estimates share their directions, so their errors need not average out.
    margins = np.hypot(margins, [errors[members[label]].mean() for label in labels])

    if pairing:
        rows = (pairing(*pair) for pair in combinations(labels, 2))
        gaps, spread, pairs = np.array([_moments(volumes[a] - volumes[b]) for a, b in rows]).T
        raw = _t_test(gaps, spread, pairs - 1)
    else:
        a, b = np.triu_indices(len(labels), 1)
        spread, parts = variances[a] + variances[b], variances**2 / np.maximum(sizes - 1, 1)
        freedom = np.maximum(spread**2 / np.maximum(parts[a] + parts[b], 1e-300), 1)
        raw = _t_test(means[a] - means[b], spread, freedom)
    doubt = (
        f"Consecutive {plural(front.samples._records.sample_noun)} resemble each other. The "
        "ranking takes them to be independent, so its intervals are too narrow."
    )
    return Standings(
        tuple(labels),
        frozen(sizes.astype(np.intp)),
        frozen(means * unit),
        frozen(np.maximum(means - margins, 0) * unit),
        frozen((means + margins) * unit),
        frozen(np.append(np.nan, holm(raw)[: len(labels) - 1])),
        (doubt,) * serial([volumes[rows] for rows in members.values()]) + omissions(front),
    )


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
