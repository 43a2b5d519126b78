"""The page, and the tasks that it waits for."""

import json
from typing import Any, TypeVar

from dash import Dash, html
from dash.development.base_component import Component

from polar.base.lazy import cached_property
from polar.base.words import count, percent
from polar.problems.demonstrations import MOST_RUN
from polar.readers.errors import listed
from polar.surrogate.belief import Belief, Best

from ...figures.plot import Plot
from ...page import notices, rail
from ...page.context import Context
from ...page.controls import (
    aria,
    attributes,
    button,
    objective_pair,
    optional,
    part,
    plot_card,
    text,
)
from ...page.view import View
from ...services.container import Services
from ...services.library import demonstration
from ...services.outcomes import Failed
from . import diagnostics, history, routes, steps
from .cautions import cautions
from .doubt_plot import Settling
from .fronts import MOST_SETTINGS, Picture, settings
from .state import Asked
from .tasks import Believe, Recall, RunOn, Stages, Study, Suggest, Suggestions, Task, observed

_Result = TypeVar("_Result")
_VIEWS = ("Explore", "Uncertainty", "Decide")
_GAP = "Blue is what is still to be found."
_LOGGED = (
    "The model takes {} on a log scale, as the results bunch just above 0. Change this under "
    "“Reference and scales”."
)


