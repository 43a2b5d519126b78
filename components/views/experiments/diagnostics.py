"""What the model takes each input to be, and how well it predicts."""

import math

from dash import html
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.words import number, percent
from polar.surrogate.space import KINDS, Input, written

from ...figures.style import shortened
from ...page.controls import button, fold, part, select, table_frame
from ...page.numbers import number_field
from .state import FOCUS, Asked

_ENDS = {"least": "From", "most": "To"}
_LIMITS = {"floor": "Never below", "ceiling": "Never above"}


def inputs(asked: Asked) -> Component:
    """The fold in which a guess can be corrected, and a range changed."""
    rows = []
    for index, (name, column) in enumerate(asked.records.inputs.items()):
        possible = ["category", "unused"] if column.dtype.kind == "U" else list(KINDS)
        kinds = {kind: KINDS[kind].capitalize() for kind in possible}
        ends = _fields(name, index, _ENDS)
        cells = [select(f"Kind of {name}", "kinds", kinds, quiet=True, index=index)]
        cells += [html.Span(), html.Span()] if column.dtype.kind == "U" else ends
        rows.append(html.Tr([_name(name), *map(html.Td, cells)]))
    guide = (
        "Each kind is guessed from the values. Suggestions stay within each range, which is that "
        "of your experiments unless you give another."
    )
    natural = [
        html.Tr([_name(each.title), *map(html.Td, _fields(each.name, column, _LIMITS))])
        for column, each in zip(asked.context.columns, asked.context.objectives, strict=True)
    ]
    keys = dict.fromkeys(["kinds", *_ENDS, *_LIMITS], "")
    body = [
        html.P(guide, className="guide"),
        _table(["Input", "Kind", *_ENDS.values()], rows),
        html.P("The model predicts nothing beyond these, as 100% for a yield.", className="guide"),
        _table(["Result", *_LIMITS.values()], natural),
        button("Restore the guesses", keys, look="link"),
    ]
    return fold("What values are possible?", body, look="card inputs")


def _fields(name: str, index: int, keys: dict[str, str]) -> list[Component]:
    return [
        number_field(f"{name}: {label.lower()}", key=key, index=index)
        for key, label in keys.items()
    ]


def input_controls(asked: Asked) -> dict[str, object]:
    def placed(values: list[object]) -> dict[str, object]:
        return {str(index): value for index, value in enumerate(values)}

    def end(each: Input, side: int) -> list[object]:
        given, used = asked.ranges[each.name][side], (each.low, each.high)[side]
        return ["" if math.isnan(given) else given, "" if math.isnan(used) else number(used)]

    every = asked.space.inputs
    ends = {key: placed([end(each, side) for each in every]) for side, key in enumerate(_ENDS)}
    study = asked.study
    for side, key in enumerate(_LIMITS):
        ends[key] = {}
        for m, given in enumerate(asked.context.each(key)):
            used = math.nan if isinstance(study, str) else study.table.limits[side, m]
            default = number(used) if math.isfinite(used) else ""
            ends[key][str(asked.context.columns[m])] = ["" if math.isnan(given) else given, default]
    return {"kinds": placed([each.kind for each in every]), FOCUS: asked.focus, **ends}


def accuracy_fold() -> Component:
    guide = (
        "Each result is predicted from all the others. A good model explains most of the "
        "variation, and about 90% of the results fall within the range that it expects."
    )
    body = [html.P(guide, className="guide"), part("accuracy")]
    return fold("Can the model be trusted?", body, look="card accuracy")


def accuracy(model: polar.Surrogate) -> Component:
    rows = []
    for objective, each in zip(internal.objectives(model), model.accuracy.values(), strict=True):
        error = float(f"{math.exp(each.error) if objective.log else each.error:.3g}")
        cells = [
            f"{each.results:,}",
            "constant" if math.isnan(each.explained) else percent(round(max(each.explained, 0), 2)),
            f"× {written(error)}" if objective.log else f"{number(error)} {objective.unit}",
            percent(round(each.coverage, 2)),
            "Poor" if each.poor else "Overconfident" if each.overconfident else "Sound",
        ]
        rows.append(html.Tr([_name(objective.name), *map(html.Td, cells)]))
    head = ["Objective", "Results", "Explained", "Typical error", "Within the range", "Verdict"]
    return _table(head, rows)


def _name(name: str) -> Component:
    return html.Td(shortened(name, 40), title=name, className="strong")


def _table(head: list[str], rows: list[html.Tr]) -> Component:
    return table_frame(f"{head[0]}s", html.Tr(list(map(html.Th, head))), rows)
