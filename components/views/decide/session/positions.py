"""Each person's position, and the designs that serve them all."""

from dash import html
from dash.development.base_component import Component

from polar.decide.decision import Choice
from polar.decide.designs import designs_of
from polar.sessions.positions import Person, Positions
from polar.sessions.session import Session

from ....figures.style import shortened
from ....page.context import Context
from ....page.controls import button, fold, part
from ..state import aiming_at
from .state import state_of
from .tables import editing, grid, line, notes_line, pin_tools


def layout(session: Session | None) -> Component:
    guide = "Each person sets their own target above, and saves it under their name."
    save = editing("Save as a position", "position", ask="Whose position is this?")
    body = [html.Div([save, html.P(guide, className="guide")], className="remedy"), part("people")]
    opened = bool(session and session.positions)
    return fold("Decide with others", body, opened=opened, look="card step people")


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
    sentence = html.P(positions.sentence(), className="hint")
    return [sentence, *_concession(context, positions), grid("Positions", heads, lines)]


def _concession(context: Context, positions: Positions) -> list[Component]:
    words: list[Component] = [html.P(positions.offer())] if positions.offer() else []
    if found := positions.concession:
        name = designs_of(context.front.samples).name(found.design)
        words.append(button("Show it", {"target": aiming_at(context, found.joint), "design": name}))
    return [html.Div(words, className="concession")] if words else []


def _head(context: Context, person: Person) -> Component:
    pin = person.pin
    show = button("Show", state_of(context, pin.question), look="link")
    move = editing("Update", "move", look="link", about=pin.name, item=pin.id)
    title = [html.Span(person.letter, className="letter"), html.B(pin.name)]
    excuse = [html.Small(person.excuse)] if person.excuse else []
    return html.Th([*title, pin_tools(pin, show, move), *excuse], scope="col")
