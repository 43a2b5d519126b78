"""The samples ranked by hypervolume, and the front of the one that the user picks."""

import json
from typing import NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.arrays import Floats
from polar.base.words import number, percent
from polar.explore.sides import sides
from polar.statistics.distribution import rank

from ...figures.fronts import drawn, joined
from ...figures.plane import Line, Shape
from ...figures.style import shortened
from ...page.controls import aria, attributes
from ...page.panel import Panel, Shown
from ...theme import faded
from .hypervolume_plot import Volumes
from .panel import SamplesPanel

_KEY = "drawn"
"""Holds a name of `_NAMES`, or a sample's place counted from 1."""
_NAMES = ("best", "median", "worst")
_MOST_FAINT = 30


class _Ranking(NamedTuple):
    values: Floats
    errors: Floats
    named: dict[str, int]
    """The samples with the greatest, the median and the least."""


def _ranking(panel: Panel) -> _Ranking | str:
    front, names = panel.context.front, _NAMES[::-1] if panel.side.worst_case else _NAMES
    rays = internal.brisk(front).hypervolumes

    def compute() -> _Ranking:
        values, errors = front.hypervolumes(rays=rays), front.hypervolume_errors(rays=rays)
        order = np.argsort(values, kind="stable").tolist()
        places = order[-1], order[rank(0.5, len(order)) - 1], order[0]
        return _Ranking(values, errors, dict(zip(names, places, strict=True)))

    return panel.slowly("the hypervolumes", compute, lambda each: 2 * each.values.nbytes)


def _drawn(panel: Panel) -> int | None:
    """The sample to draw. A place may be left over from a larger group, and is then ignored."""
    state = panel.context.state
    if state.text(_KEY) not in _NAMES:
        place = int(state.number(_KEY, 0, 0, 1e9))
        return place - 1 if 0 < place <= len(panel.context.front.samples) else None
    ranking = _ranking(panel)
    return None if isinstance(ranking, str) else ranking.named[state.text(_KEY)]


def drawn_line(panel: Panel) -> list[Line]:
    """The front of the sample that the user has picked, if any."""
    sample, chosen = _drawn(panel), panel.context.state.text(_KEY)
    if sample is None:
        return []
    roomy = panel.style.width >= 400
    name = f"{panel.noun} {shortened(panel.context.front.samples.labels[sample], 28)}"
    name += f" ({chosen})" if chosen in _NAMES and roomy else ""
    line = {"color": panel.style.palette.ink, "width": 2.5}
    return [Line("drawn", name[0].upper() + name[1:], panel.context.curve.sample(sample), line)]


class Ranked(SamplesPanel):
    name = "hypervolumes"
    title = "Hypervolumes"
    needs_slice = False

    def guide(self) -> str:
        return (
            f"Hypervolume scores a {self.noun}’s whole front, in all objectives at once, whatever "
            "the priorities. Click a tick to draw that front."
        )

    def content(self) -> Shown:
        ranking = _ranking(self)
        if isinstance(ranking, str):
            return Shown(ranking)
        labels, (values, errors, named) = self.context.front.samples.labels, ranking
        words = self.called, self.noun, self.nouns, self.style, self.edges[1]
        plot = Volumes(values, errors, named, _drawn(self), _KEY, labels, *words)
        return Shown(self._finding(ranking) + _precision(ranking), plot)

    def _finding(self, ranking: _Ranking) -> str:
        most, median, least = (float(ranking.values[n]) for n in ranking.named.values())
        first, _, last = (f"{name} is {self.called(n)}" for name, n in ranking.named.items())
        if len(ranking.values) == 1:
            return f"A ranking needs at least two {self.nouns}."
        if most - least <= 1e-9 * most:
            return f"Every {self.noun} has the same hypervolume."
        if not median:
            empty = self.some(float(np.mean(ranking.values == 0)))
            return f"The {first}; {empty} reach nothing."
        more = f"{percent(most / median - 1)} more hypervolume than"
        if most > 3 * median:
            more = f"{number(float(f'{most / median:.3g}'))} times the hypervolume of"
        less = f"with {percent(1 - least / median)} less" if least else "which reaches nothing"
        return f"The {first}, with {more} the median. The {last}, {less}."


class Single(SamplesPanel):
    name = "single"
    title = "Draw one"
    needs_two = "A choice of the best or the worst"

    def tools(self) -> list[Component]:
        choices = {name.capitalize(): name for name in _NAMES} | {"None": ""}
        return [
            html.Button(label, **aria(pressed="false"), **attributes(set=json.dumps({_KEY: value})))
            for label, value in choices.items()
        ]

    def guide(self) -> str:
        total = len(self.context.front.samples)
        some = f"{_MOST_FAINT} of the {total:,}" if total > _MOST_FAINT else "the"
        return f"The faint lines are {some} {self.nouns}."

    def content(self) -> Shown:
        curve, palette = self.context.curve, self.style.palette
        some = np.unique(np.linspace(0, len(curve.lengths) - 1, _MOST_FAINT).round()).astype(int)
        fronts = np.array([drawn(curve.sample(n)) for n in some.tolist()])
        faint = {"line": {"color": faded(palette.sample, 0.5), "width": 0.7}}
        others = [Shape("samples", joined(fronts), faint)]
        sample, lines = _drawn(self), [self.mean_line(), *drawn_line(self)]
        here = None if sample is None else self.context.ray.sample(sample)
        return Shown(self._finding(sample), self.plane(lines, others, here=here))

    def _finding(self, sample: int | None) -> str:
        ray = self.context.ray
        if sample is None:
            return f"Pick the best, the median or the worst {self.noun} to see its own front."
        own, called = ray.sample(sample), self.called(sample)
        if not own.reached[0]:
            return f"In {called}, no {self.context.point_noun} {self.side.beats} the reference."
        ahead, behind = (float(share[0]) for share in sides(ray, own))
        further, last = self.side.ahead, self.side.last
        if ahead:
            rivals = f"{further} than {self.some(ahead)}"
        elif not behind:
            rivals = f"the same as every other {self.noun}"
        else:
            tied = round(behind * len(ray.lengths)) < len(ray.lengths) - 1
            rivals = f"the {'joint ' * tied}{last} of all"
        return f"At your priorities, {called} reaches {self.span(own, own)}: {rivals}."


def _precision(ranking: _Ranking) -> str:
    estimated = ranking.errors > 0
    if not estimated.any():
        return ""
    worst = float(np.max(ranking.errors[estimated] / ranking.values[estimated]))
    return f" These are estimates, each good to within {percent(worst)} with 95% confidence."
