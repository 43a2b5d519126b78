"""The frame around every view, and the callback that lays a page out."""

from typing import Any

from dash import Dash, Input, Output, dcc, html, remount
from dash.development.base_component import Component

from polar import InputError, internal
from polar.problems import EXAMPLES

from ..page import rail
from ..page.context import Context
from ..page.controls import aria, attributes, part, text
from ..page.native import Page
from ..page.state import State
from ..services.container import Services
from ..services.library import DataSet, Library
from ..views import VIEWS
from . import navigation
from .attendance import Attendance


def install(app: Dash, services: Services, attendance: Attendance) -> None:
    """Give `app` its layout. `address.js` writes the URL to the "address" store."""
    app.layout = html.Div(
        [
            dcc.Store(id="address"),
            html.Div(id="page", disable_n_clicks=True),
            Page({"data-boot": "1"}),
        ]
    )

    @app.callback(Output("page", "children"), Input("address", "data"), prevent_initial_call=True)
    def open_page(address: dict[str, Any]) -> Any:
        attendance.replace_earlier(str(address.get("tab", "")))
        context = Context(services, State(address["state"]))
        return remount(page(context, address["view"], address["visit"]))


def page(context: Context, path: str, visit: int) -> Component:
    """The header, and the view at `path` or the reason why it cannot be shown."""
    path = path or next(iter(VIEWS))
    live = False
    try:
        if path not in VIEWS:
            raise InputError("There is no page at this address.")
        view = VIEWS[path](context)
        side = [rail.layout(context, view.sliders_do)] if view.draws_front else []
        top = [_problem(), part("warnings")] if view.draws_front else []
        body = [*side, html.Main([*top, *view.layout()], className=f"view {path}", tabIndex=-1)]
        live = view.draws_front
    except InputError as error:
        home = html.A("Start again", href=context.services.settings.url_prefix, className="button")
        body = [
            html.Main(
                [html.H2("This link cannot be opened"), html.P(str(error)), home],
                className="dead-end",
            )
        ]
    header = _header(context, path, live=live)
    return Page(
        {"className": "page"} | attributes(view=path, live=live, visit=visit),
        [header, html.Div(body, className="body")],
    )


def _header(context: Context, path: str, *, live: bool) -> Component:
    prefix = context.services.settings.url_prefix
    try:
        data = context.data
    except InputError:
        data = None
    # A view that draws a front says its own size, which goes by the group and the objectives.
    size = internal.size(data.samples) if data and not live else ""
    theme = "Switch between light and dark"
    return html.Header(
        [
            html.Button("Skip to the results", className="skip", **attributes(action="skip")),
            html.H1("Polar"),
            _picker(context.services.library, data),
            html.P(size, className="size", **attributes(text="size")),
            navigation.layout(data, path, prefix),
            html.Button(
                "?", className="icon help", title="Help", **aria(label="Help"), **attributes(help=1)
            ),
            html.Button(
                className="icon theme",
                title=theme,
                **aria(label=theme),
                **attributes(action="theme"),
            ),
            *([_sign_out(prefix)] if context.services.settings.password else []),
            html.Button("Share", className="primary", **attributes(action="share")),
        ],
        className="top",
    )


def _sign_out(prefix: str) -> Component:
    """A plain form, which `login.py` answers."""
    label = "Sign out"
    button = html.Button(className="icon leave", name="out", title=label, **aria(label=label))
    return html.Form(button, action=prefix, method="post")


def _picker(library: Library, data: DataSet | None) -> Component:
    """`recent.js` adds the data sets that this browser has opened, which only it knows."""

    def options(named: dict[str, str]) -> list[Component]:
        return [
            html.Option(title, value=key, **attributes(rule=library.opening(key) or None))
            for key, title in named.items()
        ]

    titles = library.titles
    examples = {key: title for key, title in titles.items() if key in EXAMPLES}
    own = {key: title for key, title in titles.items() if key not in EXAMPLES}
    if data and data.key not in titles:
        own[data.key] = data.title
    choices = [
        *options({} if data else {"": "Choose a data set"}),
        html.Optgroup(options(examples), label="Examples"),
        html.Optgroup(
            options(own | {"+": "Open your own data…"}), label="Your data", **attributes(own=1)
        ),
    ]
    stored = internal.size(data.samples) if data and data.stored else None
    marks = attributes(key="data", fresh=True, value=data.key if data else "", stored=stored)
    return html.Div(html.Select(choices, **aria(label="Data set"), **marks), className="field")


def _problem() -> Component:
    """Where a setting that the engine refuses is explained, with the ways out."""
    return html.Div(
        [
            text("problem"),
            html.Button("Undo", **attributes(action="undo")),
            html.Button("Reset the settings", **attributes(action="reset")),
        ],
        className="notice problem",
        role="alert",
    )
