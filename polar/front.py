"""The random Pareto front of some samples."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .checks import InputError, as_count, as_row, as_rows, positions
from .cloud import Cloud, non_dominated
from .crowding import Crowding, crowding
from .frame import Frame, Orientation
from .samples import Samples
from .section import Section
from .slices import measure, turn, unit_directions
from .words import count

_MOST_LENGTHS = 500_000_000


class RandomFront:
    """The Pareto fronts of `samples`, each described by its length along rays from a reference.

    Args:
        samples: the data.
        bounds: (2, M), low then high, which set each objective's scale. By default, the least
            and greatest value among the non-dominated points of every sample.
        reference: (M,), where the rays start. By default, a fifth of the bounds' width behind
            the worst bound. A point that does not beat it in every objective has length 0.
        worst_case: study the bad side of the data, by reversing every objective.

    NaN in `bounds` or `reference` keeps the default for that entry.

    >>> front = RandomFront(Samples([[[0, 10], [5, 0]], [[1, 5]]]))
    >>> front.bounds
    array([[ 0.,  0.],
           [ 5., 10.]])
    >>> front.reference
    array([ 6., 12.])
    """

    def __init__(
        self,
        samples: Samples,
        *,
        bounds: ArrayLike | None = None,
        reference: ArrayLike | None = None,
        worst_case: bool = False,
    ) -> None:
        if not isinstance(samples, Samples):
            raise InputError(
                f"RandomFront takes Samples, not a {type(samples).__name__}. "
                "Make them with polar.Samples or polar.read."
            )
        self.samples = samples
        values, offsets = samples._values, samples._screened.offsets
        orientation = Orientation(samples._records.objectives, bool(worst_case))
        self._kept = non_dominated(values, offsets, orientation.signs > 0)
        self._frame = Frame.around(orientation, self._extent(), bounds, reference)
        self._cloud = Cloud.of(self._frame, values, self._kept, offsets)

    def __repr__(self) -> str:
        return f"<RandomFront: {self.samples._size}>"

    @property
    def bounds(self) -> Floats:
        """(2, M) the low and the high bound of each objective. NaN if there are no points."""
        return self._frame.bounds

    @property
    def reference(self) -> Floats:
        """(M,) the point that the rays start from."""
        return self._frame.reference

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what shapes the results: constant objectives, diverged values, and so on."""
        return self._remarks + tuple(each.note for each in self._crowded)

    def slice(
        self, weights: ArrayLike, objectives: Iterable[str] = (), *, resolution: int = 201
    ) -> Section:
        """The section along `weights`, (M,), or along a slice through them.

        With two `objectives`, their joint weight moves from the first to the second in
        `resolution` steps. With three, there are `resolution` such curves, one after another,
        as weight moves to the third. The other objectives keep their weights, not their values.

        >>> front = RandomFront(Samples([[[0, 10], [5, 0]]]))
        >>> front.slice([1, 1], ("f1", "f2"), resolution=3).mean().points.round(6)
        array([[ 0., 12.],
               [ 5., 10.],
               [ 6.,  0.]])
        """
        names = self._frame.names
        row = as_row(weights, names, "The weights")
        direction = unit_directions(row[None], self._frame, "The weights")[0]
        chosen = positions(() if objectives is None else objectives, names)
        if len(chosen) not in (0, 2, 3):
            raise InputError(f"A slice takes two or three objectives, not {len(chosen)}.")
        resolution = as_count(resolution, "The resolution", 2, 1_000_000)
        self._check_size(resolution ** max(len(chosen) - 1, 0), "Lower the resolution.")
        return Section(self._frame, *turn(self._cloud, self._frame, direction, chosen, resolution))

    def along(self, directions: ArrayLike) -> Section:
        """The section along any `directions`, (K, M), in the frame. Each is scaled to length 1.

        >>> front = RandomFront(Samples([[[0, 10], [5, 0]]]))
        >>> front.along([[1, 0], [0, 1]]).lengths
        array([[1.2, 1.2]])
        """
        rows = as_rows(directions, self._frame.names, "The directions")
        self._check_size(len(rows), "Take the directions in batches.")
        unit = unit_directions(rows, self._frame, "The directions")
        return Section(self._frame, unit, measure(self._cloud, unit))

    @cached_property
    def _crowded(self) -> list[Crowding]:
        values, columns = self.samples._values, range(len(self._frame.names))
        found = (crowding(self._frame, m, values[self._kept, m]) for m in columns)
        return [each for each in found if each]

    @cached_property
    def _remarks(self) -> tuple[str, ...]:
        frame = self._frame
        remarks = [
            f"{name} is {value:g} on every front, so it takes no part in the trade-off."
            for name, value, live in zip(frame.names, frame.bounds[0], frame.live, strict=True)
            if not live
        ]
        if behind := len(self._kept) - len(self._cloud.owners):
            remarks.append(
                f"{count(behind, 'non-dominated point')} left out for not beating the reference."
            )
        return tuple(remarks)

    def _extent(self) -> Floats:
        """(2, M) the least and the greatest value among the non-dominated points."""
        if not len(self._kept):
            return np.full((2, len(self.samples.names)), np.nan)
        columns = (column[self._kept] for column in self.samples._values.T)
        return np.array([(column.min(), column.max()) for column in columns]).T

    def _check_size(self, directions: int, remedy: str) -> None:
        if directions * (len(self.samples) + len(self.samples.names)) > _MOST_LENGTHS:
            raise InputError(
                f"{count(directions, 'direction')} for {count(len(self.samples), 'sample')} "
                f"would take over {_MOST_LENGTHS * 8 // 10**9} GB. {remedy}"
            )
