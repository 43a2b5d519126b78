"""The map between the user's units and the frame, where every objective is maximised and scaled."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..base.arrays import ENDLESS, Floats, Mask, frozen
from ..base.checks import InputError, as_row, as_rows
from ..base.lazy import cached_property
from ..data.records import Objective

MARGIN = 0.2
"""How far the default reference lies behind the worst bound, as a share of the bounds' width."""

_ROUNDING = 16 * np.finfo(float).eps
"""More than the relative error of a trip into the frame, through a kernel and back."""
_LEAST_LOGARITHM = -705.0
"""A score on a log scale whose value, and the reciprocal of that, are still floats."""
_FURTHEST = 1e250
"""The greatest z, which leaves room to divide it by a small share of a direction."""
_MOST_GIVEN = 100 * ENDLESS
"""Beyond any default reference, so that one frame can be given to another front."""


@dataclass(frozen=True)
class Orientation:
    """Logarithms and signs: the step that makes every objective a score to be maximised."""

    objectives: tuple[Objective, ...]
    worst_case: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(objective.name for objective in self.objectives)

    @cached_property
    def signs(self) -> Floats:
        """(M,) 1 where the front lies towards high values, and -1 where towards low ones."""
        return frozen(np.where([o.maximised != self.worst_case for o in self.objectives], 1.0, -1))

    @cached_property
    def logs(self) -> Mask:
        return frozen(np.array([objective.log for objective in self.objectives]))

    @cached_property
    def any_log(self) -> bool:
        return bool(self.logs.any())

    def scores(self, values: Floats) -> Floats:
        """(..., M) values as scores. On a log scale, 0 and below are infinitely low values."""
        scores, logs = np.array(values, dtype=np.float64), self.logs
        if self.any_log:
            with np.errstate(divide="ignore"):
                scores[..., logs] = np.log(np.maximum(scores[..., logs], 0))
        scores *= self.signs
        return scores

    def values(self, scores: Floats) -> Floats:
        """(..., M) scores in the user's units."""
        values, logs = scores * self.signs + 0.0, self.logs  # Adding 0 turns -0 into 0.
        if self.any_log:
            with np.errstate(over="ignore"):
                values[..., logs] = np.exp(values[..., logs])
        return values


@dataclass(frozen=True, eq=False)
class Frame:
    """z = (score - origin) / width, with the reference point at z = 0.

    A constant objective has width 0: its z is always 0, and maps back to the constant.
    Without any point or given bounds, the bounds are NaN.
    """

    orientation: Orientation
    bounds: Floats
    """(2, M) in the user's units, low then high."""
    reference: Floats
    """(M,) in the user's units."""
    origin: Floats
    """(M,) the reference, as scores."""
    width: Floats
    """(M,) the distance between the bounds, as scores."""

    @classmethod
    def around(
        cls, orientation: Orientation, extent: Floats, bounds: Any = None, reference: Any = None
    ) -> Self:
        """The frame of points that span `extent`, (2, M). NaN in what is given keeps a default."""
        names = orientation.names
        chosen = extent.copy()
        if bounds is not None:
            given = _checked(as_rows(bounds, names, "The bounds"), orientation, "bounds")
            if len(given) != 2:
                raise InputError(f"The bounds must be two rows, low then high, not {len(given)}.")
            chosen = np.where(np.isnan(given), extent, given)
            _check_order(chosen, extent, names)
        ends = orientation.scores(chosen)
        worst, width = ends.min(axis=0), np.abs(ends[1] - ends[0])
        origin = worst - MARGIN * width
        held = np.maximum(origin, np.minimum(_LEAST_LOGARITHM, worst - 1))
        origin = np.where(orientation.logs, held, origin)
        # Bounds a few floats apart would swallow the margin, and the worst points with it.
        origin = np.where(width > 0, np.minimum(origin, np.nextafter(worst, -np.inf)), origin)
        point = np.where(width == 0, chosen[0], orientation.values(origin))
        if reference is not None:
            given = _checked(as_row(reference, names, "The reference"), orientation, "reference")
            default = np.isnan(given) | (width == 0)
            origin = np.where(default, origin, orientation.scores(given))
            point = np.where(default, point, given)
        frame = cls(orientation, frozen(chosen), frozen(point), origin, width)
        for m in np.flatnonzero((frame.inward(extent) > _FURTHEST).any(axis=0))[:1]:
            raise InputError(
                f'The reference of "{names[m]}" is over {_FURTHEST:g} times as far from the data '
                "as its bounds are apart. Bring the reference nearer, or widen the bounds."
            )
        return frame

    @property
    def objectives(self) -> tuple[Objective, ...]:
        return self.orientation.objectives

    @property
    def names(self) -> tuple[str, ...]:
        return self.orientation.names

    @cached_property
    def live(self) -> Mask:
        """(M,) the objectives that are not constant."""
        return frozen(np.not_equal(self.width, 0))

    def inward(self, values: Floats) -> Floats:
        """(..., M) values in the user's units as points of the frame."""
        scaled = self.orientation.scores(values)
        scaled -= self.origin
        with np.errstate(over="ignore"):  # Tight bounds put a diverged value endlessly far behind.
            scaled /= np.where(self.live, self.width, 1)
        scaled[..., ~self.live] = 0
        return scaled

    def outward(self, scaled: Floats) -> Floats:
        """(..., M) points of the frame in the user's units, never rounded to the good side.

        So a sample attains the points of its own front, though `probability` allows no slack.
        """
        # Each step in and out errs by a share of the distance from the reference, but for the
        # last sum, which cannot round past a value that is itself a float, and the logarithms.
        scores, logs = self.origin + scaled * self.width * (1 - _ROUNDING), self.orientation.logs
        if self.orientation.any_log:
            scores[..., logs] -= np.minimum(abs(scores[..., logs]) + 1, 1e3) * (_ROUNDING / 4)
        values = np.where(scaled == 0, self.reference, self.orientation.values(scores))
        return np.where(self.live, values, self.bounds[0])


def _checked(given: Floats, orientation: Orientation, what: str) -> Floats:
    for objective, values in zip(orientation.objectives, np.atleast_2d(given).T, strict=True):
        if (abs(values) >= _MOST_GIVEN).any():
            raise InputError(
                f'The {what} of "{objective.name}" cannot be infinite. '
                f"Give a number between -{_MOST_GIVEN:g} and {_MOST_GIVEN:g}."
            )
        if objective.log and (values <= 0).any():
            raise InputError(
                f'The {what} of "{objective.name}" must be above 0 on a log scale, '
                f"not {np.nanmin(values):g}."
            )
    return given


def _check_order(bounds: Floats, extent: Floats, names: tuple[str, ...]) -> None:
    for name, (low, high), (least, most) in zip(names, bounds.T, extent.T, strict=True):
        if low > high or (low == high and (least < low or most > high)):
            raise InputError(
                f'The bounds of "{name}" are {low:g} and {high:g}. '
                "Make the low bound less than the high one."
            )
