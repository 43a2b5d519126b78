"""The probability of domination of each group on one grid, and the change between groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, frozen
from ..base.checks import InputError, as_count, positions
from ..front import RandomFront
from ..rules import as_rules, ruled
from ..samples import Samples
from ..statistics.probability import as_axes
from .groups import pool

RESOLUTION = 128


@dataclass(frozen=True, eq=False)
class Change:
    """The probability of domination before and after, over a grid of two objectives.

    Attributes:
        xs, ys: (X,) and (Y,) the grid, in the user's units.
        before, after: (X, Y) the share of each group's samples that attain each point.
        worst_case: whether to attain a point is to be at least that bad, so that a rise is bad.
    """

    xs: Floats = field(repr=False)
    ys: Floats = field(repr=False)
    before: Floats = field(repr=False)
    after: Floats = field(repr=False)
    worst_case: bool

    def __repr__(self) -> str:
        return f"<Change: fall {self.fall:.4f}, rise {self.rise:.4f}>"

    @property
    def difference(self) -> Floats:
        """(X, Y) after − before."""
        return self.after - self.before

    @property
    def gain(self) -> Floats:
        """(X, Y) the difference, signed so that it is positive where after is the better."""
        return self.before - self.after if self.worst_case else self.difference

    @property
    def fall(self) -> float:
        """The mean over the grid of max(before − after, 0)."""
        return float(np.maximum(self.before - self.after, 0).mean())

    @property
    def rise(self) -> float:
        """The mean over the grid of max(after − before, 0)."""
        return float(np.maximum(self.difference, 0).mean())


class Maps:
    """Every group's probability of domination over a `pair` of objectives, the others free.

    A sample needs only those two to count. The grid spans the pair's bounds, unless it is given.
    `bounds` is (2, M), for all the objectives of `samples`, with NaN for a default. The `rules`
    hold on the other objectives too, so a point needs those that have one.
    """

    def __init__(
        self,
        samples: Samples,
        pair: Sequence[str],
        *,
        worst_case: bool,
        bounds: ArrayLike | None = None,
        rules: ArrayLike | Mapping[str, float] | None = None,
        grid: Sequence[ArrayLike] | None = None,
        resolution: int = RESOLUTION,
    ) -> None:
        columns = positions(pair, samples.names)
        if len(columns) != 2:
            raise InputError(
                f"A map takes two objectives, not {len(columns)}. "
                f'Choose two, as in select(["{samples.names[0]}", "{samples.names[1]}"]).'
            )
        given = None if bounds is None else np.asarray(bounds, dtype=float)[:, columns]
        samples = _lawful(samples, as_rules(rules, samples.names))
        self.front = RandomFront(samples.select(pair), bounds=given, worst_case=worst_case)
        self.xs, self.ys = _spanning(self.front, resolution) if grid is None else _checked(grid)
        self.fronts = {
            label: self.front._alike(group) for label, group in self.front.samples.groups.items()
        }
        self.chances = {
            label: frozen(front.grid_probability(pair, (self.xs, self.ys)))
            for label, front in self.fronts.items()
        }

    def change(self, before: str, after: str) -> Change:
        chances = self.chances[before], self.chances[after]
        return Change(self.xs, self.ys, *chances, self.front.worst_case)

    @property
    def nbytes(self) -> int:
        maps = sum(each.nbytes for each in self.chances.values())
        return maps + 4 * self.front.samples._records.nbytes


def change(
    before: Samples,
    after: Samples,
    *,
    grid: Sequence[ArrayLike] | None = None,
    worst_case: bool = False,
    rules: ArrayLike | Mapping[str, float] | None = None,
) -> Change:
    """How the chance of attaining each point of a grid differs between two sets of samples.

    The result's `fall` and `rise` are means over the grid, and so depend on it. The dashboard and
    the command take their grid from the bounds of all the groups, and not only of these two.

    Args:
        before, after: samples of the same two objectives.
        grid: (xs, ys) in the user's units; by default, 128 steps between each pair of bounds.
        worst_case: a sample attains a point by being at least that bad.
        rules: as for `RandomFront`.

    >>> old, new = Samples([[[2, 2]], [[3, 3]]]), Samples([[[1, 1]], [[3, 3]]])
    >>> found = change(old, new, grid=([1, 2], [1, 2]))
    >>> found.difference
    array([[0.5, 0.5],
           [0.5, 0. ]])
    >>> found.fall, found.rise
    (0.0, 0.375)
    """
    both = pool({"before": before, "after": after})
    maps = Maps(both, both.names, worst_case=worst_case, rules=rules, grid=grid)
    return maps.change("before", "after")


def _lawful(samples: Samples, rules: Floats) -> Samples:
    """With the points that break a rule infeasible, and those that may break one unknown."""
    samples = ruled(samples, rules)
    records = samples._records
    unsure = np.isnan(records.values[:, ~np.isnan(rules)]).any(axis=1, keepdims=True)
    if not unsure.any():
        return samples
    values = np.where(unsure & np.isfinite(records.values), np.nan, records.values)
    return Samples._from_records(replace(records, values=values))


def _spanning(front: RandomFront, resolution: int) -> list[Floats]:
    if np.isnan(front.bounds).any():
        raise InputError("No sample has a feasible point, so there is nothing to map.")
    steps = as_count(resolution, "The resolution", 2, 2_048)
    return [
        frozen((np.geomspace if objective.log else np.linspace)(low, high, steps))
        for objective, (low, high) in zip(front._frame.objectives, front.bounds.T, strict=True)
    ]


def _checked(grid: Sequence[ArrayLike]) -> list[Floats]:
    return [frozen(axis.copy()) for axis in as_axes(grid)]
