"""The believed front beside the observed one: the plot, and the sentence that reads it."""

from dataclasses import dataclass

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.words import count, percent
from polar.problems.demonstrations import Demonstration
from polar.surrogate.belief import Best
from polar.surrogate.model import MOST_RESULTS

from ...figures.axes import readings
from ...figures.plane import Line, Plane, Shape, between
from ...figures.style import shortened
from ...page.context import Context
from ...page.sentences import amounts, collapsed
from ...theme import faded

MOST_SETTINGS = 6
"""The inputs that fit in the sentence. With more, they stand in a line of their own."""


@dataclass(frozen=True)
class Picture:
    """Fronts in the frame of `context`, along its sliders."""

    context: Context
    observed: polar.Samples
    believed: polar.Samples | None = None
    problem: Demonstration | None = None
    planned: Floats | None = None
    """(K, M) the likeliest outcomes of the suggested experiments."""
    best: Best | None = None

    @property
    def obstacle(self) -> str:
        """Why there is no curve, if there is none."""
        context = self.context
        if not len(internal.points(context.front.samples)):
            if context.rules:
                return f"Nothing keeps the rules yet: {', '.join(context.rule_texts)}."
            return "No experiment has a result for every objective yet."
        if not context.ray.lengths.any():
            return "Nothing beats the reference. Change it under “Reference and scales”."
        return collapsed(context)

    @property
    def remarks(self) -> tuple[str, ...]:
        """On the experiments in this frame, which takes in more than theirs alone would."""
        return internal.remarks(self._front(self.observed))

    def plot(self, name: str) -> Plane:
        context, style = self.context, self.context.style(name)
        palette, shapes = style.palette, []
        seen = {"color": palette.sure, "width": 2}
        lines = [Line("observed", "Found so far", self._curve(self.observed).mean(), seen)]
        if self.problem:
            true = {"color": palette.ink, "width": 1.5, "dash": "4px,3px"}
            lines.append(Line("true", "True front", self._curve(self._truth).mean(), true))
        if self.believed:
            curve, mean = self._curve(self.believed), {"color": palette.mean, "width": 2.75}
            inner, outer = (curve.quantile(level).points for level in (0.05, 0.95))
            shapes = [between("band", inner, outer, faded(palette.band, 0.25), "Likely range")]
            lines.insert(0, Line("mean", "Believed", curve.mean(), mean))
        here = self.best.limits[None] if self.best else None
        largest = max(float(context.weights.max()), 50)
        few = len(context.names) == 2 and len(internal.points(self.observed)) <= MOST_RESULTS
        dots = self._dots(name) if few else []
        return Plane(context.axes, context.chosen(), style, lines, shapes, dots, here, largest)

    def sentence(self, experiments: int) -> str:
        """The one design to count on at the sliders' priorities, and what it gives."""
        start, best = f"After {count(experiments, 'experiment')}", self.best
        if not best:
            ruled = "keep the rules and " * bool(self.context.rules)
            return (
                f"{start}, the model knows no design that is likely to {ruled}beat the reference."
            )
        few = len(best.inputs) <= MOST_SETTINGS
        if self.problem:  # Nobody sets these by hand, and they have endless figures.
            best = best._replace(inputs={k: round(float(v), 3) for k, v in best.inputs.items()})
        design = f"has {settings(best)}" if few else "is listed below"
        limits = amounts(self.context, best.limits.tolist(), sure=True)
        sure = f"{'' if best.chance >= 0.9 else 'only '}{percent(best.chance)} sure"
        return (
            f"{start}, the design to count on {design}. "
            f"The model is {sure} that it gives all of: {limits}."
        )

    def share_found(self) -> float:
        """The hypervolume of the experiments, as a share of that of a demonstration's truth."""
        found, true = (self._front(it).hypervolumes()[0] for it in (self.observed, self._truth))
        return float(found / true) if true else 1.0

    def _dots(self, name: str) -> list[Shape]:
        """Only for two objectives: with more, a point would seem to lie beyond the slice."""
        context, palette = self.context, self.context.style(name).palette

        def dots(uid: str, title: str, points: Floats, size: int, colour: str) -> Shape:
            marker = {"size": size, "color": colour, "line": {"color": palette.card, "width": 1}}
            texts = [f"{title}<br>{each}" for each in readings(context.axes, points)]
            parts = {"mode": "markers", "marker": marker, "hoverinfo": "text", "hovertext": texts}
            return Shape(uid, points, parts | {"name": title})

        found = [dots("results", "Result", internal.points(self.observed), 7, palette.sure)]
        if self.planned is not None:
            found.append(dots("planned", "Suggested", self.planned, 11, palette.point))
        return found

    @property
    def _truth(self) -> polar.Samples:
        problem, logged = self.problem, self.observed.log
        assert problem
        return self.context.services.cache.local(
            ["truth", problem.key, logged],
            lambda: internal.with_log(problem.results(slice(None)), logged),
            lambda samples: internal.records(samples).nbytes,
        )

    def _front(self, samples: polar.Samples) -> polar.RandomFront:
        context, records = self.context, internal.records(samples)
        if samples is context.data.samples:
            return context.front
        return context.remember(
            ["beside", records.digest],
            lambda: internal.alike(context.front, samples),
            lambda _: records.nbytes,
        )

    def _curve(self, samples: polar.Samples) -> polar.Section:
        pair = np.take(self.context.names, self.context.chosen()).tolist()
        return self._front(samples).slice(self.context.direction, pair)


def settings(best: Best) -> str:
    """The design's inputs, in full so that they can be set."""
    return ", ".join(
        f"{shortened(name, 28)}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{shortened(value, 28)}"
        for name, value in best.settings.items()
    )
