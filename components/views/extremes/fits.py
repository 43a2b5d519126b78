"""Two pictures of a fit: its Q–Q plot, and the map of how far an exceedance goes."""

import numpy as np
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import percent
from polar.explore.maps import slice_map
from polar.extremes.cautions import Evidence, findings
from polar.extremes.pictures import excess_cells, excess_front, ranks

from ...figures.heat import Scale
from ...figures.map import Cells, Map, zones
from ...figures.plane import Line
from ...page.controls import select
from ...page.panel import Shown
from .panel import StudyPanel
from .qq_plot import Rarity
from .state import excess, refusal

_THRESHOLD = "rare-over"
_STEPS = (0.99, *(step / 10 for step in range(9, 0, -1)))


class Agreement(StudyPanel):
    name = "rarity"
    title = "The fit against the data"
    needs_slice = False

    def guide(self) -> str:
        study = self.study
        each = self.noun if study.method == "all" else f"of {study.methods[study.method]}"
        return (
            f"A dot for each {each}, at your priorities; the {study.extreme} is on the right. "
            "A good fit keeps most in the band."
        )

    def content(self) -> Shown:
        context, fit = self.context, self.study.ray
        if not fit.scale[0]:
            return Shown("At your priorities these values never vary, so there is no law to check.")
        labels, directions = context.front.samples.labels, context.ray.directions
        plot = Rarity(
            ranks(fit), self.study.total, context.axes, directions, labels, self.noun, self.style
        )
        return Shown("", plot)


class Excess(StudyPanel):
    name = "excess"
    title = "How far the extremes go"

    def tools(self) -> list[Component]:
        return [select("among", _THRESHOLD, self.study.thresholds)]

    def controls(self) -> dict[str, object]:
        return {_THRESHOLD: self._threshold}

    def guide(self) -> str:
        further = self.side.further
        return (
            f"Of the {self.nouns} that are {further} than the threshold, the share that stop short "
            "of each point. The paler, the fewer get that far; past the colour, under 1% do."
        )

    def content(self) -> Shown:
        context, palette = self.context, self.style.palette
        if refused := refusal(lambda: excess(context.ray, self._threshold)):
            return Shown(refused)
        ray, curve = (excess(each, self._threshold) for each in (context.ray, context.curve))
        if not curve.counts.any():
            return Shown(f"Every {self.noun} gets equally far, so none passes the threshold.")
        start = internal.threshold(curve)
        edges = [(start, excess_front(curve, step)) for step in _STEPS]
        areas, colours = zones(edges, palette.point)
        ticks = {share: percent(share) for share in (0, 0.25, 0.5, 0.75, 1)}
        scale = Scale("Share that stop short", 0, 1, colours[::-1], ticks)

        def cells() -> Cells:
            pair, axes = context.chosen(), self.study.axes
            corners = np.array([[axes[m].near, axes[m].far] for m in pair]).T
            names = [context.names[m] for m in pair]
            grid = slice_map(context.front, context.direction, names, window=corners)
            return Cells(grid.xs, grid.ys, excess_cells(curve, grid), grid)

        half, most = (excess_front(ray, step) for step in (0.5, 0.9))
        sentence = (
            f"At your priorities, half of {self.study.thresholds[self._threshold]} are as "
            f"{self.study.adjective} as {self.study.limits(half)}, "
            f"and one in ten as {self.study.limits(most)}."
        )
        checks = findings(Evidence(internal.tails(curve), start, 1, self.noun, "the curve"))[:2]
        doubts = [each.sentence for each in checks if not each.sound]
        lines = [Line("threshold", "Threshold", start, {"color": palette.ink, "width": 1.75})]
        plane = self.plane([*lines, self.record_line()], areas, here=half)
        return Shown(" ".join([sentence, *doubts]), Map(plane, cells, scale, painted=True))

    @cached_property
    def _threshold(self) -> str:
        study = self.study
        default = study.method if study.method in study.thresholds else study.usual_threshold
        return study.choice(_THRESHOLD, study.thresholds, default)
