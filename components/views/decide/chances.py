"""The second step: whether the target can be had, by some design and by one fixed design."""

from dash import html
from dash.development.base_component import Component

from polar.arrays import Floats
from polar.decide.decision import Choice, Decision
from polar.decide.wording import caveat, limits, meanings, tally, verdict
from polar.words import percent

from ...context import Context
from ...controls import attributes, button, part, text
from ...figures.style import shortened
from .asked import aiming_at


def layout(context: Context) -> Component:
    heading = html.H2(
        "Can it happen?" if context.worst_case else "Can it be had?", **attributes(step=2)
    )
    words = html.Div([heading, text("summary", look="summary"), part("offer", look="offer")])
    return html.Section([words, _tile("some"), _tile("fixed")], className="card step verdict")


def texts(context: Context, decision: Decision, choice: Choice | None) -> dict[str, str]:
    sample, point = context.sample_noun, context.point_noun
    some, fixed = meanings(decision)
    found = {
        "summary": verdict(decision),
        "some-title": f"Some {point}",
        "some-chance": percent(decision.some.value),
        "some-meaning": some,
        "some-detail": tally(decision.some, sample),
        "fixed-title": f"One fixed {point}",
        "fixed-chance": "–",
        "fixed-meaning": "there is none to choose",
        "fixed-detail": "",
    }
    if not choice:
        return found
    found["fixed-title"] += f": {shortened(choice.name, 28)}"
    found["fixed-detail"] = caveat(decision, choice)
    chance = "–" if decision.designs.once else percent(choice.chance.value)
    return found | {"fixed-chance": chance, "fixed-meaning": fixed}


def offer(context: Context, decision: Decision, choice: Choice | None) -> list[Component]:
    """The one click that would help most: an easier target, or a likelier design."""
    likeliest, share, point = decision.likeliest, percent(decision.share), context.point_noun
    if not likeliest or not choice or context.worst_case:
        return []
    if not decision.some.at_least(decision.share):
        none = f"No target is met in {share} of {context.sample_nouns}. Count on fewer."
        return _easier(context, "Use the nearest target within reach", decision.nearest, none)
    if decision.designs.once:
        return []
    if choice.chance.hits < likeliest.chance.hits:
        label = f"Select {point} {shortened(likeliest.name, 24)}"
        better = html.P(f"Its chance is {percent(likeliest.chance.value)}.", className="guide")
        return [button(label, {"design": likeliest.name}), better]
    if not likeliest.chance.at_least(decision.share):
        none = f"No {point} has a feasible outcome in {share} of {context.sample_nouns}."
        return _easier(context, f"Ease it until one {point} does", decision.nearest_for_one, none)
    return []


def _easier(context: Context, label: str, target: Floats | None, none: str) -> list[Component]:
    if target is None:
        return [html.P(none, className="guide")]
    each = limits(context.front._frame, target)
    listed = ", ".join(limit.replace(" ", "\N{NO-BREAK SPACE}") for limit in each)
    changes: dict[str, str | dict[int, str]] = {"target": aiming_at(context, target), "design": ""}
    return [button(label, changes, look="primary"), html.P(listed, className="guide", title=listed)]


def _tile(name: str) -> Component:
    parts = ("title", "chance", "meaning", "detail")
    return html.Div([text(f"{name}-{each}", look=each) for each in parts], className=f"tile {name}")
