"""The sentences that say what a frame does to the results, and which axes are crowded."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..base.side_words import Side
from ..base.words import count, number, percent
from .frame import Frame

_MOST = 0.8
"""The share of an axis that counts as most of it."""


@dataclass(frozen=True)
class Crowding:
    """One objective whose bulk is squeezed against the far end of its axis."""

    column: int
    bound: float
    """The worst value of the bulk, in the user's units: a tighter bound."""
    log_helps: bool
    note: str


def crowding(frame: Frame, column: int, values: Floats) -> Crowding | None:
    """Whether a few of the `values` of one objective take up most of the axis."""
    objective, sign = frame.objectives[column], frame.orientation.signs[column]
    low, high = frame.bounds[:, column]
    inside = values[(values >= low) & (values <= high)]
    if len(inside) < 5 or low == high:
        return None
    # A few is a tenth, held between 3 and 10: hundreds of far values are the data's own shape.
    few = min(max(3, len(inside) // 10), 10, (len(inside) - 1) // 3)
    # The worst few in order, and then the best: the rest play no part.
    signed = sign * inside
    signed.partition(few)
    ordered = np.append(np.sort(signed[: few + 1]), signed.max())
    scores = sign * np.log(sign * ordered) if objective.log else ordered
    taken = (scores[: few + 1] - scores[0]) / frame.width[column]
    if taken[-1] < _MOST or ordered[few] == ordered[-1]:
        return None
    # Keep whatever lies within twice the bulk's own spread of it.
    diverged = int(np.searchsorted(scores, scores[few] - 2 * (scores[-1] - scores[few])))
    if not diverged:
        return None
    bound, worst = float(sign * ordered[diverged]), float(sign * ordered[0])
    note = (
        f"{count(diverged, 'value')} of {objective.name}, as far out as {number(worst)}, "
        f"{'takes' if diverged == 1 else 'take'} up {percent(float(taken[diverged]))} of its axis."
    )
    return Crowding(column, bound, not objective.log and bool(values.min() > 0), note)


_WORST_CASE = (
    "Worst case: a front is made of a sample's worst points, to reach a value is to be at least "
    "that bad, and a higher quantile or hypervolume is worse."
)


def remarks(frame: Frame, behind: int) -> tuple[str, ...]:
    """On the worst case, constant objectives, and the points that lie `behind` the reference."""
    worst_case = frame.orientation.worst_case
    found = [_WORST_CASE] if worst_case else []
    found += [
        f"{name} is {value:g} on every front, so it takes no part in the trade-off."
        for name, value, live in zip(frame.names, frame.bounds[0], frame.live, strict=True)
        if not live
    ]
    if behind:
        cause = Side(worst_case).beating
        found.append(
            f"{count(behind, 'non-dominated point')} left out for not {cause} the reference."
        )
    return tuple(found)
