"""The left rail: the sliders, and the settings that every view shares."""

import math

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.words import plural
from polar.data.records import Objective

from ..figures.style import shortened
from . import rules
from .context import EVEN_WEIGHT, Context
from .controls import aria, attributes, button, fold, optional, part, select, switch
from .native import Input
from .numbers import number_field

_ENDS = {"ref": "Reference", "low": "Low bound", "high": "High bound"}


def layout(context: Context, guide: str = "") -> Component:
    """The rail for the objectives in use. A `guide` replaces the usual words on the sliders."""
    used = list(zip(context.columns, context.objectives, strict=True))
    about = [html.P(context.data.samples.description, className="about")]
    groups = internal.group_labels(context.in_use)
    pooled = {"": f"All {len(groups)} groups, pooled"}
    picker = [select("Group", "group", pooled | {each: each for each in groups})] if groups else []
    guide = guide or f"Drag a slider to the right to {context.side.ask} that objective."
    sliders = html.Details(
        [
            html.Summary("Priorities and rules"),
            html.P(guide, className="guide"),
            *(_slider(column, objective) for column, objective in used),
            *rules.unused(context),
            button("Make all equal", {"w": ""}, look="link"),
        ],
        open=True,
        className="fold priorities",
    )
    hint = "Makes fronts of the worst results, as for the most polluted days. For one design’s "
    hint += "bad days, see Decide."
    worst = switch(f"Show the worst {plural(context.point_noun)}", "worst", hint=hint)
    side = html.Div(worst, className="fold")
    folds = [side, _scales(context, used)]
    if len(context.data.samples.names) > 2:
        folds.append(_objectives(context))
    return html.Aside(
        [
            html.Div([*about, *picker, *rules.offers(context)], className="rail-top"),
            sliders,
            html.Div([*folds, part("notes")], className="rail-end"),
        ],
        className="rail",
        **aria(label="Settings"),
    )


def controls(context: Context) -> dict[str, object]:
    """What the rail's controls show. A list is by place; a pair is a value and its default."""

    def placed(values: list[object]) -> dict[str, object]:
        return dict(zip(map(str, context.columns), values, strict=True))

    shown: dict[str, object] = {
        "group": context.group,
        "w": placed(context.weights.tolist()),
        "rule": rules.controls(context),
        "log": placed(list(context.logs)),
        "use": placed([True] * len(context.columns)),
    }
    front = context.pooled
    for key, values in zip(_ENDS, (front.reference, *front.bounds), strict=True):
        fields = zip(context.each(key), values.tolist(), context.axes, strict=True)
        shown[key] = placed(
            [
                ["" if math.isnan(given) else given, axis.text(value)]
                for given, value, axis in fields
            ]
        )
    return shown


def shown(context: Context) -> list[str]:
    """The rail's optional parts that are there."""
    return [
        f"pinned-{n}" for n, axis in zip(context.columns, context.axes, strict=True) if axis.pinned
    ]


def _slider(column: int, objective: Objective) -> Component:
    slider = Input(
        {"type": "range", "min": 0, "max": 100, "step": "any", "defaultValue": EVEN_WEIGHT}
        | aria(label=f"Priority of {objective.name}")
        | attributes(key="w", index=column)
    )
    name = [
        html.B(shortened(objective.name, 40)),
        html.Span(f" {objective.unit}", className="muted"),
    ]
    return html.Div(
        [
            html.Span(name, className="name", title=objective.title),
            html.Span(objective.sense, className="sense"),
            rules.field(column, objective),
            slider,
            html.Span(className="amount", **aria(hidden="true")),
            optional(f"pinned-{column}", [html.P("Fixed by its rule.")], look="pinned guide"),
        ],
        className="slider long" if len(objective.title) > 16 else "slider",
    )


def _scales(context: Context, used: list[tuple[int, Objective]]) -> Component:
    end = context.side.mildest
    guide = (
        f"The reference is the {end} outcome worth considering: fronts are measured from it. "
        "The bounds set how far a slider's step goes in each objective. Blank is the default."
    )
    positive = internal.points(context.in_use).min(axis=0, initial=1) > 0
    rows = [
        html.Fieldset(
            [
                html.Legend(shortened(objective.name, 36), title=objective.title),
                *(_end(label, key, column) for key, label in _ENDS.items()),
                switch(
                    "Log scale",
                    "log",
                    index=column,
                    disabled=not possible,
                    hint="" if possible else "A log scale needs every value to be above 0.",
                ),
            ],
            className="scale",
        )
        for (column, objective), possible in zip(used, positive, strict=True)
    ]
    reset = button("Restore the defaults", dict.fromkeys([*_ENDS, "log"], ""), look="link")
    return fold("Reference and scales", [html.P(guide, className="guide"), *rows, reset])


def _end(label: str, key: str, column: int) -> Component:
    return html.Label([html.Span(label), number_field(key=key, index=column)])


def _objectives(context: Context) -> Component:
    last_two = context.columns if len(context.columns) == 2 else []
    switches = [
        switch(
            shortened(name, 34),
            "use",
            index=column,
            disabled=column in last_two,
            hint="A trade-off needs two objectives." if column in last_two else name,
        )
        for column, name in enumerate(context.data.samples.names)
    ]
    return fold("Objectives in use", switches)
