"""Small plots of the objectives that the Trade-off leaves out: they change along its curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...figures.axes import Axis
from ...figures.fronts import Fronts
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, valued
from ...figures.trade_off import marker
from .fixed_fronts import FixedFronts

_LEAST_WIDTH = 165
_TITLE, _FOOT = 24, 36
"""Pixels above a panel, and below the last row."""


@dataclass(frozen=True)
class Hidden(Plot):
    """A panel for each hidden objective, against the Trade-off's horizontal one."""

    fronts: Fronts
    ray: Fronts
    axes: Sequence[Axis]
    pair: Sequence[int]
    labels: Sequence[str]
    style: Style

    def moving(self) -> list[Trace]:
        palette, fronts, ray, across = self.style.palette, self.fronts, self.ray, self.pair[0]
        fixed = isinstance(fronts, FixedFronts) and isinstance(ray, FixedFronts)
        traces = []
        for panel, m in enumerate(self._hidden, 1):
            # An objective with no weight is not held to any value, so there is none to draw.
            free = np.nan if self._free(m) else 1
            line: Trace = {"color": palette.mean, "width": 2}
            marks = [mark("mean", fronts.mean[:, across], fronts.mean[:, m] * free, line=line)]
            up, colour = ray.mean[:, m] * free, palette.mean
            if isinstance(fronts, FixedFronts) and isinstance(ray, FixedFronts):
                up, colour = ray.delivered[:, m], palette.point
                line = {"color": colour, "width": 2}
                marks += [
                    mark("committed", fronts.lead[:, across], fronts.delivered[:, m], line=line)
                ]
            elif not fronts.alone:
                line = {"color": palette.sure, "width": 1.5, "dash": "6px,4px"}
                marks.insert(
                    0, mark("sure", fronts.sure[:, across], fronts.sure[:, m] * free, line=line)
                )
            here = marker(ray.lead[:, across], up, self.style, size=9)
            value = self.axes[m].text(up[0], sure=fixed)
            marks.append(here | valued([value], "top right", 10, palette, colour=colour))
            where = {"xaxis": f"x{_suffix(panel)}", "yaxis": f"y{_suffix(panel)}"}
            traces += [each | where | {"uid": f"{each['uid']}{panel}"} for each in marks]
        return traces

    def figure(self) -> Figure:
        hidden, width = self._hidden, max(self.style.width, _LEAST_WIDTH)
        rows = math.ceil(len(hidden) / (width // _LEAST_WIDTH))
        columns = math.ceil(len(hidden) / rows)
        pitch = 104 if rows == 1 else 72
        parts: dict[str, Any] = {}
        titles = []
        longest = max(
            len(self.axes[m].text(tick)) for m in hidden for tick in self.axes[m].ticks(3)
        )
        gutter = min(max(46, 14 + 7 * longest), 100)
        for index, m in enumerate(hidden):
            row, column = divmod(index, columns)
            left, right = column / columns + gutter / width, (column + 1) / columns - 8 / width
            top, bottom = 1 - (row + _TITLE / pitch) / rows, 1 - (row + 1) / rows
            last = index + columns >= len(hidden) and row == rows - 1
            parts |= self._panel(index + 1, m, [left, right], [bottom, top], labelled=last)
            titles.append(
                self._title(m, left - 40 / width, top, int(((right - left) * width + 40) / 6.4))
            )
        layout = self.style.layout(
            **parts,
            annotations=titles,
            height=rows * pitch + _FOOT,
            margin={"l": 0, "r": 0, "t": 0, "b": _FOOT},
            showlegend=False,
            dragmode=False,
            hovermode=False,
        )
        fronts = self.fronts
        traces: list[Trace] = [each | {"cliponaxis": False} for each in self.moving()]
        names = {"mean1": fronts.mean_name, "sure1": fronts.sure_name}
        if isinstance(fronts, FixedFronts):
            names = {"mean1": f"{fronts.best_title}: mean", "committed1": fronts.fixed_title}
        for trace in traces:  # For a figure that stands alone. On the page, the key serves.
            if name := names.get(trace["uid"]):
                trace |= {"name": plain(name), "showlegend": True}
        return {"data": traces, "layout": layout}

    def table(self) -> Table:
        return self.fronts.table(self.axes, self.labels)

    @property
    def _hidden(self) -> list[int]:
        return others(self.axes, self.pair)

    def _free(self, m: int) -> bool:
        return not self.axes[m].constant and not self.fronts.section.directions[0, m]

    def _panel(
        self, panel: int, m: int, across: list[float], up: list[float], *, labelled: bool
    ) -> dict[str, Any]:
        axis, suffix, pixels = (
            self.axes[m],
            _suffix(panel),
            (across[1] - across[0]) * self.style.width,
        )
        shared = self.axes[self.pair[0]]
        font = {"size": 10, "color": self.style.palette.muted}

        def ticked(each: Axis, most: int) -> dict[str, Any]:
            ticks = each.ticks(most).tolist()
            texts = [each.text(value) for value in ticks]
            still = {"fixedrange": True, "automargin": False, "tickfont": font, "tickangle": 0}
            return still | {"tickvals": ticks, "ticktext": texts}

        x = shared.layout(
            self.style, letters=max(8, int(pixels / 6)), **ticked(shared, max(3, int(pixels / 70)))
        )
        x["title"] |= {"font": font, "standoff": 2} if labelled else {"text": ""}
        y = axis.layout(self.style, title={"text": ""}, **ticked(axis, 3))
        return {
            f"xaxis{suffix}": x
            | {"domain": across, "anchor": f"y{suffix}", "showticklabels": labelled},
            f"yaxis{suffix}": y | {"domain": up, "anchor": f"x{suffix}"},
        }

    def _title(self, m: int, left: float, top: float, letters: int) -> dict[str, Any]:
        axis, fixed = self.axes[m], isinstance(self.fronts, FixedFronts)
        return {
            "text": f"{axis.title(letters - 5)}: any"
            if self._free(m) and not fixed
            else axis.title(letters),
            "xref": "paper",
            "yref": "paper",
            "x": left,
            "y": top,
            "xanchor": "left",
            "yanchor": "bottom",
            "showarrow": False,
            "font": {"size": 11, "weight": 600},
        }


def others(axes: Sequence[Axis], pair: Sequence[int]) -> list[int]:
    """The objectives that get a panel."""
    return [m for m, axis in enumerate(axes) if m not in pair and not axis.pinned]


def _suffix(panel: int) -> str:
    """Plotly numbers its axes from the second."""
    return str(panel) if panel > 1 else ""
