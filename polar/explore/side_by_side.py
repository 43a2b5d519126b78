"""Sections whose statistics are worked out together.

On small data, a statistic costs little more along a few times the directions: the time goes in
calling numpy. The positions of a slider are known ahead, so they can share those calls.
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

import numpy as np

from ..front import RandomFront
from ..section import Section
from ..surface import Surface


def side_by_side(front: RandomFront, sections: Sequence[Section]) -> list[Section]:
    """Stand-ins for these `sections` of `front`. A surface of one is made for them all."""
    directions = np.vstack([each.directions for each in sections])
    whole = front._section(directions, np.vstack([each.lengths.T for each in sections]).T)
    return cut(whole, [len(each.directions) for each in sections])


def cut(whole: Section, sizes: Sequence[int]) -> list[Section]:
    """`whole` in runs of so many directions, which share its surfaces."""
    made: dict[Hashable, Surface] = {}
    ends = np.cumsum([0, *sizes]).tolist()
    return [_Part(whole, slice(start, stop), made) for start, stop in pairwise(ends)]


class _Part(Section):
    def __init__(self, whole: Section, span: slice, made: dict[Hashable, Surface]) -> None:
        own = whole.directions[span], whole.lengths[:, span]
        super().__init__(whole._frame, *own, whole._source, whole._outcomes)
        self._front = whole._front
        self._whole, self._span, self._made = whole, span, made

    def committed(self, share: float) -> Surface:
        return self._shared(("committed", share), lambda: self._whole.committed(share))

    def _reduce(self, name: str, *arguments: object) -> Surface:
        return self._shared((name, arguments), lambda: self._whole._reduce(name, *arguments))

    def _shared(self, key: Hashable, make: Callable[[], Surface]) -> Surface:
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]._part(self._span)
