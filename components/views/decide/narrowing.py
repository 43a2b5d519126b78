"""Ranges of inputs, which leave out the designs that cannot be built.

The keys are `input-low` and `input-high`, with a place for each input of the data set.
"""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.arrays import Floats
from polar.base.words import number, plural
from polar.decide.designs import Ranges, designs_of

from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import button, fold
from ...page.numbers import number_field

_ENDS = {"input-low": "from", "input-high": "to"}


def ranges_of(context: Context) -> Ranges:
    names = _names(context)
    lows, highs = (context.state.each(key, [math.nan] * len(names)) for key in _ENDS)
    return tuple(
        (name, None if math.isnan(low) else low, None if math.isnan(high) else high)
        for name, low, high in zip(names, lows, highs, strict=True)
        if not (math.isnan(low) and math.isnan(high))
    )


def keys_for(context: Context, ranges: Ranges) -> dict[str, str]:
    """The state that gives these ranges."""
    ends = {name: each for name, *each in ranges}
    rows = [ends.get(name, [None, None]) for name in _names(context)]
    return {
        key: ",".join("" if row[end] is None else _exact(row[end]) for row in rows).rstrip(",")
        for end, key in enumerate(_ENDS)
    }


def layout(context: Context) -> list[Component]:
    """Nothing, if no input is a number."""
    rows = [
        html.Div(
            [
                html.B(shortened(name, 30), title=name),
                *(_field(name, key, word, place) for key, word in _ENDS.items()),
            ],
            className="range",
        )
        for place, (name, _) in _numeric(context).items()
    ]
    guide = f"Other {plural(context.point_noun)} are not ranked, and are never the answer."
    clear = button("Clear the ranges", dict.fromkeys(_ENDS, ""), look="link")
    body = [html.P(guide, className="guide"), html.Div(rows, className="ranges"), clear]
    return [fold("Narrow by inputs", body, opened=bool(ranges_of(context)))] if rows else []


def controls(context: Context) -> dict[str, object]:
    """Each field shows the data's own end until it is given another."""
    given = {name: each for name, *each in ranges_of(context)}

    def shown(name: str, values: Floats, end: int) -> list[str]:
        value, extreme = given.get(name, [None, None])[end], (np.fmin, np.fmax)[end]
        return ["" if value is None else _exact(value), number(extreme.reduce(values))]

    numeric = _numeric(context)
    return {
        key: {str(place): shown(*each, end) for place, each in numeric.items()}
        for end, key in enumerate(_ENDS)
    }


def _names(context: Context) -> list[str]:
    return list(internal.records(context.data.samples).inputs)


def _numeric(context: Context) -> dict[int, tuple[str, Floats]]:
    """By place, the inputs that are numbers and belong to a design."""
    own = designs_of(context.front.samples).inputs
    return {
        place: (name, own[name])
        for place, name in enumerate(_names(context))
        if name in own and own[name].dtype.kind == "f" and len(own[name])
    }


def _exact(value: float | None) -> str:
    return repr(value).removesuffix(".0")


def _field(name: str, key: str, word: str, place: int) -> Component:
    box = number_field(f"{name}, {word}", key=key, index=place)
    return html.Label([html.Span(word, className="muted"), box])
