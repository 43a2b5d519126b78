"""The Reach: on each axis, the limit, and how far the objective can go given the other limits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats, Mask
from polar.base.words import percent, written
from polar.decide.decision import Choice, Decision
from polar.sessions.positions import Person

from ...figures.axes import Axis, positions
from ...figures.fronts import joined
from ...figures.parallel import Parallel
from ...figures.plot import Table
from ...figures.style import Figure, Style, Trace, mark, valued
from ...figures.trade_off import marker
from ...theme import faded
from .position_marks import lettered

_RING, _LETTER = 0.04, 0.07
"""How near to a tick a limit's ring, or a position's letter, hides it: a share of the axis."""


@dataclass(frozen=True)
class Reach(Parallel):
    """A bar up each axis, the target across them, and the range of a design's outcomes."""

    decision: Decision
    choice: Choice | None
    axes: Sequence[Axis]
    style: Style
    people: Sequence[Person] = ()

    def moving(self) -> list[Trace]:
        palette, decision = self.style.palette, self.decision
        places = np.arange(len(self.axes), dtype=float)
        reach, target = self._heights(decision.reach), self._heights(decision.target)
        near = float(decision.front.worst_case)
        alone = decision.some.total == 1
        bars = mark(
            "bars",
            joined(np.column_stack([places, places])),
            joined(np.column_stack([0 * reach + near, reach])),
            name="Can be reached" if alone else f"Reached in {percent(decision.share)}",
            line={"color": faded(palette.sure, 0.45), "width": 7},
            legendrank=1,
        )
        ends, dot = np.nan_to_num(reach, nan=near), {"size": 7, "color": palette.sure}
        tips = mark("reach", places, ends, mode="markers", marker=dot)
        side, size = ("top right", 12) if self._roomy else ("top center", 10)
        side = side.replace("top", "bottom") if near else side
        # An unseen marker as large as the target's ring keeps the text clear of it.
        values = mark("values", places, ends, marker={"size": 14, "color": faded(palette.card, 0)})
        values |= valued(list(map(_text, self.axes, decision.reach)), side, size, palette)
        values["textfont"]["color"], values["cliponaxis"] = palette.sure, False
        line = mark("limits", places, target, line={"color": palette.ink, "width": 1.5})
        rings = marker(places, target, self.style)
        rings |= {
            "uid": "target",
            "name": "Limits" if near else "Target",
            "showlegend": True,
            "legendrank": 0,
        }
        return [*self._outcomes(), bars, line, rings, tips, values]

    def figure(self) -> Figure:
        lines, ticks = self._scales()
        if self._roomy:
            covered = self._covers([self.decision.target], ticks, _RING)
            covered |= self._covers([person.target for person in self.people], ticks, _LETTER)
            ticks["text"] = np.where(covered, "", ticks["text"]).tolist()
        return {"data": [lines, ticks, *self.moving(), *self._people()], "layout": self._layout()}

    def table(self) -> Table:
        decision = self.decision
        reach = polar.reach(decision.front, decision.target, decision.share)
        titles = [axis.objective.title for axis in self.axes]
        rows = zip(titles, decision.target.tolist(), reach.tolist(), strict=True)
        return Table(["objective", "limit", f"reach in {percent(decision.share)}"], rows)

    def _covers(self, targets: Sequence[Floats | None], ticks: Trace, within: float) -> Mask:
        """Whether any of these limits is near each tick."""
        heights = self._heights(np.array(targets, dtype=float).reshape(-1, len(self.axes)))
        gaps = abs(heights[:, np.array(ticks["x"], dtype=int)] - ticks["y"])
        return np.asarray((gaps < within).any(axis=0))

    def _people(self) -> list[Trace]:
        if not self.people:
            return []
        heights = self._heights(np.array([person.target for person in self.people]))
        # Side by side, since people often agree on a limit.
        aside = (np.arange(len(self.people)) % 3 + 1) * min(15 / self._spacing, 0.15)
        places = np.arange(len(self.axes)) - aside[:, None]
        return [lettered(self.people, places, heights, self.style.palette)]

    def _outcomes(self) -> list[Trace]:
        if not self.choice:
            return []
        heights, places = self._heights(self.choice.outcomes), np.arange(len(self.axes))
        low, high = (end.reduce(heights, initial=np.nan) for end in (np.fmin, np.fmax))
        colour, noun = (
            self.style.palette.point,
            internal.records(self.decision.front.samples).point_noun,
        )
        band = mark(
            "outcomes",
            np.concatenate([places, places[::-1], places[:1]]),
            np.concatenate([low, high[::-1], low[:1]]),
            name=f"Selected {noun}" + (", best to worst" if len(heights) > 1 else ""),
            fill="toself",
            fillcolor=faded(colour, 0.14),
            line={"color": faded(colour, 0.7), "width": 1 if len(heights) > 1 else 2},
        )
        return [band]

    def _heights(self, values: Floats) -> Floats:
        """Kept within the plot, so that a limit beyond an axis still shows at its end."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.clip(positions(self.axes, values), -0.03, 1.04)


def _text(axis: Axis, reach: float) -> str:
    """In full, unless that is too long; it is already rounded to the lenient side."""
    if np.isnan(reach):
        return "none"
    return written(reach) if abs(reach) < 1e9 else axis.text(reach)
