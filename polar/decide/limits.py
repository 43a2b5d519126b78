"""How far objectives can go while the others keep their limits."""

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.checks import as_fraction
from ..front import RandomFront
from ..kernels.cloud import Cloud
from ..kernels.slices import turn, unit_directions
from ..section import Section
from ..statistics.distribution import rank
from .targets import as_target


def reach(front: RandomFront, limits: ArrayLike, share: float) -> Floats:
    """(M,) how far each objective goes in `share` of the samples, given the others' `limits`.

    For objective m, take the best value in each sample of `front` among its points that meet the
    limits on all the other objectives; the result is the ceil(share * N)-th best of those, or NaN
    if too few samples have any. NaN in `limits` leaves an objective free.

    >>> from polar import Samples
    >>> front = RandomFront(Samples([[[1, 4], [4, 1]], [[2, 2]]]))
    >>> reach(front, [3, 1], 0.5), reach(front, [3, 1], 1)
    (array([4., 2.]), array([nan,  4.]))
    """
    limits = as_target(front, limits, "The limits")
    place = rank(as_fraction(share, "The share"), len(front.samples))
    cloud, signs = front._attainment._cloud, front._frame.orientation.signs
    misses = cloud.columns < (limits * signs)[:, None]
    total = misses.sum(axis=0, dtype=np.uint8)
    best = np.full((len(signs), cloud.samples), -np.inf)
    for m, column in enumerate(cloud.columns):
        allowed = np.flatnonzero(total == misses[m])
        np.maximum.at(best[m], cloud.owners[allowed], column[allowed])
    reached = np.sort(best, axis=1)[:, -place]
    return np.where(reached > -np.inf, reached * signs, np.nan)


def held_slice(front: RandomFront, limits: Floats, pair: list[int], resolution: int) -> Section:
    """The trade-off of two objectives among the points that keep the limits on all the others.

    The others take no part in its directions, so its points mean nothing in their columns.
    """
    frame, signed = front._frame, front._attainment._cloud
    others = limits * frame.orientation.signs
    others[pair] = np.nan
    allowed = np.flatnonzero(~(signed.columns < others[:, None]).any(axis=0))
    columns = frame.inward(signed.columns[:, allowed].T * frame.orientation.signs).T
    shown = np.isin(np.arange(len(limits)), pair)
    columns[~(shown & frame.live)] = np.inf
    ahead = (columns > 0).all(axis=0)
    cloud = Cloud(
        np.ascontiguousarray(columns[:, ahead]), signed.owners[allowed[ahead]], signed.samples
    )
    direction = np.zeros(len(limits))
    if frame.live[pair].any():
        direction = unit_directions(shown[None].astype(float), frame, "The weights")[0]
    return Section(frame, *turn(cloud, frame, direction, pair, resolution))
