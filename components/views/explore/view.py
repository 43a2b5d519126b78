"""Explore: what is typical, and what can be counted on, in the direction of the sliders."""

import math

from dash import html
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import percent

from ...figures.fronts import Fronts
from ...figures.plot import Plot, Table
from ...figures.raw_points import RawPoints
from ...figures.style import shortened
from ...figures.trade_off import TradeOff
from ...page.controls import (
    objective_pair,
    objective_select,
    optional,
    plot_card,
    plot_pair,
    select,
    share_select,
    switch,
    text,
)
from ...page.empty_states import instead, needs_points
from ...page.sentences import collapsed, summary
from ...page.view import View
from . import solutions
from .other_objectives_plot import Hidden
from .profile_plot import Profile
from .surface_plot import TradeOffSurface

_TENTHS = [step / 10 for step in range(11)]
_DEFAULT_LEVELS = "0.05,0.25,0.75,0.95"
_LEVELS = {
    _DEFAULT_LEVELS: "Middle 50% and 90%",
    "0.1,0.5,0.9": "Middle 80% and median",
    "0,0.25,0.5,0.75,1": "Quartiles and full range",
    ",".join(f"{level:g}" for level in _TENTHS): "Every tenth: 0, 0.1, … 1",
    "none": "None",
}


class Explore(View):
    """The Profile and the Trade-off, side by side and linked."""

    path = "explore"
    title = "Explore"
    purpose = "What can be had on average, and what can you count on?"

    def layout(self) -> list[Component]:
        context, count = self.context, len(self.context.names)
        spread = [
            share_select(context.sample_nouns, context.side),
            select("Bands", "levels", _LEVELS),
            switch(f"Single {context.sample_nouns}", "each"),
        ]
        toolbar = [optional("spread", spread, look="inline"), switch("Raw points", "points")]
        tools = objective_pair(context.names)
        if count > 2:
            tools += self._depth_tools()
        trade_off = plot_card("trade-off", "Trade-off", tools)
        hidden = [plot_card("hidden", "Other objectives")] if count > 2 else []
        return [
            instead("no-points", needs_points(context, self.path)),
            text("summary", look="summary" if count <= 6 else "summary long"),
            html.Div(toolbar, className="toolbar"),
            plot_pair("profile", "Profile", trade_off, count),
            *hidden,
            solutions.layout(context),
        ]

    def plots(self) -> dict[str, Plot]:
        context = self.context
        if self._pointless:
            return {}
        axes, pair, labels = context.axes, context.chosen(), context.front.samples.labels
        ray, curve, style = self._ray, self._curve, context.style("trade-off")
        plots: dict[str, Plot] = {"profile": Profile(ray, axes, labels, context.style("profile"))}
        if self._deep:
            plots["trade-off"] = TradeOffSurface(
                self._surface, self._level, curve, ray.mean, axes, self._shown, style, self._raw
            )
        else:
            plots["trade-off"] = TradeOff(
                curve, ray.mean, context.weights, axes, pair, labels, style, self._raw
            )
        if len(axes) > 2:
            plots["hidden"] = Hidden(curve, ray.mean, axes, pair, labels, context.style("hidden"))
        return plots

    def texts(self) -> dict[str, str]:
        context = self.context
        nothing = "" if context.ray.lengths.any() else "Nothing is reached."
        facing = context.side.further
        guide = (
            f"Drag to rotate. The corner that faces you at first is the {facing} one."
            if self._deep
            else "The ring marks your priorities. Click the curve to move it."
        )
        drawn, total = len(self._ray.shown), len(context.front.samples)
        if 0 < drawn < total:
            guide += f" {drawn} of the {total:,} {context.sample_nouns} are drawn."
        across = shortened(context.names[context.chosen()[0]], 40)
        return {
            "summary": summary(context, self._ray),
            "profile-guide": "Every objective at once, at your priorities. Higher up is better.",
            "trade-off-guide": f"{guide} {self._raw.note}" if self._raw else guide,
            "hidden-guide": f"Not fixed: this is how they change with {across} along the curve.",
            "profile-empty": nothing,
            "trade-off-empty": nothing or ("" if self._deep else collapsed(context)),
            "hidden-empty": nothing,
        }

    def parts(self) -> dict[str, list[Component]]:
        wanted = self.context.state.flag("solutions")
        return {"solutions": solutions.listing(self.context)} if wanted else {}

    def controls(self) -> dict[str, object]:
        context = self.context
        keys = "xyz"[: len(context.names)]
        return {
            "levels": context.state.text("levels", _DEFAULT_LEVELS),
            "share": f"{self._ray.share:g}",
            "level": f"{self._level:g}",
            **{key: context.names[m] for key, m in zip(keys, context.chosen(keys), strict=True)},
        }

    def shown(self) -> list[str]:
        several = not self._ray.alone
        parts = {"spread": several, "depth": self._deep, "level": self._deep and several}
        parts["no-points"] = self._pointless
        return [name for name, there in parts.items() if there]

    def table(self, name: str) -> Table | None:
        return solutions.table(self.context) if name == "solutions" else super().table(name)

    def _depth_tools(self) -> list[Component]:
        third = objective_select("Third objective", "z", self.context.names)
        levels = {f"{level:g}": f"{percent(level)} quantile" for level in _TENTHS}
        near, far = self.context.side.nearest, self.context.side.furthest
        levels |= {"0": f"0% quantile ({near})", "1": f"100% quantile ({far})"}
        return [
            switch("3-D", "deep"),
            optional("depth", [html.Span("with", className="muted"), third], look="group"),
            optional(
                "level", [select("Second surface", "level", levels, quiet=True)], look="group"
            ),
        ]

    def _fronts(self, section: polar.Section) -> Fronts:
        state = self.context.state
        text = state.text("levels", _DEFAULT_LEVELS)
        levels = [] if text == "none" else state.numbers("levels", text, 0, 1, most=21)
        share = state.number("share", 0.9, 0, 1)
        return Fronts(
            section, sorted(set(levels)), share, state.flag("each"), self.context.sample_noun
        )

    def _surface(self) -> polar.Section:
        context = self.context
        steps = min(37, max(7, math.isqrt(4_000_000 // len(context.front.samples))))
        names = [context.names[m] for m in self._shown]
        return context.front.slice(context.direction, names, resolution=steps)

    @cached_property
    def _ray(self) -> Fronts:
        return self._fronts(self.context.ray)

    @cached_property
    def _curve(self) -> Fronts:
        return self._fronts(self.context.curve)

    @cached_property
    def _raw(self) -> RawPoints | None:
        context = self.context
        if self._pointless or not context.state.flag("points"):
            return None
        return context.remember(
            ["raw points", self._shown],
            lambda: RawPoints.of(context.front, context.axes, self._shown),
            lambda _: 300_000 * len(context.axes),
        )

    @property
    def _pointless(self) -> bool:
        return not len(internal.points(self.context.in_use))

    @property
    def _deep(self) -> bool:
        return self.context.state.flag("deep") and len(self.context.names) > 2

    @property
    def _level(self) -> float:
        return self.context.state.number("level", 0.1, 0, 1)

    @property
    def _shown(self) -> list[int]:
        return self.context.chosen("xyz" if self._deep else "xy")
