"""The coordinates of a report's plots, which its template draws as SVG.

Plotly would add 5 MB of script to each report, and print as the screen happened to draw it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..data.records import Objective
from ..decide.decision import Choice, Decision
from ..decide.failing.picture import FactorAxis, Picture
from ..decide.limits import held_slice
from ..decide.promise import shares_designs
from ..explore.axis_scale import Scale
from ..surface import Surface

MOST_DOTS = 300
BAND = (0.05, 0.95)
_MOST_LENGTHS = 4_000_000
_GOLDEN = 0.618034


class Mark(NamedTuple):
    """At a place from 0 to 1 across a plot, and down it."""

    x: float
    y: float
    label: str = ""
    filled: bool = True


@dataclass(frozen=True)
class Strip:
    """One objective's values along a line, with better to the right."""

    ticks: list[Mark]
    marks: list[Mark]
    limit: float | None = None
    region: tuple[float, float] = (0, 0)
    """From where to where the limit is reached."""


@dataclass(frozen=True)
class Plane:
    """The trade-off of two objectives, with the others held at their limits."""

    across: Objective
    up: Objective
    x_ticks: list[Mark]
    y_ticks: list[Mark]
    band: list[Mark]
    mean: list[Mark]
    sure: list[Mark]
    committed: list[Mark] | None
    """None if the samples share no designs. Otherwise it stands for the band and the mean."""
    region: list[Mark]
    target: Mark | None
    outcomes: list[Mark]
    people: list[Mark]


@dataclass(frozen=True)
class Factors:
    """The samples over two factors. A mark that is not filled is a miss."""

    across: str
    up: str
    x_ticks: list[Mark]
    y_ticks: list[Mark]
    boxes: list[tuple[Mark, Mark]]
    marks: list[Mark]


def factors(picture: Picture) -> Factors:
    across, up = picture.across, picture.up

    def at(x: float, y: float, label: str = "", filled: bool = True) -> Mark:
        x, y = (float(np.interp(v, axis.ends, (0, 1))) for v, axis in ((x, across), (y, up)))
        return Mark(x, 1 - y, label, filled)

    def ticks(axis: FactorAxis) -> list[tuple[float, str]]:
        if axis.labels:
            return [(n, each[:14] or "unknown") for n, each in enumerate(axis.labels) if axis.name]
        scale = Scale(Objective(axis.name, maximised=True), *axis.ends)
        return [(each, scale.text(each)) for each in scale.ticks(6).tolist()]

    near, missed = picture.near, picture.cause.missed
    return Factors(
        across.name,
        up.name,
        [at(x, 0, label) for x, label in ticks(across)],
        [at(0, y, label) for y, label in ticks(up)],
        [(at(x[0], y[0]), at(x[1], y[1])) for x, y in picture.rectangles()],
        [
            at(across.places[n], up.places[n], "" if near[n] else "faint", not missed[n])
            for n in picture.shown
        ],
    )


def outcome_strip(decision: Decision, choice: Choice, m: int) -> Strip:
    """A design's outcomes in one objective, against its limit."""
    values, limit = choice.outcomes[:, m], decision.target[m : m + 1]
    scale = _spanning(decision.front._frame.objectives[m], np.concatenate([values, limit]))
    shown = _some_of(len(values))
    heights = (0.5 + np.arange(len(shown)) * _GOLDEN) % 1
    dots = zip(_placed(scale, values[shown]), heights.tolist(), choice.met[shown], strict=True)
    marks = [Mark(x, y, filled=bool(met)) for x, y, met in dots]
    if np.isnan(limit[0]):
        return Strip(_ticks(scale, 4), marks)
    at = _placed(scale, limit)[0]
    return Strip(_ticks(scale, 4), marks, at, (0, at) if decision.front.worst_case else (at, 1))


