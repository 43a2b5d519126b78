"""Points in polar form, which side of a front they lie on, and whether lengths are a front."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Indices, Mask
from ..base.checks import InputError, as_rows
from ..kernels.frame import Frame
from .source import Source, batches

TIE = 1e-9
"""Lengths that differ by a smaller share than this are equal but for rounding."""


class Coordinates(NamedTuple):
    """Points in polar form, in the frame."""

    directions: Floats
    """(T, M) unit vectors."""
    lengths: Floats
    """(T,) distances from the reference."""


class Probes(NamedTuple):
    """Points made ready to compare with the lengths of fronts along their own directions."""

    directions: Floats
    lengths: Floats
    slack: Floats
    """(T,) how far from its length a front may pass and still hold the point."""
    beyond: Mask
    """(T,) better than a constant objective, and so than every front."""

    def part(self, rows: slice) -> "Probes":
        return Probes(
            self.directions[rows], self.lengths[rows], self.slack[rows], self.beyond[rows]
        )

    def sides(self, lengths: Floats) -> Indices:
        """-1 below, 0 on and 1 above fronts with these (..., T) lengths."""
        gaps = self.lengths - lengths
        return np.where(self.beyond, 1, np.sign(gaps) * (abs(gaps) > self.slack)).astype(np.intp)


def probes(frame: Frame, points: ArrayLike, what: str) -> Probes:
    """(T, M) points in the user's units. NaN, or a value behind the reference, has z = 0."""
    rows = as_rows(points, frame.names, what)
    scaled = np.fmax(frame.inward(rows), 0)
    for row, column in np.argwhere(np.isinf(scaled))[:1]:
        raise InputError(
            f'{what}: "{frame.names[column]}" is {rows[row, column]:g} in row {row + 1}, which is '
            "infinitely far from the reference. Give a finite number, above 0 on a log scale."
        )
    lengths = np.hypot.reduce(scaled, axis=1)
    # The reference itself lies along every direction; any one will do.
    directions = np.where(lengths[:, None] > 0, scaled, frame.live)
    norms = np.hypot.reduce(directions, axis=1)[:, None]
    directions /= np.where(norms > 0, norms, 1)
    if not frame.live.any():
        lengths += 1
    # Values far from 0 that differ little are coarser, as floats, than a tie is wide.
    grain = 4 * np.spacing(abs(frame.origin) + frame.orientation.logs)
    spread = np.where(scaled > 0, scaled * frame.width, np.inf)
    slack = lengths * (TIE + np.fmin(grain / spread, 1e-3).max(axis=1, where=scaled > 0, initial=0))
    signs = frame.orientation.signs
    beyond = (~frame.live & (rows * signs > frame.bounds[0] * signs)).any(axis=1)
    return Probes(directions, lengths, slack, np.asarray(beyond))


def between(points: Probes, samples: Source, other: Source) -> Iterator[Mask]:
    """(N, T) whether a sample's front and the `other` lie on opposite sides of each point.

    It comes for a batch of points at a time.
    """
    for part in batches(len(points.lengths), samples.rows):
        some = points.part(part)
        yield some.sides(samples(some.directions)) * some.sides(other(some.directions)) < 0


def dominated(directions: Floats, lengths: Floats) -> Mask:
    """(K,) the points that another beats by more than a tie, in every objective that has weight.

    They are those that lie strictly below the front of all the points.
    """
    import moocore

    points = lengths[:, None] * directions
    best = moocore.is_nondominated(points, maximise=True)
    beaten = np.zeros(len(points), dtype=bool)
    if not best.all() and points.any():
        reach = Source.through(points[best])(directions[~best])
        beaten[~best] = reach > np.maximum(lengths[~best] * (1 + TIE), 1e-100)
    return beaten


def check_same_frame(first: Frame, second: Frame) -> None:
    """Lengths mean nothing outside their frame, so fronts that meet must share one."""
    if first.orientation != second.orientation or not all(
        np.array_equal(ours, theirs, equal_nan=True)
        for ours, theirs in ((first.origin, second.origin), (first.width, second.width))
    ):
        raise InputError(
            "The two fronts are in different frames. "
            "Give both the same objectives, bounds, reference and worst_case."
        )
