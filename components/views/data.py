"""Data: open your own files, and see or change what the data set now open holds."""

from dash import Dash, html
from dash.development.base_component import Component

from polar import InputError, internal
from polar.base.words import number
from polar.readers.errors import listed
from polar.readers.load.limits import MOST_FILES

from ..page.controls import attributes, fold, table_frame
from ..page.native import Input
from ..page.view import View
from ..services.container import Services
from ..services.library import DataSet
from ..settings import over_the_limit
from ..uploads import routes
from ..uploads.drafts import Drafts
from ..uploads.form import sentence

_FORMATS = (
    "CSV, TSV, Excel, Parquet and NumPy files, and what Optuna, Ax, pymoo, jMetal, Borg, the MOEA "
    "Framework, Dakota and EMA Workbench write. They may be in a zip or tar archive."
)
_LAYOUTS = {
    "One table": "A row is a point, and a column such as “run” or “scenario” names its sample.",
    "A file for each run": "Choose them all at once. Names like nsga2_seed3.csv give the groups.",
    "A folder of folders": "Each folder, such as one algorithm’s runs, becomes a group.",
}


class Data(View):
    """The places that `draft.js` and `recent.js` fill, and the open data set."""

    path = "data"
    title = "Data"
    purpose = "Open your own results."
    draws_front = False

    @classmethod
    def register(cls, app: Dash, services: Services) -> None:
        app.server.register_blueprint(routes.blueprint(services, Drafts.of(services)))

    def layout(self) -> list[Component]:
        side = [
            _card("Open now", self._open_now(), "open-now"),
            _card("Opened in this browser", [_place("recent")]),
        ]
        main = [self._drop_zone(), _place("status"), _place("draft")]
        stacks = [html.Div(each, className="stack") for each in (main, side)]
        return [html.Div(stacks, className="data-page")]

    def _drop_zone(self) -> Component:
        settings = self.context.services.settings
        pickers = [
            html.Button("Choose files", className="primary", **attributes(pick="files")),
            html.Button("Choose a folder", **attributes(pick="folder")),
            Input({"type": "file", "multiple": True, "hidden": True, "name": "files"}),
            Input({"type": "file", "webkitdirectory": "", "hidden": True, "name": "folder"}),
        ]
        template = html.A(
            "Download a template",
            href=f"{settings.url_prefix}_data/polar-template.csv",
            download="polar-template.csv",
        )
        layouts = [html.Div([html.Dt(name), html.Dd(how)]) for name, how in _LAYOUTS.items()]
        return html.Section(
            [
                html.H2("Drop your results here"),
                html.P(_FORMATS, className="muted intro"),
                html.Div(pickers, className="buttons"),
                html.P(
                    [f"Up to {settings.max_upload_mb:,} MB. Starting from nothing? ", template],
                    className="guide intro",
                ),
                html.Dl(layouts, className="intro"),
            ],
            className="drop",
            **attributes(
                bytes=settings.max_request_bytes, files=MOST_FILES, limit=over_the_limit(settings)
            ),
        )

    def _open_now(self) -> list[Component]:
        try:
            return _description(self.context.data)
        except InputError as error:
            return [html.P(str(error))]


def _card(title: str, children: list[Component], look: str = "") -> Component:
    return html.Section([html.H2(title), *children], className=f"card {look}")


def _place(name: str) -> Component:
    return html.Div(disable_n_clicks=True, **attributes(place=name))


def _description(data: DataSet) -> list[Component]:
    samples = data.samples
    facts = [samples.description]
    for noun, names in (
        ("Groups", internal.group_labels(samples)),
        ("Instances", dict.fromkeys(internal.records(samples).sample_instances or ())),
        ("Inputs", internal.records(samples).inputs),
        ("Factors", samples.factors),
    ):
        facts.append(f"{noun}: {listed(names, 12)}." if names else "")
    if data.stored:
        facts.append(
            f"Stored on this server on {data.stored.day} {data.stored:%B %Y}. "
            "Anyone who has its link can open it, and see the columns that it does not use."
        )
    notes = internal.records(samples).notes
    items = html.Ul([html.Li(note) for note in notes], className="notes")
    return [
        html.H3(data.title),
        html.P(sentence(samples)),
        _objectives(data),
        html.Button("Change objectives and roles", **attributes(revise=data.key)),
        *(html.P(fact, className="guide") for fact in facts if fact),
        *([fold(f"Notes on the data ({len(notes)})", [items])] if notes else []),
    ]


def _objectives(data: DataSet) -> Component:
    rows = []
    for objective, values in zip(
        internal.records(data.samples).objectives, internal.points(data.samples).T, strict=True
    ):
        ends = [float(values.min()), float(values.max())] if len(values) else []
        span = " to ".join(
            number(end, ends[1] - ends[0], exact=True) for end in dict.fromkeys(ends)
        )
        goal = ("Higher" if objective.maximised else "Lower") + (", log" if objective.log else "")
        name = html.Td(objective.title, title=objective.title, className="strong")
        rows.append(html.Tr([name, html.Td(goal), html.Td(span, className="number")]))
    head = html.Tr([html.Th("Objective"), html.Th("Goal"), html.Th("Values", className="number")])
    return table_frame("Objectives", head, rows)