class Experiments(View):
    """The believed front and the next step. The history and the checks unfold."""

    path = "experiments"
    title = "Experiments"
    purpose = "What should you try next?"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._asked, self._stopped, self._failed = Asked(context), False, False

    @classmethod
    def register(cls, app: Dash, services: Services) -> None:
        app.server.register_blueprint(routes.blueprint(services))

    def layout(self) -> list[Component]:
        asked, names = self._asked, self.context.names
        if asked.unsuitable:
            return [steps.lacking(asked, self.path)]
        summary = text("summary", look="summary" if len(names) <= 4 else "summary long")
        progress = [
            html.Progress(max="1", **aria(label="Progress of the model")),
            html.Span(),
            steps.action("Cancel", "cancel"),
        ]
        opening = [steps.action(each, "draws", to=each.lower()) for each in _VIEWS]
        bar = [
            html.Div(progress, className="job", **attributes(place="job")),
            optional(
                "stopped", [text("stopped"), button("Resume", {"paused": ""})], look="buttons"
            ),
            optional(
                "ready", [html.Span("Study what the model predicts in"), *opening], look="buttons"
            ),
        ]
        step = steps.demonstrating(asked.problem) if asked.problem else steps.planning()
        own = [] if asked.problem else [diagnostics.inputs(asked), steps.demonstrations()]
        return [
            summary,
            text("design", look="design"),
            *([] if asked.problem else [part("cautions")]),
            html.Div(bar, className="toolbar"),
            html.Div(
                [plot_card("belief", "Believed front", objective_pair(names)), step],
                className="plots",
            ),
            # Here they come and go at each step, and must not move the buttons.
            *([part("cautions")] if asked.problem else []),
            history.layout(),
            diagnostics.accuracy_fold(),
            *own,
            html.P(hidden=True, **attributes(text="plan")),
        ]

    def plots(self) -> dict[str, Plot]:
        if self._asked.unsuitable or self._picture.obstacle:
            return {}
        plots: dict[str, Plot] = {"belief": self._picture.plot("belief")}
        if self._study and (stages := self._stages):
            stage = stages[self._stage]
            seen = observed(self._study.table.first(stage.experiments))
            then = Picture(self._inner, seen, stage.fronts, self._asked.problem)
            sizes, doubts = (
                [each.experiments for each in stages],
                [each.deviation for each in stages],
            )
            plots["earlier"] = then.plot("earlier")
            plots["doubt"] = Settling(sizes, doubts, self._stage, self.context.style("doubt"))
        return plots

    def texts(self) -> dict[str, str]:
        asked = self._asked
        if asked.unsuitable:
            return {"summary": asked.unsuitable}
        obstacle, stages = self._picture.obstacle, self._stages
        hidden = " The others keep their priorities." * (len(self.context.names) > 2)
        missing = obstacle or ("" if stages else "Waiting for the model.")
        best = self._best
        texts = {
            "summary": self._summary(),
            "design": settings(best) if best and len(best.inputs) > MOST_SETTINGS else "",
            "belief-guide": f"{'The ring is that design. ' * bool(best)}{_GAP}{hidden}",
            "belief-empty": obstacle,
            "earlier-guide": "What the model believed from the first rows of the table.",
            "doubt-guide": "How much its possible fronts differ. A model can be sure and wrong.",
            "earlier-empty": missing,
            "doubt-empty": missing,
            "finding": history.finding(stages) if stages else "",
            "stage": f"After {stages[self._stage].experiments:,} experiments" if stages else "",
        }
        return texts if self.dragging else texts | self._on_release()

    def parts(self) -> dict[str, list[Component]]:
        if self._asked.unsuitable:
            return {}
        asked, belief = self._asked, self._belief
        notes = asked.observed.notes + (self._study.table.notes if self._study else ())
        if asked.logged:
            notes += (_LOGGED.format(listed(asked.logged)),)
        parts = {
            "cautions": cautions(asked, belief),
            "accuracy": [diagnostics.accuracy(belief.model)] if belief else [],
            "notes": notices.noted(notes + self._picture.remarks),
            "warnings": [] if asked.problem else notices.warnings(asked.context),
        }
        if asked.problem:
            parts["latest"] = [steps.latest(asked)]
        return parts

    def controls(self) -> dict[str, object]:
        if self._asked.unsuitable:
            return {}
        inner, places = self._inner, list(map(str, self.context.columns))
        shown = diagnostics.input_controls(self._asked)
        shown |= {key: inner.names[m] for key, m in zip("xy", inner.chosen(), strict=True)}
        shown["log"] = dict(zip(places, self._asked.context.logs, strict=True))
        if not self.context.worst_case:
            # The rail's blanks must show this view's defaults, which take in the draws.
            outer: dict[str, Any] = rail.controls(self.context)
            own: dict[str, Any] = rail.controls(inner)
            for key in ("ref", "low", "high"):
                shown[key] = {
                    it: [outer[key][it][0], own[key][str(m)][1]] for m, it in enumerate(places)
                }
        return shown | {"stage": str(self._stage + 1)}

    def shown(self) -> list[str]:
        if self._asked.unsuitable:
            return []
        return ["stopped"] if self._stopped else ["ready"] if self._belief else []

    def _summary(self) -> str:
        study = self._asked.study
        if isinstance(study, str):
            return study
        if not self._belief:
            return f"The front of {count(len(study.table), 'experiment')}, with no model yet."
        return self._picture.sentence(len(study.table))

    def _on_release(self) -> dict[str, str]:
        """The plan is for the scripts: the sheet, the suggestions, and where a run has led."""
        asked, plan = self._asked, dict[str, object](stages=len(self._stages or ()))
        texts, rules = {}, self._inner.state.text("rule")
        plan["rule"] = rules if rules.strip(",") else ""
        if not asked.problem:
            plan |= steps.sheet(asked) | {"modelled": self._study is not None}
            plan["suggested"] = self._suggestions and steps.suggested(asked, self._suggestions)
        else:
            share = percent(self._picture.share_found())
            texts["score"] = f"The experiments have found {share} of the true front’s volume."
            room = MOST_RUN - len(demonstration(self.context.data.key)[1])
            if not room:
                texts["score"] += " The demonstration ends here."
            if rows := self._chosen(RunOn, "run", room, "the next experiments"):
                plan["next"] = ".".join([self.context.data.key, *map(str, rows)])
        why = "The work failed, and the server’s log may say why." if self._failed else "Cancelled."
        return texts | {"plan": json.dumps(plan), "stopped": f"{why} No result is lost."}

    @property
    def complete(self) -> bool:
        return super().complete and not self._stopped

    def _wait(self, task: Task[_Result], what: str) -> _Result | None:
        """The task's result. Only the first that is missing starts, and none after Cancel."""
        paused = self._failed or bool(self.context.state.text("paused"))
        try:
            found = self.job(what, *task.job(), start=not (paused or self.waiting))
        except Failed:
            found, paused, self._failed = None, True, True
        self._stopped |= paused and found is None
        return found

    def _chosen(self, kind: type[Suggest | RunOn], key: str, most: int, what: str) -> Any:
        wanted = min(int(self.context.state.number(key, 0, 0, max(steps.COUNTS))), most)
        if not (wanted and self._study and self._belief):
            return None
        task: Task[Any] = kind(self._study, wanted, self._asked.aim(self._belief, self._inner))
        return self._wait(task, what)

    @property
    def _study(self) -> Study | None:
        return None if isinstance(self._asked.study, str) else self._asked.study

    @cached_property
    def _belief(self) -> Belief | None:
        return self._wait(Believe(self._study), "the model") if self._study else None

    @cached_property
    def _inner(self) -> Context:
        return self._asked.framed(self._belief)

    @cached_property
    def _suggestions(self) -> Suggestions | None:
        found: Suggestions | None = self._chosen(Suggest, "ask", max(steps.COUNTS), "what to try")
        return found

    @cached_property
    def _best(self) -> Best | None:
        inner = self._inner
        return self._belief.best(inner.front, inner.direction) if self._belief else None

    @cached_property
    def _picture(self) -> Picture:
        asked, found = self._asked, self._suggestions
        believed = self._belief.draws if self._belief else None
        planned = found.expected[1] if found else None
        return Picture(self._inner, asked.observed, believed, asked.problem, planned, self._best)

    @cached_property
    def _stages(self) -> Stages | None:
        if not (self.context.state.flag("history") and self._study and self._belief):
            return None
        front = self._inner.pooled
        frame = {"bounds": front.bounds.tolist(), "reference": front.reference.tolist()}
        frame["rules"] = front.rules.tolist()
        return self._wait(
            Recall(self._study, history.sizes(self._study.table), frame), "the history"
        )

    @property
    def _stage(self) -> int:
        total = len(self._stages or [0])
        return min(int(self.context.state.number("stage", total, 1, 1000)), total) - 1
