"""The Compare view's layout: for no groups, for two, and for many."""

from collections.abc import Sequence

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
from . import instances, leads, timeline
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
    """The answer, its picture, and where it holds. The rest is folded."""
    names, two = study.context.names, len(study.groups) == 2
    axes, bands = objective_pair(names), _bands(study)
    difference = _titled("difference", axes if two else ())
    trade_off = plot_card("trade-off", "Trade-off", bands if two else axes)
    tables = [leads.card("instances", instances.TITLE)] * bool(study.instances)
    tables += [leads.card("where", leads.TITLE)] * (len(names) > 2)
    rest = [plot_card("edge", _TITLES["edge"]), plot_card("profile", "Profile", axes=len(names))]
    top = [text("verdict", look="summary"), text("chance" if two else "specialists")]
    if two:
        beside = [*tables, trade_off]
        lead = [difference, beside[0]]
        body = [_cards([*beside[1:], _titled("ranking"), *rest])]
        folds = [fold("More ways to see it", body, key="duel", look="card")]
    else:
        lead = [plot_card("ranking", _TITLES["ranking"]), trade_off]
        body = [
            optional("each", [_chooser(study)]),
            text("duel", look="summary long"),
            text("chance"),
            text("caveats", look="guide"),
            _cards([difference, *tables, *rest]),
        ]
        title = "How do two of them differ" + (", on each instance?" if study.instances else "?")
        folds = [
            fold(title, body, key="duel", look="card"),
            optional("each", [_through_time(study)]),
        ]
    return [
        html.Div([*top, text("doubts", look="guide")], className="verdicts"),
        html.Div([*([] if two else bands), *_toolbar(study)], className="toolbar"),
        html.Div(lead, className="overlays first"),
        *folds,
    ]


def _toolbar(study: Study) -> list[Component]:
    offer = (
        f"Their {study.context.sample_nouns} share labels. Pair them if those mean a shared seed."
    )
    pairing = [switch("Paired", "paired"), html.Span(offer, className="guide")]
    tools = [optional("pairable", pairing, look="pairing")]
    if study.cuts:
        cuts = {last: " and ".join(periods(study.order, last)) for last in study.cuts}
        tools.insert(0, select("Before and after", "after", {"": "Off"} | cuts))
    return tools


def _bands(study: Study) -> list[Component]:
    tools = [select("Bands", "middle", _BANDS)]
    if ALWAYS_BANDED < len(study.groups) <= MOST_NAMED:
        every = switch("All bands", "bands", hint="Draw every group’s band.")
        tools.append(optional("each", [every], look="loose"))
    return tools


def _chooser(study: Study) -> Component:
    options = {label: shortened(label, 50) for label in study.groups}
    first, second = (
        select(f"{key.capitalize()} group", key, options, quiet=True, distinct="groups")
        for key in ("first", "second")
    )
    pick = [html.Span("Compare", className="muted"), first, html.Span("with", className="muted")]
    return html.Div([*pick, second, part("leaders")], className="chooser")


def _titled(name: str, tools: Sequence[Component] = ()) -> Component:
    """A plot's card, with its finding above its guide."""
    card = plot_card(name, _TITLES[name], tools)
    card.children.insert(1, text(f"{name}-finding", look="peak"))
    return card


def _cards(cards: list[Component]) -> Component:
    return html.Div(cards, className="overlays")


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
