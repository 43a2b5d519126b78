"""Probabilities over the plane of a two-objective slice, for any number of objectives.

A cell (a, b) of the plane stands for the point of the slice's cone that has those two
coordinates: each hidden one is hypot(a, b) times its share of the direction. A point of a sample
attains the cell when it has at least a and b, and its hidden coordinates set a cap of at least
hypot(a, b). So in each column of cells it covers up to the lesser of its own b and the circle
of its cap. Both are running maxima, as in `sweep`, and the counts are exact.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Indices, frozen
from ..base.checks import InputError, as_count, as_row, as_rows, positions
from ..base.lazy import cached_property
from ..front import RandomFront
from ..kernels.cloud import Cloud
from ..kernels.frame import Frame
from ..kernels.lengths import reciprocal
from ..kernels.slices import unit_directions
from ..kernels.sweep import interval_maxima, prune
from ..statistics.geometry import check_same_frame
from ..statistics.probability import staircases, tally
from ..surface import Surface

_OVERSHOOT = 0.05
_CELLS = 32_768


@dataclass(frozen=True, eq=False)
class SliceMap:
    """X × Y cells, the first of the `pair` along X. Both axes run away from the reference."""

    frame: Frame
    pair: list[int]
    tilt: Floats
    """(M,) each hidden coordinate at distance 1 in the plane, and 0 for the pair."""
    axes: tuple[Floats, Floats]
    """The centres of the cells, in the frame."""
    probability: Floats
    """(X, Y) the share of samples that attain each cell's `points`."""

    @property
    def xs(self) -> Floats:
        """(X,) the first objective's values, in the user's units."""
        return self._values(0)

    @property
    def ys(self) -> Floats:
        """(Y,) the second objective's values, in the user's units."""
        return self._values(1)

    @cached_property
    def points(self) -> Floats:
        """(X, Y, M) every objective's value at each cell, in the user's units."""
        scaled = self._radii[..., None] * self.tilt
        scaled[..., self.pair[0]], scaled[..., self.pair[1]] = self.axes[0][:, None], self.axes[1]
        return frozen(self.frame.outward(scaled))

    def deviation(self, surface: Surface) -> Floats:
        """(X, Y) the share of samples whose front lies on the other side of a cell from `surface`.

        The surface must be on this slice. Its length is interpolated between its directions.
        """
        check_same_frame(self.frame, surface._frame)
        across, up = surface.directions[:, self.pair].T
        radii, hidden = np.hypot(across, up), surface.directions.copy()
        hidden[:, self.pair] = 0
        if not (across[-1] == up[0] == 0 and np.allclose(hidden, radii[:, None] * self.tilt)):
            raise InputError(
                "The surface is not on the map's slice. Give both the same weights and objectives."
            )
        angles = np.arctan2(self.axes[1], self.axes[0][:, None])
        below = self._radii < np.interp(angles, np.arctan2(up, across), radii * surface.lengths)
        return np.where(below, 1 - self.probability, self.probability)

    @cached_property
    def _radii(self) -> Floats:
        return np.sqrt(self.axes[0][:, None] ** 2 + self.axes[1] ** 2)

    def _values(self, axis: int) -> Floats:
        scaled = np.zeros((len(self.axes[axis]), len(self.tilt)))
        scaled[:, self.pair[axis]] = self.axes[axis]
        return self.frame.outward(scaled)[:, self.pair[axis]]


def slice_map(
    front: RandomFront,
    weights: ArrayLike,
    objectives: Iterable[str],
    *,
    resolution: int = 128,
    window: ArrayLike | None = None,
) -> SliceMap:
    """The probability of domination over the plane of `front.slice(weights, objectives)`.

    `window` is two opposite corners, (2, 2), in the user's units. By default the map runs from
    the reference to a little beyond the best bounds.
    """
    frame = front._frame
    pair = positions(objectives, frame.names)
    if len(pair) != 2:
        raise InputError(f"A map takes two objectives, not {len(pair)}.")
    resolution = as_count(resolution, "The resolution", 2, 2_048)
    row = as_row(weights, frame.names, "The weights")
    direction = unit_directions(row[None], frame, "The weights")[0]
    _check_plane(front, pair, direction)
    tilt = direction / np.hypot(*direction[pair])
    tilt[pair] = 0
    low, high = _corners(frame, pair, window)
    across, up = (low + (high - low) * (np.arange(resolution)[:, None] + 0.5) / resolution).T.copy()
    counts = _count(front._cloud, (pair[0], pair[1]), tilt, across, up)
    return SliceMap(frame, pair, tilt, (across, up), frozen(counts / front._cloud.samples))


def _check_plane(front: RandomFront, pair: list[int], direction: Floats) -> None:
    names = [front._frame.names[m] for m in pair]
    if not len(front._cloud.owners):
        raise InputError("No point beats the reference, so there is nothing to map.")
    for name, live in zip(names, front._frame.live[pair], strict=True):
        if not live:
            raise InputError(f'"{name}" is constant, so it has no map. Choose another objective.')
    if not direction[pair].any():
        raise InputError(f'"{names[0]}" and "{names[1]}" both have weight 0. Raise one of them.')


def _corners(frame: Frame, pair: list[int], window: ArrayLike | None) -> Floats:
    """(2, 2) the near and the far corner of the map, in the frame."""
    if window is None:
        best = frame.inward(frame.bounds).max(axis=0)[pair]
        return np.array([[0, 0], np.maximum(best, 0) + _OVERSHOOT])
    given, corners = as_rows(window, [frame.names[m] for m in pair], "The window"), frame.bounds + 0
    if len(given) == 2:
        corners[:, pair] = given
        corners = np.maximum(np.sort(frame.inward(corners)[:, pair], axis=0), 0)
        if np.isfinite(corners).all() and (corners[1] > corners[0]).all():
            return corners
    raise InputError("The window must be two corners around some area that beats the reference.")


def _count(
    cloud: Cloud, pair: tuple[int, int], tilt: Floats, across: Floats, up: Floats
) -> Indices:
    """(X, Y) how many samples attain each cell."""
    hidden = np.flatnonzero(tilt).tolist()
    pruned = (prune(block, pair, hidden, reciprocal(tilt[hidden])) for block in cloud.cache_blocks)
    a, b, cap, owners = map(np.concatenate, zip(*pruned, strict=True))
    counts, step = np.zeros((len(across), len(up)), dtype=np.intp), max(1, _CELLS // len(across))
    for first in range(0, cloud.samples, step):
        part = slice(*np.searchsorted(owners, [first, first + step]))
        shape, own = (len(across), min(step, cloud.samples - first)), owners[part] - first
        stop = _covered(across, np.minimum(a[part], cap[part]))
        level = np.minimum(_covered(across, _leg(cap[part], b[part])), stop) if hidden else stop
        heights = staircases((level, own), _covered(up, b[part]), shape)
        if hidden:
            circles = interval_maxima(cap[part], level, stop, own, shape)
            np.maximum(heights, _covered(up, _leg(circles, across[:, None])), out=heights)
        counts += tally(heights, len(up))
    return counts


def _leg(hypotenuse: Floats, other: Floats) -> Floats:
    return np.sqrt(np.maximum(hypotenuse**2 - other**2, 0))


def _covered(axis: Floats, values: Floats) -> Indices:
    """How many of the evenly spaced steps of `axis` are at most each value."""
    steps = (values - axis[0]) * ((len(axis) - 1) / (axis[-1] - axis[0])) + 1
    return np.asarray(np.clip(steps, 0, len(axis)), dtype=np.intp)
