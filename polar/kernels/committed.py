"""The kernel for one fixed design: the greatest, over designs, of a design's k-th largest length.

The vector of a design's k-th best value in each objective is at least that long in every direction.
So a length is worked out exactly only for the designs whose bound can still win.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices
from ..base.lazy import cached_property
from ..base.progress import checkpoint
from .by_design import ByDesign
from .frame import Frame
from .lengths import least_ratios, reciprocal

_BOUNDS = 1 << 20
"""The most bounds that are held at once, for a batch of directions."""
_TABLE = 1 << 20
_KEPT = 4
"""For how many values of k the bounds are kept."""
_NOTHING = -1.0
"""The coordinates of an outcome that attains nothing. Unlike 0, it can be times infinity."""


class Outcomes:
    """The usable outcomes of the designs with these `labels`, in a `total` of N samples."""

    def __init__(
        self, frame: Frame, by_design: ByDesign, labels: NDArray[np.object_], total: int
    ) -> None:
        self.frame, self.labels, self.total = frame, labels, total
        self._by_design, self._live = by_design, np.flatnonzero(frame.live).tolist()
        self._bounds: dict[int, tuple[Indices, Floats]] = {}

    def commit(self, needed: int, directions: Floats) -> "Commitment":
        """Along each of (K, M) `directions`, the design that goes furthest in `needed` samples."""
        designs, corners = self._bounded(needed)
        lengths, chosen = np.zeros(len(directions)), np.full(len(directions), -1)
        step = max(1, _BOUNDS // max(len(designs), 1))
        for start in range(0, len(directions) if len(designs) else 0, step):
            checkpoint()
            part = slice(start, start + step)
            inverses = reciprocal(directions[part])
            lengths[part], chosen[part] = self._best(needed, designs, corners, inverses)
        return Commitment(self, needed, directions, lengths, chosen)

    def leaders(self, needed: int, direction: Floats, most: int) -> Indices:
        """The `most` designs that go furthest along one direction; best first, unless fewer do."""
        designs, corners = self._bounded(needed)
        if len(designs) < most:
            return designs
        inverses = reciprocal(direction[None])
        bounds = least_ratios(corners, inverses)[0]
        designs = designs[np.argsort(-bounds, kind="stable")[: 4 * most]]
        exact = self._exact(needed, designs, inverses, np.zeros_like(designs))[0]
        return designs[np.argsort(-exact, kind="stable")[:most]]

    def along(self, designs: Indices, direction: Floats) -> Floats:
        """(D, W) the lengths of these designs' outcomes along one direction, as in `points`."""
        columns, rows = self._of(designs)
        return self.lengths(columns, reciprocal(direction[None]), rows)

    def scores(self, designs: Indices) -> Floats:
        """(M, D, W) their values, as in `points`, with the signs that make higher further."""
        scores, rows = self._scores(designs)
        return scores.take(rows, axis=1)

    def points(self, designs: Indices) -> Indices:
        """(D, W) where each design's outcomes are among the values, in order; then -1."""
        return self._by_design.points(designs)

    def values(self, points: Indices) -> Floats:
        """(..., M) the values at these `points`. Those at -1 mean nothing."""
        return self._by_design.values.take(points, axis=0)

    def columns(self, points: Indices) -> Floats:
        """(M, D, W) the outcomes at (D, W) `points`, in the frame."""
        columns = np.moveaxis(self.values(points), -1, 0).copy()
        frame, lost = self.frame, points < 0
        # What is constant on the fronts can be worse behind them, and then falls short of them all.
        for m in np.flatnonzero(~frame.live):
            lost |= frame.orientation.signs[m] * (columns[m] - frame.bounds[0, m]) < 0
        columns = np.moveaxis(frame.inward(np.moveaxis(columns, 0, -1)), -1, 0)
        # A constant objective must never be the least ratio, whatever the direction.
        columns[~self.frame.live] = np.inf
        np.copyto(columns, _NOTHING, where=lost | (columns <= 0).any(axis=0))
        return columns

    def _of(self, designs: Indices) -> tuple[Floats, Indices]:
        """`columns` that hold these designs, which may repeat, and the row of each."""
        if self._table is not None:
            return self._table, designs
        some, rows = np.unique(designs, return_inverse=True)
        return np.ascontiguousarray(self.columns(self.points(some))), rows

    def _scores(self, designs: Indices) -> tuple[Floats, Indices]:
        """Likewise, in the user's units, but with the signs that make higher further."""
        if self._table is not None:
            return self._score_table, designs
        some, rows = np.unique(designs, return_inverse=True)
        return self._signed(some), rows

    def _signed(self, designs: Indices) -> Floats:
        scores = self.values(self.points(designs)) * self.frame.orientation.signs
        return np.ascontiguousarray(np.moveaxis(scores, -1, 0))

    @cached_property
    def _table(self) -> Floats | None:
        """The `columns` of every design, if they are few enough to keep for all directions."""
        if len(self.labels) * self._by_design.widest * len(self.frame.names) > _TABLE:
            return None
        return np.ascontiguousarray(self.columns(self.points(np.arange(len(self.labels)))))

    @cached_property
    def _score_table(self) -> Floats:
        return self._signed(np.arange(len(self.labels)))

    def lengths(self, columns: Floats, inverses: Floats, rows: Indices) -> Floats:
        """(T, W) the lengths of these `rows` of `columns`, each with its reciprocals, (T, M)."""
        live = self._live
        if not live:  # The front is one point, which an outcome either is or is not.
            return np.where(columns[0, rows] > 0, 1.0, 0)
        with np.errstate(over="ignore"):
            least: Floats = columns[live[0]].take(rows, axis=0)
            least *= inverses[:, live[0], None]
            for m in live[1:]:
                ratios = columns[m].take(rows, axis=0)
                ratios *= inverses[:, m, None]
                np.minimum(least, ratios, out=least)
        return np.maximum(least, 0, out=least)

    def _best(
        self, needed: int, designs: Indices, corners: Floats, inverses: Floats
    ) -> tuple[Floats, Indices]:
        bounds, every = least_ratios(corners, inverses), np.arange(len(inverses))
        first = bounds.argmax(axis=1)
        floor, mean = self._exact(needed, designs[first], inverses, every)
        bounds[every, first] = -1
        rays, rivals = np.divmod(np.flatnonzero(bounds >= floor[:, None]), len(designs))
        lengths, means = self._exact(needed, designs[rivals], inverses, rays)
        close = (lengths >= floor[rays]) & (lengths > 0)
        rays, chosen = np.append(every, rays[close]), designs[np.append(first, rivals[close])]
        lengths, means = np.append(floor, lengths[close]), np.append(mean, means[close])
        order = np.lexsort((self._standing[chosen], -means, -lengths, rays))
        best = order[np.searchsorted(rays[order], every)]
        return lengths[best], np.where(lengths[best] > 0, chosen[best], -1)

    def _exact(
        self, needed: int, designs: Indices, inverses: Floats, rays: Indices
    ) -> tuple[Floats, Floats]:
        """(T,) the k-th largest and the mean length of each design, along its own of the `rays`."""
        found, means = np.empty((2, len(designs)))
        order = np.argsort(designs, kind="stable")
        for part in self._by_design.batches(len(order)):
            pairs = order[part]
            columns, rows = self._of(designs[pairs])
            lengths = self.lengths(columns, inverses[rays[pairs]], rows)
            lengths.sort(axis=1)
            found[pairs], means[pairs] = lengths[:, -needed], lengths.sum(axis=1) / self.total
        return found, means

    def _bounded(self, needed: int) -> tuple[Indices, Floats]:
        """The designs that reach anything that often, and their k-th best values, (M, D)."""
        if (known := self._bounds.get(needed)) is not None:
            return known
        frame = self.frame
        designs = np.flatnonzero(self._by_design.sizes >= needed)
        ranked = self._by_design.at_rank(frame.orientation.signs, needed)[:, designs]
        best, worst = np.where(frame.live, frame.inward(ranked), np.inf)
        hopeful = (best > 0).all(axis=1)
        designs, corners = designs[hopeful], best[hopeful].T
        # An outcome behind the reference counts in no objective, so these ranks must be redone.
        below = (frame.orientation.signs * (ranked[1] - frame.bounds[0]) < 0) & ~frame.live
        partly = np.flatnonzero(((worst <= 0) | below)[hopeful].any(axis=1))
        for part in self._by_design.batches(len(partly)):
            columns = np.ascontiguousarray(self.columns(self.points(designs[partly[part]])))
            corners[:, partly[part]] = np.partition(columns, -needed, axis=2)[..., -needed]
        ahead = corners[0] > 0
        known = designs[ahead], np.ascontiguousarray(corners[:, ahead])
        self._bounds = dict([*self._bounds.items(), (needed, known)][-_KEPT:])
        return known

    @cached_property
    def _standing(self) -> Indices:
        """(D,) each design's place by its values alone, so that a beaten one never wins a tie."""
        sums = -self.frame.orientation.signs[:, None] * self._by_design.sums
        return np.argsort(np.lexsort((*sums[::-1], -self._by_design.sizes)))


