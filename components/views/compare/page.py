"""The Compare view's layout: for no groups, for two, and for many."""

from dash import html
from dash.development.base_component import Component

from ...context import Context
from ...controls import downloads, fold, objective_pair, part, plot_card, select, switch, text
from ...figures.groups import MOST_NAMED
from ...figures.style import shortened
from . import timeline
from .cards import ALWAYS_BANDED
from .study import Study

_AXIS_WIDTH = 50
_BANDS = {"0.5": "Middle 50%", "0.9": "Middle 90%", "1": "Full range", "0": "None"}
_TITLES = {
    "difference": "Difference",
    "ranking": "Ranking",
    "edge": "Chance of winning",
    "moment": "Map",
    "latest": "Change",
}


def invitation(context: Context) -> list[Component]:
    """What the view needs, and an example that has it."""
    link = f"{context.services.settings.url_prefix}compare?data=flow-shop"
    needs = (
        "A group is an algorithm, a configuration or a year, with several runs or days of its "
        "own. Load a table with a column that names each row’s group, or a file or folder for each."
    )
    example = html.A("Compare seven flow-shop algorithms", href=link, className="button primary")
    return [
        html.Div(
            [text("verdict", look="summary"), html.P(needs), example], className="card invitation"
        )
    ]


def layout(study: Study) -> list[Component]:
    count, two = len(study.context.names), len(study.labels) == 2
    third = "difference" if two else "ranking"
    shape = "row" if count == 2 else "stacked" if count <= 5 else "wide"
    lead = [
        plot_card("profile", "Profile", least_width=_AXIS_WIDTH * count if count > 5 else 0),
        plot_card("trade-off", "Trade-off"),
        plot_card(third, _TITLES[third]),
    ]
    top = [
        text("verdict", look="summary"),
        html.Div([text("chance"), text("doubts", look="guide")], className="remarks"),
        html.Div(_toolbar(study), className="toolbar"),
        html.Div(lead, className=f"overlays {shape}"),
    ]
    strengths = part("strengths", look="toolbar")
    if two:
        body = [strengths, _panels("edge", "ranking")]
        duel = fold("Where is each better?", body, key="duel", look="card")
        return [*top, text("difference-finding", look="guide"), duel]
    verdict = [text("duel", look="summary long"), text("caveats", look="guide"), strengths]
    body = [*verdict, _panels("difference", "edge")]
    folds = [fold("How do the two chosen groups differ?", body, key="duel", look="card")]
    folds.insert(0 if study.ordered else 1, _through_time(study))
    return [*top, *folds]


def _toolbar(study: Study) -> list[Component]:
    context, tools = study.context, list[Component]()
    if len(study.labels) > 2:
        options = {label: shortened(label, 50) for label in study.labels}
        first, second = (
            select(f"{key.capitalize()} group", key, options, quiet=True, distinct="groups")
            for key in ("first", "second")
        )
        pick = [html.Span("Compare", className="muted"), first]
        tools += [
            html.Div([*pick, html.Span("with", className="muted"), second], className="chooser")
        ]
    hint = f"Turn on if {context.sample_nouns} with the same label share a seed or a scenario."
    tools += [switch("Paired", "paired", hint=hint), select("Bands", "middle", _BANDS)]
    if ALWAYS_BANDED < len(study.labels) <= MOST_NAMED:
        tools.append(switch("For all", "bands", hint="Draw every group’s band."))
    return [*tools, html.Div(objective_pair(context.names), className="chooser")]


def _through_time(study: Study) -> Component:
    first, last = (shortened(study.labels[n], 30) for n in (0, -1))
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
