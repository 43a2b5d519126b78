"""For the Weibull example: its fronts, beneath the exact law and its Gumbel limit."""

import numpy as np
from dash.development.base_component import Component

from polar import internal
from polar.base.words import percent
from polar.data.records import Objective
from polar.problems import weibull

from ...figures.axes import Axis
from ...figures.plane import Line, Plane, Shape
from ...figures.style import Figure
from ...page.controls import select
from ...page.panel import Shown
from ...theme import faded
from .panel import StudyPanel

_KEY = "rare-law"
_LABEL_AT = 180
"""Of the 201 directions, one near the vertical, where the fronts leave room for a label."""
_LEVELS = {"0.1": "10% quantile", "0.5": "Median", "0.9": "90% quantile"}


class Law(StudyPanel):
    name = "law"
    title = "The known law"

    def tools(self) -> list[Component]:
        return [select("Quantile", _KEY, _LEVELS, quiet=True)]

    def controls(self) -> dict[str, object]:
        return {_KEY: self._level}

    def guide(self) -> str:
        found = self._fronts()
        first, last = (percent(each.gap(each.gumbel)) for each in (found[0], found[-1]))
        side = " (for the good side)" if self.side.worst_case else ""
        return (
            f"The front of the best among a batch’s first parts{side}. The Gumbel law "
            f"misses the data by {first} with 4 parts, and by {last} with 256."
        )

    def shown(self) -> Shown:
        return self.content()

    def content(self) -> Shown:
        palette, found = self.style.palette, self._fronts()
        looks = {
            "empirical": ("In the data", {"color": faded(palette.band, 0.45), "width": 7}),
            "exact": ("Exact law", {"color": palette.mean, "width": 1.5}),
            "gumbel": ("Gumbel law", {"color": palette.sure, "width": 1.75, "dash": "6px,4px"}),
        }
        lines = [
            Line(
                f"{kind}{each.points}",
                f"{name}, {each.points} parts",
                getattr(each, kind),
                line,
                False,
            )
            for kind, (name, line) in looks.items()
            for each in found
        ]
        keys = [self.legend(kind, *look) for kind, look in looks.items()]
        halo = ", ".join([f"0 0 3px {palette.card}"] * 6)
        sizes = {
            "mode": "text",
            "text": [f"{each.points} parts" for each in found],
            "textposition": "middle center",
            "textfont": {"size": 12, "weight": 600, "color": palette.ink, "shadow": halo},
        }
        places = np.array([each.exact.points[_LABEL_AT] for each in found])
        ends = 1.03 * weibull.gumbel(np.eye(2), weibull.SIZES[-1], 0.9)
        axes = [
            Axis(Objective(name, maximised=True), 0, float(end))
            for name, end in zip(weibull.NAMES, ends, strict=True)
        ]
        labels = [*keys, Shape("sizes", places, sizes)]
        return Shown("", _Still(axes, [0, 1], self.style, lines, labels=labels))

    @property
    def _level(self) -> str:
        return self.study.choice(_KEY, _LEVELS, "0.5")

    def _fronts(self) -> list[weibull.Fronts]:
        samples, level = self.context.data.samples, float(self._level)
        return self.context.services.cache.local(
            ["weibull law", internal.records(samples).digest, level],
            lambda: weibull.convergence(samples, level),
            lambda _: 1_000_000,
        )


class _Still(Plane):
    """Its frame is not that of the sliders, so a click must not turn them."""

    def figure(self) -> Figure:
        figure = super().figure()
        for trace in figure["data"]:
            trace.pop("meta", None)
        return figure
