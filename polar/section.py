"""The lengths of every sample along some directions, and their statistics."""

import math
from functools import cached_property

import numpy as np

from .arrays import Floats, frozen
from .checks import as_fraction
from .frame import Frame
from .surface import Surface


def rank(fraction: float, total: int) -> int:
    """ceil(fraction * total), at least 1, and proof against 0.07 * 100 = 7.000000000000001."""
    return max(1, math.ceil(fraction * total * (1 - 1e-12)))


class Section:
    """A random front seen along K directions. `RandomFront.slice` and `along` make them.

    Attributes:
        directions: (K, M) unit vectors, in the frame.
        lengths: (N, K) the length of each sample along each, in the frame.
    """

    def __init__(self, frame: Frame, directions: Floats, lengths: Floats) -> None:
        self._frame = frame
        self.directions = frozen(directions)
        self.lengths = frozen(lengths)

    def __repr__(self) -> str:
        samples, directions = self.lengths.shape
        return f"<Section: {samples:,} × {directions:,} lengths>"

    def mean(self) -> Surface:
        """The mean front: along each direction, the mean length.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.mean().points.round(6)
        array([[3., 3.]])
        """
        return self._surface(self.lengths.mean(axis=0))

    def quantile(self, level: float) -> Surface:
        """The quantile front. A higher `level` is more optimistic, for minimised objectives too.

        Along each direction, the ceil(level * N)-th smallest length; the smallest for 0.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.quantile(0.1).points.round(6)
        array([[6., 6.]])
        """
        position = rank(as_fraction(level, "The level"), len(self.lengths))
        return self._surface(self._sorted[position - 1].copy())

    def attained(self, share: float) -> Surface:
        """The front that at least `share` of the samples reach.

        Along each direction, the ceil(share * N)-th largest length; the largest for 0.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.attained(0.5).points.round(6)
        array([[2., 2.]])
        """
        position = rank(as_fraction(share, "The share"), len(self.lengths))
        return self._surface(self._sorted[-position].copy())

    @cached_property
    def _sorted(self) -> Floats:
        return np.sort(self.lengths, axis=0)

    def _surface(self, lengths: Floats) -> Surface:
        return Surface(self._frame, self.directions, lengths)
