"""The tables of `polar.sessions` on the page, and the buttons that edit a session."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from polar.sessions.grid import Cell, Row
from polar.sessions.session import Pin, Session

from ....page.controls import aria, attributes, table_frame


def editing(label: str, kind: str, *, look: str = "", about: str = "", **data: object) -> Component:
    """A button that only editors see. `shortlist.js` answers it.

    With `ask`, it asks for text. With `first`, it makes a pin of that kind to be about.
    """
    named = aria(label=f"{label} {about}") if about else {}
    return html.Button(label, className=f"edits {look}", **named, **attributes(edit=kind, **data))


def grid(name: str, heads: Sequence[Component], rows: Sequence[Component]) -> Component:
    return table_frame(name, html.Tr([html.Td(), *heads]), rows, look="grid")


def line(row: Row, columns: int, label: Component | None = None) -> Component:
    words = [label or row.label, *([html.Small(row.hint)] if row.hint else [])]
    if not row.cells:
        return html.Tr(html.Th(html.Span(words), colSpan=columns + 1), className="heading")
    return html.Tr([html.Th(words, scope="row"), *map(_cell, row.cells)])


def pin_tools(pin: Pin, *first: Component) -> Component:
    rename = editing(
        "Rename", "rename", look="link", about=pin.name, item=pin.id, ask="Name", text=pin.name
    )
    remove = editing("Remove", "remove", look="link", about=pin.name, item=pin.id)
    return html.Div([*first, rename, remove], className="pin-tools")


def notes_line(session: Session, pins: Sequence[Pin], blanks: int = 0) -> Component:
    cells = [html.Td(notes(session, pin.id, pin.name)) for pin in pins]
    return html.Tr([html.Th("Notes", scope="row"), *cells, *[html.Td()] * blanks], className="said")


def notes(session: Session, item: str, name: str) -> list[Component]:
    ask = f"Note on {name}"
    written = [
        html.Blockquote(
            [
                note.text,
                editing(
                    "Edit", "reword", look="link", about=ask, item=note.id, ask=ask, text=note.text
                ),
            ]
        )
        for note in session.notes(item)
    ]
    return [
        *written,
        editing("Add a note", "note", look="link", about=f"on {name}", item=item, ask=ask),
    ]


def _cell(cell: Cell) -> Component:
    text = html.Mark(cell.text, title="Worse than the limit") if cell.marked else cell.text
    detail = [html.Small(cell.detail)] if cell.detail else []
    return html.Td([html.B(text) if cell.strong else text, *detail])
