"""How each design fares against a target, and the order that this puts them in."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, Mask
from ..base.checks import InputError
from ..front import RandomFront
from ..kernels.frame import Frame
from ..kernels.lengths import least_ratios, reciprocal
from ..kernels.slices import unit_directions
from ..statistics.rays import uniform
from ..statistics.sampling import Effort, Sampler
from ..statistics.scoring import Score, finite
from .chance import wilson
from .designs import Designs, designs_of
from .targets import meets, scaled_target

RANKINGS = ("chance", "squared", "shortfall")
_BLOCK = 16_384

Keys = list[NDArray[np.float64] | NDArray[np.intp]]
"""(D,) arrays, of which the first decides first. Less is better, and NaN is last."""


@dataclass(frozen=True, eq=False)
class Merits:
    """How each of D designs fares against one target, in the designs' own order."""

    designs: Designs
    score: str | Score
    loss: Floats
    length: Floats
    """The mean length along the target's direction."""
    liking: Floats | None
    """The mean length along the priorities, if there are any."""
    hits: Indices
    """The number of samples in which the design meets the target."""
    met: Mask
    """(P,) whether each point meets it."""
    standing: Indices
    """The place by the values alone, so that a beaten design never wins a tie."""

    @property
    def sureness(self) -> Floats:
        """What "likelier" means. One lucky try must not beat nine successes in ten."""
        return sureness(self.designs, self.hits)

    def keys(self) -> Keys:
        liking: Keys = [] if self.liking is None else [-self.liking]
        last: Keys = [-self.length, -self.hits, self.standing]
        if self.score != "chance":
            return [self.loss, *([-self.sureness, *liking] if liking else []), *last]
        # Of designs that never meet the target, the nearest is the likeliest to.
        nearness = np.where(self.hits > 0, 0, self.loss)
        return [-self.sureness, nearness, *liking, self.loss, *last]


def sureness(designs: Designs, hits: Indices) -> Floats:
    """The hits; or where designs were repeated unequally often, the low end of the interval."""
    if not designs.repeated:
        return hits.astype(float)
    pairs, which = np.unique([hits, designs.trials], axis=1, return_inverse=True)
    return np.array([wilson(*each)[0] for each in pairs.T.tolist()])[which.ravel()]


def in_order(keys: Keys, allowed: Mask | None = None) -> Indices:
    """The `allowed` designs, best first."""
    order = np.lexsort(keys[::-1])
    return order if allowed is None else order[allowed[order]]


def leader(keys: Keys, allowed: Mask) -> int | None:
    """The head of `in_order` without the sort, which a drag cannot wait for."""
    left = np.flatnonzero(allowed)
    for key in keys:
        values = key[left]
        if not np.isnan(values).all():
            left = left[values == np.nanmin(values)]
    return int(left[0]) if len(left) else None


def merits(
    front: RandomFront,
    target: Floats,
    score: str | Score,
    weights: Floats | None = None,
    rays: int | None = None,
) -> Merits:
    """Score every outcome of every design, dominated or not."""
    if not callable(score) and score not in RANKINGS:
        raise InputError(f'No score "{score}". The scores are: {", ".join(RANKINGS)}.')
    frame, values, designs = _frame_for(front), front.samples._values, designs_of(front.samples)
    aim = scaled_target(frame, target)
    # A target that asks nothing has no direction. Nothing is lost, and equal weights settle ties.
    distance = float(np.hypot.reduce(aim)) if frame.live.any() else 1.0
    aims = [aim if aim.any() else frame.live.astype(float)]
    if weights is not None:
        aims += list(unit_directions(weights[None], frame, "The weights"))
    shares, met = np.empty((len(aims), len(values))), np.empty(len(values), dtype=bool)
    for start in range(0, len(values), _BLOCK):
        part = slice(start, start + _BLOCK)
        block = np.asfortranarray(values[part])
        scaled, met[part] = frame.inward(block), meets(frame, block, target)
        for row, each in zip(shares, aims, strict=True):
            row[part] = _shares(frame, scaled, each)
    with np.errstate(over="ignore", invalid="ignore"):
        length, *liking = (designs.totals(each) / designs.seen for each in shares)
        if rays is None or not aim.any():
            loss = _loss(designs, score, shares[0], distance)
        else:
            loss = _frontier_loss(designs, score, frame, values, aim, Effort(rays))
    hits = np.bincount(designs.owners[met], minlength=len(designs))
    standing = designs.standing(front.worst_case)
    return Merits(designs, score, loss, length, next(iter(liking), None), hits, met, standing)


