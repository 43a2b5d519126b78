"""Groups in order: a slider through them, their maps side by side, and each step's change."""

from itertools import combinations, pairwise

import numpy as np
from dash import html
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import count, percent
from polar.comparing import wording
from polar.comparing.changes import Change, Maps

from ...figures.heat import Scale
from ...figures.map import Cells, Map, zones
from ...figures.plane import Line, Plane
from ...figures.plot import Table
from ...figures.style import shortened
from ...page.controls import aria, attributes, table_frame, text
from ...page.native import Input
from ...theme import GROUP_COLOURS, faded
from .cards import Card
from .small_maps_plot import Multiples, Tile
from .state import Study, map_axes, signed_scale

_MOST_TILES = 12
_SHADES = 10


def slider(study: Study) -> Component:
    last = len(study.order) - 1
    field = Input(
        {"type": "range", "min": 0, "max": last, "step": 1, "defaultValue": last}
        | aria(label="Group shown")
        | attributes(key="at")
    )
    return html.Div([text("now", look="now"), field], className="timeline")


def position(study: Study) -> int:
    last = len(study.order) - 1
    return min(round(study.context.state.number("at", last, 0, 1e9)), last)


class Timeline:
    """The cards for the maps of the chosen pair of objectives."""

    def __init__(self, study: Study, maps: Maps) -> None:
        self.study, self.maps, self.axes = study, maps, map_axes(maps)
        self.labels = [label for label in study.order if label in maps.chances]
        self.at = min(position(study), len(self.labels) - 1)
        self.now, self.context = self.labels[self.at], study.context
        self.what = self.context.side.reaching

    def moment(self) -> Card:
        palette, maps = self.study.palette, self.maps
        curve, earlier = (
            maps.fronts[self.labels[n]].slice([1, 1], self.study.pair)
            for n in (self.at, max(self.at - 1, 0))
        )
        reference = polar.Surface(internal.frame(curve), curve.directions[:1], np.zeros(1))
        edges = [(reference, curve.attained(n / _SHADES)) for n in range(_SHADES)]
        shapes, colours = zones(edges, palette.band)
        dashed = {"color": palette.sure, "width": 2, "dash": "6px,4px"}
        lines = [
            Line("before", "Previous", earlier.attained(0.5), dashed),
            Line("median", "Median", curve.attained(0.5), {"color": palette.mean, "width": 2.5}),
        ]
        plane = Plane(self.axes, (0, 1), self.context.style("moment"), lines, shapes)
        cells = Cells(maps.xs, maps.ys, maps.chances[self.now])
        size = count(len(curve.lengths), self.context.sample_noun)
        guide = (
            f"The stronger the blue, the more {self.context.sample_nouns} are at least that "
            f"{self.context.side.good} in both."
        )
        finding = f"{self.now} has {size} with both {' and '.join(self.study.pair)}."
        return Card(Map(plane, lambda: cells, self._scale(colours), painted=True), guide, finding)

    def latest(self) -> Card:
        if not self.at:
            return Card(empty=f"{self.now} is the first, so there is no change yet.")
        change, before = self._changes[self.at - 1], self.labels[self.at - 1]
        plane = Plane(self.axes, (0, 1), self.context.style("latest"))
        plot = Map(plane, lambda: Cells(change.xs, change.ys, change.gain), self._signed)
        guide = "Green where it is better than the one before, and purple where it is worse."
        return Card(plot, guide, wording.moved(change, before, self.now))

    def chances(self) -> Card:
        tiles = [Tile(each, "", self.maps.chances[each], each == self.now) for each in self.labels]
        shades = [faded(self.study.palette.band, n / (_SHADES - 1)) for n in range(_SHADES)]
        guide = f"The chance of {self.context.side.reaching_each}."
        return self._multiples("maps", tiles, self._scale(shades), guide)

    def changes(self) -> Card:
        roomy = self.context.style("changes").width >= 500
        note = "fall {:.4f}, rise {:.4f}" if roomy else "↓{:.4f} ↑{:.4f}"
        tiles = [
            Tile(label, note.format(each.fall, each.rise), each.gain, label == self.now)
            for label, each in zip(self.labels[1:], self._changes, strict=True)
        ]
        good = self.context.side.better_change
        guide = f"Each against the one before. Green is better: a {good} in that chance."
        return self._multiples("changes", tiles, self._signed, guide)

    def table(self) -> Table:
        """The fall and the rise at each step: for every pair of three objectives, or for this."""
        names, own = self.context.names, self.study.pair
        others = [[*pair] for pair in combinations(names, 2) if {*pair} != {*own}]
        fall, rise = self.context.side.nearer, self.context.side.further
        header, steps = ["from", "to"], list(pairwise(self.labels))
        rows: list[list[object]] = [[*step] for step in steps]
        for pair in [own, *others] if len(names) == 3 else [own]:
            if isinstance(maps := self.study.maps(pair), Maps):
                both = " and ".join(shortened(name, 24) for name in pair)
                both = f"{both}: " if others else ""
                header += [f"{both}fall ({fall})", f"{both}rise ({rise})"]
                for row, step in zip(rows, steps, strict=True):
                    change = maps.change(*step) if {*step} <= {*maps.chances} else None
                    row += [change.fall, change.rise] if change else ["", ""]
        return Table(header, rows)

    def listing(self) -> list[Component]:
        header, rows = self.table()
        looks = ["", "", *["number"] * (len(header) - 2)]
        head = html.Tr([html.Th(name, className=n) for name, n in zip(header, looks, strict=True)])
        body = [
            html.Tr(
                [
                    html.Td(f"{cell:.4f}" if isinstance(cell, float) else str(cell), className=look)
                    for cell, look in zip(row, looks, strict=True)
                ]
            )
            for row in rows
        ]
        return [table_frame("Changes", head, body)]

    @cached_property
    def _changes(self) -> list[Change]:
        return [self.maps.change(*step) for step in pairwise(self.labels)]

    @cached_property
    def _signed(self) -> Scale:
        colours = GROUP_COLOURS[self.study.palette]
        sides = colours.worse, colours.better
        return signed_scale("Change for the better", self._changes, sides, ("worse", "better"))

    def _scale(self, colours: list[str]) -> Scale:
        ticks = {share: percent(share) for share in (0, 0.5, 1)}
        return Scale(f"Chance of {self.what}", 0, 1, colours, ticks)

    def _multiples(self, name: str, tiles: list[Tile], scale: Scale, guide: str) -> Card:
        if len(tiles) > _MOST_TILES:
            start = max(0, min(self.at - _MOST_TILES // 2, len(tiles) - _MOST_TILES))
            guide += f" These are the {_MOST_TILES} nearest the slider, of {len(tiles):,}."
            tiles = tiles[start : start + _MOST_TILES]
        grid, style = (self.maps.xs, self.maps.ys), self.context.style(name)
        return Card(Multiples(tiles, *grid, self.axes, scale, style), guide)
