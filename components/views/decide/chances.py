"""The second step: whether the target can be had, by some design and by one fixed design."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.arrays import Floats
from polar.base.words import percent
from polar.decide.decision import Choice, Decision
from polar.decide.wording import fixed_tile, limits, some_tile, titled, verdict
from polar.sessions.shortlist import input_text

from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import attributes, button, part, text
from .state import aiming_at

_PARTS = ("title", "chance", "meaning", "detail")


def layout(context: Context) -> Component:
    heading = html.H2(context.side.can_it, **attributes(step=2))
    words = html.Div([heading, text("summary", look="summary"), part("offer", look="offer")])
    return html.Section([words, _tile("some"), _tile("fixed")], className="card step verdict")


def texts(context: Context, decision: Decision, choice: Choice | None) -> dict[str, str]:
    tiles = {"some": some_tile(decision)}
    if choice:
        which = "Selected" if decision.designs.once else f"One fixed {context.point_noun}"
        tiles["fixed"] = fixed_tile(decision, choice, f"{which}: {shortened(choice.name, 28)}")
    return {"summary": verdict(decision)} | {
        f"{name}-{each}": words
        for name, tile in tiles.items()
        for each, words in zip(_PARTS, tile, strict=True)
    }


def offer(context: Context, decision: Decision, choice: Choice | None) -> list[Component]:
    """The one click that would help most: an easier target, or a likelier design.

    If none is needed, the inputs of the selected design.
    """
    likeliest, share, point = decision.likeliest, percent(decision.share), context.point_noun
    if not likeliest or not choice or context.worst_case:
        return []
    if not decision.some.at_least(decision.share):
        none = f"No target is met in {share} of {context.sample_nouns}. Count on fewer."
        return _easier(context, "Use the nearest target within reach", decision.nearest, none)
    if decision.designs.once:
        return _inputs(context, choice)
    if choice.chance.hits < likeliest.chance.hits:
        label = f"Select {point} {shortened(likeliest.name, 24)}"
        better = html.P(f"Its chance is {percent(likeliest.chance.value)}.", className="guide")
        return [button(label, {"design": likeliest.name}), better]
    if not likeliest.chance.at_least(decision.share):
        none = f"No {point} has a feasible outcome in {share} of {context.sample_nouns}."
        return _easier(context, f"Ease it until one {point} does", decision.nearest_for_one, none)
    return _inputs(context, choice)


def _inputs(context: Context, choice: Choice) -> list[Component]:
    if not choice.inputs:
        return []
    each = (f"{name} = {input_text(value)}" for name, value in choice.inputs.items())
    return [_listed(each, f"{titled(context.point_noun, choice.name)}: ")]


def _easier(context: Context, label: str, target: Floats | None, none: str) -> list[Component]:
    if target is None:
        return [html.P(none, className="guide")]
    changes: dict[str, str | dict[int, str]] = {"target": aiming_at(context, target), "design": ""}
    return [
        button(label, changes, look="primary"),
        _listed(limits(internal.frame(context.front), target)),
    ]


def _listed(items: Iterable[str], start: str = "") -> Component:
    listed = start + ", ".join(each.replace(" ", "\N{NO-BREAK SPACE}") for each in items)
    return html.P(listed, className="guide", title=listed)


def _tile(name: str) -> Component:
    return html.Div(
        [text(f"{name}-{each}", look=each) for each in _PARTS], className=f"tile {name}"
    )
