"""The natural bounds of an objective: the values that it can take at all."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError, as_floats
from ..base.words import written
from .records import Objective

_PERCENT = re.compile(r"%|percent|(?<![a-z])pct(?![a-z])", re.IGNORECASE)
_SHARE = re.compile(
    r"(?<![a-z])(yield|accuracy|purity|efficiency|conversion|selectivity|recall|precision|auc|"
    r"probability|fraction)(?![a-z])",
    re.IGNORECASE,
)


def natural_bounds(
    objectives: Sequence[Objective], values: Floats, given: Mapping[str, Any]
) -> Floats:
    """(2, M) the least and the greatest possible value, given (T, M) results; infinite if none.

    What is not `given`, or is NaN there, is guessed. A percentage whose results lie from 0 to 100
    keeps to that. So does a yield, an accuracy or the like without a unit, or to 0 to 1 if its
    results do. Where several results are 0 and none is less, none can be.

    >>> natural_bounds([Objective("yield", "%"), Objective("cost")], np.array([[97, 3]]), {}).T
    array([[  0., 100.],
           [-inf,  inf]])
    """
    found = np.empty((2, len(objectives)))
    for m, objective in enumerate(objectives):
        name, known = objective.name, values[np.isfinite(values[:, m]), m]
        ends = as_floats(given.get(name, [np.nan] * 2), f'The range of "{name}"')
        if ends.shape != (2,):
            raise InputError(f'The range of "{name}" must be two numbers, low then high.')
        low, high = found[:, m] = np.where(np.isnan(ends), guessed(objective, known), ends)
        for value in known[(known < low) | (known > high)][:1]:
            side = f"below {written(low)}" if value < low else f"above {written(high)}"
            raise InputError(
                f'"{name}" is said never to be {side}, but one result is {written(value)}. '
                "Widen its range, or correct that result."
            )
    return found


def in_words(low: float, high: float) -> str:
    """As in "from 0 to 100". Empty if there is no bound."""
    if np.isfinite(low) and np.isfinite(high):
        return f"from {written(low)} to {written(high)}"
    if np.isfinite(low):
        return f"at least {written(low)}"
    return f"at most {written(high)}" if np.isfinite(high) else ""


def guessed(objective: Objective, known: Floats) -> tuple[float, float]:
    if not len(known) or known.min() < 0:
        return -np.inf, np.inf
    percentage = _PERCENT.search(objective.title)
    if known.max() <= 100 and (
        percentage or (not objective.unit and _SHARE.search(objective.name))
    ):
        return 0, 100 if percentage or known.max() > 1 else 1
    return 0 if np.count_nonzero(known == 0) > 1 else -np.inf, np.inf
