"""The design that Explore names: how often it delivers, and how its outcomes vary."""

import numpy as np
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import count, written
from polar.decide.promise import Promise, promised
from polar.decide.promise_words import outlook_of
from polar.decide.targets import meets
from polar.decide.wording import titled
from polar.statistics.levels import Level

from ...figures.style import shortened
from ...page.controls import share_select
from ...page.panel import Shown
from ...page.sentences import listed
from ..explore.answer import legality
from .outcomes_plot import MOST_DOTS, Outcomes
from .panel import SamplesPanel


class Design(SamplesPanel):
    name = "outcomes"
    title = "How its outcomes vary"
    needs_slice = False

    def tools(self) -> list[Component]:
        return [share_select(self.nouns, self.side)]

    def controls(self) -> dict[str, object]:
        return {"share": f"{self.share:g}"}

    def guide(self) -> str:
        promise = self._promise
        assert promise
        parts = [f"Each row has a dot for each {self.noun}. Further right is better."]
        if len(promise.outcomes) > MOST_DOTS:
            parts.append(f"{MOST_DOTS} of the {len(promise.outcomes):,} are drawn.")
        return " ".join([*parts, f"Hover to see which {self.noun} it is."])

    def content(self) -> Shown:
        context, promise = self.context, self._promise
        if not promise:
            often = f"{Level.of(self.share, self.total).text} {self.nouns}"
            ease = "ease a rule, " * bool(context.rule_texts)
            return Shown(
                f"No one {context.point_noun} can be counted on in {often}. "
                f"Count on fewer, {ease}or move the reference back."
            )
        name = shortened(titled(context.point_noun, promise.name), 48)
        limits = listed(
            (axis, f"{written(limit)} {axis.objective.unit}".rstrip())
            for axis, limit in zip(context.axes, promise.limits.tolist(), strict=True)
        )
        met = meets(internal.frame(context.front), promise.outcomes, promise.limits)
        plot = Outcomes(promise, met, name, context.axes, self.called, self.noun, self.style)
        hits, missed = promise.chance.hits, self.total - promise.chance.hits
        often = f"in every one of the {count(hits, self.noun)}"
        if missed:
            often = f"in {hits:,} of {count(self.total, self.noun)}, and misses in {missed:,}"
        sentence = f"{name}, the best for your priorities, delivers {limits} {often}."
        return Shown(sentence + legality(context, promise), plot)

    def detail(self) -> str:
        """What that is worth on new samples, and the sample that goes worst."""
        promise = self._promise
        return f"{outlook_of(promise)} {self._worst(promise)}".rstrip() if promise else ""

    def _worst(self, promise: Promise) -> str:
        lost = np.setdiff1d(np.arange(self.total), promise.samples)
        if len(lost):
            why = "breaks a rule, fails or has" if self.context.rule_texts else "fails or has"
            where = self.called(int(lost[0]))
            where = f"{count(len(lost), self.noun)}, such as {where}" if len(lost) > 1 else where
            return f"It {why} no result in {where}; no dot stands for that."
        if promise.chance.hits == self.total:
            return ""
        direction = self.context.ray.directions[0]
        scaled = internal.frame(self.context.front).inward(promise.outcomes)[:, direction > 0]
        worst = (scaled / direction[direction > 0]).min(axis=1, initial=np.inf).argmin()
        return f"It does worst in {self.called(int(promise.samples[worst]))}."

    @cached_property
    def _promise(self) -> Promise | None:
        return promised(self.context.front, self.context.direction, self.share)
