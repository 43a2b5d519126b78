"""A comparison in plain sentences."""

import math
from collections.abc import Sequence

import numpy as np

from ..base.arrays import Floats
from ..base.side_words import Side
from ..base.words import count, number, percent, plural
from ..data.records import Objective
from ..front import RandomFront
from .changes import Change
from .findings import Found
from .groups import empty, listed, members, single
from .standings import Standings

_DIFFUSE = "no one choice of priorities shows it clearly"
_SOMEWHERE = "for some priorities"
_MOST = 0.8
_FAVOURED = 2
"""An objective matters most when its weight is this many times every other's."""


def p_value(value: float) -> str:
    """A p-value to two figures, or more where that would round it across 0.05.

    >>> p_value(0.0004), p_value(0.237), p_value(0.0503)
    ('< 0.001', '0.24', '0.0503')
    """
    if math.isnan(value):
        return "–"
    return "< 0.001" if value < 0.001 else f"{value:.{3 if 0.05 < value < 0.051 else 2}g}"


def tested(found: Found) -> str:
    """The verdict on two groups."""
    if not found.reached:
        return _unreached(found.front, " or ".join(found.pair))
    sides = zip(found.pair, (1, -1), strict=True)
    praised = [label for label, side in sides if side == found.whole or side in found.better]
    return _unflattered(_tested(found), found.front, praised)


def _tested(found: Found) -> str:
    (first, second), outcome = found.pair, found.outcome
    nouns = plural(found.front.samples._records.sample_noun)
    p = f"(permutation test, p {'' if outcome.p_value < 0.001 else '= '}{p_value(outcome.p_value)})"
    several = len({*(found.front.samples._records.sample_instances or ())}) > 1
    p = f"(all instances together; {p[1:]}" if several else p
    if outcome.least > found.level:
        lacking = nouns if found.block == 1 else f"independent {nouns}"
        lacking = lacking if outcome.exact else "permutations"
        return (
            f"There are too few {lacking} to tell {first} from {second}: "
            f"even the clearest difference would give p = {p_value(outcome.least)}."
        )
    if outcome.p_value > found.level:
        return f"No clear difference between {first} and {second}: the gaps could be luck {p}."
    leads = [side for side in (1, -1) if (found.better == side).any()]
    if found.whole and leads != [found.whole]:
        winner, loser = found.pair[:: found.whole]
        but = f"{loser} is better {_where(found, -found.whole)}" if leads else _DIFFUSE
        if leads and found.slight[found.better == -found.whole].all():
            but = f"{loser} leads by a hair {_SOMEWHERE}"
        return f"{winner} is better than {loser} on the whole, though {but} {p}."
    if not leads:
        return (
            f"{first} and {second} differ in how much their {nouns} vary, "
            f"but neither is clearly better {p}."
        )
    side = 1 if found.better.sum() >= 0 else -1
    winner, loser = found.pair[::side]
    if len(leads) == 2:
        return (
            f"{winner} is better {_where(found, side)}, "
            f"but {loser} is better {_where(found, -side)} {p}."
        )
    if found.better.all():
        return f"{winner} is better than {loser}, whatever the priorities {p}."
    where = _where(found, side)
    if found.whole and (found.better == side).mean() < _MOST:
        place = "" if where == _SOMEWHERE else f", most clearly {where}"
        return f"{winner} is better than {loser} on the whole{place} {p}."
    but = "" if several else ", and nowhere clearly worse"
    return f"{winner} is better than {loser} {where}{but} {p}."


def ranked(ranking: Standings, level: float, front: RandomFront) -> str:
    """The verdict on many groups."""
    labels, volumes = ranking.labels, ranking.hypervolume
    if not volumes.any():
        return _unreached(front, "any group")
    leaders, last = (
        [label for label, each in zip(labels, volumes, strict=True) if math.isclose(each, end)]
        for end in volumes[[0, -1]]
    )
    if len(leaders) == len(labels):
        return f"All {len(labels):,} groups have the same mean hypervolume."
    ranks = "ranks" if len(leaders) == 1 else "rank equal"
    comma = "," if leaders[1:] or last[1:] else ""
    opening = f"{listed(leaders)} {ranks} best of {len(labels):,}{comma} and {listed(last)} worst"
    if len(labels) == 2:
        opening = f"{labels[0]} has the better mean hypervolume"
    return _unflattered(_lead(opening, ranking, len(leaders), level, front), front, leaders)


def _lead(opening: str, ranking: Standings, leaders: int, level: float, front: RandomFront) -> str:
    """`opening`, and how sure the best group's lead is over those that do not tie with it."""
    best, others, p_values = ranking.labels[0], ranking.labels[leaders:], ranking.p_value[leaders:]
    if np.isnan(p_values).all():
        nouns = plural(front.samples._records.sample_noun)
        return f"{opening}, but there are too few {nouns} to tell that from luck."
    rivals = [label for label, p in zip(others, p_values, strict=True) if not p <= level]
    if not rivals:
        if len(ranking.labels) == 2:
            return f"{opening}, by more than luck explains."
        rest = "the rest" if leaders > 1 else "every other group"
        return f"{opening}. {best} is clearly ahead of {rest}."
    if len(rivals) == len(others):
        return f"{opening}, but that gap could be luck."
    whose, beaten = "Its" if leaders == 1 else f"{best}’s", len(others) - len(rivals)
    return (
        f"{opening}. {whose} lead over {listed(rivals)} could be luck, but it is clearly ahead of "
        f"{count(beaten, 'group')}."
    )


