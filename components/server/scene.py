"""What the page is sent when its state changes: see `scene.js`."""

from typing import Any

import numpy as np
import orjson
from dash.development.base_component import Component

from polar import internal

from ..figures.style import Trace
from ..page import caption, notices, rail
from ..page.view import View


def moves(view: View) -> dict[str, Any]:
    """For a drag: only coordinates and sentences."""
    view.dragging = True
    plots = {name: [*map(_moving, plot.moving())] for name, plot in view.plots().items()}
    return {"moves": plots, "texts": view.texts()}


def _moving(trace: Trace) -> Trace:
    keys = ["uid", "x", "y", "text", "textposition", *["name"] * bool(trace.get("name"))]
    return {key: trace[key] for key in keys if key in trace}


def whole(view: View) -> dict[str, Any]:
    """For any other change: the figures, and all else that depends on the state."""
    context = view.context
    size = caption.size(context)
    if groups := internal.group_labels(context.in_use):
        size = f"{context.group or f'{len(groups)} groups pooled'}: {size}"
    common = {"notes": notices.notes(context), "warnings": notices.warnings(context)}
    return {
        "figures": view.figures(),
        "texts": {"size": size} | view.texts(),
        "parts": common | view.parts(),
        "controls": rail.controls(context) | view.controls(),
        "shown": rail.shown(context) + view.shown(),
        "waiting": view.waiting,
    }


def encoded(answer: object) -> bytes:
    """`answer` as JSON, with null for NaN."""
    return orjson.dumps(answer, default=_plain, option=orjson.OPT_SERIALIZE_NUMPY)


def _plain(value: object) -> object:
    if isinstance(value, Component):
        return value.to_plotly_json()
    if isinstance(value, np.ndarray):  # orjson takes only arrays that are laid out row by row.
        return value.tolist() if value.flags.c_contiguous else np.ascontiguousarray(value)
    raise TypeError(f"A scene cannot hold a {type(value).__name__}.")
