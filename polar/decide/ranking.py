"""The designs ranked by their expected loss along a target's direction."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import html_repr
from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.checks import InputError
from ..base.lazy import cached_property
from ..base.words import count, number, percent
from ..front import RandomFront
from ..kernels.frame import Frame
from .designs import Designs, designs_of
from .targets import as_target, meets, scaled_target

RANKINGS = ("chance", "squared", "shortfall")
_BLOCK = 16_384


class Merits(NamedTuple):
    """How each of D designs fares against one target, in the designs' own order."""

    loss: Floats
    length: Floats
    """The mean length along the target's direction, which settles ties."""
    hits: Indices
    """The number of samples in which the design meets the target."""
    met: Mask
    """(P,) whether each point meets it."""

    def order(self, score: str) -> Indices:
        """(D,) the designs, best first."""
        order = best_first(self.loss, self.length, self.hits)
        return order[np.argsort(-self.hits[order], kind="stable")] if score == "chance" else order


class Recommendation:
    """Every design, best first. `recommend` makes it.

    Attributes:
        loss: (D,) the mean score over a design's known outcomes; NaN if none is known.
        probability: (D,) the share of all samples in which this one design is known to meet the
            target. It is never above `RandomFront.probability`, which may change the design from
            sample to sample.
        missing: (D,) the number of samples in which the design's outcome is unknown.
    """

    def __init__(self, designs: Designs, merits: Merits, score: str, samples: int) -> None:
        self._designs = designs
        self._order = merits.order(score)
        self.loss: Floats = frozen(merits.loss[self._order])
        self.probability: Floats = frozen(merits.hits[self._order] / samples)
        self.missing: Indices = frozen(samples - designs.seen[self._order])

    def __repr__(self) -> str:
        return f"<Recommendation: {len(self.loss):,} ranked>"

    def _repr_html_(self) -> str:
        designs, total = self._designs, len(self.loss)
        noun = designs._records.point_noun
        columns = [
            html_repr.Column(noun, self._order, designs.name),
            html_repr.Column("loss", self.loss, number),
            html_repr.Column("chance", self.probability, percent),
            *(html_repr.Column(name, each, _written) for name, each in self.inputs.items()),
        ]
        once = f"Each {noun} was seen once, so its chance is not known." if designs.once else ""
        title = f"Recommendation: {count(total, noun)}, in order"
        return html_repr.table(title, columns, [once], rows=html_repr.first(total))

    @cached_property
    def designs(self) -> NDArray[Any]:
        """(D,) the designs' labels. If the data has none, (n, p) for `samples.sets[n][p]`."""
        return frozen(self._designs.labels[self._order])

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        """(D,) each input's values, unless they change from sample to sample."""
        return {name: frozen(each[self._order]) for name, each in self._designs.inputs.items()}


def recommend(front: RandomFront, target: ArrayLike, *, score: str = "squared") -> Recommendation:
    """Rank the designs for a `target`, (M,), in which NaN leaves an objective free.

    With s a design's length along the target's direction and t the target's own, the loss is the
    mean over the samples of (t − s)², or of max(t − s, 0)² if `score` is "shortfall". Ties go to
    the greater mean s. An infeasible outcome has s = 0, and a missing one is left out. The
    score "chance" ranks by the chance of meeting the target, and then as "shortfall" does.

    >>> from polar import Samples
    >>> sets = [[[1, 1], [3, 3], [4, 4]], [[6, 6], [3, 3], [4, 4]]]
    >>> front = RandomFront(Samples(sets, designs=["bold", "steady", "poor"]), reference=[7, 7])
    >>> ranking = recommend(front, [3, 3])
    >>> ranking.designs.tolist(), ranking.probability
    (['steady', 'poor', 'bold'], array([1. , 0. , 0.5]))
    """
    found = merits(front, as_target(front, target, "The target"), score)
    return Recommendation(designs_of(front.samples), found, score, len(front.samples))


def merits(front: RandomFront, target: Floats, score: str) -> Merits:
    """Score every outcome of every design, dominated or not."""
    if score not in RANKINGS:
        raise InputError(f'No score "{score}". The scores are: {", ".join(RANKINGS)}.')
    frame, values, designs = front._frame, front.samples._values, designs_of(front.samples)
    aim = scaled_target(frame, target)
    # A target that asks nothing has no direction. Nothing is lost, and equal weights settle ties.
    distance = float(np.hypot.reduce(aim)) if frame.live.any() else 1.0
    aim = aim if aim.any() else frame.live.astype(float)
    shares, met = np.empty(len(values)), np.empty(len(values), dtype=bool)
    for start in range(0, len(values), _BLOCK):
        part = slice(start, start + _BLOCK)
        block = np.asfortranarray(values[part])
        shares[part], met[part] = _shares(frame, block, aim), meets(frame, block, target)

    def totals(weights: Floats) -> Floats:
        return np.bincount(designs.owners, weights, len(designs)).astype(float, copy=False)

    with np.errstate(over="ignore", invalid="ignore"):
        length = totals(shares) / designs.seen
        gaps = np.subtract(1, shares, out=shares)
        if score != "squared":
            np.maximum(gaps, 0, out=gaps)
        unusable = designs.seen - designs.sizes
        loss = (totals(np.square(gaps, out=gaps)) + unusable) / designs.seen * distance * distance
    return Merits(loss, length, np.bincount(designs.owners[met], minlength=len(designs)), met)


def best_first(loss: Floats, length: Floats, hits: Indices) -> Indices:
    """By least loss, then greatest length. Designs of which nothing is known are last.

    Hits settle what is left, because lengths are blind to an objective that is constant.
    """
    return np.lexsort((-hits, -length, loss))


def _written(value: float | str) -> str:
    return value if isinstance(value, str) else number(value)


def _shares(frame: Frame, points: Floats, aim: Floats) -> Floats:
    """(P,) each point's length over the target's, which is exactly 1 for a tie."""
    scaled, shares = frame.inward(points), np.full(len(points), np.inf if aim.any() else 1.0)
    behind = np.zeros(len(points), dtype=bool)
    for m in np.flatnonzero(frame.live):
        column = scaled[:, m]
        if aim[m]:
            np.minimum(shares, np.divide(column, aim[m], out=column), out=shares)
        else:
            behind |= column <= 0
    shares[behind] = 0
    np.maximum(shares, 0, out=shares)
    return shares
