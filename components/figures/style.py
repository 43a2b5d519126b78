"""What all figures share: the layout, the marks, and the treatment of users' text."""

import html
from dataclasses import dataclass
from typing import Any

from ..theme import LIGHT, Palette

Trace = dict[str, Any]
Figure = dict[str, Any]

FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif'


@dataclass(frozen=True)
class Style:
    """How to draw one plot."""

    palette: Palette = LIGHT
    width: float = 560
    """In pixels; it decides how much text fits."""
    revision: str = ""
    """A user's zoom lasts for as long as this stays the same."""

    def layout(self, **parts: Any) -> dict[str, Any]:
        """The common layout, with `parts` added or replaced."""
        palette = self.palette
        return {
            "font": {"family": FONT, "size": 12, "color": palette.ink},
            "paper_bgcolor": palette.card,
            "plot_bgcolor": palette.card,
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "hovermode": "closest",
            "hoverlabel": {
                "align": "left",
                "bgcolor": palette.card,
                "bordercolor": palette.field,
                "font": {"family": FONT, "size": 12, "color": palette.ink},
            },
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "traceorder": "normal",
                "font": {"size": 11, "color": palette.muted},
                "itemclick": False,
                "itemdoubleclick": False,
            },
            "modebar": {
                "orientation": "v",
                "bgcolor": "rgba(0,0,0,0)",
                "color": palette.field,
                "activecolor": palette.accent,
            },
            "uirevision": self.revision,
        } | parts

    def axis(self, title: str, **parts: Any) -> dict[str, Any]:
        """A Plotly axis. Users' text in its `title` must be `plain`."""
        return {
            "title": {"text": title, "font": {"size": 12}, "standoff": 8},
            "separatethousands": True,
            "tickfont": {"size": 11, "color": self.palette.muted},
            "gridcolor": self.palette.grid,
            "linecolor": self.palette.edge,
            "ticks": "",
            "zeroline": False,
            "automargin": True,
        } | parts


def mark(uid: str, x: Any, y: Any, *, name: str = "", **parts: Any) -> Trace:
    """A line, unless `parts` say otherwise. It is in the legend if it has a `name`."""
    return {
        "type": "scatter",
        "uid": uid,
        "name": name,
        "showlegend": bool(name),
        "x": x,
        "y": y,
        "mode": "lines",
        "hoverinfo": "skip",
    } | parts


def grouped(traces: list[Trace], title: str, *, rank: float | None = None) -> list[Trace]:
    """The traces under a `title` in the legend. A lower `rank` comes first."""
    group: Trace = {"legendgroup": plain(title), "legendgrouptitle": {"text": plain(title)}}
    return [each | group | ({} if rank is None else {"legendrank": rank}) for each in traces]


def valued(texts: list[str], side: str, size: int, palette: Palette, *, colour: str = "") -> Trace:
    """Attributes that write beside a trace's markers, legibly over other marks."""
    halo = ", ".join([f"0 0 3px {palette.card}"] * 4)
    font = {"size": size, "weight": 600, "color": colour or palette.mean, "shadow": halo}
    return {"mode": "markers+text", "text": texts, "textposition": side, "textfont": font}


def plain(text: str) -> str:
    """Users' text made safe for Plotly, which reads tags and shows entities for quotes as is."""
    return html.escape(text, quote=False)


def shortened(text: str, most: int) -> str:
    """At most `most` characters. Long names often differ only at the end, so that is kept."""
    if len(text) <= most:
        return text
    tail = text[len(text) - most * 2 // 5 - 1 :]
    tail = tail.partition(" ")[2].strip() or tail[1:]
    return f"{text[: most - len(tail) - 1].rstrip()}…{tail}"