def moved(change: Change, before: str, after: str) -> str:
    """The fall and the rise of a map, and which of them is the good one."""
    side = Side(change.worst_case)
    fall, rise, what = side.nearer, side.further, side.reaching_a_point
    return (
        f"From {before} to {after}, averaged over the map, the chance of {what} falls by "
        f"{change.fall:.4f} ({fall}) and rises by {change.rise:.4f} ({rise})."
    )


def widest(
    change: Change,
    groups: Sequence[str],
    objectives: Sequence[Objective],
    nouns: str,
    praised: Sequence[str],
) -> str:
    """The point of a map of two `objectives` at which each `praised` one of `groups` leads most."""
    if not change.gain.any():
        return f"{' and '.join(groups)} are alike all over this map."
    what, sentences = Side(change.worst_case).reach_the_point, list[str]()
    for sign in sorted((1, -1), key=lambda sign: -(sign * change.gain).max()):
        lead, leader = sign * change.gain, groups[sign > 0]
        if lead.max() > 1e-12 and leader in praised:
            at, where = _peak(lead, change, objectives)
            own, rival = (percent(each[at]) for each in (change.after, change.before)[::sign])
            share = own if sentences else f"{own} of its {nouns} {what}"
            sentences.append(f"{leader} leads most {where}: {share}, against {rival}.")
    return " ".join(sentences) or "The test confirms none of the leads on this map."


def _peak(
    lead: Floats, change: Change, objectives: Sequence[Objective]
) -> tuple[tuple[int, int], str]:
    """A cell with the greatest lead, and its limits. One that makes no difference goes unsaid."""
    peaks = lead >= lead.max() - 1e-12
    places = np.argwhere(peaks)
    at, limits = places[len(places) // 2], list[str]()
    for n, (each, axis) in enumerate(zip(objectives, (change.xs, change.ys), strict=True)):
        high, loose = each.maximised != change.worst_case, at.copy()
        loose[n] = axis.argmin() if high else axis.argmax()
        if not peaks[tuple(loose)] or (n and not limits):
            value = number(axis[at[n]], abs(axis[-1] - axis[0]))
            limits.append(f"{each.name} {'≥' if high else '≤'} {value} {each.unit}".rstrip())
    return (int(at[0]), int(at[1])), f"at {' and '.join(limits)}"


def ends(front: RandomFront) -> str:
    """What to call the mean of each sample's furthest value in one objective."""
    if single(front.samples):
        return "Mean"
    return f"Mean {front._side.furthest}"


def _unreached(front: RandomFront, groups: str) -> str:
    point = front.samples._records.point_noun
    if not len(front.samples._values):
        return f"No group has a feasible {point}, so there is nothing to compare."
    beats = front._side.beats
    return f"No {point} of {groups} {beats} the reference, so there is nothing to compare."


def _unflattered(verdict: str, front: RandomFront, praised: Sequence[str]) -> str:
    """In the worst case a sample that failed looks harmless, and must not earn praise unsaid."""
    records, rows = front.samples._records, members(front.samples)
    for label in praised if front.worst_case else ():
        failed = empty(front.samples)[rows[label]]
        if failed.all():
            return (
                f"No verdict: {label} has no feasible {records.point_noun}, so its worst case is "
                "not known."
            )
        if failed.any():
            verdict += (
                f" That flatters {label}, which has no feasible {records.point_noun} in "
                f"{failed.sum():,} of {count(len(failed), records.sample_noun)}."
            )
    return verdict


def _where(found: Found, side: int) -> str:
    """The priorities under which one side is clearly better."""
    leading, ordered = found.better == side, np.sort(found.directions, axis=1)
    if leading.mean() >= _MOST:
        return "for most priorities"
    mixed = ordered[:, -1] < _FAVOURED * ordered[:, -2]
    favoured = np.unique(found.directions[leading & ~mixed].argmax(axis=1))
    # Where the other side leads too, an objective would seem to speak for both.
    disputed = found.directions[(found.better == -side) & ~mixed].argmax(axis=1)
    alone = ordered.shape[1] > 2 and not ordered[leading & ~mixed, -2].any()
    columns = favoured if alone else np.setdiff1d(favoured, disputed)
    names = [found.front.samples.names[m] for m in columns]
    if len(names) > 3:
        every = len(names) == found.front._frame.live.sum()
        names = ["any one objective" if every else f"one of {len(names)} objectives"]
    matters = "alone matters" if alone else "matters most"
    places = [f"when {listed(names, 3, 'or')} {matters}"] if names else []
    if leading[mixed].any() and leading[mixed].mean() > 0.5:
        places.append(f"for {'' if leading[mixed].all() else 'most '}balanced priorities")
    return " or ".join(places) or _SOMEWHERE
