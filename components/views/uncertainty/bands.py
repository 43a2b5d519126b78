"""Two bands around the mean: how much the samples vary, and how well the mean is known."""

import math
from abc import abstractmethod
from typing import NamedTuple

import numpy as np
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.words import percent
from polar.explore.sides import sides
from polar.statistics.bootstrap import DRAWS, FEWEST_DRAWS, Narrowing, narrowing

from ...figures.plane import Line, Shape, between
from ...page.controls import select
from ...page.panel import FEW, Panel, Shown
from ...theme import faded
from .narrowing_plot import NarrowingBand

_Edges = tuple[polar.Surface, polar.Surface]
_BETAS = (0.5, 1, 1.5, 2, 3)
_AIMS = (0.005, 0.01, 0.02, 0.05, 0.1)
_TAILS = (0.025, 0.975)
_MOST_WEIGHTS = 10_000_000


class Band(Panel):
    name = "band"
    title = "Band around the mean"
    needs_two = "A standard deviation"

    def tools(self) -> list[Component]:
        options = {f"{beta:g}": _deviations(beta) for beta in _BETAS}
        return [select("Standard deviations", "beta", options, quiet=True)]

    def controls(self) -> dict[str, object]:
        return {"beta": f"{self._beta:g}"}

    def guide(self) -> str:
        return (
            f"The band is wide where the {self.nouns} disagree. Red marks the parts of an "
            "edge that no real front could have."
        )

    def content(self) -> Shown:
        curve, palette, beta = self.context.curve, self.style.palette, self._beta
        edges = dict(zip(self.edges, map(curve.deviation, (-beta, beta)), strict=True))
        thin = {"color": palette.band, "width": 1.25}
        lines = [
            Line(side, f"Mean {sign} {beta:g} sd ({side})", edge, thin, False)
            for (side, edge), sign in zip(edges.items(), "−+", strict=True)
        ]
        inner, outer = (edge.points for edge in edges.values())
        band = between("band", inner, outer, faded(palette.band, 0.25), f"± {beta:g} sd")
        faults = np.vstack([edge.points[edge.dominated | ~edge.reached] for edge in edges.values()])
        red = {"mode": "markers", "marker": {"size": 5, "color": palette.danger}}
        marks = Shape("invalid", faults, red | {"name": "Not a valid front"})
        plane = self.plane([*lines, self.mean_line()], [band], labels=[marks])
        return Shown(f"{self._finding()} {_validity(edges)}", plane)

    @property
    def _beta(self) -> float:
        return self.context.state.number("beta", 1, 0, 100)

    def _finding(self) -> str:
        ray = self.context.ray
        low, high = ray.deviation(-self._beta), ray.deviation(self._beta)
        inside = 1 - float(sides(ray, low).short[0] + sides(ray, high).beyond[0])
        return (
            f"At your priorities, the band holds {percent(round(inside, 12))} of {self.nouns} "
            f"and spans {self.span(low, high)}."
        )


class _Bootstrap(NamedTuple):
    curve: _Edges
    ray: _Edges
    narrowing: Narrowing


class _BootstrapPanel(Panel):
    follows = False

    def content(self) -> Shown:
        context = self.context
        curve, ray = context.curve, context.ray
        draws = min(DRAWS, max(FEWEST_DRAWS, _MOST_WEIGHTS // len(ray.lengths)))

        def compute() -> _Bootstrap:
            # Each length then counts in the objective that it moves most.
            lengths = curve.lengths * curve.directions.max(axis=1)
            return _Bootstrap(
                _edges(curve, draws), _edges(ray, draws), narrowing(lengths, draws=draws)
            )

        key = [context.direction.tolist(), context.chosen()]
        found = self.slowly("the bootstrap", compute, lambda _: 100_000, key)
        return Shown(found) if isinstance(found, str) else self.show(found)

    @abstractmethod
    def show(self, bootstrap: _Bootstrap) -> Shown: ...


class Certainty(_BootstrapPanel):
    name = "bootstrap"
    title = "How well the mean is known"
    needs_two = "A band around the mean"

    def guide(self) -> str:
        return (
            f"The mean of endlessly many {self.nouns} lies in the band, with 95% confidence at "
            "each place (a Bayesian bootstrap). Drag a box to zoom in."
        )

    def show(self, bootstrap: _Bootstrap) -> Shown:
        palette, total = self.style.palette, len(self.context.front.samples)
        low, high = bootstrap.curve
        band = between("band", low.points, high.points, faded(palette.sure, 0.4), "95% band")
        thin = {"color": palette.sure, "width": 0.75}
        lines = [
            Line(side, f"Band’s {side} edge", edge, thin, False)
            for side, edge in zip(self.edges, bootstrap.curve, strict=True)
        ]
        lines.append(self.mean_line()._replace(line={"color": palette.mean, "width": 1.5}))
        sentence = (
            f"With {total:,} {self.nouns}, the mean at your priorities is known to lie within "
            f"{self.span(*bootstrap.ray)}."
        )
        if total < FEW:
            sentence += " With so few, do not trust that."
        return Shown(sentence, self.plane(lines, [band]))


class Enough(_BootstrapPanel):
    name = "narrowing"
    title = "How the band narrows"
    needs_two = "A band around the mean"

    def tools(self) -> list[Component]:
        return [select("Aim", "aim", {f"{aim:g}": f"{percent(aim)} of range" for aim in _AIMS})]

    def controls(self) -> dict[str, object]:
        return {"aim": f"{self._aim:g}"}

    def guide(self) -> str:
        return (
            "The band’s average width, as a share of an objective’s range. It takes four times "
            f"the {self.nouns} to halve it."
        )

    def show(self, bootstrap: _Bootstrap) -> Shown:
        found, aim = bootstrap.narrowing, self._aim
        total, width = int(found.sizes[-1]), float(found.widths[-1])
        now = (
            f"with {total:,} {self.nouns} the band is {percent(round(width, 12))} of the range wide"
        )
        if total < FEW:
            sentence = f"Too few to tell: {now}, but below {FEW} it comes out too narrow."
        elif width <= aim:
            sentence = f"Yes, for an aim of {percent(aim)}: {now}."
        else:
            exact = found.needed(aim)
            step = 10 ** max(len(str(exact)) - 2, 0)
            needed = f"{math.ceil(exact / step) * step:,}"
            sentence = f"Not yet: {now}. About {needed} would bring it to {percent(aim)}."
        return Shown(sentence, NarrowingBand(found, aim, self.nouns, self.style))

    @property
    def _aim(self) -> float:
        return self.context.state.number("aim", 0.02, 0.001, 1)


def _edges(section: polar.Section, draws: int) -> _Edges:
    """The band of the mean, cut loose from the front so that a cached band does not keep it."""
    drawn = section.bootstrap(draws=draws)
    lengths = (drawn.quantile(tail).lengths for tail in _TAILS)
    low, high = (
        polar.Surface(internal.frame(section), section.directions, each) for each in lengths
    )
    return low, high


def _deviations(beta: float) -> str:
    return f"± {beta:g} standard deviation{'' if beta == 1 else 's'}"


def _validity(edges: dict[str, polar.Surface]) -> str:
    sentences = []
    for side, edge in edges.items():
        faults = {"lies behind the rest": edge.dominated & edge.reached}
        faults["reaches nothing"] = ~edge.reached
        reasons = [
            f"{percent(float(where.mean()))} of it {what}"
            for what, where in faults.items()
            if where.any()
        ]
        if reasons:
            sentences.append(f"The {side} edge is not a valid front: {' and '.join(reasons)}.")
    return " ".join(sentences) or "Both edges are valid fronts along this trade-off."
