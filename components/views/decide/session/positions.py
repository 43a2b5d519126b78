"""The fifth step: each person's position, and the designs that serve them all."""

from dash import html
from dash.development.base_component import Component

from polar.decide.decision import Choice
from polar.sessions.positions import Person, Positions
from polar.sessions.session import Session

from ....figures.style import shortened
from ....page.context import Context
from ....page.controls import attributes, button, part
from ..state import aiming_at
from .state import state_of
from .tables import editing, grid, line, notes_line, pin_tools


def layout() -> Component:
    guide = "Each sets their own limits or priorities above, and saves them under their name."
    header = [
        html.H2("Deciding with others?", **attributes(step=5)),
        html.P(guide, className="guide"),
        editing("Save as a position", "position", ask="Whose position is this?"),
    ]
    return html.Section([html.Header(header), part("people")], className="card step people")


def listing(
    context: Context, session: Session | None, positions: Positions, choice: Choice | None
) -> list[Component]:
    if not session or not positions.people:
        return []
    heads = [_head(context, person) for person in positions.people]
    if positions.several:
        changes = {"target": aiming_at(context, positions.found.joint)}
        tools = html.Div(button("Show", changes, look="link"), className="pin-tools")
        heads.append(html.Th([html.B("All at once"), tools], scope="col"))
    lines = [notes_line(session, session.positions, blanks=positions.several)]
    lines += [line(row, len(heads)) for row in positions.rows()]
    if best := positions.designs(choice):
        lines.append(line(positions.designs_heading(), len(heads)))
    for name, row in best:
        look = "link strong" if choice and choice.name == name else "link"
        pick = button(shortened(row.label, 36), {"design": name}, look=look)
        lines.append(line(row, len(heads), pick))
    return [html.P(positions.sentence(), className="hint"), grid("Positions", heads, lines)]


def _head(context: Context, person: Person) -> Component:
    pin = person.pin
    show = button("Show", state_of(context, pin.question), look="link")
    move = editing("Update", "move", look="link", about=pin.name, item=pin.id)
    title = [html.Span(person.letter, className="letter"), html.B(pin.name)]
    excuse = [html.Small(person.excuse)] if person.excuse else []
    return html.Th([*title, pin_tools(pin, show, move), *excuse], scope="col")
