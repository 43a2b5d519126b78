"""Groups overlaid: how each looks, and their means and bands in the Profile and the Trade-off."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.lazy import cached_property

from ...figures.axes import Axis, positions, readings
from ...figures.fronts import drawn, joined
from ...figures.parallel import Parallel
from ...figures.plane import Line, Plane, Shape
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, shortened
from ...theme import GROUP_COLOURS, Palette, faded

MOST_NAMED = 12
"""With more groups than this, only the two that are chosen have a look of their own."""

_DASHES = ("solid", "8px,3px", "2px,3px", "9px,3px,2px,3px")


class Look(NamedTuple):
    colour: str
    dash: str
    width: float

    @property
    def line(self) -> dict[str, Any]:
        return {"color": self.colour, "dash": self.dash, "width": self.width}


def looks(
    labels: Sequence[str], chosen: Sequence[str], palette: Palette, *, ordered: bool
) -> dict[str, Look]:
    """A look for each group that has one. No two have both colour and dashes in common."""
    named, colours = labels if len(labels) <= MOST_NAMED else chosen, GROUP_COLOURS[palette]
    hues = [colours.distinct[n % len(colours.distinct)] for n in range(len(named))]
    if ordered and len(named) > 2:
        stops = np.array([list(bytes.fromhex(each[1:])) for each in colours.ramp])
        places = np.linspace(0, len(stops) - 1, len(named))
        mixed = np.array([np.interp(places, range(len(stops)), each) for each in stops.T])
        hues = [f"#{bytes(row).hex()}" for row in mixed.T.round().astype(int).tolist()]
    return {
        label: Look(hue, _DASHES[n % len(_DASHES)], 2.75 if label in chosen else 1.6)
        for n, (label, hue) in enumerate(zip(named, hues, strict=True))
    }


@dataclass(frozen=True)
class Overlay:
    """Each group's section, and which of them have a band around the middle `share`."""

    sections: Mapping[str, polar.Section]
    looks: Mapping[str, Look]
    banded: Sequence[str]
    share: float

    @cached_property
    def means(self) -> dict[str, polar.Surface]:
        return {label: section.mean() for label, section in self.sections.items()}

    @cached_property
    def edges(self) -> dict[str, list[polar.Surface]]:
        levels = (1 - self.share) / 2, (1 + self.share) / 2
        return {each: [*map(self.sections[each].quantile, levels)] for each in self.banded}

    def outline(self, label: str) -> list[Floats]:
        """A band's two sides. One that reaches nothing leaves it open down to the reference."""
        low, high = self.edges[label]
        return [np.where(high.reached[:, None], low.points, np.nan), drawn(high)]

    def fill(self, label: str) -> Trace:
        colour = faded(self.looks[label].colour, 0.18 if len(self.banded) <= 3 else 0.1)
        return {"fill": "toself", "fillcolor": colour, "line": {"width": 0}}

    def rest(self, palette: Palette, corners: int) -> tuple[Floats, Trace]:
        """(n, K, M) the means of the groups with no look, and a trace for lines with `corners`."""
        labels = [label for label in self.means if label not in self.looks]
        points = np.array([drawn(self.means[label]) for label in labels])
        names = [plain(shortened(label, 40)) for label in labels for _ in range(corners + 1)]
        line = {"color": faded(palette.sample, 0.4), "width": 0.8}
        return points, {"line": line, "hoverinfo": "text", "hovertext": names}

    def table(self, axes: Sequence[Axis]) -> Table:
        fronts = [(label, "mean", mean) for label, mean in self.means.items()]
        fronts += [
            (label, f"quantile {(1 + side * self.share) / 2:g}", edge)
            for label, edges in self.edges.items()
            for side, edge in zip((-1, 1), edges, strict=True)
        ]
        rows = ([*names, *point] for *names, each in fronts for point in drawn(each).tolist())
        return Table(["group", "front", *(axis.objective.title for axis in axes)], rows)


@dataclass(frozen=True)
class GroupProfile(Parallel):
    """The groups along the sliders' direction."""

    overlay: Overlay
    axes: Sequence[Axis]
    style: Style

    def moving(self) -> list[Trace]:
        overlay, across, traces = self.overlay, np.arange(len(self.axes), dtype=float), []
        if len(overlay.looks) < len(overlay.sections):
            points, parts = overlay.rest(self.style.palette, len(across))
            heights = positions(self.axes, points[:, 0])
            x = joined(np.broadcast_to(across, heights.shape))
            traces.append(mark("rest", x, joined(heights), **parts))
        for n, label in enumerate(overlay.banded):
            low, high = (positions(self.axes, side[0]) for side in overlay.outline(label))
            x, y = np.append(across, across[::-1]), np.append(low, high[::-1])
            traces.append(mark(f"band{n}", x, y, **overlay.fill(label)))
        for n, (label, look) in enumerate(overlay.looks.items()):
            heights = positions(self.axes, drawn(overlay.means[label])[0])
            dots = {"mode": "lines+markers", "marker": {"size": 7, "color": look.colour}}
            traces.append(mark(f"mean{n}", across, heights, line=look.line) | dots)
        return traces

    def figure(self) -> Figure:
        traces, overlay = self.moving(), self.overlay
        for trace, label in zip(traces[-len(overlay.looks) :], overlay.looks, strict=True):
            mean = overlay.means[label]
            values = readings(self.axes, drawn(mean), mean.directions)[0]
            text = f"<b>{plain(shortened(label, 40))}</b><br>{values}"
            trace |= {"hoverinfo": "text", "hovertext": text}
        line = {"color": self.style.palette.ink, "width": 1.5}
        echo = mark("echo", [], [], line=line)
        return {"data": [*self._scales(), *traces, echo], "layout": self._layout()}

    def table(self) -> Table:
        return self.overlay.table(self.axes)


@dataclass(frozen=True)
class GroupTradeOff(Plot):
    """The groups along a slice, each with a dot where the sliders point."""

    overlay: Overlay
    here: Overlay
    axes: Sequence[Axis]
    pair: Sequence[int]
    style: Style
    largest: float

    def moving(self) -> list[Trace]:
        return self._plane().moving()

    def figure(self) -> Figure:
        return self._plane().figure()

    def table(self) -> Table:
        return self.overlay.table(self.axes)

    def _plane(self) -> Plane:
        overlay, palette = self.overlay, self.style.palette
        shapes, lines, dots = [], [], []
        if others := len(overlay.sections) - len(overlay.looks):
            points, parts = overlay.rest(palette, len(next(iter(overlay.means.values())).lengths))
            parts |= {"name": f"{others:,} others", "legendrank": 2000}
            shapes.append(Shape("rest", joined(points), parts))
        for n, label in enumerate(overlay.banded):
            low, high = overlay.outline(label)
            shapes.append(Shape(f"band{n}", np.vstack([low, high[::-1]]), overlay.fill(label)))
        for n, (label, look) in enumerate(overlay.looks.items()):
            lines.append(Line(f"mean{n}", shortened(label, 24), overlay.means[label], look.line))
            dot = {"size": 9, "color": look.colour, "line": {"color": palette.card, "width": 1.5}}
            point = drawn(self.here.means[label])
            dots.append(Shape(f"here{n}", point, {"mode": "markers", "marker": dot}))
        return Plane(self.axes, self.pair, self.style, lines, shapes, dots, largest=self.largest)
