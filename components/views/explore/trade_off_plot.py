"""The Trade-off: the fronts along a two-objective slice."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from polar.base.arrays import Floats
from polar.explore.held_back import HeldBack

from ...figures.axes import Axis, positions, readings
from ...figures.fronts import Fronts
from ...figures.links import linked
from ...figures.plot import Plot, Table
from ...figures.raw_points import RawPoints
from ...figures.style import Figure, Style, Trace, grouped, mark, plain, shortened, valued
from ...figures.trade_off import marker, plane
from ...theme import faded
from .fixed_fronts import FixedFronts

_MARGINS, _LETTER = 110, 6.5
"""In pixels: beside the axes, and for a letter of a label."""


@dataclass(frozen=True)
class TradeOff(Plot):
    """The curves, with a ring where the sliders point."""

    fronts: Fronts
    ray: Fronts
    """The same along the sliders' direction."""
    weights: Floats
    axes: Sequence[Axis]
    pair: Sequence[int]
    labels: Sequence[str]
    style: Style
    raw: RawPoints | None = None
    design: str = ""
    """What to call the design that the sliders point at."""
    held: dict[str, HeldBack] = field(default_factory=dict)
    """Where a hidden objective sets a curve, by the curve's uid. The first is labelled."""

    def moving(self) -> list[Trace]:
        palette = self.style.palette
        here = marker(*self._project(self.ray.lead), self.style)
        faint = self._faint() if len(self.axes) > 2 else []
        return [*self.fronts.marks(self._project, palette), *faint, *self._design(here)]

    def figure(self) -> Figure:
        fronts, traces, lines = self.fronts, self.moving(), self._lines
        directions, largest = fronts.section.directions, max(self.weights.max(), 50)
        for trace in traces:
            if trace["uid"] == "committed" and isinstance(fronts, FixedFronts):
                texts = fronts.hover(self.axes)
                trace |= linked(self.axes, fronts.delivered, directions, texts, largest)
            elif (points := lines.get(trace["uid"])) is not None:
                title = trace.get("legendgrouptitle", {}).get("text")
                name = f"{title}<br>{trace['name']}" if title else trace["name"]
                texts = [f"{name}<br>{each}" for each in readings(self.axes, points, directions)]
                trace |= linked(self.axes, points, directions, texts, largest)
        axes = self.raw.axes if self.raw else self.axes
        layout = plane(axes[self.pair[0]], axes[self.pair[1]], self.style)
        raw = self.raw.marks(self.pair, self.style) if self.raw else []
        return {"data": [*raw, *traces], "layout": layout}

    def table(self) -> Table:
        return self.fronts.table(self.axes, self.labels)

    @property
    def _lines(self) -> dict[str, Floats]:
        fronts = self.fronts
        return {"mean": fronts.mean, "sure": fronts.sure, "committed": fronts.lead}

    def _design(self, ring: Trace) -> list[Trace]:
        """The ring, and the design at what it delivers: it has slack in all objectives but one."""
        ray, palette = self.ray, self.style.palette
        if not isinstance(ray, FixedFronts):
            return [ring]
        line = {"color": palette.point, "width": 1}
        slack = mark("slack", *self._project(np.vstack([ray.lead, ray.delivered])), line=line)
        dot = {"size": 9, "color": palette.point, "line": {"color": palette.card, "width": 1.5}}
        design = mark("design", *self._project(ray.delivered), marker=dot)
        across, up = (self.axes[m] for m in self.pair)
        # On the side that faces away from the reference, unless the plot ends there.
        right = across.rising != (across.position(ray.delivered[0, self.pair[0]]) > 0.8)
        side = f"{'top' if up.rising else 'bottom'} {'right' if right else 'left'}"
        design |= valued([plain(self.design)], side, 12, palette, colour=palette.point)
        ring |= {"name": "Your priorities", "showlegend": True}
        design |= {"name": "What it delivers", "showlegend": True}
        return [slack, *grouped([ring, design], ray.fixed_title, rank=0.75)]

    def _faint(self) -> list[Trace]:
        """A veil over the stretches that a hidden objective sets, and that objective's name."""
        palette, lines = self.style.palette, self._lines
        gap = np.full((1, len(self.axes)), np.nan)
        stretches = [gap]
        for uid, held in self.held.items():
            edges = np.flatnonzero(np.diff(held.steps, prepend=False, append=False))
            for start, stop in edges.reshape(-1, 2):
                stretches += [lines[uid][start : stop + 1], gap]
        line = {"color": faded(palette.card, 0.55), "width": 3.75}
        veil = mark("faint", *self._project(np.vstack(stretches)), line=line)
        place, text = gap, ""
        for uid, held in list(self.held.items())[:1]:
            text = f"limited by {shortened(self.axes[held.objective].objective.name, 20)}"
            clear = self._clear_of_the_ring(lines[uid], held)
            place = lines[uid][self._with_room(lines[uid], clear, text), None]
        label = mark("setter", *self._project(place), marker={"size": 6, "color": "rgba(0,0,0,0)"})
        label |= valued([plain(text)], self._behind, 11, palette, colour=palette.muted)
        return [veil, label]

    def _clear_of_the_ring(self, points: Floats, held: HeldBack) -> int:
        """The middle of the longest faint stretch, or failing that, a place away from the ring."""
        axes = [self.axes[m] for m in self.pair]
        apart = positions(axes, points[:, self.pair]) - positions(axes, self.ray.lead[:, self.pair])
        clear = np.flatnonzero(held.steps & (np.hypot(*apart[:-1].T) > 0.17))
        return int(clear[abs(clear - held.middle).argmin()]) if len(clear) else held.middle

    def _with_room(self, points: Floats, place: int, text: str) -> int:
        """The nearest place from which `text` ends within the plot."""
        across = self.axes[self.pair[0]]
        share = across.position(points[:, self.pair[0]])
        room = (1 - share if across.worst_case else share) * (self.style.width - _MARGINS)
        roomy = np.flatnonzero(room >= _LETTER * len(text))
        return int(roomy[abs(roomy - place).argmin()]) if len(roomy) else place

    @property
    def _behind(self) -> str:
        """The side of a point that faces the reference, where no curve runs."""
        across, up = (self.axes[m].rising for m in self.pair)
        return f"{'bottom' if up else 'top'} {'left' if across else 'right'}"

    def _project(self, points: Floats) -> tuple[Floats, Floats]:
        return points[..., self.pair[0]], points[..., self.pair[1]]
