"""The Profile: the fronts along one direction, in parallel coordinates with better always up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats
from polar.base.words import plural, written
from polar.decide.promise import Promise

from ...figures.axes import Axis, positions
from ...figures.fronts import MOST_SAMPLES_DRAWN, Fronts, drawn, joined
from ...figures.parallel import Parallel
from ...figures.plot import Table
from ...figures.style import Figure, Style, Trace, grouped, mark, plain, valued
from ...theme import faded
from .fixed_fronts import FixedFronts


@dataclass(frozen=True)
class Profile(Parallel):
    """The mean over its bands. Where one design can be chosen, that design's outcomes lead."""

    fronts: Fronts
    axes: Sequence[Axis]
    labels: Sequence[str]
    style: Style
    promise: Promise | None = None

    def moving(self) -> list[Trace]:
        fronts, palette = self.fronts, self.style.palette
        side, size = ("top right", 12) if self._roomy else ("top center", 10)
        if isinstance(fronts, FixedFronts):
            traces, point, colour = self._fixed(fronts), self._limits, palette.point
            side = side.replace("top", "bottom")  # Its outcomes crowd the top.
            texts = [written(value) if self.promise else "" for value in point[0, self._columns]]
        else:
            traces, point, colour = fronts.marks(self._project, palette), fronts.mean, palette.mean
            texts = self._values(point[0])
        texts = texts if self._roomy else [*map(_in_millions, texts)]
        dots = {"size": 9, "color": colour, "line": {"color": palette.card, "width": 1.5}}
        values = mark("values", *self._project(point), marker=dots)
        return [*traces, values | valued(texts, side, size, palette, colour=colour)]

    def figure(self) -> Figure:
        *fronts, values = self.moving()
        values |= {"hoverinfo": "text", "hovertext": self._hover()}
        echo = mark(
            "echo",
            [],
            [],
            mode="lines+markers",
            line={"color": self.style.palette.ink, "width": 1.5},
            marker={"size": 6, "color": self.style.palette.ink},
        )
        return {"data": [*self._scales(), *fronts, values, echo], "layout": self._layout()}

    def table(self) -> Table:
        return self.fronts.table(self.axes, self.labels)

    @property
    def _columns(self) -> list[int]:
        return [m for m, axis in enumerate(self.axes) if not axis.pinned]

    @property
    def _upright(self) -> Sequence[Axis]:
        return [self.axes[m] for m in self._columns]

    @property
    def _limits(self) -> Floats:
        """(1, M) what the design delivers."""
        return self.promise.limits[None] if self.promise else np.full((1, len(self.axes)), np.nan)

    def _fixed(self, fronts: FixedFronts) -> list[Trace]:
        palette = self.style.palette
        outcomes = self.promise.outcomes if self.promise else self._limits
        spread = np.linspace(0, len(outcomes) - 1, min(len(outcomes), MOST_SAMPLES_DRAWN))
        x, y = self._project(outcomes[spread.round().astype(np.intp), None])
        own = mark(
            "outcomes",
            joined(x),
            joined(y.clip(-0.06, 1.08).round(4)),
            name=plain(f"Its outcome in each {fronts.noun}"),
            line={"color": faded(palette.point, min(0.6, 0.06 + 12 / len(spread))), "width": 0.75},
        )
        line = {"color": palette.point, "width": 3.25}
        limits = mark(
            "committed", *self._project(self._limits), name=plain(fronts.fixed_name), line=line
        )
        best = [each for each in fronts.best_marks(self._project, palette) if each["uid"] != "sure"]
        return [
            *grouped([own], fronts.fixed_title, rank=0.25),
            *best,
            *grouped([limits], fronts.fixed_title, rank=0),
        ]

    def _project(self, points: Floats) -> tuple[Floats, Floats]:
        heights = positions(self._upright, points[..., 0, :][..., self._columns])
        return np.zeros(heights.shape) + np.arange(heights.shape[-1]), heights

    def _values(self, point: Floats) -> list[str]:
        asked, axes = self.fronts.section.directions[0] > 0, self.axes
        return [
            axes[m].text(float(point[m])) if asked[m] or axes[m].constant else "any"
            for m in self._columns
        ]

    def _hover(self) -> list[str]:
        fronts = self.fronts
        rows = {fronts.mean_name: fronts.mean}
        if not fronts.alone:
            rows[fronts.sure_name] = fronts.sure
            rows |= {
                name.capitalize(): drawn(fronts.edges[name]) for name in reversed(fronts.edges)
            }
        values = {name: self._values(points[0]) for name, points in rows.items()}
        return [
            f"<b>{self.axes[m].title(80)}</b>{self._own(m)}"
            + "".join(f"<br>{name}: <b>{texts[place]}</b>" for name, texts in values.items())
            for place, m in enumerate(self._columns)
        ]

    def _own(self, m: int) -> str:
        """The lines of an objective's hover text that are about the design."""
        fronts, promise, axis = self.fronts, self.promise, self.axes[m]
        if not (promise and isinstance(fronts, FixedFronts)):
            return ""
        least, median, most = map(axis.text, np.quantile(promise.outcomes[:, m], [0, 0.5, 1]))
        often = f"{promise.chance.hits:,} of {promise.chance.total:,} {plural(fronts.noun)}"
        return (
            f"<br><i>{plain(fronts.called(promise.name))}</i>"
            f"<br>In {plain(often)}: <b>{axis.sign} {written(promise.limits[m])}</b>"
            f"<br>Typically: <b>{median}</b>, from {least} to {most}"
            f"<br><i>{plain(fronts.best_title)}</i>"
        )


def _in_millions(text: str) -> str:
    """A round value in fewer letters, for axes that stand close.

    >>> _in_millions("214,300,000"), _in_millions("1,000,257"), _in_millions("any")
    ('214.3M', '1,000,257', 'any')
    """
    if text.count(",") < 2 or not text.endswith(",000"):
        return text
    return f"{written(int(text.replace(',', '')) / 1e6)}M"
