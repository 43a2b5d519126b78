"""The card with the next step, and what the view offers when it has no experiments."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from polar.base.words import number, percent
from polar.data.records import Objective
from polar.problems.demonstrations import DEMONSTRATIONS, START, Demonstration
from polar.surrogate.space import written

from ...figures.style import shortened
from ...page.controls import aria, attributes, button, part, select, table_frame, text
from ...page.empty_states import needs
from ...page.native import Input
from .state import FOCUS, FOCUSES, Asked
from .tasks import Suggestions

_PURPOSE = (
    "This view suggests the next experiments to run. It needs one table, with a row for each "
    "experiment and a column for each input and each result."
)
_WAY_BACK = "If these are a model’s draws, go back to its table, or pick that in the header."
_LETTERS = 18
_RISKY = 0.1
"""The least chance of failure that the sheet shows."""
COUNTS = (1, 2, 3, 4, 6, 8, 12, 16)


def action(label: str, name: str, look: str = "", **data: object) -> Component:
    """A button that `experiments.js` answers."""
    return html.Button(label, className=look, **attributes(experiment=name, **data))


def lacking(asked: Asked, path: str) -> Component:
    """In place of everything else, for data that is not a table of experiments."""
    remedy = _WAY_BACK if asked.records.sample_noun == "draw" else _PURPOSE
    examples = {each.key: f"Try {each.title}" for each in DEMONSTRATIONS.values()}
    return needs(asked.context, path, text("summary"), remedy, examples)


def demonstrations() -> Component:
    links = [trial(name, "link") for name in DEMONSTRATIONS]
    return html.Div([html.Span("See it work on a test problem:"), *links], className="buttons")


def trial(name: str, look: str = "") -> Component:
    """The button that opens a demonstration."""
    problem = DEMONSTRATIONS[name]
    return action(f"Try {problem.title}", "open", look, opens=problem.key)


def demonstrating(problem: Demonstration) -> Component:
    """The next step, where Polar can run the experiments itself."""
    guide = (
        f"The model starts from {START} evenly spread experiments, and never sees the true front."
    )
    buttons = [
        button("Run the next experiment", {"run": "1", "paused": ""}, look="primary"),
        button("Run 10 more", {"run": "10", "paused": ""}),
    ]
    others = [trial(other, "link") for other in DEMONSTRATIONS if other != problem.name]
    fresh = replace(problem, seed=(problem.seed + 1) % 10**6)
    again = action("Try another start", "open", "link", opens=fresh.key)
    body = [
        html.P(guide, className="guide"),
        html.Div(buttons, className="buttons"),
        text("score", look="finding"),
        part("latest", look="latest"),
        html.Div([again, *others], className="buttons"),
    ]
    return _card(body)


def latest(asked: Asked) -> Component:
    """A demonstration's experiments, the last first."""
    records = asked.records
    names = [*records.inputs, *(each.name for each in records.objectives)]
    columns = zip(*records.inputs.values(), *records.values.T, strict=True)
    rows = [
        html.Tr([html.Td(n), *(html.Td(f"{value:.3f}") for value in row)])
        for n, row in enumerate(columns, 1)
    ]
    head = html.Tr([html.Th(name) for name in ("No.", *names)])
    return table_frame("Experiments so far", head, rows[::-1], look="sheet")


def planning() -> Component:
    """The next step for the user's own experiments. `sheet.js` fills the sheet."""
    counts = html.Select(
        [html.Option(str(each), value=str(each)) for each in COUNTS],
        **aria(label="How many experiments"),
        **attributes(place="count"),
    )
    chooser = Input(
        {"type": "file", "hidden": True} | aria(label="File of results") | attributes(place="file")
    )
    first = [action("Suggest", "suggest", "primary"), counts, action("Add your own", "add", "link")]
    last = [
        action("Save results", "save", "primary"),
        action("Download", "download"),
        action("Upload results", "upload"),
        chooser,
    ]
    body = [
        html.Div(first, className="buttons"),
        html.Div(className="sheet table", disable_n_clicks=True, **attributes(place="sheet")),
        html.P(className="refusal", role="alert", **attributes(place="refusal")),
        html.Div(last, className="buttons"),
    ]
    return _card(body)


def sheet(asked: Asked) -> dict[str, object]:
    """The sheet's lines. Every objective can be given, whether it is in use or not."""
    inputs = [
        {
            "name": each.name,
            "short": shortened(each.name, _LETTERS),
            "hint": str(each),
            "levels": list(map(written, each.levels)),
            "used": each.kind != "unused",
        }
        for each in asked.space.inputs
    ]
    titles = [{"name": each.title, "short": _short(each)} for each in asked.records.objectives]
    return {"table": asked.records.digest, "inputs": inputs, "objectives": titles}


def suggested(asked: Asked, found: Suggestions) -> list[dict[str, list[str]]]:
    """Each suggestion's inputs, and the outcome to expect in each objective."""
    rows, inputs = [], found.inputs
    for k, (low, middle, high) in enumerate(found.expected.swapaxes(0, 1).tolist()):
        blank = [""] * len(asked.records.objectives)
        row = {"expected": blank.copy(), "likely": blank.copy()}
        for m, column in enumerate(asked.context.columns):
            row["expected"][column] = f"≈ {number(float(f'{middle[m]:.3g}'))}"
            row["likely"][column] = f"90% likely from {number(low[m])} to {number(high[m])}"
        if (risk := 1 - float(found.success[k])) >= _RISKY:
            row["risk"] = [f"{percent(round(risk, 1))} risk"]
        settings = [written(inputs[n][k]) if n in inputs else "" for n in asked.records.inputs]
        rows.append(row | {"inputs": settings})
    return rows


def _short(objective: Objective) -> str:
    fits = len(objective.title) <= _LETTERS
    return objective.title if fits else shortened(objective.name, _LETTERS)


def _card(body: list[Component]) -> Component:
    aim = html.Div(select("Aim at", FOCUS, FOCUSES), className="tools")
    head = html.Header([html.H2("Next experiments"), aim])
    return html.Section([head, *body], className="card next")
