"""How the samples of a section lie around one of its surfaces."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..section import Section
from ..statistics.geometry import TIE
from ..surface import Surface


class Sides(NamedTuple):
    """(K,) shares of the samples. The rest tie with the surface, up to rounding."""

    short: Floats
    beyond: Floats


def sides(section: Section, surface: Surface) -> Sides:
    """The shares that fall short of `surface`, and that pass it, along each direction."""
    gaps, slack = section.lengths - surface.lengths, TIE * surface.lengths
    return Sides((gaps < -slack).mean(axis=0), (gaps > slack).mean(axis=0))


def deviating(section: Section, surface: Surface, share: float) -> tuple[Surface, Surface]:
    """The inner and outer edge of where the probability of deviation from `surface` is `share`
    or more; for 0, of where it is above 0.
    """
    inner = np.minimum(section.quantile(share).lengths, surface.lengths)
    return Surface(section._frame, section.directions, inner), section.attained(share) | surface
