"""The distribution of the samples' hypervolumes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats
from polar.base.words import number, percent
from polar.data.records import Objective
from polar.explore.axis_scale import Scale

from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain
from ...theme import faded

_MOST_TICKS = 500


@dataclass(frozen=True)
class Volumes(Plot):
    """A histogram, over a tick for each sample. Clicking a tick sets the state's `key`."""

    values: Floats
    errors: Floats
    named: Mapping[str, int]
    """The samples to point out."""
    drawn: int | None
    key: str
    labels: Sequence[str]
    called: Callable[[int], str]
    noun: str
    nouns: str
    style: Style
    more: str
    """Whether more is "better" or "worse"."""

    def moving(self) -> list[Trace]:
        """No slider moves this ring, but a plot with nothing that moves would dim."""
        chosen = self.values[[] if self.drawn is None else [self.drawn]]
        dot = {"size": 11, "color": self.style.palette.ink}
        return [
            mark("drawn", chosen, np.zeros(len(chosen)), mode="markers", marker=dot, yaxis="y2")
        ]

    def figure(self) -> Figure:
        style, palette = self.style, self.style.palette
        low, high = float(self.values.min()), float(self.values.max())
        # Volumes that differ by rounding alone make one bar.
        pad = 0 if high - low > 1e-9 * high else 0.05 * high or 1
        bins = min(40, math.ceil(2 * len(self.values) ** 0.45)) | 1
        counts, edges = np.histogram(self.values, bins, (low - pad, high + pad))
        top = high or 1
        texts = [percent(edge / top) for edge in edges.tolist()]
        bars = {
            "type": "bar",
            "uid": "bars",
            "x": (edges[1:] + edges[:-1]) / 2,
            "y": counts,
            "marker": {"color": faded(palette.band, 0.55)},
            "hoverinfo": "text",
            "hovertext": [
                f"<b>{count:,}</b> from {texts[at]} to {texts[at + 1]}"
                for at, count in enumerate(counts.tolist())
            ],
        }
        step = edges[1] - edges[0]
        shares = Scale(Objective(""), edges[0] / top, edges[-1] / top).ticks(6)
        layout = style.layout(
            xaxis=style.axis(
                f"Hypervolume, % of the greatest (more is {self.more})",
                range=[edges[0] - step / 2, edges[-1] + step / 2],
                tickvals=shares * top,
                ticktext=[f"{100 * each:.6g}%" for each in shares.tolist()],
                anchor="y2",
                showgrid=False,
                fixedrange=True,
            ),
            yaxis=style.axis(
                plain(self.nouns.capitalize()),
                domain=[0.17, 1],
                fixedrange=True,
                **({"dtick": 1} if counts.max() < 6 else {}),
            ),
            yaxis2={"domain": [0, 0.16], "range": [-2, 1], "visible": False, "fixedrange": True},
            annotations=self._names(),
            bargap=0.06,
            showlegend=False,
            dragmode=False,
        )
        return {"data": [bars, self._ticks(), *self.moving()], "layout": layout}

    def table(self) -> Table:
        rows = zip(self.labels, self.values.tolist(), self.errors.tolist(), strict=True)
        return Table([self.noun, "hypervolume", "error (half of a 95% interval)"], rows)

    def _ticks(self) -> Trace:
        total, span = len(self.values), float(np.ptp(self.values))
        top = float(self.values.max()) or 1
        ranks = np.linspace(0, total - 1, min(total, _MOST_TICKS)).round().astype(np.intp)
        shown = np.argsort(self.values, kind="stable")[ranks].tolist()
        texts = [
            f"{plain(self.called(n))}<br><b>{percent(self.values[n] / top)}</b> of the greatest: "
            + number(self.values[n], span)
            + (f" ± {number(self.errors[n])}" if self.errors[n] else "")
            for n in shown
        ]
        colour = faded(self.style.palette.mean, 0.6)
        return mark(
            "ticks",
            self.values[shown],
            np.zeros(len(shown)),
            mode="markers",
            marker={"symbol": "line-ns-open", "size": 12, "color": colour},
            yaxis="y2",
            hoverinfo="text",
            hovertext=texts,
            meta={"changes": [{self.key: str(n + 1)} for n in shown]},
        )

    def _names(self) -> list[dict[str, object]]:
        """A name is left out where it would lie on an earlier one."""
        room = float(np.ptp(self.values)) * 55 / max(self.style.width, 200)
        places: dict[str, float] = {}
        for name, n in self.named.items():
            if all(abs(self.values[n] - other) > room for other in places.values()):
                places[name] = float(self.values[n])
        font = {"size": 11, "color": self.style.palette.muted}
        common = {"yref": "y2", "y": -1.3, "showarrow": False, "font": font}
        return [{"text": name, "x": x} | common for name, x in places.items()]
