"""The samples over two factors, met and missed, with the box."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np

import polar
from polar import internal
from polar.base.side_words import Side
from polar.decide.failing.boxes import inside
from polar.decide.failing.picture import FactorAxis, Picture

from ....figures.plot import Plot, Table
from ....figures.style import Figure, Style, Trace, mark, plain, shortened
from ....theme import faded


def wrapped(text: str) -> str:
    """A sample and its factors, as the lines of a hover label."""
    return "<br>".join(map(plain, textwrap.wrap(text, 48, max_lines=5, placeholder="…")))


@dataclass(frozen=True)
class FactorPlot(Plot):
    samples: polar.Samples
    picture: Picture
    side: Side
    style: Style

    def figure(self) -> Figure:
        palette, picture = self.style.palette, self.picture
        x: list[float | None] = []
        y: list[float | None] = []
        for (left, right), (low, high) in picture.rectangles():
            x += [left, right, right, left, left, None]
            y += [low, low, high, high, low, None]
        look = {"fill": "toself", "fillcolor": faded(palette.danger, 0.08)}
        box = mark("box", x, y, line={"color": palette.danger, "width": 1.5}, **look)
        dot = {"color": faded(palette.point, 0.6), "size": 6}
        cross = {"symbol": "x-thin", "size": 7, "line": {"color": palette.danger, "width": 2}}
        layout = self.style.layout(
            xaxis=self._axis(picture.across), yaxis=self._axis(picture.up), dragmode=False
        )
        layout["margin"] |= {"r": 16}
        return {"data": [box, self._dots(False, dot), self._dots(True, cross)], "layout": layout}

    def table(self) -> Table:
        factors, cause, box = self.samples.factors, self.picture.cause, self.picture.box
        held = inside(box, factors, len(self.samples)) & bool(box)
        columns = [
            self.samples.labels,
            np.where(cause.known, np.where(cause.missed, "yes", "no"), "").tolist(),
            np.where(held, "yes", "no").tolist(),
            *(each.tolist() for each in factors.values()),
        ]
        noun, missed = internal.records(self.samples).sample_noun, self.side.missed_or_met[0]
        return Table([noun, missed.lower(), "in the box", *factors], zip(*columns, strict=True))

    def _dots(self, missed: bool, look: Trace) -> Trace:
        picture = self.picture
        rows = picture.shown[picture.cause.missed[picture.shown] == missed]
        first = [picture.across.name, picture.up.name, *picture.box, *self.samples.factors]
        names = [name for name in dict.fromkeys(first) if name]
        return mark(
            "missed" if missed else "met",
            picture.across.places[rows],
            picture.up.places[rows],
            name=self.side.missed_or_met[not missed],
            mode="markers",
            marker=look | {"opacity": np.where(picture.near[rows], 1, 0.3)},
            hoverinfo="text",
            hovertext=[wrapped(internal.sample_words(self.samples, n, names)) for n in rows],
        )

    def _axis(self, axis: FactorAxis) -> dict[str, Any]:
        parts: dict[str, Any] = {"range": axis.ends, "fixedrange": True, "type": "linear"}
        if axis.labels:
            texts = [plain(shortened(each, 16)) or "unknown" for each in axis.labels]
            parts |= {"tickvals": list(range(len(texts))), "ticktext": texts}
        return self.style.axis(plain(shortened(axis.name, 40)), visible=bool(axis.name), **parts)
