"""A decision in plain sentences."""

import re
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.side_words import Side
from ..base.words import count, percent, plural, written
from ..kernels.frame import Frame
from ..statistics.levels import whole_percent
from .chance import Chance
from .decision import Choice, Decision
from .designs import Ranges
from .outlook import Outlook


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
    if design.casefold().startswith(noun.casefold()):
        return design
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


def asked(decision: Decision) -> list[str]:
    """The limits, less those that only repeat a rule."""
    return limits(decision.front._frame, np.where(decision.settled, np.nan, decision.target))


def ranges(within: Ranges) -> list[str]:
    """Each range of an input.

    >>> ranges((("beam", None, 30.0), ("length", 150.0, 200.0)))
    ['beam ≤ 30', '150 ≤ length ≤ 200']
    """
    return [
        ("" if low is None else f"{written(low)} ≤ ")
        + name
        + ("" if high is None else f" ≤ {written(high)}")
        for name, low, high in within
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
    if len(decision.designs) and not likeliest:
        return f"No {point} has inputs in these ranges. Widen them."
    if not len(decision.front.samples._values) or not likeliest:
        return f"No {sample} has a feasible {point}, so no target can be met."
    if np.isnan(decision.target).all():
        return "Every objective is free. Set a limit on those that matter."
    alone, often = decision.some.total == 1, f"{percent(decision.share)} of {plural(sample)}"
    if decision.front.worst_case:
        among = f"{decision.some.hits:,} of {count(decision.some.total, sample)}"
        kept = "" if np.isnan(decision.front.rules).all() else " that keeps the rules"
        return f"Some {point}{kept} is at least this bad in {among}."
    if not decision.some.hits:
        return f"Out of reach: no {point} meets this target{'' if alone else f' in any {sample}'}."
    if not decision.reached:
        return f"Out of reach: this target is met in fewer than {often}."
    if alone:
        return f"Within reach: some {point} meets every limit."
    if decision.designs.once:
        return f"Within reach: some {point} meets it in at least {often}."
    if not (likeliest.chance.at_least(decision.share) and (new := decision.outlook(likeliest))):
        return f"Within reach, but no one fixed {point} meets it in {often}."
    if new.low >= decision.share:
        return f"Within reach: one fixed {point} meets it in at least {often}, new ones too."
    often = f"{percent(decision.share)} of new {plural(sample)}"
    if new.estimate >= decision.share:
        return (
            f"Probably within reach: expect one fixed {point} to meet it in {often}, though it "
            f"could be as few as {whole_percent(new.low, lean=-1)}."
        )
    return f"Not assured: expect one fixed {point} to meet it in fewer than {often}."


def interval(outlook: Outlook) -> str:
    low, high = whole_percent(outlook.low, lean=-1), whole_percent(outlook.high, lean=1)
    return f"95% interval {low} to {high}"


def answer(decision: Decision, choice: Choice) -> str:
    """How one design fares against the target, in a sentence."""
    records, side = decision.front.samples._records, decision.front._side
    name = titled(records.point_noun, choice.name)
    if np.isnan(decision.target).all():
        return f"{name} has no limit to meet."
    if decision.designs.once:
        return f"{name} {fate(decision, choice)}."
    among = f"{choice.chance.hits:,} of {count(choice.chance.total, records.sample_noun)}"
    unknown = f" ({choice.missing:,} unknown, {side.unknown_counted})" if choice.missing else ""
    return f"{name} {side.meets} the {side.target} in {among}{unknown}."


def outlook_tile(decision: Decision, choice: Choice) -> Tile:
    """A design's chance on new samples. With none, what is known of all the designs together."""
    outlook, sample = decision.outlook(choice), decision.front.samples._records.sample_noun
    if outlook is None:
        return some_tile(decision)
    meaning = decision.front._side.own_chance.format(sample=sample)
    return Tile(f"In a new {sample}", whole_percent(outlook.estimate), meaning, interval(outlook))


def hindsight(decision: Decision) -> str:
    """The other chance: that of some design, which must never pass for a fixed one's."""
    records, side, some = decision.front.samples._records, decision.front._side, decision.some
    if decision.designs.once:
        return f"Each {records.point_noun} was seen once, so its own {side.chance} is not known."
    if decision.designs.repeated or side.worst_case or np.isnan(decision.target).all():
        return ""
    return (
        f"If you could choose after seeing the {records.sample_noun}, some {records.point_noun} "
        f"would meet it in {some.hits:,} of {some.total:,}."
    )


def tied(decision: Decision, priorities: str) -> str:
    """How many designs share the first place, and that the `priorities` settle it."""
    first, sureness = decision.first, decision.merits.sureness
    if not (first and first.chance.hits) or decision.ranking != "chance":
        return ""
    equals = np.count_nonzero(sureness[decision.allowed] == sureness[first.index])
    if equals < 2 or decision.front.worst_case:
        return ""
    some = count(int(equals), decision.front.samples._records.point_noun)
    how = "meet it" if decision.designs.once else "share the best chance"
    does = "can choose" if decision.weights is None else "choose"
    return f"{some} {how}: {priorities} {does} among them."


def runner_up(decision: Decision, choice: Choice) -> str:
    """The best of the other designs, and what sets it apart."""
    other = next((each for each in decision.order[:2].tolist() if each != choice.index), None)
    if other is None:
        return ""
    rival, leads = decision.choice(other), decision.order[0] == choice.index
    return f"{'Next in rank' if leads else 'First in rank'}: {answer(decision, rival)}"


def some_tile(decision: Decision) -> Tile:
    """The chance of some design. One sample gives no chance, so its designs are counted."""
    records, side = decision.front.samples._records, decision.front._side
    sample, point = records.sample_noun, records.point_noun
    if decision.some.total == 1:
        title = f"{plural(point).capitalize()} {side.that_meet_it}"
        found = f"{np.count_nonzero(decision.merits.hits[decision.allowed]):,}"
        among = f"of {count(int(decision.allowed.sum()), point)}"
        return Tile(title, found, among, f"A chance needs several {plural(sample)}.")
    meaning = (side.some_chance_once if decision.designs.once else side.some_chance).format(
        sample=sample
    )
    return Tile(
        f"Some {point}", percent(decision.some.value), meaning, tally(decision.some, sample)
    )


def fate(decision: Decision, choice: Choice) -> str:
    """How a design that was seen once fared."""
    return decision.front._side.fates[choice.chance.hits]


def rankings(side: Side) -> dict[str, str]:
    """The name of each ranking. In the worst case, each puts the most exposed first."""
    return dict(zip(("chance", "shortfall", "squared"), side.rankings, strict=True))
