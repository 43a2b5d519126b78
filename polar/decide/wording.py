"""A decision in plain sentences."""

import re
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.side_words import Side
from ..base.words import count, percent, plural, written
from ..kernels.frame import Frame
from .chance import Chance
from .decision import Choice, Decision


class Tile(NamedTuple):
    """A headline figure, with what it means and what it rests on."""

    title: str
    figure: str
    meaning: str
    detail: str


def titled(noun: str, design: str) -> str:
    """A design as a heading. One that the data does not name is known by its place.

    >>> titled("hull", "80"), titled("point", "run 3, no. 25")
    ('Hull 80', 'Run 3, no. 25')
    """
    text = design if re.search(r", no\. \d+$", design) else f"{noun} {design}"
    return text[:1].upper() + text[1:]


def limits(frame: Frame, target: Floats) -> list[str]:
    """Each limit of a target, as in "cost ≤ 10 £/t"."""
    return [
        f"{objective.name} {'≥' if sign > 0 else '≤'} {written(limit)} {objective.unit}".rstrip()
        for objective, sign, limit in zip(
            frame.objectives, frame.orientation.signs, target.tolist(), strict=True
        )
        if not np.isnan(limit)
    ]


def tally(chance: Chance, noun: str) -> str:
    """The count behind a chance, and its interval.

    >>> tally(Chance(116, 128), "scenario")
    '116 of 128 scenarios; 95% interval 84.3% to 94.6%'
    """
    low, high = chance.interval
    among = f"{chance.hits:,} of {count(chance.total, noun)}"
    return f"{among}; 95% interval {percent(low)} to {percent(high)}"


def verdict(decision: Decision) -> str:
    """Whether the target can be had, and whether by one fixed design."""
    records, likeliest = decision.front.samples._records, decision.likeliest
    sample, point = records.sample_noun, records.point_noun
    if not len(decision.front.samples._values) or not likeliest:
        return f"No {sample} has a feasible {point}, so no target can be met."
    if np.isnan(decision.target).all():
        return "Every objective is free. Set a limit on those that matter."
    alone, often = decision.some.total == 1, f"{percent(decision.share)} of {plural(sample)}"
    if decision.front.worst_case:
        among = f"{decision.some.hits:,} of {count(decision.some.total, sample)}"
        return f"Some {point} is at least this bad in {among}."
    if not decision.some.hits:
        return f"Out of reach: no {point} meets this target{'' if alone else f' in any {sample}'}."
    if not decision.some.at_least(decision.share):
        return f"Out of reach: this target is met in fewer than {often}."
    if alone:
        return f"Within reach: some {point} meets every limit."
    if decision.designs.once:
        return f"Within reach: some {point} meets it in at least {often}."
    if likeliest.chance.at_least(decision.share):
        return f"Within reach: one fixed {point} meets it in at least {often}."
    return f"Within reach, but no one fixed {point} meets it in {often}."


def some_tile(decision: Decision) -> Tile:
    """The chance of some design. One sample gives no chance, so its designs are counted."""
    records, side = decision.front.samples._records, decision.front._side
    sample, point = records.sample_noun, records.point_noun
    if decision.some.total == 1:
        title = f"{plural(point).capitalize()} {side.that_meet_it}"
        found = f"{np.count_nonzero(decision.merits.hits):,}"
        among = f"of {count(len(decision.designs), point)}"
        return Tile(title, found, among, f"A chance needs several {plural(sample)}.")
    meaning = (side.some_chance_once if decision.designs.once else side.some_chance).format(
        sample=sample
    )
    return Tile(
        f"Some {point}", percent(decision.some.value), meaning, tally(decision.some, sample)
    )


def fixed_tile(decision: Decision, choice: Choice, title: str) -> Tile:
    """The chance of one fixed design, or else how it fared on the one time that it was seen."""
    sample, side = decision.front.samples._records.sample_noun, decision.front._side
    if decision.designs.once:
        unknown = f"It was seen once, so its own {side.chance} is not known."
        answer = "Yes" if choice.chance.hits else "No"
        return Tile(title, answer, f"it {fate(decision, choice)}", unknown)
    meaning = side.own_chance.format(sample=sample)
    unknown = f"; {choice.missing:,} unknown, {side.unknown_counted}" if choice.missing else ""
    return Tile(
        title, percent(choice.chance.value), meaning, tally(choice.chance, sample) + unknown
    )


def fate(decision: Decision, choice: Choice) -> str:
    """How a design that was seen once fared."""
    return decision.front._side.fates[choice.chance.hits]


def rankings(side: Side) -> dict[str, str]:
    """The name of each ranking. In the worst case, each puts the most exposed first."""
    return dict(zip(("chance", "shortfall", "squared"), side.rankings, strict=True))
