"""A plot with a finding, a guide, and a reason to be empty."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple, Protocol, TypeVar

from dash.development.base_component import Component

import polar
from polar import internal

from ..figures.fronts import drawn
from ..figures.plane import Line, Plane, Shape
from ..figures.plot import Plot
from ..figures.style import shortened
from .sentences import amounts, collapsed
from .viewpoint import Viewpoint

FEW = 10
"""With fewer samples, the bootstrap's band is clearly too narrow, and correlations are wild."""
_NO_BREAK = "\N{NO-BREAK SPACE}"
_Value = TypeVar("_Value")


class Shown(NamedTuple):
    """A panel's content. Without a plot, the sentence says why there is none."""

    sentence: str
    plot: Plot | None = None


class Host(Protocol):
    """What a panel stands in: a `View`, or a notebook's figure."""

    @property
    def context(self) -> Viewpoint: ...

    def later(
        self,
        what: str,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        *,
        key: object = None,
    ) -> _Value | None:
        """The result of slow work, or None until that is ready."""


class Panel(ABC):
    """One plot and the sentence that states its finding."""

    name: ClassVar[str]
    title: ClassVar[str]
    needs_two: ClassVar[str] = ""
    """What cannot be had from one sample, if anything."""
    needs_slice: ClassVar[bool] = True
    follows: ClassVar[bool] = True
    """Whether it is quick enough to follow a drag."""

    def __init__(self, view: Host) -> None:
        self.view, self.context = view, view.context
        self.noun, self.nouns = self.context.sample_noun, self.context.sample_nouns
        self.style = self.context.style(self.name)
        self.side = self.context.side
        self.edges = self.side.nearer, self.side.further
        """What to call a band's inner and outer edge."""

    def tools(self) -> list[Component]:
        """The controls beside the title."""
        return []

    def controls(self) -> dict[str, object]:
        """What those controls show, by key."""
        return {}

    @abstractmethod
    def guide(self) -> str:
        """How to read the plot."""

    @abstractmethod
    def content(self) -> Shown:
        """Called only when nothing stands in the way."""

    def shown(self) -> Shown:
        obstacle = self._obstacle()
        return Shown(obstacle) if obstacle else self.content()

    def plane(
        self,
        lines: Sequence[Line],
        shapes: Sequence[Shape] = (),
        *,
        labels: Sequence[Shape] = (),
        here: polar.Surface | None = None,
    ) -> Plane:
        """Fronts over the chosen pair, with the ring `here`, or else on the mean."""
        context = self.context
        ring = drawn(here or context.ray.mean())
        pair = context.chosen()
        return Plane(context.axes, pair, self.style, lines, shapes, labels, ring, self.largest)

    @property
    def largest(self) -> float:
        return max(float(self.context.weights.max()), 50)

    def mean_line(self) -> Line:
        name = "Mean" if len(self.context.front.samples) > 1 else "Front"
        line = {"color": self.style.palette.mean, "width": 2.75}
        return Line("mean", name, self.context.curve.mean(), line)

    def slowly(
        self,
        what: str,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        key: object = None,
    ) -> _Value | str:
        """The result of slow work, or a sentence on why it is not there. The rest still shows."""
        try:
            found = self.view.later(what, compute, size, key=key)
        except polar.InputError as error:
            return str(error)
        return f"Working out {what}…" if found is None else found

    def limits(self, surface: polar.Surface, *, sure: bool = False) -> str:
        """The point of a surface along the sliders' ray, as a limit on each objective."""
        return amounts(self.context, surface.points[0].tolist(), sure=sure)

    def span(self, first: polar.Surface, second: polar.Surface, place: int = 0) -> str:
        """The chosen objectives' values between two surfaces, along one of their directions."""
        spans = []
        for m in self.context.chosen():
            if first.directions[place, m]:
                axis = self.context.axes[m]
                low, high = sorted(float(each.points[place, m]) for each in (first, second))
                ends = axis.amount(high).replace(" ", _NO_BREAK)
                if axis.text(low) != axis.text(high):
                    ends = f"{axis.text(low)} to {ends}"
                spans.append(f"{ends} in {shortened(axis.objective.name, 28)}")
        return " and ".join(spans)

    def _obstacle(self) -> str:
        context, point = self.context, self.context.point_noun
        if not len(internal.points(context.front.samples)):
            return f"No {self.noun} has a feasible {point}, so there is no front to draw."
        if self.needs_two and len(context.front.samples) < 2:
            return f"{self.needs_two} needs at least two {self.nouns}, and there is only one."
        if not context.ray.lengths.any():
            beats = self.side.beats
            return f"No {point} {beats} the reference. Change it under “Reference and scales”."
        return collapsed(context) if self.needs_slice else ""
