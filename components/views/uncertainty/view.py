"""Uncertainty: how much the result varies. One design leads, or else a map; the rest unfolds."""

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import plural
from polar.decide.designs import designs_of

from ...figures.plot import Plot, Table
from ...page.controls import fold, optional, plot_card, text
from ...page.empty_states import instead, needs, needs_points
from ...page.panel import Panel, Shown
from ...page.view import View
from .bands import Certainty
from .design import Design
from .hypervolumes import Ranked, Single
from .maps import Chance
from .spread import Greatest, Together
from .straying import Deviation

_FOLDS: dict[str, tuple[str, list[type[Panel]]]] = {
    "straying": ("How far can one {noun} stray from the average?", [Deviation]),
    "enough": ("Do I have enough {nouns}?", [Certainty]),
    "places": ("At which priorities does luck matter most?", [Greatest, Together]),
    "luck": ("Which {nouns} are the best and the worst?", [Ranked, Single]),
}
_NEEDS = (
    "A column such as run or scenario tells them apart. For one table with inputs, the "
    "Experiments view finds the uncertainty with a model."
)
_ROW, _HEAD = 72, 170
"""In pixels: the least height of an objective's row of outcomes, and what stands above them."""


class Uncertainty(View):
    """A panel is computed only while its fold is open."""

    path = "uncertainty"
    title = "Uncertainty"
    purpose = "How much does the result vary, and how sure is it?"

    def layout(self) -> list[Component]:
        context = self.context
        noun, nouns = context.sample_noun, context.sample_nouns
        folds = [
            fold(
                title.format(noun=noun, nouns=nouns),
                [_card(panel(self)) for panel in panels],
                key=name,
                look="card panels",
            )
            for name, (title, panels) in _FOLDS.items()
        ]
        first = self._led_by(self._map)
        if self._has_designs:
            tall = {"minHeight": _HEAD + _ROW * len(context.names)}
            design = self._led_by(self._design, tall)
            title = f"How far does the best {context.point_noun} of each {noun} get?"
            first = [
                optional("design", design, look="leading", likely=True),
                text("best-of-all", look="guide best-of-all"),
                fold(title, first, key="map", look="card folded-map"),
            ]
        lack = f"This view needs several {nouns}, and there is only one."
        example = {"bulk-carrier": "Try the bulk carrier"}
        return [
            instead("no-points", needs_points(context, self.path)),
            instead("few", needs(context, self.path, lack, _NEEDS, example)),
            *first,
            *folds,
        ]

    def plots(self) -> dict[str, Plot]:
        return {panel.name: shown.plot for panel, shown in self._content.items() if shown.plot}

    def texts(self) -> dict[str, str]:
        context, texts = self.context, {}
        for panel, (sentence, plot) in self._content.items():
            texts[f"{panel.name}-finding"] = sentence if plot else ""
            texts[f"{panel.name}-guide"] = panel.guide() if plot else ""
            texts[f"{panel.name}-empty"] = "" if plot else sentence
            if isinstance(panel, Chance | Design):
                texts[f"{panel.name}-finding"] = sentence
                texts[f"{panel.name}-detail"] = panel.detail() if plot else ""
                texts[f"{panel.name}-empty"] = "" if plot else "There is nothing to draw."
        if self._has_designs:
            point, noun = context.point_noun, context.sample_noun
            texts["best-of-all"] = self._design.fixed * (
                f"The rest of this page takes the best of all {plural(point)} in each {noun}, as "
                f"if you could choose after seeing it. One fixed {point} usually gives less."
            )
        return texts

    def controls(self) -> dict[str, object]:
        panels = [self._design, self._map]
        folded = [each(self) for _, kinds in _FOLDS.values() for each in kinds]
        return {k: value for panel in (*panels, *folded) for k, value in panel.controls().items()}

    def shown(self) -> list[str]:
        samples = self.context.front.samples
        if not len(internal.points(samples)):
            return ["no-points"]
        if len(samples) < 2:
            return ["few"]
        return ["design"] if self._design.fixed else []

    def table(self, name: str) -> Table | None:
        """The numbers of any panel, folded or not."""
        folded = [panel(self) for _, panels in _FOLDS.values() for panel in panels]
        every = [*[self._design] * self._design.fixed, self._map, *folded]
        if name in ("band", "narrowing"):
            panel = Deviation(self) if name == "band" else Certainty(self)
            if not panel.shown().plot:
                return None
            return panel.band() if isinstance(panel, Deviation) else panel.widths()
        plot = next((panel.shown().plot for panel in every if panel.name == name), None)
        return plot.table() if plot else None

    def _led_by(self, panel: Panel, style: dict[str, int] | None = None) -> list[Component]:
        look = "summary" if len(self.context.names) <= 6 else "summary long"
        words = [
            text(f"{panel.name}-finding", look=look),
            text(f"{panel.name}-detail", look="more"),
        ]
        card = plot_card(panel.name, panel.title, panel.tools())
        return [
            html.Div(words, className="headline"),
            html.Div(card, className="lead", style=style),
        ]

    @cached_property
    def _has_designs(self) -> bool:
        """It goes by the whole data set, since the layout outlasts a change of group."""
        samples = self.context.data.samples
        if self.context.worst_case or internal.records(samples).design is None:
            return False
        return not designs_of(samples).once

    @cached_property
    def _design(self) -> Design:
        return Design(self)

    @cached_property
    def _map(self) -> Chance:
        return Chance(self)

    @property
    def _leading(self) -> list[Panel]:
        mapped = self.context.state.flag("map") or not self._has_designs
        return [*[self._design] * self._design.fixed, *[self._map] * mapped]

    @cached_property
    def _content(self) -> dict[Panel, Shown]:
        folds = (panels for name, (_, panels) in _FOLDS.items() if self.context.state.flag(name))
        panels = [*self._leading, *(panel(self) for panels in folds for panel in panels)]
        return {each: each.shown() for each in panels if each.follows or not self.dragging}


def _card(panel: Panel) -> Component:
    card = plot_card(panel.name, panel.title, panel.tools())
    return html.Div(
        [text(f"{panel.name}-finding", look="summary finding"), card], className="panel"
    )
