"""A failure in plain sentences."""

import math
from collections.abc import Sequence

import numpy as np

from ...base.words import count, percent, plural, written
from ...data.factors import name_and_unit
from ...front import RandomFront
from .boxes import Box, Factors, Limit, inside, is_range
from .causes import Cause
from .search import FEWEST, searchable, too_varied

_WEAK = 0.02


def event(front: RandomFront, cause: Cause) -> str:
    """What goes wrong, as in "Cost exceeds 10 £/t"."""
    if cause.place is None:
        return "Its outcome is unknown" if cause.kind == "unknown" else "It has no feasible outcome"
    objective = front.samples._records.objectives[cause.place]
    name, amount = objective.name, _amount(cause.limit, objective.unit)
    if cause.kind == "rule":
        return f"It breaks the rule {name} {'≥' if objective.maximised else '≤'} {amount}"
    if (first := name.split(" ")[0]).isalpha() and first.islower() and first.isascii():
        name = name[0].upper() + name[1:]
    return f"{name} {front._side.goes_wrong[objective.maximised]} {amount}"


def sentence(front: RandomFront, cause: Cause, box: Box) -> str:
    """What goes wrong and when; or how often, and why there is no more to say."""
    factors, misses = front.samples.factors, int(cause.missed.sum())
    if box:
        return (
            f"{event(front, cause)} when {where(box, factors)}: that is {held(front, cause, box)}."
        )
    total, noun = int(cause.known.sum()), front.samples._records.sample_noun
    often = f"{event(front, cause)} in {'all' if misses == total else f'{misses:,} of'} "
    often += count(total, noun)
    if misses == total or not searchable(factors):
        return f"{often}."
    if misses < FEWEST:
        return f"{often}: too few to show a pattern."
    if total - misses < FEWEST:
        return f"{often}: too nearly all to show a pattern."
    return f"{often}, with no pattern in the factors that beats chance."


def held(front: RandomFront, cause: Cause, box: Box) -> str:
    """A box's coverage and density, as in "all 9 misses, and 9 of the 13 such scenarios"."""
    missed = cause.missed[inside(box, front.samples.factors, len(cause.known)) & cause.known]
    hits, misses = int(missed.sum()), int(cause.missed.sum())
    such = f"such {front.samples._records.sample_noun}"
    return f"{_part(hits, misses, front._side.a_miss)}, and {_part(hits, len(missed), such)}"


def own_box(front: RandomFront, cause: Cause, box: Box) -> str:
    """What a box of the user's holds. It has had no test."""
    if not (inside(box, front.samples.factors, len(cause.known)) & cause.known).any():
        return f"Your box holds no {front.samples._records.sample_noun}."
    return f"Your box holds {held(front, cause, box)}."


def doubt(box: Box, p_value: float) -> str:
    """A warning for a box that only just beats chance."""
    if not box or p_value <= _WEAK:
        return ""
    return (
        f"The evidence is slight: chance alone gives as clear a box {percent(p_value)} of the time."
    )


def few(front: RandomFront, cause: Cause, factors: Sequence[str] | None = None) -> str:
    """The samples by name, with these factors, if they are too few for a pattern."""
    samples = np.flatnonzero(cause.missed).tolist()
    if len(samples) >= FEWEST:
        return ""
    return f"That is in {_listed([front.samples._sample_words(n, factors) for n in samples])}."


def advice(front: RandomFront) -> str:
    """What the data lacks for a pattern to be sought, if anything."""
    factors, noun = front.samples.factors, front.samples._records.sample_noun
    if not factors:
        return (
            f"To see when, Polar needs factors: columns that describe each {noun}, such as its "
            "rainfall or its prices. Give them the role of factor in the Data view, or name them "
            "with --factors."
        )
    if varied := too_varied(factors):
        return f"Left out, for having too many labels for so few {plural(noun)}: {_listed(varied)}."
    return "" if searchable(factors) else f"No factor differs from one {noun} to another."


def where(box: Box, factors: Factors) -> str:
    """A box as a clause.

    >>> factors = {"rain (mm)": np.array([1.0, 4.0]), "soil": np.array(["clay", "sand", ""])}
    >>> where({"rain (mm)": (2.5, math.inf), "soil": ("clay", "")}, factors)
    'rain is above 2.5 mm and soil is clay or unknown'
    """
    return _listed([_clause(name, limit, factors) for name, limit in box.items()])


def _clause(factor: str, limit: Limit, factors: Factors) -> str:
    name, unit = name_and_unit(factor)
    if not is_range(limit):
        others = [each for each in np.unique(factors[factor]).tolist() if each not in limit]
        labels, verb = (others, "is not") if 0 < 2 * len(others) < len(limit) else (limit, "is")
        return f"{factor} {verb} {_listed([str(each) or 'unknown' for each in labels], 'or')}"
    low, high = limit
    if math.isinf(high):
        return f"{name} is above {_amount(low, unit)}"
    if math.isinf(low):
        return f"{name} is below {_amount(high, unit)}"
    return f"{name} is between {written(low)} and {_amount(high, unit)}"


def _amount(value: float, unit: str) -> str:
    return f"{written(value)}{' ' * (unit != '%')}{unit}".rstrip()


def _part(some: int, total: int, noun: str) -> str:
    if some == total:
        return f"all {count(total, noun)}" if total > 1 else f"the one {noun}"
    return f"{some:,} of the {count(total, noun)}"


def _listed(items: Sequence[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
