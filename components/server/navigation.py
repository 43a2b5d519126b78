"""The tabs of the views that the open data can use, and one menu for the others."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

import polar
from polar import internal
from polar.decide.designs import designs_of
from polar.problems.demonstrations import DEMONSTRATIONS

from ..page.controls import aria, attributes
from ..page.view import View
from ..services.library import DataSet
from ..views import VIEWS
from ..views.extremes.state import LEAST_SAMPLES


class _Need(NamedTuple):
    """What a view needs of the data, and an example that has it."""

    met: Callable[[polar.Samples], bool]
    example: str
    about: str


def _shared(samples: polar.Samples) -> bool:
    return internal.records(samples).design is not None and not designs_of(samples).once


def _many_draws(samples: polar.Samples) -> bool:
    """Where samples share designs, the rarest front is the best design's luckiest day."""
    return len(samples) >= LEAST_SAMPLES and not _shared(samples)


def _experiments(samples: polar.Samples) -> bool:
    records = internal.records(samples)
    return len(records.sample_labels) == 1 and bool(records.inputs)


_NEEDS = {
    "uncertainty": _Need(lambda samples: len(samples) > 1, "tabu-search", "100 optimiser runs"),
    "compare": _Need(
        lambda samples: len(internal.group_labels(samples)) > 1, "flow-shop", "seven algorithms"
    ),
    "extremes": _Need(_many_draws, "tabu-search", "100 optimiser runs"),
    "experiments": _Need(_experiments, DEMONSTRATIONS["gmm"].key, "a test problem"),
}


def layout(data: DataSet | None, path: str, prefix: str) -> Component:
    """The view at `path` has a tab, whether or not it suits."""
    others = [
        name
        for name, need in _NEEDS.items()
        if data and name != path and not need.met(data.samples)
    ]
    # With this key, Decide starts from the design that Explore names.
    carried = {"decide": "suggest"} if data and _shared(data.samples) else {}
    tabs = [
        _link(view, path, prefix, carried.get(view.path))
        for view in VIEWS.values()
        if view.path not in others
    ]
    entries = [
        html.Div(
            [
                _link(VIEWS[name], path, prefix),
                html.P(VIEWS[name].purpose, className="guide"),
                html.A(
                    f"See it on {_NEEDS[name].about}",
                    href=f"{prefix}{name}?data={_NEEDS[name].example}",
                ),
            ]
        )
        for name in others
    ]
    heading = html.P("These views suit other kinds of data.", className="guide")
    more = html.Details([html.Summary("More"), html.Div([heading, *entries])], className="menu")
    return html.Nav([*tabs, *[more] * bool(others)], **aria(label="Views"))


def _link(view: type[View], path: str, prefix: str, flag: str | None = None) -> Component:
    return html.A(
        view.title,
        href=prefix + view.path,
        title=view.purpose,
        **attributes(tab=view.path, flag=flag),
        **aria(current="page" if view.path == path else "false"),
    )
