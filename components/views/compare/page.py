"""The Compare view's layout: for no groups, for two, and for many."""

from dash import html
from dash.development.base_component import Component

from polar.comparing.groups import periods

from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import (
    downloads,
    fold,
    objective_pair,
    optional,
    part,
    plot_card,
    select,
    switch,
    text,
)
from ...page.empty_states import needs
from . import leads, timeline
from .cards import ALWAYS_BANDED
from .group_plots import MOST_NAMED
from .state import Study

_BANDS = {"0.5": "Middle 50%", "0.9": "Middle 90%", "1": "Full range", "0": "None"}
_TITLES = {
    "difference": "Difference",
    "ranking": "Ranking",
    "edge": "Chance of winning",
    "moment": "Map",
    "latest": "Change",
}


def invitation(context: Context) -> list[Component]:
    remedy = (
        "A group is an algorithm, a configuration or a year, with several runs or days of its own. "
        "Name it in a column, in the files’ names (nsga2_seed3.csv), or by a folder for each."
    )
    example = {"flow-shop": "Compare seven flow-shop algorithms"}
    return [needs(context, "compare", text("verdict"), remedy, example)]


def layout(study: Study) -> list[Component]:
    count, two = len(study.context.names), len(study.groups) == 2
    shape = "row" if count == 2 else "stacked" if count <= 5 else "wide"
    lead = [
        plot_card("profile", "Profile", axes=count),
        plot_card("trade-off", "Trade-off", objective_pair(study.context.names)),
    ]
    folded, below = ["difference", "edge"], []
    if count > 2:
        lead = [leads.card(), *lead[::-1]]
    if not two:
        lead.append(plot_card("ranking", _TITLES["ranking"]))
    elif count == 2:
        lead.append(plot_card(folded.pop(0), _TITLES["difference"]))
        below.append(text("difference-finding", look="guide"))
    top = [
        text("verdict", look="summary"),
        html.Div([text("chance"), text("doubts", look="guide")], className="remarks"),
        html.Div(_toolbar(study), className="toolbar"),
        html.Div(lead, className=f"overlays {shape}"),
        *below,
    ]
    body = [
        text("duel", look="summary long"),
        text("caveats", look="guide"),
        part("strengths", look="toolbar"),
        _panels(*folded, *["ranking"] * two),
    ]
    folds = [fold("How do the two differ?", body, key="duel", look="card")]
    if not two:
        folds.insert(0 if study.ordered else 1, optional("each", [_through_time(study)]))
    return [*top, *folds]


def _toolbar(study: Study) -> list[Component]:
    context, tools = study.context, list[Component]()
    hint = f"Turn on if {context.sample_nouns} with the same label share a seed or a scenario."
    each = [switch("Paired", "paired", hint=hint)]
    if len(study.groups) > 2:
        options = {label: shortened(label, 50) for label in study.groups}
        first, second = (
            select(f"{key.capitalize()} group", key, options, quiet=True, distinct="groups")
            for key in ("first", "second")
        )
        pick = [html.Span("Compare", className="muted"), first]
        pick += [html.Span("with", className="muted"), second, part("leaders")]
        each.insert(0, html.Div(pick, className="chooser"))
    if study.cuts:
        cuts = {last: " and ".join(periods(study.order, last)) for last in study.cuts}
        tools.append(select("Before and after", "after", {"": "Off"} | cuts))
    tools += [optional("each", each, look="loose"), select("Bands", "middle", _BANDS)]
    if ALWAYS_BANDED < len(study.groups) <= MOST_NAMED:
        every = switch("All bands", "bands", hint="Draw every group’s band.")
        tools.append(optional("each", [every], look="loose"))
    return tools


def _through_time(study: Study) -> Component:
    first, last = (shortened(study.groups[n], 30) for n in (0, -1))
    span = f"from {first} to {last}" if study.ordered else "from each group to the next"
    guide = "The fall and the rise at each step, averaged over the map between the bounds."
    head = [html.P(guide, className="guide"), downloads("steps", "the changes", ["csv"])]
    multiples = [plot_card("maps", "Every map"), plot_card("changes", "Every change")]
    body = [
        timeline.slider(study),
        _panels("moment", "latest"),
        html.Div(multiples, className="multiples"),
        html.Header(head),
        part("steps"),
    ]
    return fold(f"What changes {span}?", body, key="time", look="card")


def _panels(*names: str) -> Component:
    panels = [
        html.Div(
            [text(f"{name}-finding", look="summary finding"), plot_card(name, _TITLES[name])],
            className="panel",
        )
        for name in names
    ]
    return html.Div(html.Div(panels, className="fold-body"), className="panels")
