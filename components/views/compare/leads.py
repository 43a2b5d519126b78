"""The table of where each of the chosen two is better: a row for each objective."""

import json

from dash import html
from dash.development.base_component import Component

from polar.base.words import number, percent
from polar.comparing import wording
from polar.comparing.leads import Leads
from polar.comparing.permutation import PRIORITIES

from ...figures.plot import Table
from ...figures.style import shortened
from ...page.controls import aria, attributes, downloads, part, table_frame, text
from ...theme import faded
from .state import Study

_TITLE = "Where each is better"
_STRONGEST = 0.45
"""The opacity of a sure win, on which text is still legible."""


def card() -> Component:
    head = html.Header(
        [html.H2(_TITLE), html.Div(className="tools"), downloads("where", _TITLE, ["csv"])]
    )
    return html.Section(
        [head, text("where-guide", look="guide"), part("where")], className="card where"
    )


def guide(study: Study) -> str:
    if not study.duel:
        return "Working out where…"
    leads = study.duel.leads
    if not len(leads.columns):
        return "This needs two objectives that vary."
    winner, loser = (shortened(each, 24) for each in (leads.winner, leads.loser))
    level = "; ≈ is nearly level" if leads.slight.any() else ""
    return (
        f"The chance that {winner} beats {loser}, as one objective gains priority. "
        f"Bold is more than luck{level}. Click a cell to move the sliders."
    )


def listing(study: Study) -> list[Component]:
    if not study.duel or not len((leads := study.duel.leads).columns):
        return []
    colours = dict(zip(study.chosen, study.sides, strict=True))
    groups = [
        html.Th(
            html.Span(shortened(label, 11), style={"borderColor": colours[label]}),
            title=label,
            className="number",
        )
        for label in (leads.winner, leads.loser)
    ]
    spans = [
        html.Td(),
        html.Th("Its priority", colSpan=len(PRIORITIES)),
        html.Th(wording.ends(study.context.front), colSpan=2),
    ]
    head = [html.Th("Objective"), *(html.Th(name) for name in PRIORITIES), *groups]
    rows = [_row(study, leads, colours, n) for n in range(len(leads.columns))]
    return [table_frame("Where each is better", [html.Tr(spans), html.Tr(head)], rows)]


def table(study: Study) -> Table | None:
    if not study.duel:
        return None
    leads, ends = study.duel.leads, wording.ends(study.context.front).lower()
    header = ["objective", "priority", f"chance that {leads.winner} beats {leads.loser}"]
    header += ["more than luck", "nearly level"]
    header += [f"{ends} of {label}" for label in (leads.winner, leads.loser)]
    rows = [
        [
            study.context.objectives[m].title,
            priority,
            *(each[n, p].item() for each in (leads.chance, leads.clear, leads.slight)),
            *leads.means[n].tolist(),
        ]
        for n, m in enumerate(leads.columns)
        for p, priority in enumerate(PRIORITIES)
    ]
    return Table(header, rows)


def _row(study: Study, leads: Leads, colours: dict[str, str], n: int) -> Component:
    objective, cells = study.context.objectives[leads.columns[n]], []
    for p, priority in enumerate(PRIORITIES):
        chance, slight = float(leads.chance[n, p]), leads.slight[n, p]
        colour = colours[leads.winner if chance > 0.5 else leads.loser]
        weights = (f"{each:g}" for each in leads.weights[n, p])
        changes = {"w": dict(zip(study.context.columns, weights, strict=True))}
        words = "≈" if slight else percent(round(chance, 2))
        choice = html.Button(
            words,
            className="clear" if leads.clear[n, p] and not slight else "",
            style={"background": faded(colour, 0 if slight else _STRONGEST * abs(2 * chance - 1))},
            **aria(label=f"{objective.name}, {priority}: {words}"),
            **attributes(set=json.dumps(changes)),
        )
        cells.append(html.Td(choice))
    gap = abs(float(leads.means[n, 0] - leads.means[n, 1]))
    means = [html.Td(number(each, gap), className="number") for each in leads.means[n].tolist()]
    name = html.Th(shortened(objective.title, 22), title=objective.title, scope="row")
    return html.Tr([name, *cells, *means])