def people_strip(scale: Scale, m: int, targets: Mapping[str, Floats]) -> Strip:
    """Each person's limit on one objective. Those that would overlap stand on other lines."""
    limits = np.array([target[m] for target in targets.values()])
    scale = _spanning(scale.objective, np.append(limits, [scale.near, scale.far]))
    marks: list[Mark] = []
    for letter, x in zip(targets, _placed(scale, limits), strict=True):
        if not np.isnan(x):
            marks.append(Mark(x, sum(abs(x - other.x) < 0.035 for other in marks), letter))
    return Strip(_ticks(scale, 6), marks)


def plane(
    decision: Decision, choice: Choice | None, pair: list[int], people: Mapping[str, Floats]
) -> Plane | None:
    """None if there is no trade-off to draw."""
    front = decision.front
    scales = Scale.each_of(front)
    across, up = (scales[m] for m in pair)
    if not len(front.samples._values) or across.constant or up.constant:
        return None

    def marks(points: Floats, labels: Sequence[str] = ()) -> list[Mark]:
        x, y = _placed(across, points[:, pair[0]]), _placed(up, points[:, pair[1]])
        named = zip(x, y, labels or [""] * len(x), strict=True)
        return [
            Mark(
                x if across.objective.maximised else 1 - x,
                1 - y if up.objective.maximised else y,
                n,
            )
            for x, y, n in named
            if not np.isnan(x + y)
        ]

    def corner(target: Floats) -> Floats:
        """A free objective stands at the reference."""
        return np.where(np.isnan(target), [each.near for each in scales], target)

    def curve(surface: Surface) -> list[Mark]:
        return marks(surface.points[surface.reached])

    steps = min(201, max(21, _MOST_LENGTHS // len(front.samples)))
    section = held_slice(front, decision.target, pair, steps)
    committed = marks(decision.promises(pair, section).points) if shares_designs(front) else None
    low, high = (section.quantile(level) for level in BAND)
    target = corner(decision.target)
    beyond = np.array([np.inf if each.rising else -np.inf for each in scales])
    outcomes = []
    if choice:
        shown = _some_of(len(choice.outcomes))
        dots = zip(marks(choice.outcomes[shown]), choice.met[shown], strict=True)
        outcomes = [dot._replace(filled=bool(met)) for dot, met in dots]
    theirs = {k: corner(each) for k, each in people.items() if not np.isnan(each[pair]).all()}
    return Plane(
        across.objective,
        up.objective,
        x_ticks=[
            tick._replace(x=tick.x if across.objective.maximised else 1 - tick.x)
            for tick in _ticks(across, 6)
        ],
        y_ticks=[
            tick._replace(y=1 - tick.x if up.objective.maximised else tick.x)
            for tick in _ticks(up, 6)
        ],
        band=marks(low.points[high.reached]) + curve(high)[::-1],
        mean=curve(section.mean()),
        sure=curve(section.attained(decision.share)),
        committed=committed,
        region=marks(np.array([target, beyond])),
        target=None if np.isnan(decision.target[pair]).all() else marks(target[None])[0],
        outcomes=outcomes,
        people=marks(np.array(list(theirs.values())), list(theirs)) if theirs else [],
    )


def _spanning(objective: Objective, values: Floats) -> Scale:
    usable = values[values > 0 if objective.log else np.isfinite(values)]
    low, high = (float(usable.min()), float(usable.max())) if len(usable) else (1.0, 1.0)
    return Scale(objective, low, high) if objective.maximised else Scale(objective, high, low)


def _placed(scale: Scale, values: Floats) -> list[float]:
    """From 0 at the bad edge of the plot to 1 at the good one, with a margin inside each."""
    with np.errstate(divide="ignore"):
        positions = scale.position(np.maximum(values, 0) if scale.objective.log else values)
    return [float(each) for each in np.clip(0.04 + 0.92 * positions, 0, 1)]


def _ticks(scale: Scale, most: int) -> list[Mark]:
    values = scale.ticks(most)
    if len(values) < 2:
        values = np.unique([scale.near, scale.far])
    places = zip(_placed(scale, values), values.tolist(), strict=True)
    return [Mark(x, 0, scale.text(value)) for x, value in places]


def _some_of(total: int) -> list[int]:
    return [round(each) for each in np.linspace(0, total - 1, min(total, MOST_DOTS))]
