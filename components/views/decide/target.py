"""The target: a limit for each objective. `limits.js` is its other half."""

import numpy as np
import orjson
from dash import html
from dash.development.base_component import Component

from polar.base.side_words import Side
from polar.base.words import percent, written
from polar.decide.decision import Decision, suggested
from polar.decide.promise import promised, shares_designs

from ...figures.axes import Axis
from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import aria, attributes, button, optional, part, share_select, text
from ...page.numbers import number_field
from .state import aiming_at


def layout(context: Context) -> Component:
    used = zip(context.columns, context.axes, strict=True)
    look = "limits long" if max(len(each.name) for each in context.objectives) > 12 else "limits"
    body = [
        html.Header(html.H2(context.side.need)),
        text("target-guide", look="guide"),
        html.Div([_limit(column, axis) for column, axis in used], className=look),
        text("reach-guide", look="guide"),
        optional("spread", [share_select(context.sample_nouns, context.side)], look="often"),
        part("presets", look="presets"),
        html.Span(hidden=True, **attributes(text="aim")),
    ]
    return html.Section(body, className="card target")


def presets(context: Context, decision: Decision) -> list[Component]:
    """Only when asked do the priorities set the target."""
    front, direction, share = context.front, context.direction, decision.share
    promise = promised(front, direction, share)
    limits = promise.limits if promise else suggested(front, direction, share)
    free = np.full(len(context.names), np.nan)
    return [
        button(label, {"target": aiming_at(context, target), "design": ""}, look="link")
        for label, target in (("Set from my priorities", limits), ("Free all", free))
    ]


def texts(context: Context, decision: Decision) -> dict[str, str]:
    """How far each objective can go, and for the script, what every field should hold."""
    guide = "Type each limit, or press × to free it."
    if not context.state.text("target") and not np.isnan(decision.target).all():
        guide = "This is a suggestion. Type your own limits."
    side, who = context.side, f"some {context.point_noun}"
    if decision.some.total > 1:
        who = (
            f"the {side.furthest} {context.point_noun} of each {context.sample_noun}, in "
            f"{percent(decision.share)} of them,"
        )
    reach = f"Orange: what {who} reaches within the other limits."
    hindsight = shares_designs(context.front)
    if hindsight:
        reach += f" One fixed {context.point_noun} may fall short of it."
    sentences, limits = {"target-guide": guide, "reach-guide": reach}, []
    for m, (column, axis) in enumerate(zip(context.columns, context.axes, strict=True)):
        limit, furthest = float(decision.target[m]), float(decision.reach[m])
        limited = int((~np.isnan(decision.target)).sum()) > (not np.isnan(limit))
        sentences[f"reach-{column}"] = _how_far(axis, limit, furthest, limited, hindsight)
        ends = {"near": axis.near, "far": axis.far, "log": axis.objective.log}
        limits.append(
            ends | {"limit": limit, "reach": furthest, "ruled": bool(decision.settled[m])}
        )
    return sentences | {"aim": orjson.dumps({"limits": limits, "pair": context.chosen()}).decode()}


def _how_far(axis: Axis, limit: float, reach: float, others_limited: bool, hindsight: bool) -> str:
    objective = axis.objective
    if np.isnan(reach):
        side = Side(axis.worst_case)
        return side.others_out if others_limited else side.none_reached
    if axis.constant:
        return f"Always {axis.amount(reach)} on the front"
    if axis.worst_case:
        return f"Gets as bad as {written(reach)} {objective.unit}".rstrip()
    if hindsight:
        return f"With hindsight: {written(reach)} {objective.unit}".rstrip()
    way, short = ("up", reach < limit) if axis.rising else ("down", reach > limit)
    return f"Can {'only ' if short else ''}go {way} to {written(reach)} {objective.unit}".rstrip()


def _limit(column: int, axis: Axis) -> Component:
    objective = axis.objective
    name, bound = objective.name, "at least" if axis.rising else "at most"
    field = number_field(f"{objective.title}, {bound}", blank="any")
    cells = [
        html.B(shortened(name, 36), title=objective.title),
        html.Span(bound, className="muted bound"),
        field,
        html.Span(objective.unit, className="muted unit", title=objective.unit),
        html.Button("×", className="free", title="Leave it free", **aria(label=f"Free {name}")),
        html.Button(
            className="furthest", title="Make this the limit", **attributes(text=f"reach-{column}")
        ),
    ]
    return html.Div(cells, className="limit", **attributes(limit=column))
