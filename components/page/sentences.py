"""Phrases that several views use to read a picture aloud."""

from collections.abc import Iterable

from ..figures.axes import Axis
from ..figures.style import shortened
from .viewpoint import Viewpoint

_LETTERS = 220
"""The room for names. Beyond it, the sentence leaves the rest to the Profile."""
_NO_BREAK = "\N{NO-BREAK SPACE}"


def amounts(context: Viewpoint, point: list[float], *, sure: bool = False) -> str:
    """A point on the sliders' ray, as a limit on each objective that has some priority."""
    rows = zip(context.axes, point, context.ray.directions[0], strict=True)
    return listed(
        (axis, axis.amount(value, sure=sure))
        for axis, value, asked in rows
        if asked or axis.constant
    )


def listed(values: Iterable[tuple[Axis, str]]) -> str:
    """Amounts as limits, for as many as there is room, less any that a rule has fixed."""
    limits: list[str] = []
    room, left = _LETTERS, 0
    for axis, amount in values:
        if axis.pinned:
            continue
        name = shortened(axis.objective.name, 28)
        room -= len(name) + len(axis.objective.unit) + 6
        if room < 0 and limits:
            left += 1
            continue
        limits.append(name + f" {axis.sign} {amount}".replace(" ", _NO_BREAK))
    return ", ".join(limits) + (f", and {left} more" if left else "")


def collapsed(context: Viewpoint) -> str:
    """Why the slice is a single point, if it is."""
    if context.ray.directions[0, context.chosen()].any():
        return unvarying(context)
    wanted = "Give one of these two objectives some priority to see their trade-off."
    return unvarying(context) or wanted


def unvarying(context: Viewpoint) -> str:
    """Which of the chosen pair is constant, if one is."""
    for m in context.chosen():
        if context.axes[m].constant:
            return f"There is no trade-off, because {shortened(context.names[m], 40)} never varies."
    return ""
