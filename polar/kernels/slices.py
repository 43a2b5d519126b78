"""From weights to directions, and the lengths along a slice through them."""

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from .cloud import Cloud
from .frame import Frame
from .lengths import lengths_along
from .sweep import quarter_circle, sweep

_NEGLIGIBLE = 1e-150
"""A share of a direction below this changes no length, but its square would underflow."""


def unit_directions(weights: Floats, frame: Frame, what: str) -> Floats:
    """(K, M) rows of weights as unit vectors, with 0 for each constant objective."""
    for row, column in np.argwhere(~np.isfinite(weights) | (weights < 0))[:1]:
        raise InputError(
            f'{what} must be 0 or more, but "{frame.names[column]}" has {weights[row, column]:g}'
            + (f" in row {row + 1}." if len(weights) > 1 else ".")
        )
    for row in np.flatnonzero(~weights.any(axis=1))[:1]:
        place = f" in row {row + 1}" if len(weights) > 1 else ""
        raise InputError(f"{what} are all 0{place}. Make at least one of them positive.")
    if not frame.live.any():
        return np.zeros_like(weights)
    directions = np.where(frame.live, weights, 0.0)
    # Weight on constant objectives alone states no preference among the others.
    directions[~directions.any(axis=1)] = frame.live
    directions /= directions.max(axis=1, keepdims=True)
    directions[directions < _NEGLIGIBLE] = 0
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return directions


def turn(
    cloud: Cloud, frame: Frame, direction: Floats, chosen: list[int], resolution: int
) -> tuple[Floats, Floats]:
    """The directions (K, M) and lengths (N, K) of the slice over the `chosen` objectives.

    K is 1 with none chosen, `resolution` with two, and `resolution` squared with three: the
    third objective's share then rises from one run of `resolution` directions to the next.
    """
    size = resolution ** max(len(chosen) - 1, 0)
    live = [m for m in chosen if frame.live[m]]
    radius = np.linalg.norm(direction[live])
    if len(live) < 2 or radius == 0:
        return np.tile(direction, (size, 1)), np.tile(measure(cloud, direction[None]), size)
    cosines, sines = quarter_circle(resolution)
    if len(live) == 2:
        directions = np.tile(direction, (resolution, 1))
        directions[:, live] = radius * np.column_stack([cosines, sines])
        lengths = sweep(cloud, direction, (live[0], live[1]), resolution)
        if size == resolution:
            return directions, lengths
        return np.tile(directions, (resolution, 1)), np.tile(lengths, resolution)
    directions, lengths = np.empty((size, len(direction))), np.empty((size, cloud.samples)).T
    for row, (cosine, sine) in enumerate(zip(cosines, sines, strict=True)):
        tilted = direction.copy()
        tilted[live] = radius * cosine, 0, radius * sine
        part = slice(row * resolution, (row + 1) * resolution)
        directions[part], lengths[:, part] = turn(cloud, frame, tilted, live[:2], resolution)
    return directions, lengths


def measure(cloud: Cloud, directions: Floats) -> Floats:
    """(N, K) lengths along any unit directions."""
    if directions.any():
        return lengths_along(cloud, directions)
    # Every objective is constant, so a sample either holds the one point or is empty.
    lengths = np.zeros((cloud.samples, len(directions)))
    lengths[cloud.owners] = 1
    return lengths
