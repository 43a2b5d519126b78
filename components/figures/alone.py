"""A figure that stands alone, in a paper or a notebook."""

from .style import Figure

_CURSORS = ("here", "slack", "echo")


def alone(figure: Figure) -> Figure:
    """With a full legend, and without the marks and the data that serve only the pointer."""
    traces = [
        {key: value for key, value in trace.items() if key != "meta"}
        for trace in figure["data"]
        if trace.get("uid", "").rstrip("0123456789") not in _CURSORS
    ]
    layout = {key: value for key, value in figure["layout"].items() if key != "uirevision"}
    layout["showlegend"] = any(trace.get("showlegend") for trace in traces)
    if any("legendgroup" in trace for trace in traces):
        titles = {"size": 11, "weight": 600}
        columns = {"traceorder": "grouped", "tracegroupgap": 2, "grouptitlefont": titles}
        layout["legend"] = layout["legend"] | columns
    return {"data": traces, "layout": layout}
