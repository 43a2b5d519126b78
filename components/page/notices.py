"""What the user should know about the data before trusting a plot."""

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.kernels.frame_notes import Crowding

from .context import Context
from .controls import button, fold


def notes(context: Context) -> list[Component]:
    """Everything that was guessed or left out, for the rail."""
    return noted(context.front.samples.notes + internal.remarks(context.front))


def noted(sentences: tuple[str, ...]) -> list[Component]:
    if not sentences:
        return []
    items = html.Ul([html.Li(sentence) for sentence in sentences], className="notes")
    return [fold(f"Notes on the data ({len(sentences)})", [items], opened=True)]


def warnings(context: Context) -> list[Component]:
    """One notice for the axes that a few values have taken over, with the remedies."""
    crowded = internal.crowded(context.pooled)
    if not crowded:
        return []
    others = ", ".join(context.names[each.column] for each in crowded[1:])
    sentence = crowded[0].note + (f" The same goes for {others}." if others else "")
    remedies = [button("Tighten the bounds", _tighter(context, crowded))]
    if logs := {context.columns[each.column]: "1" for each in crowded if each.log_helps}:
        remedies.append(button("Use a log scale", {"log": logs}))
    return [html.Div([html.P(sentence), *remedies], className="notice")]


def _tighter(context: Context, crowded: list[Crowding]) -> dict[str, dict[int, str]]:
    changes: dict[str, dict[int, str]] = {}
    for each in crowded:
        key = "low" if internal.frame(context.pooled).orientation.signs[each.column] > 0 else "high"
        changes.setdefault(key, {})[context.columns[each.column]] = repr(each.bound)
    return changes
