"""A target: a limit on each objective, in the user's units, or NaN where it is free."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Mask
from ..base.checks import InputError, as_row
from ..front import RandomFront
from ..kernels.frame import Frame


def as_target(front: RandomFront, target: ArrayLike, what: str) -> Floats:
    """`target` as an (M,) array, for a `front` that is checked too."""
    if not isinstance(front, RandomFront):
        raise InputError(
            f"The front must be a RandomFront, not a {type(front).__name__}. "
            "Make one with polar.RandomFront(samples)."
        )
    return as_row(target, front.samples.names, what)


def scaled_target(frame: Frame, target: Floats) -> Floats:
    """(M,) the target in the frame, with 0 for what is free, constant or behind the reference."""
    with np.errstate(over="ignore", invalid="ignore"):
        scaled: Floats = np.fmax(frame.inward(target), 0)
    for m in np.flatnonzero(scaled > 1e100)[:1]:
        scale = " and above 0, as its scale is logarithmic" if frame.objectives[m].log else ""
        raise InputError(
            f'The target for "{frame.names[m]}" is {target[m]:g}, which is too far from the data '
            f"to measure. Give a number nearer to its values{scale}."
        )
    return scaled


def meets(frame: Frame, points: Floats, target: Floats) -> Mask:
    """(P,) whether each of the (P, M) points keeps every limit. Ties count."""
    met, signs = np.ones(len(points), dtype=bool), frame.orientation.signs
    for m in np.flatnonzero(~np.isnan(target)):
        met &= points[:, m] >= target[m] if signs[m] > 0 else points[:, m] <= target[m]
    return met


def eased(frame: Frame, target: Floats) -> Floats:
    """The limits cut to about four figures, towards the lenient side, so that no chance falls."""
    spans, rounded = np.ptp(frame.bounds, axis=0), target.copy()
    for m in np.flatnonzero(np.isfinite(target) & (target != 0)):
        size = math.floor(math.log10(abs(target[m])))
        last = size - 3
        if spans[m] > 0:
            last = max(min(last, math.floor(math.log10(spans[m])) - 2), size - 16)
        rounding = ROUND_FLOOR if frame.orientation.signs[m] > 0 else ROUND_CEILING
        rounded[m] = Decimal(repr(float(target[m]))).quantize(Decimal(1).scaleb(last), rounding)
    return rounded
