"""Explore's plots and sentences, for the page and for a notebook alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import polar
from polar.base.lazy import cached_property
from polar.base.words import percent
from polar.decide.promise import Promise, shares_designs
from polar.explore import held_back
from polar.explore.whole_band import whole_spread

from ...figures.fronts import WHOLE, Fronts
from ...figures.plot import Plot
from ...figures.raw_points import RawPoints
from ...figures.style import shortened
from ...page.sentences import collapsed
from ...page.viewpoint import Viewpoint
from .answer import answer
from .fixed_fronts import FixedFronts
from .other_objectives_plot import Hidden, others
from .profile_plot import Profile
from .surface_plot import TradeOffSurface
from .trade_off_plot import TradeOff

LEVELS = (0.05, 0.25, 0.75, 0.95)
MOST_LEVELS = 21
_SECOND_SURFACE = 0.1


@dataclass(frozen=True)
class Drawing:
    """What Explore shows from a viewpoint, with these choices."""

    context: Viewpoint
    levels: Sequence[float] | None = LEVELS
    """The quantiles that bound the bands; None for the band that holds whole curves."""
    share: float = 0.9
    each: bool = False
    points: bool = False
    deep: bool = False
    """Whether the Trade-off is over three objectives."""
    level: float | None = None
    """The quantile that is then the second surface. By default, it is the committed front."""

    @cached_property
    def plots(self) -> dict[str, Plot]:
        context = self.context
        if self.pointless:
            return {}
        axes, pair, labels = context.axes, context.chosen(), context.front.samples.labels
        ray, curve, style = self.ray, self._curve, context.style("trade-off")
        plots: dict[str, Plot] = {
            "profile": Profile(ray, axes, labels, context.style("profile"), self.promise)
        }
        if self.deep:
            plots["trade-off"] = TradeOffSurface(
                self._surface, self.second, curve, ray.lead, axes, self._shown, style, self._raw
            )
        else:
            marks = self._raw, self.design, self._held
            plots["trade-off"] = TradeOff(
                curve, ray, context.weights, axes, pair, labels, style, *marks
            )
        if others(axes, pair):
            plots["hidden"] = Hidden(curve, ray, axes, pair, labels, context.style("hidden"))
        return plots

    @property
    def texts(self) -> dict[str, str]:
        context = self.context
        nothing = "" if context.ray.lengths.any() else "Nothing is reached."
        across = shortened(context.names[context.chosen()[0]], 40)
        profile = "Every objective at once, at your priorities. Higher up is better."
        if self.design:
            profile = (
                f"{self.design}, objective by objective; higher up is better. Blue is how far each "
                f"{context.sample_noun}’s best gets in its weakest objective."
            )
        return answer(context, self.ray, self.promise)._asdict() | {
            "profile-guide": profile,
            "trade-off-guide": " ".join(filter(None, self._guide())),
            "hidden-guide": f"Not fixed: this is how they change with {across} along the curve.",
            "profile-empty": nothing,
            "trade-off-empty": nothing or ("" if self.deep else collapsed(context)),
            "hidden-empty": nothing,
        }

    @property
    def pointless(self) -> bool:
        """Whether there is no point at all, so that the axes have no ends."""
        return any(math.isnan(axis.far) for axis in self.context.axes)

    @cached_property
    def ray(self) -> Fronts:
        return self._fronts(self.context.ray)

    @cached_property
    def promise(self) -> Promise | None:
        """The design that the sliders point at, where there is one."""
        ray = self.ray
        return (
            Promise.of(self.context.front, ray.committed) if isinstance(ray, FixedFronts) else None
        )

    @property
    def design(self) -> str:
        """What to call that design."""
        ray, promise = self.ray, self.promise
        return ray.called(promise.name) if promise and isinstance(ray, FixedFronts) else ""

    @property
    def second(self) -> float | None:
        """The second surface's quantile, or None for the committed front."""
        return _SECOND_SURFACE if self.level is None and not self.fixed else self.level

    @cached_property
    def fixed(self) -> bool:
        """Whether the samples share designs, so that one can be chosen for them all."""
        front = self.context.front
        return len(front.samples) > 1 and not self.pointless and shares_designs(front)

    def _guide(self) -> list[str]:
        context = self.context
        if self.deep:
            corner = context.side.further
            guide = [f"Drag to rotate. The corner that faces you at first is the {corner} one."]
        elif self.fixed:
            guide = [f"Each point of the purple line is met or beaten by one {context.point_noun}."]
        else:
            guide = ["The ring marks your priorities. Click a line to move it."]
        if names := [context.names[each.objective] for each in self._held.values()]:
            setters = " or ".join(shortened(name, 24) for name in dict.fromkeys(names))
            guide.append(f"Faint parts are limited by {setters}, not by these two.")
        drawn, total = len(self.ray.shown), len(context.front.samples)
        if 0 < drawn < total:
            guide.append(f"{drawn} of the {total:,} {context.sample_nouns} are drawn.")
        if self._spread == math.inf and not self.ray.alone:
            guide.append(
                f"These {context.sample_nouns} are too few, or too alike, to bound "
                f"{percent(WHOLE)} of whole curves."
            )
        return [*guide, self._raw.note if self._raw else ""]

    def _fronts(self, section: polar.Section) -> Fronts:
        context, levels = self.context, sorted(set(self.levels or ()))
        choices = levels, self.share, self.each, context.sample_noun, self._spread
        if self.fixed:
            return FixedFronts(section, *choices, context.point_noun)
        return Fronts(section, *choices)

    def _surface(self) -> polar.Section:
        context = self.context
        steps = min(37, max(7, math.isqrt(4_000_000 // len(context.front.samples))))
        names = [context.names[m] for m in self._shown]
        return context.front.slice(context.direction, names, resolution=steps)

    @cached_property
    def _curve(self) -> Fronts:
        return self._fronts(self.context.curve)

    @cached_property
    def _spread(self) -> float | None:
        return whole_spread(self.context.curve.lengths, WHOLE) if self.levels is None else None

    @cached_property
    def _held(self) -> dict[str, held_back.HeldBack]:
        if self.deep:
            return {}
        curve, pair, found = self._curve, self.context.chosen(), {}
        if isinstance(curve, FixedFronts):
            found["committed"] = held_back.of_a_commitment(curve.committed, pair)
        found["mean"] = held_back.of_the_mean(self.context.front, curve.section, pair)
        return {uid: each for uid, each in found.items() if each}

    @cached_property
    def _raw(self) -> RawPoints | None:
        context = self.context
        if self.pointless or not self.points:
            return None
        return context.remember(
            ["raw points", self._shown],
            lambda: RawPoints.of(context.front, context.axes, self._shown),
            lambda _: 300_000 * len(context.axes),
        )

    @property
    def _shown(self) -> list[int]:
        return self.context.chosen("xyz" if self.deep else "xy")
