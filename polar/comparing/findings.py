"""What a test of two groups finds in one frame, before any doubt is raised."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..front import RandomFront
from . import permutation
from .matching import Layout, Match
from .permutation import Outcome

_SLIGHT = 0.01


class Settings(NamedTuple):
    level: float
    draws: int
    seed: int


class Found(NamedTuple):
    """Along K directions. A side is 1 for the first of the pair, and -1 for the second."""

    pair: tuple[str, str]
    outcome: Outcome
    directions: Floats
    chance: Floats
    better: Indices
    slight: Mask
    overall: float
    """The chance that a sample of the first is the better on average over the directions."""
    whole: int
    """Like `better`, for all directions together."""
    p_values: dict[int, float]
    """Of the clearest lead of each side."""
    level: float
    front: RandomFront
    reached: bool
    """Whether any of the samples compared beats the reference."""
    block: int
    """How many consecutive samples counted as one."""
    needed: int
    """How many should have."""

    @property
    def praised(self) -> set[int]:
        """The sides that are clearly better somewhere."""
        return {self.whole, *self.better.tolist()} - {0}


def find(layout: Layout, pair: tuple[str, str], settings: Settings, directions: Floats) -> Found:
    front, level = layout.front, settings.level
    match, section = layout.match(*pair), front.along(directions)
    lengths = [section.lengths[rows] for rows in match[:2]]
    # The same relabellings whichever is named first, so that the p-value is the same too.
    labels = [*layout.members]
    turn = 1 if labels.index(pair[0]) < labels.index(pair[1]) else -1
    turned = layout.match(*pair[::turn])
    needed = layout.memory(turned)
    units = layout.units(turned, section.lengths, needed)
    outcome = permutation.permute(
        units.first,
        units.second,
        paired=units.paired,
        strata=units.strata,
        draws=settings.draws,
        seed=settings.seed,
    )
    chance = beating(layout, match, *lengths)
    overall = beating(layout, match, *(each.mean(axis=1, keepdims=True) for each in lengths)).item()
    shifts = np.append(outcome.shifts, outcome.overall)
    ahead = (-turn if front.worst_case else turn) * np.sign(shifts).astype(np.intp)
    # A group that loses most meetings is not called better for a few far-out samples.
    ahead *= ahead * (np.append(chance, overall) - 0.5) > 0
    adjusted = np.append(outcome.adjusted, outcome.overall_adjusted)
    clear = ahead * (adjusted <= level)
    gaps = abs(lengths[0].mean(axis=0) - lengths[1].mean(axis=0))
    return Found(
        pair,
        outcome,
        section.directions,
        chance,
        better=clear[:-1],
        slight=gaps < _SLIGHT * gaps.max(),
        overall=overall,
        whole=int(clear[-1]),
        p_values={side: float(adjusted[ahead == side].min(initial=1)) for side in (1, -1)},
        level=level,
        front=front,
        reached=any(each.any() for each in lengths),
        block=units.block,
        needed=needed,
    )


def beating(layout: Layout, match: Match, first: Floats, second: Floats) -> Floats:
    """(K,) the chance that a sample with the lengths `first` is the better. A tie is half."""
    longer = layout.longer(match, first, second)
    return 1 - longer if layout.front.worst_case else longer


def confirmed(found: Found, harsh: Found, side: int) -> Found:
    """`found`, with only those leads of one `side` that `harsh` has too."""
    better = np.where((found.better == side) & (harsh.better != side), 0, found.better)
    whole = 0 if found.whole == side != harsh.whole else found.whole
    kept = found._replace(better=better, whole=whole)
    own = max(found.p_values[side], harsh.p_values[side]) if side in kept.praised else 1.0
    if not kept.praised and harsh.p_values[side] > found.level:
        own = harsh.p_values[side]
    p_value = min(own, found.p_values[-side])
    return kept._replace(outcome=found.outcome._replace(p_value=p_value))
