"""The pins side by side, and the bar that adds to them."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.decide.decision import Decision
from polar.decide.wording import titled
from polar.sessions.question import Question
from polar.sessions.session import Pin, Session
from polar.sessions.shortlist import Shortlist

from ....figures.style import shortened
from ....page.context import Context
from ....page.controls import aria, attributes, button, downloads, optional, part
from .state import findings_for, state_of
from .tables import editing, grid, line, notes_line, pin_tools


def layout() -> Component:
    guide = "Each pin keeps the limits and settings that it was pinned with."
    header = [
        html.H2("Shortlist"),
        html.P(guide, className="guide"),
        downloads("shortlist", "the shortlist", ["csv"]),
    ]
    card = html.Section([html.Header(header), part("shortlist")], className="card step shortlist")
    return optional("pins", [card])


def bar() -> Component:
    """Always in sight. `session.js` says in it whether all is saved."""
    return html.Div(
        [
            part("pinning", look="buttons"),
            html.Button("Undo", className="edits", hidden=True, **attributes(session="undo")),
            html.Div(role="status", disable_n_clicks=True, **attributes(place="saving")),
            html.Button("Download the report", **attributes(session="report")),
        ],
        className="card bar",
        role="group",
        **aria(label="Session"),
    )


def of(context: Context, session: Session) -> Shortlist:
    return Shortlist(
        session, internal.records(context.data.samples), partial(findings_for, context)
    )


def pinning(context: Context, session: Session | None, shown: Question) -> list[Component]:
    """The buttons for the design on show, which `shown` names."""
    pins = session.shortlist if session else []

    def pinned(design: str) -> Pin | None:
        wanted = (shown.frame, shown.target, shown.share, design)
        asked = ((pin, pin.question) for pin in pins)
        return next((p for p, q in asked if (q.frame, q.target, q.share, q.design) == wanted), None)

    def done(label: str) -> Component:
        return html.Button(f"✓ {label}", className="edits", disabled=True)

    buttons = []
    if shown.design:
        name, pin = shortened(titled(context.point_noun, shown.design), 32), pinned(shown.design)
        name = name[:1].lower() + name[1:]
        if session and pin and pin == session.chosen:
            buttons.append(done(f"Chose {name}"))
        elif not shown.worst_case:
            item = {"item": pin.id} if pin else {"first": "design"}
            buttons.append(editing(f"Choose {name}", "choose", look="primary", **item))
        if not pin:
            buttons.append(editing(f"Pin {name}", "design"))
        elif shown.worst_case:
            buttons.append(done(f"Pinned {name}"))
    if pins:
        label = f"Shortlist ({len(pins)})"
        buttons.append(html.Button(label, className="link", **attributes(session="shortlist")))
    return buttons


def listing(
    context: Context, session: Session | None, shown: Question, decision: Decision
) -> list[Component]:
    if not session or not session.shortlist:
        return []
    pins = session.shortlist
    rows = of(context, session).rows(shown, decision, "the limits now on show")
    heads = [_head(context, pin, pin == session.chosen) for pin in pins]
    lines = [line(row, len(pins)) for row in rows]
    return [grid("Shortlist", heads, [notes_line(session, pins), *lines])]


def _head(context: Context, pin: Pin, chosen: bool) -> Component:
    title: list[Component] = [html.B(pin.name)]
    tools = [button("Show", state_of(context, pin.question), look="link")]
    if chosen:
        title.append(html.Span("✓ Chosen", className="badge"))
        tools.append(editing("Unchoose", "choose", look="link", about=pin.name))
    elif pin.kind == "design" and not pin.question.worst_case:
        tools.append(editing("Choose", "choose", look="link", about=pin.name, item=pin.id))
    return html.Th([*title, pin_tools(pin, *tools)], scope="col", className="chosen" * chosen)
