"""Where each of two groups is better, objective by objective."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.words import percent, plural
from ..front import RandomFront
from ..section import Section
from .comparison import Comparison, Difference
from .groups import listed
from .instances import winners
from .matching import effects
from .permutation import PRIORITIES, ladder

_ALONE = 0.75
"""The share of the samples in which one objective must set the length, to be said to decide."""


class Leads(NamedTuple):
    """Two groups at the P `PRIORITIES` of each of the L objectives that vary."""

    winner: str
    loser: str
    overall: float
    """The chance that a sample of the winner beats one of the loser on the whole."""
    columns: Indices
    """(L,) the objectives' positions."""
    weights: Floats
    """(L, P, M)"""
    chance: Floats
    """(L, P) that a sample of the winner is the better."""
    clear: Mask
    """(L, P) where the test finds a lead."""
    slight: Mask
    """(L, P) where the two are as good as level."""
    means: Floats
    """(L, 2) of each sample's best value, or its worst in the worst case: winner, then loser."""
    alone: Section | None
    """Every sample's length along each of the L objectives."""


def leads(comparison: Comparison, test: Difference) -> Leads:
    """A test's findings, from the side of the group that wins more often."""
    front, overall = comparison._pooled, test._overall
    winner, loser = (test.first, test.second) if overall > 0.5 else (test.second, test.first)
    columns, weights = np.flatnonzero(front._frame.live), ladder(front._frame)
    if len(columns) < 2:
        columns, weights = columns[:0], weights[:0]
    chance, clear, slight = (np.zeros(weights.shape[:2], kind) for kind in (float, bool, bool))
    if len(columns):
        section = front.along(weights.reshape(-1, weights.shape[-1]))
        likeness = section.directions @ test.directions.T
        nearest, tested = likeness.argmax(axis=1), np.isclose(likeness.max(axis=1), 1, rtol=0)
        chance.flat[:] = comparison._chances(winner, loser, section)
        clear.flat[:] = tested & (test.better[nearest] != 0)
        slight.flat[:] = test._slight[nearest]
    means = np.array([_mean_ends(front, rows)[columns] for rows in comparison._rows(winner, loser)])
    alone = front.along(weights[:, -1]) if len(columns) else None
    overall = max(overall, 1 - overall)
    return Leads(winner, loser, overall, columns, weights, chance, clear, slight, means.T, alone)


def meeting(comparison: Comparison, found: Leads, ray: Section, where: str) -> str:
    """How often the winner wins: on the whole, and along a `ray`, which lies `where`."""
    samples, pair = comparison._pooled.samples, (found.winner, found.loser)
    rival = "its partner in" if comparison._paired else "one of"
    # Even weights can hang on one objective, and then say nothing of the others.
    decider = _decider(ray, found.alone, np.concatenate(comparison._rows(*pair)))
    why = "" if decider is None else f", which come down to {samples.names[decider]}"
    seen, here = comparison._frames, comparison._chances(*pair, ray).item()
    why += f": there, {pair[1]} wins more often" if here < 0.45 and found.overall > 0.5 else ""
    if seen.harsh and any(seen.losses.lost[label] for label in pair):
        why += f". That leaves out the lost {plural(seen.losses.noun)}"
    return (
        f"The chance that one {samples._records.sample_noun} of {pair[0]} beats {rival} {pair[1]} "
        f"is {percent(found.overall)} on the whole, and "
        f"{percent(here)} {where}{why}."
    )


def specialists(comparison: Comparison) -> str:
    """The group with the best mean when each objective matters most, and when all do equally.

    With several instances, it is the best on each of those instead.
    """
    front, layout, labels = comparison._pooled, comparison._layout, comparison.labels
    live, names = front._frame.live, front.samples.names
    if live.sum() < 2 or comparison._frames.harsh:  # Means would flatter a group that lost some.
        return ""
    if comparison._instances:
        return winners(comparison._instances)
    weights = np.vstack([live, ladder(front._frame)[:, [*PRIORITIES].index("most")]])
    lengths, groups = front.along(weights).lengths, [*layout.members.values()]
    if layout.strata.any():
        lengths = lengths - effects(lengths, groups, layout.strata)
    means = np.array([lengths[rows].mean(axis=0) for rows in groups])
    means *= -1 if front.worst_case else 1
    places: dict[str, list[str]] = {}
    for column, name in zip(means.T, ["", *np.array(names)[live].tolist()], strict=True):
        if len(best := np.flatnonzero(np.isclose(column, column.max(), rtol=1e-9))) == 1:
            places.setdefault(labels[best[0]], []).append(name)

    def where(found: list[str]) -> str:
        named = [each for each in found if each]
        parts = ["at equal priorities"] * ("" in found)
        parts += [f"when {listed(named, 3, 'or')} matters most"] if named else []
        return " and ".join(parts)

    parts = [f"{label} {where(found)}" for label, found in places.items()]
    return f"Best on average (not tested): {'; '.join(parts[:5])}." if parts else ""


def _decider(ray: Section, alone: Section | None, rows: Indices) -> int | None:
    """The objective that by itself sets most of these samples' lengths along a ray, if one does."""
    if alone is None or np.count_nonzero(weights := alone.directions @ ray.directions[0]) < 2:
        return None
    sets = np.isclose(ray.lengths[rows] * weights, alone.lengths[rows]) & (ray.lengths[rows] > 0)
    found = np.flatnonzero(sets.mean(axis=0) >= _ALONE)
    return int(alone.directions[found[0]].argmax()) if len(found) == 1 else None


def _mean_ends(front: RandomFront, rows: Indices) -> Floats:
    """(M,) over those of these samples that have a point."""
    samples, signs = front.samples, front._frame.orientation.signs
    starts, filled = samples._screened.offsets[:-1], np.diff(samples._screened.offsets) > 0
    if not filled[rows].any():
        return np.full(len(signs), np.nan)
    ends = np.zeros((len(filled), len(signs)))
    ends[filled] = np.maximum.reduceat(samples._values * signs, starts[filled]) * signs
    return np.asarray(ends[rows[filled[rows]]].mean(axis=0))
