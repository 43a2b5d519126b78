"""The belief at earlier stages, as a guide to when to stop."""

import math
from dataclasses import replace

import numpy as np
from dash import html
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.words import percent
from polar.data.from_arrays import stack
from polar.surrogate.model import LEAST_RESULTS
from polar.surrogate.table import Table

from ...page.controls import aria, attributes, fold, plot_card, text
from ...page.native import Input
from .tasks import Stage

_MOST_STAGES = 10
_STRIDES = (1, 2, 5, 10, 20, 50, 100, 200)
_FIRST = 5
_SETTLED = 0.02


def sizes(table: Table) -> list[int]:
    """Round numbers of experiments, which stay the same as more arrive, and then all of them."""
    total, known = len(table), np.cumsum(~np.isnan(table.values), axis=0).min(axis=1)
    stride = next(each for each in _STRIDES if total <= each * _MOST_STAGES)
    earlier = range(stride * math.ceil(_FIRST / stride), total, stride)
    return [size for size in earlier if known[size - 1] >= LEAST_RESULTS] + [total]


def layout() -> Component:
    slider = Input(
        {"type": "range", "min": 1, "max": 1, "step": 1}
        | aria(label="Stage of the history")
        | attributes(key="stage")
    )
    body = [
        text("finding", look="finding"),
        html.Div([slider, text("stage")], className="stages"),
        html.Div([plot_card("earlier", "The front then"), plot_card("doubt", "Doubt")]),
    ]
    return fold("Is it time to stop?", body, key="history", look="card past")


def observed(table: Table, size: int) -> polar.Samples:
    """The first experiments, of which none may be complete."""
    values = table.values[:size]
    records = stack([values[~np.isnan(values).any(axis=1)]])
    return internal.from_records(replace(records, objectives=table.objectives))


def finding(stages: list[Stage]) -> str:
    last, earlier = stages[-1], stages[(len(stages) - 1) // 2]
    if math.isnan(last.deviation):
        return "The model expects nothing to beat the reference, so there is no doubt to measure."
    now = f"The doubt about the front is {percent(last.deviation)} of its volume"
    if earlier is not last and not math.isnan(earlier.deviation):
        now += f"; after {earlier.experiments:,} experiments it was {percent(earlier.deviation)}"
    if last.deviation > _SETTLED:
        return f"{now}. More experiments can still change the picture."
    return f"{now}. More would mostly confirm it, unless the model has missed a narrow peak."
