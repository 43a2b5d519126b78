"""The stretches of a slice that say nothing of its two objectives, since a hidden one sets them.

There the length stays the same from one direction to the next, so the curve is an arc of a circle,
whatever the two objectives could do.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Mask
from ..front import RandomFront
from ..kernels.lengths import least_ratios, reciprocal
from ..section import Section
from ..surface import Surface

_SAME = 1e-12
_SHORTEST = 0.03
"""The share of a curve under which a stretch is not worth pointing out."""


class HeldBack(NamedTuple):
    """Where a hidden objective sets a curve of K directions."""

    steps: Mask
    """(K − 1,) whether it sets each step from a direction to the next."""
    middle: int
    """The direction halfway along the longest such stretch."""
    objective: int
    """The hidden objective that sets the curve there."""


def of_the_mean(front: RandomFront, section: Section, pair: Sequence[int]) -> HeldBack | None:
    """Where a hidden objective sets the front of most of the samples that reach anything."""
    if not _hidden(section.directions, pair).any():
        return None
    lengths = section.lengths
    steps = 2 * _level(lengths).sum(axis=0) > np.count_nonzero(lengths[:, 0])
    if (found := _longest(steps)) is None:
        return None
    steps, middle = found
    inverses, setting = reciprocal(section.directions[middle, None]), []
    for block in front._cloud.cache_blocks:
        own = least_ratios(block.columns, inverses)[0]
        best = own >= lengths[block.owners, middle] * (1 - 1e-9)
        setting.append((block.columns[:, best] * inverses.T).argmin(axis=0))
    votes = np.bincount(np.concatenate(setting), minlength=inverses.size)
    hidden = _hidden(section.directions, pair)
    return HeldBack(steps, middle, int(np.where(hidden, votes, -1).argmax()))


def of_a_commitment(committed: Surface, pair: Sequence[int]) -> HeldBack | None:
    """Where a hidden objective sets a committed front."""
    hidden, delivered = _hidden(committed.directions, pair), committed.delivered
    if delivered is None or not hidden.any():
        return None
    if (found := _longest(_level(committed.lengths))) is None:
        return None
    steps, middle = found
    reach = (
        committed._frame.inward(delivered[middle])[hidden] / committed.directions[middle, hidden]
    )
    return HeldBack(steps, middle, int(np.flatnonzero(hidden)[reach.argmin()]))


def _hidden(directions: Floats, pair: Sequence[int]) -> Mask:
    """(M,) the objectives outside the pair that have some priority, if the slice turns at all."""
    hidden: Mask = directions[0] > 0
    hidden[list(pair)] = False
    hidden &= (directions[0] != directions[-1]).any()
    return hidden


def _level(lengths: Floats) -> Mask:
    """(..., K − 1) whether each length is as good as equal to the next."""
    return np.asarray(abs(np.diff(lengths)) < _SAME * lengths[..., 1:])


def _longest(steps: Mask) -> tuple[Mask, int] | None:
    """The steps that are in stretches long enough to matter, and the middle of the longest."""
    starts, stops = np.flatnonzero(np.diff(steps, prepend=False, append=False)).reshape(-1, 2).T
    sizes, kept = stops - starts, steps.copy()
    short = sizes < max(2, _SHORTEST * len(steps))
    if short.all():
        return None
    for start, stop in zip(starts[short], stops[short], strict=True):
        kept[start:stop] = False
    return kept, int((starts + stops)[sizes.argmax()] // 2)
