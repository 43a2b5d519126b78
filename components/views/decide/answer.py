"""The head of the view: which design, how sure that is, and the one click that would help most."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.arrays import Floats
from polar.base.words import percent
from polar.decide import wording
from polar.decide.decision import Choice, Decision
from polar.sessions.shortlist import input_text

from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import aria, attributes, button, part, text
from .state import aiming_at

_PARTS = ("title", "chance", "meaning", "detail")
_INPUTS_IN_A_LINE = 4


def layout(context: Context) -> Component:
    inputs = text("inputs", look="inputs")
    if len(internal.records(context.in_use).inputs) > _INPUTS_IN_A_LINE:
        line = html.Summary(className="inputs", title="Its inputs", **attributes(text="inputs"))
        inputs = html.Details(line)
    words = [
        text("summary", look="summary"),
        inputs,
        text("verdict", look="verdict"),
        part("offer", look="remedy"),
    ]
    tile = html.Div([text(f"tile-{each}", look=each) for each in _PARTS], className="tile")
    return html.Section([html.Div(words), tile], className="card answer", **aria(label="Answer"))


def texts(decision: Decision, choice: Choice | None) -> dict[str, str]:
    verdict = wording.verdict(decision)
    if not choice:
        tile, found = wording.some_tile(decision), {"summary": verdict, "inputs": "", "verdict": ""}
    else:
        tile = wording.outlook_tile(decision, choice)
        more = wording.tied(decision, "your priorities"), wording.hindsight(decision)
        found = {
            "summary": wording.answer(decision, choice),
            "inputs": _listed(f"{name} = {input_text(v)}" for name, v in choice.inputs.items()),
            "verdict": " ".join(filter(None, [verdict, *more])),
        }
    return found | {f"tile-{each}": words for each, words in zip(_PARTS, tile, strict=True)}


def offer(context: Context, decision: Decision, choice: Choice | None) -> list[Component]:
    """An easier target, or a design that ranks higher."""
    first, likeliest, point = decision.first, decision.likeliest, context.point_noun
    if not (first and likeliest and choice) or context.worst_case:
        return []
    often = f"{percent(decision.share)} of {context.sample_nouns}"
    sureness = decision.merits.sureness
    better = likeliest if sureness[choice.index] < sureness[likeliest.index] else first
    if better.index != choice.index:
        label = f"Select {point} {shortened(better.name, 24)}"
        why = f"Its chance is {percent(better.chance.value)}."
        why = why if better is likeliest and better.chance != choice.chance else "It ranks first."
        why = wording.answer(decision, better) if decision.designs.once else why
        name = "" if better.index == first.index else better.name
        return [button(label, {"design": name}), html.P(why, className="guide")]
    if decision.designs.once and not decision.reached:
        none = f"No target is met in {often}. Count on fewer."
        return _easier(context, decision, "Use the nearest target", decision.nearest, none)
    if not decision.designs.once and not likeliest.chance.at_least(decision.share):
        label = f"Ease the target until one {point} meets it"
        none = f"No {point} has a feasible outcome in {often}. Count on fewer."
        return _easier(context, decision, label, decision.nearest_for_one, none)
    return []


def _easier(
    context: Context, decision: Decision, label: str, target: Floats | None, none: str
) -> list[Component]:
    if target is None:
        return [html.P(none, className="guide")]
    changes: dict[str, str | dict[int, str]] = {"target": aiming_at(context, target), "design": ""}
    limits = _listed(wording.asked(Decision(decision.front, target)))
    return [button(label, changes, look="primary"), html.P(limits, className="guide", title=limits)]


def _listed(items: Iterable[str]) -> str:
    return ", ".join(each.replace(" ", "\N{NO-BREAK SPACE}") for each in items)
