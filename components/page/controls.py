"""The pieces that pages are made of. `controls.js` gives their `data-` attributes life.

A control with a `key` shows and edits that key of the state; with an `index`, one place in
its list.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from polar.base.side_words import Side
from polar.base.words import percent

from ..figures.style import shortened
from .native import Canvas, Input

_SHARES = (0.5, 0.75, 0.8, 0.9, 0.95, 0.99, 1)
_SIZES = {"two": 2, "few": 6, "many": 12}
_AXIS_WIDTH = 50
"""The pixels that one of several parallel axes needs."""


def attributes(**values: object) -> dict[str, Any]:
    """`data-` attributes, less those that are None or False."""
    return {f"data-{k}": str(v) for k, v in values.items() if v is not None and v is not False}


def aria(**values: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in values.items()}


def select(
    label: str, key: str, options: Mapping[str, str], *, quiet: bool = False, **data: object
) -> Component:
    """A drop-down list of `options`, by value. A `quiet` label is for screen readers only."""
    choices = [html.Option(text, value=value) for value, text in options.items()]
    return html.Label(
        [
            html.Span(label, className="unseen" if quiet else ""),
            html.Select(choices, **aria(label=label), **attributes(key=key, **data)),
        ],
        className="field quiet" if quiet else "field",
    )


def share_select(nouns: str, side: Side) -> Component:
    """The drop-down list for the share of the samples that the user counts on."""
    return select(
        side.count_on, "share", {f"{each:g}": f"{percent(each)} of {nouns}" for each in _SHARES}
    )


def objective_select(label: str, key: str, names: Sequence[str]) -> Component:
    """A drop-down list for one axis of a plot. Choosing another axis's objective swaps them."""
    options = {name: shortened(name, 70) for name in names}
    return select(label, key, options, quiet=True, distinct="axes")


def objective_pair(names: Sequence[str]) -> list[Component]:
    """The drop-down lists for a plot's two axes."""
    return [
        objective_select("Vertical axis", "y", names),
        html.Span("against", className="muted"),
        objective_select("Horizontal axis", "x", names),
    ]


def switch(
    label: str, key: str, *, disabled: bool = False, hint: str = "", **data: object
) -> Component:
    """An on-off switch."""
    box = Input(
        {"type": "checkbox", "role": "switch", "disabled": disabled} | attributes(key=key, **data)
    )
    return html.Label([box, html.Span(label)], className="switch", title=hint or None)


def button(
    label: str,
    changes: Mapping[str, str | Mapping[int, str]],
    *,
    look: str = "",
    to: str | None = None,
) -> Component:
    """A button that sets keys of the state, or places in their lists, and may go `to` a view.

    Empty is the default.
    """
    return html.Button(label, className=look, **attributes(set=json.dumps(changes), to=to))


def text(name: str, *, look: str = "") -> Component:
    """A paragraph that the view's `texts` fill, during a drag too."""
    return html.P(className=look, **attributes(text=name))


def part(name: str, *, look: str = "") -> Component:
    """A place that the view's `parts` fill, on release."""
    return html.Div(id=f"part-{name}", className=look, disable_n_clicks=True)


def table_frame(
    label: str, head: Component | list[Component], rows: Sequence[Component], *, look: str = ""
) -> Component:
    """A table under the row or rows of `head`, in a frame that the keyboard can scroll."""
    table = html.Table([html.Thead(head), html.Tbody(list(rows))])
    return html.Div(table, className=f"table {look}", tabIndex=0, role="group", **aria(label=label))


def optional(
    name: str, children: Sequence[Component], *, look: str = "", likely: bool = False
) -> Component:
    """Something that is there only while the view's `shown` has its name.

    What is `likely` is there from the start, so that a plot in it knows its width.
    """
    return html.Div(list(children), className=look, hidden=not likely, **attributes(shown=name))


def fold(
    title: str,
    children: Sequence[Component],
    *,
    key: str | None = None,
    opened: bool = False,
    look: str = "",
) -> Component:
    """A section that unfolds. With a `key` it is in the state, so a view can skip it when shut."""
    return html.Details(
        [html.Summary(title), html.Div(list(children), className="fold-body")],
        className=f"fold {look}",
        open=opened,
        **attributes(key=key),
    )


def downloads(name: str, title: str, formats: Sequence[str] = ("figure", "csv")) -> Component:
    """The menu that saves a plot, or a table."""
    buttons = [html.Button("Numbers (CSV)", **attributes(download=name))]
    if "figure" in formats:
        buttons.insert(0, html.Button("Figure…", **attributes(figure=name, title=title)))
    summary = html.Summary(
        className="icon download", title="Download", **aria(label=f"Download {title}")
    )
    return html.Details([summary, html.Div(buttons)], className="menu")


def plot_card(
    name: str, title: str, tools: Sequence[Component] = (), *, axes: int = 0
) -> Component:
    """A plot with its title, its downloads, and the text `<name>-guide` on how to read it.

    The text `<name>-empty`, unless it is blank, lies over the plot to say why there is nothing.
    A plot with many parallel `axes` may be wider than its card.
    """
    least_width = _AXIS_WIDTH * axes if axes > 5 else 0
    canvas = Canvas(
        {"className": "plot", "style": {"minWidth": least_width}, "role": "group"}
        | aria(label=f"{title} plot")
        | attributes(plot=name)
    )
    # A plot wider than its card scrolls, and the keyboard must be able to scroll it.
    frame = html.Div(canvas, className="plot-frame", tabIndex=0 if least_width else None)
    return html.Section(
        [
            html.Header(
                [html.H2(title), html.Div(list(tools), className="tools"), downloads(name, title)]
            ),
            text(f"{name}-guide", look="guide"),
            html.Div([frame, text(f"{name}-empty", look="empty")], className="plot-area"),
        ],
        className=f"card {name}",
    )


def plot_pair(name: str, title: str, beside: Component, objectives: int) -> Component:
    """A card for a plot with an axis for each objective, and another card, sharing the width."""
    first = plot_card(name, title, axes=objectives)
    size = next((name for name, most in _SIZES.items() if objectives <= most), "most")
    return html.Div([first, beside], className=f"plots {size}")