@dataclass(frozen=True, eq=False)
class Commitment:
    """A design for each of K directions, and how far it goes in `needed` samples."""

    outcomes: Outcomes
    needed: int
    directions: Floats
    lengths: Floats
    chosen: Indices
    """(K,) positions in the labels; -1 where nothing is reached."""

    def part(self, span: slice) -> "Commitment":
        """Some of its directions."""
        own = self.directions[span], self.lengths[span], self.chosen[span]
        part = Commitment(self.outcomes, self.needed, *own)
        vars(part)["delivered"] = self.delivered[span]
        return part

    @cached_property
    def delivered(self) -> Floats:
        """(K, M) each design's worst values, among the samples in which it goes that far."""
        outcomes, signs = self.outcomes, self.outcomes.frame.orientation.signs
        delivered = np.full(self.directions.shape, np.nan)
        reached = np.flatnonzero(self.chosen >= 0)
        for part in outcomes._by_design.batches(len(reached)):
            rays = reached[part]
            columns, rows = outcomes._of(self.chosen[rays])
            lengths = outcomes.lengths(columns, reciprocal(self.directions[rays]), rows)
            uncounted = np.where(lengths >= self.lengths[rays, None], -np.inf, np.inf)
            scores, rows = outcomes._scores(self.chosen[rays])
            for m, column in enumerate(scores):
                own = column[rows]
                delivered[rays, m] = np.fmax(own, uncounted, out=own).min(axis=1)
        return np.asarray(delivered * signs + 0.0)
