"""The table of the chosen two on each problem instance."""

from dash import html
from dash.development.base_component import Component

from polar.comparing.wording import p_value

from ...figures.plot import Table
from ...figures.style import shortened
from ...page.controls import table_frame
from .leads import cell
from .state import Study

TITLE = "Each instance"


def guide(study: Study) -> str:
    if not study.duel:
        return "Testing each instance…"
    return (
        f"The better group, and the chance that one of its {study.context.sample_nouns} wins. "
        "Each p allows for the other instances (Holm). Click one to see it on the map."
    )


def listing(study: Study) -> list[Component]:
    rows = []
    for row in study.duel.instances if study.duel else ():
        shown = row.instance == study.instance
        changes = {"instance": "" if shown else row.instance}
        chance = max(row.chance, 1 - row.chance)
        cells = [
            html.Th(shortened(row.instance, 22), title=row.instance, scope="row"),
            cell(study, row.instance, row.ahead, chance, changes, clear=row.clear),
            html.Td(p_value(row.p_value), className="number"),
        ]
        rows.append(html.Tr(cells, className="shown" if shown else ""))
    head = html.Tr([html.Th("Instance"), html.Th("Better"), html.Th("p", className="number")])
    return [table_frame(TITLE, head, rows)] if rows else []


def table(study: Study) -> Table | None:
    if not study.duel:
        return None
    first, second = study.chosen
    header = ["instance", *(f"{study.context.sample_nouns} of {each}" for each in study.chosen)]
    header += [f"chance that {first} beats {second}", "ahead", "p", "more than luck"]
    return Table(header, [[row.instance, *row.sizes, *row[2:]] for row in study.duel.instances])
