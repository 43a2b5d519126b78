"""Positions of a priority's slider whose sections are worked out together."""

from collections.abc import Sequence

import polar
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.explore.side_by_side import cut, side_by_side


class Company:
    """For each of the `directions`, the section along it, and its slice over a `pair`."""

    def __init__(
        self, front: polar.RandomFront, directions: list[Floats], pair: Sequence[str], steps: int
    ) -> None:
        self._front, self._directions, self._pair, self._steps = front, directions, pair, steps

    @cached_property
    def rays(self) -> list[polar.Section]:
        return cut(self._front.along(self._directions), [1] * len(self._directions))

    @cached_property
    def curves(self) -> list[polar.Section]:
        front, pair, steps = self._front, self._pair, self._steps
        slices = [front.slice(each, pair, resolution=steps) for each in self._directions]
        return side_by_side(front, slices)
