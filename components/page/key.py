"""One key, in the page's own text, for plots that share their colours."""

import html as markup
from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from ..figures.style import Figure, Trace

_LAST = 1000
"""Plotly's rank for a trace that states none."""


def without_legend(figure: Figure) -> Figure:
    """The figure as it stands under a key."""
    return figure | {"layout": figure["layout"] | {"showlegend": False}}


def key(figures: Iterable[Figure]) -> list[Component]:
    """A line for each group of the figures' named traces."""
    named = (each for figure in figures for each in figure["data"] if each.get("showlegend"))
    groups: dict[str, dict[str, Trace]] = {}
    for trace in sorted(named, key=lambda each: each.get("legendrank", _LAST)):
        groups.setdefault(trace.get("legendgroup", ""), {}).setdefault(trace["name"], trace)
    return [
        html.P(
            [html.B(f"{markup.unescape(title)}:")] * bool(title)
            + [html.Span([_swatch(each), markup.unescape(name)]) for name, each in traces.items()]
        )
        for title, traces in groups.items()
    ]


def _swatch(trace: Trace) -> Component:
    if colour := trace.get("fillcolor") or trace.get("color"):
        return html.I(style={"height": 11, "background": colour})
    if "marker" in trace:
        dot = {"width": 7, "height": 7, "borderRadius": "50%"}
        edge = trace["marker"].get("line", {}).get("color", "transparent")
        return html.I(
            style=dot | {"background": trace["marker"]["color"], "outline": f"1.5px solid {edge}"}
        )
    line = trace["line"]
    pattern = "dashed" if "dash" in line else "solid"
    colour = line["color"].rpartition(",")[0] + ",0.7)" if line["width"] < 1 else line["color"]
    return html.I(style={"borderTop": f"{min(max(line['width'], 1), 3):g}px {pattern} {colour}"})
