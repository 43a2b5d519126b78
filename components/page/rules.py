"""The rail's controls for rules: a field for each objective, and switches for the obvious ones."""

import math

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.data.records import Objective
from polar.rules import likely_constraints

from ..figures.style import shortened
from ..services.library import SHIPS
from .context import Context
from .controls import switch
from .numbers import number_field

_MOST_OFFERS = 3
_LEGAL = (
    "Violation is how far a ship breaks the limits on its proportions and stability. "
    "A legal ship has none."
)


def field(column: int, objective: Objective) -> Component:
    """Where the rule on one objective is typed."""
    sign, bound = ("≥", "least") if objective.maximised else ("≤", "most")
    label = f"Rule: {objective.name} must be at {bound}"
    box = number_field(label, blank="no rule", key="rule", index=column)
    hint = "A rule must hold, in every view. An outcome that breaks it counts as a miss."
    return html.Label(
        [html.Span("must be", className="must"), sign, box], className="rule", title=hint
    )


def offers(context: Context) -> list[Component]:
    """A switch for the rule of each objective that looks like a constraint."""
    samples = context.data.samples
    key = ["constraints", internal.records(samples).digest]
    likely = context.services.cache.local(key, lambda: likely_constraints(samples), lambda _: 0)
    found: list[Component] = []
    for column in likely.nonzero()[0].tolist()[:_MOST_OFFERS]:
        name = shortened(samples.names[column], 40)
        label, guide = f"Require {name} ≤ 0", "It looks like a constraint rather than a goal."
        if context.data.key in SHIPS and name == "violation":
            label, guide = "Only legal ships", _LEGAL
        control = switch(label, "rule", index=column, on="0")
        found.append(html.Div([control, html.P(guide, className="guide")], className="rule-offer"))
    return found


def unused(context: Context) -> list[Component]:
    """The rules that still hold on objectives that are not in use, so that they can be changed."""
    objectives = internal.records(context.data.samples).objectives
    return [
        html.Div(
            [
                html.Span(html.B(shortened(objective.name, 40)), className="name"),
                html.Span("not in use", className="sense"),
                field(column, objective),
            ],
            className="slider",
        )
        for column, objective in enumerate(objectives)
        if objective.name in context.rules and column not in context.columns
    ]


def controls(context: Context) -> dict[str, object]:
    """What the fields and the switches show, by place."""
    limits = (context.rules.get(name, math.nan) for name in context.data.samples.names)
    return {
        str(column): ["" if math.isnan(limit) else limit, "no rule"]
        for column, limit in enumerate(limits)
    }
