"""One design's outcomes: a row for each objective, with a dot for each sample."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats, Indices, Mask
from polar.base.lazy import cached_property
from polar.base.words import written
from polar.decide.promise import Promise

from ...figures.axes import Axis, positions, readings
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, valued
from ...theme import faded

MOST_DOTS = 300
_EDGE = 0.02
"""How far beyond its axis an outcome is drawn, however much further it lies."""
_PILE, _DOT = 0.5, 0.07
"""In rows: the height of a limit's label, and the most that one dot adds to a pile."""


@dataclass(frozen=True)
class Outcomes(Plot):
    """The dots pile up where outcomes are alike. A bar marks each limit of the promise."""

    promise: Promise
    met: Mask
    """(n,) whether each outcome keeps every limit."""
    design: str
    axes: Sequence[Axis]
    called: Callable[[int], str]
    noun: str
    style: Style

    def moving(self) -> list[Trace]:
        palette, rows = self.style.palette, self._rows
        size = 9 if len(self.met) <= 30 else 7 if self.style.width >= 600 else 5
        hollow = {"color": palette.card, "line": {"color": palette.point, "width": 1.25}}
        kinds: dict[str, tuple[str, Trace]] = {
            "meets": (f"{self.design} keeps every limit", {"color": faded(palette.point, 0.8)}),
            "misses": ("It misses at least one", hollow),
        }
        traces = []
        for uid, (name, look) in kinds.items():
            x, y = (each[self._kind(uid)].ravel() for each in self._dots)
            # Plotly would leave an empty trace out of the legend.
            places = (x, y) if len(x) else ([None], [None])
            dots = look | {"size": size}
            traces.append(mark(uid, *places, name=plain(name), mode="markers", marker=dots))
        at, floors = self._across(self.promise.limits[None])[0], -np.arange(len(rows), dtype=float)
        line = {"color": palette.point, "width": 2}
        bars = [
            mark(f"limit{row}", [x, x], [-row, _PILE + 0.12 - row], line=line)
            for row, x in enumerate(at.tolist())
        ]
        bars[0] |= {"name": "Its limit", "showlegend": True}
        texts = [plain(f"{self.axes[m].sign} {written(self.promise.limits[m])}") for m in rows]
        labels = mark(
            "values", at, floors + _PILE + 0.04, marker={"size": 4, "color": "rgba(0,0,0,0)"}
        )
        labels |= valued(texts, "middle left", 12, palette, colour=palette.point)
        return [*bars, *traces, labels | {"cliponaxis": False}]

    def figure(self) -> Figure:
        style, traces, promise = self.style, self.moving(), self.promise
        values = readings(self.axes, promise.outcomes[self._shown])
        names = (self.called(n) for n in promise.samples[self._shown].tolist())
        texts = np.array([f"{plain(n)}<br>{each}" for n, each in zip(names, values, strict=True)])
        for trace in traces:
            if trace["uid"] in ("meets", "misses"):
                own = texts[self._kind(trace["uid"])].repeat(len(self._rows))
                trace |= {"hoverinfo": "text", "hovertext": own.tolist()}
        letters = 26 if style.width >= 600 else 11
        titles = [self.axes[m].title(letters) for m in self._rows]
        layout = style.layout(
            xaxis={"range": [-0.05, 1.05], "visible": False, "fixedrange": True},
            yaxis=style.axis(
                "",
                range=[0.7 - len(titles), 0.7],
                tickvals=[0.12 - row for row in range(len(titles))],
                ticktext=titles,
                tickfont={"size": 12, "color": style.palette.ink},
                showgrid=False,
                showline=False,
                fixedrange=True,
            ),
            dragmode=False,
        )
        return {"data": [*self._scales(), *traces], "layout": layout}

    def table(self) -> Table:
        promise = self.promise
        header = [self.noun, *(axis.objective.title for axis in self.axes), "keeps every limit"]
        rows = zip(promise.samples.tolist(), promise.outcomes.tolist(), self.met, strict=True)
        return Table(
            header, ([self.called(n), *point, "yes" if met else "no"] for n, point, met in rows)
        )

    def _scales(self) -> list[Trace]:
        palette, rows = self.style.palette, self._rows
        x: list[float] = []
        y: list[float] = []
        texts: list[str] = []
        for row, axis in enumerate(self.axes[m] for m in rows):
            ticks = axis.ticks(max(3, int(self.style.width / 120)))
            x += axis.position(ticks).tolist()
            y += [-row] * len(ticks)
            texts += map(axis.text, ticks.tolist())
        floors = np.repeat(-np.arange(len(rows), dtype=float), 3)
        line = {"color": palette.field, "width": 1}
        tick = {"symbol": "line-ns-open", "size": 6, "color": palette.field}
        return [
            mark("axes", np.tile([0, 1, np.nan], len(rows)), floors, line=line),
            mark("ticks", x, y, mode="markers+text", marker=tick, text=texts, cliponaxis=False)
            | {"textposition": "bottom center", "textfont": {"size": 11, "color": palette.muted}},
        ]

    @cached_property
    def _rows(self) -> list[int]:
        return [m for m, axis in enumerate(self.axes) if not axis.pinned]

    @cached_property
    def _shown(self) -> Indices:
        total = len(self.met)
        return np.linspace(0, total - 1, min(total, MOST_DOTS)).round().astype(np.intp)

    def _kind(self, uid: str) -> Mask:
        return np.asarray(self.met[self._shown] == (uid == "meets"))

    def _across(self, points: Floats) -> Floats:
        return np.clip(positions(self.axes, points)[:, self._rows], -_EDGE, 1 + _EDGE)

    @cached_property
    def _dots(self) -> tuple[Floats, Floats]:
        """(n, rows) where each outcome stands."""
        x = self._across(self.promise.outcomes[self._shown])
        y = np.empty_like(x)
        for row, piles in enumerate(np.floor(x.T * max(self.style.width / 9, 30))):
            order = np.argsort(piles, kind="stable")
            heights = np.arange(len(order)) - np.searchsorted(piles[order], piles[order])
            y[order, row] = 0.07 - row + heights * min(_DOT, 0.8 * _PILE / (heights.max() + 1))
        return x.round(3), y.round(3)
