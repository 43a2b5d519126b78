"""The first step: a limit for each objective. `limits.js` is its other half."""

import numpy as np
import orjson
from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.side_words import Side
from polar.base.words import percent, written
from polar.decide.decision import Decision
from polar.decide.targets import weights_towards

from ...figures.axes import Axis
from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import aria, attributes, button, optional, part, share_select, text
from ...page.native import Input
from .state import aiming_at


def layout(context: Context) -> Component:
    used = zip(context.columns, context.axes, strict=True)
    confidence = share_select(context.sample_nouns, context.side)
    header = [
        html.H2(context.side.need, **attributes(step=1)),
        text("target-guide", look="guide"),
        part("presets", look="presets"),
        optional("spread", [confidence], look="inline"),
    ]
    look = "limits long" if max(len(each.title) for each in context.objectives) > 16 else "limits"
    cells = html.Div([_limit(column, axis) for column, axis in used], className=look)
    aim = html.Span(hidden=True, **attributes(text="aim"))
    return html.Section([html.Header(header), cells, aim], className="card step target")


def presets(context: Context, decision: Decision) -> list[Component]:
    """Buttons that move the target onto a front, in its own direction, or free every limit."""
    fronts = {"Mean": decision.typical, f"Reached in {percent(decision.share)}": decision.nearest}
    if decision.some.total == 1:
        fronts = {"The front": decision.nearest}
    buttons = [
        button(name, {"target": aiming_at(context, point)})
        for name, point in fronts.items()
        if point is not None and not np.isnan(point).all()
    ]
    label = [html.Span("Move the limits to", className="muted")] if buttons else []
    free = aiming_at(context, np.full(len(context.names), np.nan))
    return [*label, *buttons, button("Free all", {"target": free})]


def texts(context: Context, decision: Decision) -> dict[str, str]:
    """How far each objective can go, and for the script, where every control should stand."""
    guide = "Type or drag each limit, or press × to free it."
    if not context.state.text("target") and not np.isnan(decision.target).all():
        guide = "A suggestion. Type or drag your own limits."
    sentences = {"target-guide": guide}
    limits = []
    for column, axis, limit, reach in zip(
        context.columns,
        context.axes,
        decision.target.tolist(),
        decision.reach.tolist(),
        strict=True,
    ):
        limited = int((~np.isnan(decision.target)).sum()) > (not np.isnan(limit))
        sentences[f"reach-{column}"] = _how_far(axis, limit, reach, limited)
        ends = {"near": axis.near, "far": axis.far, "log": axis.objective.log}
        limits.append(ends | {"limit": limit, "reach": reach})
    aim: dict[str, object] = {
        "limits": limits,
        "weights": weights(context, decision),
        "pair": context.chosen(),
    }
    aim["worstCase"] = context.worst_case
    return sentences | {"aim": orjson.dumps(aim).decode()}


def weights(context: Context, decision: Decision) -> list[float] | None:
    """Where the sliders turn to; None if they lead the target, or it has no direction."""
    if context.state.text("w") and not context.state.text("target"):
        return None
    towards = weights_towards(internal.frame(context.front), decision.target)
    return (100 * towards).round(1).tolist() if towards.max() >= 0.001 else None


def _how_far(axis: Axis, limit: float, reach: float, others_limited: bool) -> str:
    objective = axis.objective
    if np.isnan(reach):
        side = Side(axis.worst_case)
        return side.others_out if others_limited else side.none_reached
    if axis.constant:
        return f"Always {axis.amount(reach)} on the front"
    if axis.worst_case:
        return f"Gets as bad as {written(reach)} {objective.unit}".rstrip()
    way, short = ("up", reach < limit) if axis.rising else ("down", reach > limit)
    return f"Can {'only ' if short else ''}go {way} to {written(reach)} {objective.unit}".rstrip()


def _limit(column: int, axis: Axis) -> Component:
    objective = axis.objective
    name, bound = objective.name, "at least" if axis.rising else "at most"
    field = Input(
        {"type": "text", "placeholder": "any", "autoComplete": "off", "spellCheck": False}
        | aria(label=f"{objective.title}, {bound}")
    )
    slider = Input(
        {"type": "range", "min": 0, "max": 100, "step": "any", "defaultValue": 0}
        | aria(label=f"Limit of {name}")
    )
    free = html.Button("×", className="free", title="Leave it free", **aria(label=f"Free {name}"))
    row = [
        html.B(shortened(name, 36), title=objective.title),
        html.Span(bound, className="muted bound"),
        field,
        html.Span(objective.unit, className="muted unit", title=objective.unit),
        free,
    ]
    return html.Div(
        [
            html.Div(row, className="entry"),
            slider,
            html.Button(
                className="furthest",
                title="Make this the limit",
                **attributes(text=f"reach-{column}"),
            ),
        ],
        className="limit",
        **attributes(limit=column, unit=objective.unit),
    )
