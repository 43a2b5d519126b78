"""The belief at earlier stages, as a guide to when to stop."""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from polar.base.words import count, percent
from polar.surrogate.model import LEAST_RESULTS
from polar.surrogate.table import Table

from ...page.controls import aria, attributes, fold, plot_card, text
from ...page.native import Input
from .tasks import Stage

_MOST_STAGES = 10
_STRIDES = (1, 2, 5, 10, 20, 50, 100, 200)
_FIRST = 5
_SETTLED = 0.02
_LEAST_EVIDENCE = 10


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
        html.Div([plot_card("earlier", "The front then"), plot_card("doubt", "The model’s doubt")]),
    ]
    return fold("Is it time to stop?", body, key="history", look="card past")


def finding(stages: list[Stage]) -> str:
    """A model can be sure and wrong, so its own doubt never says to stop: the results must too."""
    last = stages[-1]
    if math.isnan(last.deviation):
        return "The model expects nothing to beat the reference, so there is no doubt to measure."
    doubt = f"the model is unsure of {percent(last.deviation)} of the front"
    before = [each for each in stages if each.experiments <= last.experiments - _LEAST_EVIDENCE]
    if not before or not last.found:
        return f"Not yet: {doubt}, and there are too few results to check that against."
    earlier = before[min(len(before) - 1, (len(stages) - 1) // 2)]
    gain = max(1 - earlier.found / last.found, 0)
    latest = count(last.experiments - earlier.experiments, "experiment")
    evidence = f"the last {latest} brought {percent(gain)} of the front found so far"
    if max(gain, last.deviation) > _SETTLED:
        return f"Not yet: {evidence}, and {doubt}."
    return (
        f"Perhaps: {evidence}, and {doubt}. Neither rules out a narrow peak that no experiment "
        "has come near."
    )
