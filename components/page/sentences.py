"""The sentence that reads Explore's picture aloud."""

import numpy as np

from polar import internal
from polar.base.words import percent

from ..figures.fronts import Fronts
from ..figures.style import shortened
from .viewpoint import Viewpoint

_LETTERS = 190
"""The room for names. Beyond it, the sentence leaves the rest to the Profile."""
_NO_BREAK = "\N{NO-BREAK SPACE}"


def summary(context: Viewpoint, ray: Fronts) -> str:
    """What can be counted on in the sliders' direction, or why nothing can."""
    sample, samples, point = context.sample_noun, context.sample_nouns, context.point_noun
    if not len(internal.points(context.front.samples)):
        return f"No {sample} has a feasible {point}, so there is no front to draw."
    if np.isnan(ray.sure).any():
        beats = context.side.beats
        reaching = float((context.ray.lengths > 0).mean())
        if not reaching:
            return f"No {point} {beats} the reference. Change it under “Reference and scales”."
        return (
            f"Nothing is reached in {percent(ray.share)} of {samples}: only "
            f"{percent(reaching)} of them have a {point} that {beats} the reference."
        )
    where = f"this one {sample}" if ray.alone else f"{percent(ray.share)} of {samples}"
    where += f" of {shortened(context.group, 40)}" if context.group else ""
    reaches = context.side.reaches
    limits = amounts(context, ray.sure[0].tolist(), sure=True)
    return f"In {where}, some {point} {reaches} all of: {limits}."


def amounts(context: Viewpoint, point: list[float], *, sure: bool = False) -> str:
    """A point on the sliders' ray, as a limit on each objective that has some priority."""
    limits: list[str] = []
    room, left = _LETTERS, 0
    for axis, value, asked in zip(context.axes, point, context.ray.directions[0], strict=True):
        if not asked and not axis.constant:
            continue
        name = shortened(axis.objective.name, 28)
        room -= len(name) + len(axis.objective.unit) + 6
        if room < 0 and limits:
            left += 1
            continue
        limit = f" {axis.sign} {axis.amount(value, sure=sure)}"
        limits.append(name + limit.replace(" ", _NO_BREAK))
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
