"""The Trade-off of two objectives, with the others held at their limits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from polar import internal
from polar.base.arrays import Floats, Indices
from polar.base.side_words import Side
from polar.base.words import percent
from polar.decide.decision import Choice, Decision, HeldPromises
from polar.decide.wording import titled
from polar.sessions.positions import Person

from ...figures.axes import Axis, readings
from ...figures.fronts import MOST_SAMPLES_DRAWN, Fronts
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, shortened
from ...figures.trade_off import marker, plane
from ...theme import faded
from .failing.plot import wrapped
from .position_marks import lettered


@dataclass(frozen=True)
class HeldTradeOff(Plot):
    """The fronts, the region that meets the target, and a design's outcomes over both."""

    fronts: Fronts
    promises: HeldPromises | None
    """Where the samples share designs, it takes the place of the mean and the band."""
    decision: Decision
    choice: Choice | None
    axes: Sequence[Axis]
    pair: Sequence[int]
    style: Style
    people: Sequence[Person] = ()

    def moving(self) -> list[Trace]:
        palette = self.style.palette
        (x, x_end), (y, y_end) = (self._stretch(m, self.decision.target) for m in self.pair)
        region = mark(
            "region",
            [x, x_end, x_end, x, x],
            [y, y, y_end, y_end, y],
            fill="toself",
            fillcolor=faded(palette.ink, 0.04),
            line={"color": faded(palette.ink, 0.55), "width": 1},
        )
        point = np.array(self._spot(self.decision.target))
        if np.isnan(self.decision.target[list(self.pair)]).all():
            point[:] = np.nan
        ring = marker(point[:1], point[1:], self.style) | {"uid": "target", "cliponaxis": False}
        ring |= {"name": self._side.target.capitalize(), "showlegend": True}
        outcomes = [trace for trace, _ in self._outcomes()]
        return [region, *self._curves(), *outcomes, ring]

    def figure(self) -> Figure:
        across, up = (self.axes[m] for m in self.pair)
        hover = {trace["uid"]: self._hover(rows) for trace, rows in self._outcomes()}
        for uid, points in (("mean", self.fronts.mean), ("sure", self.fronts.sure)):
            hover[uid] = readings([across, up], points[:, self.pair])
        if self.promises:
            values = readings([across, up], self.promises.points[:, self.pair])
            names = (plain(shortened(titled(self._noun, n), 60)) for n in self.promises.names)
            hover["committed"] = [f"{n}<br>{each}" for n, each in zip(names, values, strict=True)]
        titles = dict(zip(("misses", "meets"), self._side.marks, strict=True))
        traces = self.moving()
        for trace in traces:
            if trace["uid"] in hover:
                title = titles.get(trace["uid"], trace["name"])
                texts = [f"{title}<br>{each}" for each in hover[trace["uid"]]]
                trace |= {"hoverinfo": "text", "hovertext": texts}
        # A drag moves the target here, so it cannot also zoom.
        layout = plane(across, up, self.style)
        layout["dragmode"] = False
        layout["xaxis"]["fixedrange"] = layout["yaxis"]["fixedrange"] = True
        return {"data": [*traces, *self._people()], "layout": layout}

    def table(self) -> Table:
        header, fronts = self.fronts.table(self.axes, ())
        rows = list(fronts)
        if self.promises:
            promised = zip(self.promises.names, self.promises.points.tolist(), strict=True)
            rows += [[f"committed, {self._noun} {n}", *point] for n, point in promised if n]
        rows.append(["target", *self.decision.target.tolist()])
        if self.choice:
            places = self._places(self.choice, np.arange(len(self.choice.outcomes)))
            rows += [
                [place, *point]
                for place, point in zip(places, self.choice.outcomes.tolist(), strict=True)
            ]
        columns = [0, *(m + 1 for m in self.pair)]
        return Table([header[c] for c in columns], ([row[c] for c in columns] for row in rows))

    @property
    def _noun(self) -> str:
        return internal.records(self.decision.front.samples).point_noun

    @property
    def _side(self) -> Side:
        return Side(self.decision.front.worst_case)

    def _curves(self) -> list[Trace]:
        palette, often = self.style.palette, percent(self.decision.share)
        marks = self.fronts.marks(self._project, palette)
        if not self.promises:
            return marks
        sure = next(each for each in marks if each["uid"] == "sure")
        fixed = mark(
            "committed",
            *self._project(self.promises.points),
            name=f"One fixed {self._noun}, in {often}",
            line={"color": palette.point, "width": 2.5},
            legendrank=1,
        )
        return [sure | {"name": f"Best of each {self.fronts.noun}, in {often}"}, fixed]

    def _people(self) -> list[Trace]:
        """A position that leaves one of the two free stands at that edge of the plot."""
        targets = {each.letter: each.target for each in self.people if each.target is not None}
        limited = {k: each for k, each in targets.items() if not np.isnan(each[self.pair]).all()}
        if not limited:
            return []
        x, y = np.array([self._spot(each) for each in limited.values()]).T[..., None]
        shown = [person for person in self.people if person.letter in limited]
        return [lettered(shown, x, y, self.style.palette) | {"showlegend": False}]

    def _project(self, points: Floats) -> tuple[Floats, Floats]:
        return points[..., self.pair[0]], points[..., self.pair[1]]

    def _spot(self, target: Floats) -> list[float]:
        """Where a target is marked. A free objective stops short of the edge, and its ticks."""
        return [
            self.axes[m].near if np.isnan(target[m]) else self._stretch(m, target)[0]
            for m in self.pair
        ]

    def _stretch(self, m: int, target: Floats) -> tuple[float, float]:
        """From an objective's limit, kept on the plot, to beyond its far end."""
        axis, limit = self.axes[m], target[m]
        if axis.constant:
            return axis.far, axis.far
        ends = np.array([axis.near, axis.far])
        near, far = np.log(ends) if axis.objective.log else ends
        marks = near + (far - near) * np.array([-0.04, 1.04, 1.1])
        low, high, beyond = (np.exp(marks) if axis.objective.log else marks).tolist()
        return low if np.isnan(limit) else float(np.clip(limit, *sorted((low, high)))), beyond

    def _outcomes(self) -> list[tuple[Trace, Indices]]:
        """The outcomes that miss the target and those that meet it, each with its rows."""
        if not self.choice:
            return []
        palette, total = self.style.palette, len(self.choice.outcomes)
        shown = np.linspace(0, total - 1, min(total, MOST_SAMPLES_DRAWN)).round().astype(np.intp)
        size = 8 if total <= 10 else 5
        edge = {"color": palette.point, "width": 1}
        kinds: list[tuple[str, str, bool, Trace]] = [
            ("misses", "", False, {"color": faded(palette.card, 0.7), "line": edge}),
            (
                "meets",
                plain(shortened(titled(self._noun, self.choice.name), 24)),
                True,
                {"color": palette.point},
            ),
        ]
        found = []
        for uid, name, met, look in kinds:
            rows = shown[self.choice.met[shown] == met]
            # Plotly would leave an empty trace out of the legend.
            x, y = self._project(self.choice.outcomes[rows]) if len(rows) else ([None], [None])
            dots = mark(uid, x, y, name=name, mode="markers", marker=look | {"size": size})
            found.append((dots, rows))
        return found

    def _hover(self, rows: Indices) -> list[str]:
        assert self.choice
        values = readings(self.axes, self.choice.outcomes[rows])
        pairs = zip(self._places(self.choice, rows), values, strict=True)
        return [f"{wrapped(place)}<br>{reading}" for place, reading in pairs]

    def _places(self, choice: Choice, rows: Indices) -> list[str]:
        samples = self.decision.front.samples
        name = f"{self._noun} {choice.name}"
        if internal.records(samples).design is None:
            return [choice.name] * len(rows)
        return [f"{name} in {internal.sample_words(samples, n)}" for n in choice.samples[rows]]