def _frame_for(front: RandomFront) -> Frame:
    """The front's frame, in which an objective that varies only off the front has a width too.

    Where one point beats all the rest, the front's own frame cannot tell the rest apart.
    """
    frame, values = front._frame, front.samples._values
    if frame.live.all() or not len(values):
        return frame
    extent = np.array(frame.bounds)
    for m in np.flatnonzero(~frame.live):
        extent[:, m] = values[:, m].min(), values[:, m].max()
    wide = Frame.around(frame.orientation, extent)
    origin = np.where(frame.live, frame.origin, wide.origin)
    reference = np.where(frame.live, frame.reference, wide.reference)
    return Frame(frame.orientation, wide.bounds, reference, origin, wide.width)


def _loss(designs: Designs, score: str | Score, shares: Floats, distance: float) -> Floats:
    """(D,) the mean score of lengths that are (P,) `shares` of the target's `distance`."""
    if callable(score):
        lengths = np.append(shares * distance, 0)
        scores = finite(score, "The score", lengths, np.full_like(lengths, distance))
        total = designs.totals(scores[:-1]) + (designs.seen - designs.sizes) * scores[-1]
        return np.asarray(total / designs.seen)
    gaps = 1 - shares
    if score != "squared":
        np.maximum(gaps, 0, out=gaps)
    # All that reach nothing are counted alike, or rounding could put an infeasible one ahead.
    nothing = np.flatnonzero(shares == 0)
    gaps[nothing] = 0
    lost = designs.seen - designs.sizes + np.bincount(designs.owners[nothing], None, len(designs))
    total = designs.totals(np.square(gaps, out=gaps)) + lost
    return np.asarray(total / designs.seen * distance * distance)


def _frontier_loss(
    designs: Designs, score: str | Score, frame: Frame, values: Floats, aim: Floats, effort: Effort
) -> Floats:
    """(D,) the mean of `_loss` over uniform directions, in the objectives that are limited."""
    scaled, asked = frame.inward(values), aim > 0
    ahead = (scaled[:, frame.live] > 0).all(axis=1)
    columns = np.ascontiguousarray(np.where(ahead, scaled[:, asked].T, 0))
    loss = partial(_loss, designs, score)

    def integrand(cube: Floats) -> Floats:
        inverses = reciprocal(uniform(cube))
        distances = (inverses * aim[asked]).min(axis=1)
        shares = least_ratios(columns, inverses / distances[:, None])
        return np.column_stack(list(map(loss, shares, distances.tolist())))

    sampler = Sampler(len(columns), effort)
    return np.asarray(sampler.means(integrand, cost=columns.size, rows=len(values)).mean(axis=0))


def _shares(frame: Frame, scaled: Floats, aim: Floats) -> Floats:
    """(P,) each point's length over that of `aim`, which is exactly 1 for a tie."""
    shares = np.full(len(scaled), np.inf if aim.any() else 1.0)
    behind = np.zeros(len(scaled), dtype=bool)
    for m in np.flatnonzero(frame.live):
        if aim[m]:
            np.minimum(shares, scaled[:, m] / aim[m], out=shares)
        else:
            behind |= scaled[:, m] <= 0
    shares[behind] = 0
    np.maximum(shares, 0, out=shares)
    return shares
