"""Extremes: what comes once in so many samples, and what so many more would find."""

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.extremes.cautions import Finding
from polar.problems import EXAMPLES

from ...figures.plot import Plot
from ...page.controls import button, fold, optional, part, plot_card, select, text
from ...page.empty_states import instead, needs, needs_points
from ...page.numbers import number_field
from ...page.panel import Shown
from ...page.view import View
from .answer import answer, detail
from .fits import Agreement, Excess
from .levels import Levels
from .panel import StudyPanel
from .state import AMOUNT, METHOD, MOST_ASKED, QUESTION, Study
from .weibull import Law

_CHECKS = "rare-check"
_EXAMPLES = ("tabu-search", "weibull")
_NEEDS = "A rare front is told from many ordinary ones: one for each run, scenario or day."


class Extremes(View):
    """The answer and its picture lead. A fold is computed only while it is open."""

    path = "extremes"
    title = "Rare results"
    purpose = "How good, or how bad, does it get once in 1,000?"

    def layout(self) -> list[Component]:
        context = self.context
        examples = {key: f"Try “{EXAMPLES[key].title}”" for key in _EXAMPLES}
        remedy = button(f"Fit to all {context.sample_nouns}", {METHOD: "all"})
        checks = [select("Fit to", METHOD, self._study.methods), part("checks", look="checks")]
        folds = [
            fold(
                title,
                [
                    *(checks if key == _CHECKS else []),
                    text(f"{panel.name}-finding", look="summary finding"),
                    _card(panel),
                ],
                key=key,
                look="card",
            )
            for key, (title, panel) in self._folds.items()
        ]
        return [
            instead("no-points", needs_points(context, self.path)),
            instead("few", needs(context, self.path, text("lack"), _NEEDS, examples)),
            text("answer", look="summary" if len(context.names) <= 6 else "summary long"),
            optional("remedy", [remedy], look="remedy"),
            text("detail", look="summary detail"),
            self._toolbar(),
            html.Div([_card(panel) for panel in self._lead], className="plots"),
            *folds,
        ]

    def plots(self) -> dict[str, Plot]:
        return {panel.name: shown.plot for panel, shown in self._content.items() if shown.plot}

    def texts(self) -> dict[str, str]:
        if self._obstacle:
            return {"answer": self._obstacle, "detail": "", "lack": self._study.lack}
        study = self._study
        texts = {"answer": answer(study), "detail": detail(study, self._levels.band_here)}
        for panel, (sentence, plot) in self._content.items():
            texts[f"{panel.name}-finding"] = sentence if plot else ""
            texts[f"{panel.name}-guide"] = panel.guide() if plot else ""
            texts[f"{panel.name}-empty"] = "" if plot else sentence
        return texts

    def parts(self) -> dict[str, list[Component]]:
        if self._obstacle:
            return {"checks": []}
        study = self._study
        fit = study.curve if self._content[self._levels].plot else study.ray
        return {"checks": list(map(_check, study.findings(fit)))}

    def controls(self) -> dict[str, object]:
        study, panels = self._study, [*self._lead, *(each for _, each in self._folds.values())]
        own = {QUESTION: study.question, AMOUNT: f"{study.amount:.12g}", METHOD: study.method}
        return own | {key: value for panel in panels for key, value in panel.controls().items()}

    def shown(self) -> list[str]:
        if self._study.lack:
            return ["few" if len(internal.points(self.context.front.samples)) else "no-points"]
        return ["remedy"] if self._obstacle else []

    def _toolbar(self) -> Component:
        study, nouns = self._study, self.context.sample_nouns
        amount = number_field(f"Number of {nouns}", count=(2, MOST_ASKED), key=AMOUNT)
        question = [
            html.B(f"The {study.extreme}"),
            select("Question", QUESTION, study.questions, quiet=True),
            amount,
            html.Span(nouns),
        ]
        other, flag = self.context.side.nearest, "" if self.context.worst_case else "1"
        turn = button(
            f"Show the {other} instead",
            {"worst": flag, "ref": ""},
        )
        return html.Div([html.Div(question, className="question"), turn], className="toolbar")

    @cached_property
    def _study(self) -> Study:
        return Study(self.context)

    @property
    def _obstacle(self) -> str:
        return self._study.lack or self._study.refusal

    @cached_property
    def _known(self) -> bool:
        """Whether the law of the data is known, and so stands beside the answer."""
        data, library = self.context.data, self.context.services.library
        # By content, since a session has its own copy of the data under another key.
        return data.title == EXAMPLES["weibull"].title and (
            internal.records(data.samples).digest
            == internal.records(library.open("weibull").samples).digest
        )

    @cached_property
    def _levels(self) -> Levels:
        return Levels(self, self._study)

    @cached_property
    def _lead(self) -> list[StudyPanel]:
        return [self._levels, Law(self, self._study)] if self._known else [self._levels]

    @cached_property
    def _folds(self) -> dict[str, tuple[str, StudyPanel]]:
        study = self._study
        title = (
            f"When a {self.context.sample_noun} is among the {study.extreme}, how far does it go?"
        )
        return {
            _CHECKS: ("Can the answer be trusted?", Agreement(self, study)),
            "rare-map": (title, Excess(self, study)),
        }

    @cached_property
    def _content(self) -> dict[StudyPanel, Shown]:
        if self._obstacle:
            return {}
        opened = (each for key, (_, each) in self._folds.items() if self.context.state.flag(key))
        return {panel: panel.shown() for panel in (*self._lead, *opened)}


def _card(panel: StudyPanel) -> Component:
    return plot_card(panel.name, panel.title, panel.tools())


def _check(finding: Finding) -> Component:
    look = "slight" if finding.slight else "" if finding.sound else "doubt"
    words = finding.detail[0].upper() + finding.detail[1:]
    return html.Div([html.H3(finding.title), html.P(words)], className=f"check {look}")
