"""The table of where each of the chosen two is better: a row for each objective."""

import json
import math
from collections.abc import Mapping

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

TITLE = "Where each is better"
_SHOWN = {"most": "If it matters most", "alone": "If nothing else matters"}
_STRONGEST = 0.45
"""The opacity of a sure win, on which text is still legible."""


def card(name: str, title: str) -> Component:
    """A card for a table: the part `name`, under the text `<name>-guide`."""
    head = html.Header(
        [html.H2(title), html.Div(className="tools"), downloads(name, title, ["csv"])]
    )
    body = [text(f"{name}-guide", look="guide"), part(name, look="rows")]
    return html.Section([head, *body], className="card where")


def guide(study: Study) -> str:
    if not study.duel:
        return "Working out where…"
    if not len(study.duel.leads.columns):
        return "This needs two objectives that vary."
    return (
        f"The better group, and the chance that one of its {study.context.sample_nouns} wins. "
        "Click to move the sliders there."
    )


def listing(study: Study) -> list[Component]:
    if not study.duel or not len((leads := study.duel.leads).columns):
        return []
    head = [html.Th("Objective"), *map(html.Th, _SHOWN.values())]
    rows = [html.Tr([html.Th("All equally", scope="row"), _cell(study, leads, 0, "equal")])]
    for n, m in enumerate(leads.columns):
        title = study.context.axes[m].objective.title
        name = html.Th(shortened(title, 22), title=title, scope="row")
        rows.append(html.Tr([name, *(_cell(study, leads, n, each) for each in _SHOWN)]))
    return [table_frame(TITLE, html.Tr(head), rows)]


def cell(
    study: Study,
    place: str,
    ahead: str,
    chance: float,
    changes: Mapping[str, object],
    *,
    clear: bool,
    detail: str = "",
    span: int = 1,
) -> Component:
    """A button that names the group `ahead` in some `place`, if any is, and makes `changes`."""
    words = f"{shortened(ahead, 14)}, {percent(round(chance, 2))}" if ahead else "about level"
    detail = "not clear" if ahead and not clear else detail
    colour = study.sides[ahead == study.chosen[1]]
    choice = html.Button(
        [words, *[html.Small(detail)] * bool(detail)],
        className="clear" if clear else "",
        style={"background": faded(colour, _STRONGEST * (2 * chance - 1) if clear else 0)},
        **aria(label=f"{place}: {words} {detail}".rstrip()),
        **attributes(set=json.dumps(changes)),
    )
    return html.Td(choice, colSpan=span)


def table(study: Study) -> Table | None:
    if not study.duel:
        return None
    leads, ends = study.duel.leads, wording.ends(study.context.front).lower()
    header = ["objective", "priority", f"chance that {leads.winner} beats {leads.loser}"]
    header += ["more than luck", "nearly level"]
    header += [f"{ends} of {label}" for label in (leads.winner, leads.loser)]
    rows = [
        [
            study.context.axes[m].objective.title,
            priority,
            *(each[n, p].item() for each in (leads.chance, leads.clear, leads.slight)),
            *leads.means[n].tolist(),
        ]
        for n, m in enumerate(leads.columns)
        for p, priority in enumerate(PRIORITIES)
    ]
    return Table(header, rows)


def _cell(study: Study, leads: Leads, n: int, priority: str) -> Component:
    p, name = [*PRIORITIES].index(priority), study.context.names[leads.columns[n]]
    chance = float(leads.chance[n, p])
    level = leads.slight[n, p] or round(chance, 2) == 0.5
    turn = 1 if chance > 0.5 else -1
    own, other = leads.means[n, ::turn].tolist()
    means = " against ".join(number(each, abs(own - other)) for each in (own, other))
    weights = (f"{each:g}" for each in leads.weights[n, p])
    return cell(
        study,
        f"{name}, {_SHOWN[priority].lower()}" if priority in _SHOWN else "All equally",
        "" if level else (leads.winner, leads.loser)[::turn][0],
        max(chance, 1 - chance),
        {"w": dict(zip(study.context.columns, weights, strict=True))},
        clear=bool(leads.clear[n, p] and not level),
        detail=f"mean {means}"
        if priority == "alone" and not level and not math.isnan(own + other)
        else "",
        span=1 if priority in _SHOWN else len(_SHOWN),
    )
