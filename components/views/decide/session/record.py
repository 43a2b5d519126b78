"""The session's title, notes and history, its links, and its files."""

from dash import html
from dash.development.base_component import Component

from polar.sessions.file import SUFFIX
from polar.sessions.session import Session

from ....figures.style import shortened
from ....page.controls import attributes, fold, optional, part
from ....page.native import Input
from .tables import editing, notes

_MOST_EVENTS = 200


def layout(session: Session | None) -> Component:
    def action(label: str, name: str, look: str = "") -> Component:
        return html.Button(label, className=look, **attributes(session=name))

    actions = [
        action("Copy the link to view", "view-link"),
        action("Copy the link to edit", "edit-link", "edits"),
        action("Export with its data", "export"),
    ]
    owning = [
        action("Copy the owner’s link", "owner-link"),
        action("Withdraw all links", "withdraw"),
    ]
    this = [
        part("record"),
        optional("session", actions, look="buttons"),
        html.Div(owning, className="buttons owns"),
        optional("session", [fold("History", [part("history")])]),
    ]
    others = [
        html.H3("Sessions in this browser"),
        html.Div(disable_n_clicks=True, **attributes(place="sessions")),
        action("Import a session", "import"),
        Input({"type": "file", "accept": SUFFIX, "hidden": True, "name": "session"}),
    ]
    halves = html.Div([html.Div(this), html.Div(others)], className="halves")
    return fold(
        "Notes, history and sharing", [halves], opened=bool(session), look="card step record"
    )


def about(session: Session | None) -> list[Component]:
    if not session:
        hint = (
            "Your first pin or choice starts a session. It saves itself on this server with a "
            "copy of the data, and has one link to view it and another to edit it."
        )
        return [html.P(hint, className="muted")]
    rename = editing(
        "Rename", "rename", look="link", about="the session", ask="Title", text=session.title[:120]
    )
    return [html.Div([html.H3(session.title), rename]), *notes(session, "", "the session")]


def history(session: Session | None) -> list[Component]:
    """The latest first. Anything in it can be undone, whoever did it."""
    events = session.history if session else []
    items = [
        html.Li(
            [
                html.Time(event.when, dateTime=event.time.isoformat()),
                (html.Del if event.undone else html.Span)(event.sentence),
                editing(
                    "Redo" if event.undone else "Undo",
                    "redo" if event.undone else "undo",
                    look="link",
                    about=shortened(event.sentence, 80),
                    item=event.id,
                ),
            ]
        )
        for event in events[::-1][:_MOST_EVENTS]
    ]
    more = f"The latest {_MOST_EVENTS} of {len(events):,}. An export has them all."
    rest = [html.P(more, className="guide")] if len(events) > _MOST_EVENTS else []
    return [html.Ol(items, className="history"), *rest]
