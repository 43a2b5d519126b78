"""The sentences that say what a frame does to the results."""

from .frame import Frame
from .words import count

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
        cause = "being worse than" if worst_case else "beating"
        found.append(
            f"{count(behind, 'non-dominated point')} left out for not {cause} the reference."
        )
    return tuple(found)
