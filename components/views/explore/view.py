"""Explore: what is typical, and what can be counted on, in the direction of the sliders."""

from dash import html
from dash.development.base_component import Component

from polar.base.lazy import cached_property
from polar.base.words import number, percent
from polar.decide.designs import designs_of
from polar.decide.promise import Promise

from ...figures.fronts import WHOLE
from ...figures.plot import Plot, Table
from ...figures.style import Figure
from ...page import key
from ...page.controls import (
    button,
    objective_pair,
    objective_select,
    optional,
    part,
    plot_card,
    plot_pair,
    select,
    share_select,
    switch,
    text,
)
from ...page.empty_states import instead, needs_points
from ...page.view import View
from . import solutions
from .drawing import LEVELS, MOST_LEVELS, Drawing

_TENTHS = [step / 10 for step in range(11)]
_DEFAULT_LEVELS = ",".join(map(str, LEVELS))
_LEVELS = {
    _DEFAULT_LEVELS: "Middle 50% and 90%",
    "0.1,0.5,0.9": "Middle 80% and median",
    "0,0.25,0.5,0.75,1": "Quartiles and full range",
    ",".join(f"{level:g}" for level in _TENTHS): "Every tenth: 0, 0.1, … 1",
    "whole": f"{percent(WHOLE)} of whole curves",
    "none": "None",
}
_KEYED = ("profile", "trade-off")


class Explore(View):
    """The Profile and the Trade-off, side by side and linked."""

    path = "explore"
    title = "Explore"
    purpose = "What can be had on average, and what can you count on?"
    steps_ahead = 101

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
        hidden = [optional("others", [plot_card("hidden", "Other objectives")], likely=True)] * (
            count > 2
        )
        summary = text("summary", look="summary" if count <= 6 else "summary long")
        outlook = html.Div([text("outlook"), part("design")], className="outlook")
        return [
            instead("no-points", needs_points(context, self.path)),
            html.Div([summary, outlook], className="headline"),
            plot_pair("profile", "Profile", trade_off, count),
            html.Div([part("key", look="plot-key"), html.Div(toolbar, className="toolbar")]),
            *hidden,
            solutions.layout(context),
        ]

    def plots(self) -> dict[str, Plot]:
        return self._drawing.plots

    def figures(self) -> dict[str, Figure]:
        return {
            name: key.without_legend(figure) if name in _KEYED else figure
            for name, figure in self._figures.items()
        }

    def texts(self) -> dict[str, str]:
        return self._drawing.texts

    def parts(self) -> dict[str, list[Component]]:
        promise, figures = self._drawing.promise, self._figures
        parts = {
            "key": key.key(figures[name] for name in _KEYED if name in figures),
            "design": self._ways_on(promise) if promise else [],
        }
        if self.context.state.flag("solutions"):
            parts["solutions"] = solutions.listing(self.context)
        return parts

    def controls(self) -> dict[str, object]:
        context, drawing = self.context, self._drawing
        keys = "xyz"[: len(context.names)]
        return {
            "levels": context.state.text("levels", _DEFAULT_LEVELS),
            "share": f"{drawing.share:g}",
            "level": "" if drawing.second is None else f"{drawing.second:g}",
            **{key: context.names[m] for key, m in zip(keys, context.chosen(keys), strict=True)},
        }

    def shown(self) -> list[str]:
        drawing = self._drawing
        several = not drawing.ray.alone
        parts = {
            "spread": several,
            "depth": drawing.deep,
            "level": drawing.deep and several,
            "others": "hidden" in drawing.plots,
            "no-points": drawing.pointless,
        }
        return [name for name, there in parts.items() if there]

    def table(self, name: str) -> Table | None:
        return solutions.table(self.context) if name == "solutions" else super().table(name)

    @cached_property
    def _drawing(self) -> Drawing:
        state = self.context.state
        text = state.text("levels", _DEFAULT_LEVELS)
        named: dict[str, list[float] | None] = {"none": [], "whole": None}
        return Drawing(
            self.context,
            named[text] if text in named else state.numbers("levels", text, 0, 1, most=MOST_LEVELS),
            state.number("share", 0.9, 0, 1),
            state.flag("each"),
            state.flag("points"),
            state.flag("deep") and len(self.context.names) > 2,
            state.number("level", 0, 0, 1) if state.text("level") else None,
        )

    @cached_property
    def _figures(self) -> dict[str, Figure]:
        return super().figures()

    def _ways_on(self, promise: Promise) -> list[Component]:
        """The design's inputs, and the way to Decide with what it delivers as the target."""
        context = self.context
        limits = dict(zip(context.columns, map(repr, promise.limits.tolist()), strict=True))
        for column, axis in zip(context.columns, context.axes, strict=True):
            limits[column] = "" if axis.pinned else limits[column]
        target = ",".join(limits.get(column, "") for column in range(max(limits) + 1))
        changes = {"design": promise.name, "target": target}
        onward = button("Take it to Decide", changes, look="primary", to="decide")
        rows = [
            cell
            for name, value in promise.inputs.items()
            for cell in (html.Dt(name), html.Dd(value if isinstance(value, str) else number(value)))
        ]
        inputs = [html.Summary("Its inputs", className="button"), html.Div(html.Dl(rows))]
        return [html.Details(inputs, className="menu"), onward] if rows else [onward]

    def _depth_tools(self) -> list[Component]:
        context = self.context
        third = objective_select("Third objective", "z", context.names)
        levels = {f"{level:g}": f"{percent(level)} quantile" for level in _TENTHS}
        near, far = context.side.nearest, context.side.furthest
        levels |= {"0": f"0% quantile ({near})", "1": f"100% quantile ({far})"}
        if not (context.worst_case or designs_of(context.in_use).once):
            levels = {"": f"One fixed {context.point_noun}"} | levels
        return [
            switch("3-D", "deep"),
            optional("depth", [html.Span("with", className="muted"), third], look="group"),
            optional(
                "level", [select("Second surface", "level", levels, quiet=True)], look="group"
            ),
        ]
