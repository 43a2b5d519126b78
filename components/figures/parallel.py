"""Parallel coordinates: an axis for each objective in its own units, with better always up."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .axes import Axis
from .plot import Plot
from .style import Style, Trace, mark, plain, shortened

_ROOMY = 96
"""The pixels between axes from which ticks fit on their left and values on their right."""
_LETTER = 6.8
_TICK_LETTER = 5.8


class Parallel(Plot):
    """Built of scatter traces, because Plotly's own parallel coordinates cannot fill a band."""

    axes: Sequence[Axis]
    style: Style

    @property
    def _upright(self) -> Sequence[Axis]:
        """The axes that are drawn."""
        return self.axes

    @property
    def _spacing(self) -> float:
        return self.style.width / len(self._upright)

    @property
    def _roomy(self) -> bool:
        return self._spacing >= _ROOMY

    @property
    def _overhang(self) -> float:
        """The room beyond the last axis, in steps between axes: enough for its value."""
        last, steps = self._upright[-1], len(self._upright) - 0.5
        letters = max(len(last.text(value)) for value in np.linspace(last.near, last.far, 8))
        pixels = _LETTER * letters + 18
        if not self._roomy or 2 * pixels > self.style.width:
            return 0.5
        return max(0.5, steps * pixels / (self.style.width - pixels))

    @property
    def _stagger(self) -> float:
        """How much further out every other axis has its ends, lest neighbours run together."""
        ends = (_tick(axis, value) for axis in self._upright for value in (axis.worst, axis.best))
        crowded = not self._roomy and _TICK_LETTER * max(map(len, ends)) > self._spacing - 4
        return 0.06 if crowded else 0

    def _layout(self) -> dict[str, Any]:
        hidden = {"fixedrange": True, "showgrid": False, "zeroline": False}
        names, stagger = self._names(), self._stagger
        return self.style.layout(
            xaxis=hidden | {"range": [-0.5, len(self._upright) - 1 + self._overhang]} | names,
            yaxis=hidden | {"range": [-0.07 - stagger, 1.09 + stagger], "visible": False},
            margin={"l": 44 if names["tickangle"] else 4, "r": 4, "t": 8, "b": 8},
            dragmode=False,
        )

    def _scales(self) -> list[Trace]:
        """The axes' lines, and their ticks: round values if there is room, or else the ends."""
        palette, count = self.style.palette, len(self._upright)
        line = {"color": palette.field, "width": 1}
        lines = mark("axes", np.repeat(np.arange(count), 3), [0, 1, None] * count, line=line)
        ticks = [
            (m, value, float(axis.position(np.array(value))))
            for m, axis in enumerate(self._upright)
            for value in (axis.ticks().tolist() if self._roomy else {axis.worst, axis.best})
            if not axis.constant
        ]
        beyond, stagger = 0 if self._roomy else 0.03, self._stagger
        heights = [
            height + (2 * beyond + m % 2 * stagger if height > 0.5 else -beyond - m % 2 * stagger)
            for m, _, height in ticks
        ]
        scale = mark(
            "ticks",
            [m for m, _, _ in ticks],
            heights,
            mode="markers+text" if self._roomy else "text",
            text=[_tick(self._upright[m], value) for m, value, _ in ticks],
            textposition="middle left" if self._roomy else "middle center",
            textfont={"size": 10, "color": palette.muted},
            marker={"symbol": "line-ew", "size": 5, "line": line},
            cliponaxis=False,
        )
        return [lines, scale]

    def _names(self) -> dict[str, Any]:
        """Names wrapped under their axes, or slanted if their words do not fit."""
        letters = max(4, int(self._spacing / _LETTER))
        objectives = [axis.objective for axis in self._upright]
        wrapped = [textwrap.wrap(each.name, letters, break_long_words=False) for each in objectives]
        level = all(
            len(lines) <= 3 and max(map(len, lines), default=0) <= letters for lines in wrapped
        )
        if level or self._roomy:
            texts = [
                "<br>".join(
                    [f"<b>{plain(line)}</b>" for line in _wrap(each.name, letters)]
                    + [plain(shortened(each.unit, letters))]
                )
                for each in objectives
            ]
        else:
            texts = [plain(shortened(each.name, 18)) for each in objectives]
        return {
            "tickvals": list(range(len(texts))),
            "ticktext": texts,
            "tickangle": 0 if level or self._roomy else -45,
            "ticklabeloverflow": "allow",
            "tickfont": {"size": 12 if self._roomy else 11},
            "automargin": True,
        }


def _tick(axis: Axis, value: float) -> str:
    return replace(axis, fine=False).text(value)


def _wrap(name: str, letters: int) -> list[str]:
    lines = textwrap.wrap(name, letters)
    return lines if len(lines) <= 3 else [*lines[:2], shortened(" ".join(lines[2:]), letters)]
