"""From the page's state to the study that it is about, and to fronts that share a frame."""

import math
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.data.records import Records
from polar.rules import selected
from polar.surrogate.belief import Belief
from polar.surrogate.scales import loss_like
from polar.surrogate.space import Space
from polar.surrogate.table import Table, check_shape

from ...page.context import Context
from ...page.state import State
from ...services.library import DataSet, demonstration
from .tasks import Study

FOCUS = "focus"
FOCUSES = {"whole": "the whole front", "here": "your priorities"}
_ROOM = 0.25


class Asked:
    """What the data set and the settings make of the experiments."""

    def __init__(self, context: Context) -> None:
        context.searching = True
        self._given, self.records = context, internal.records(context.data.samples)
        self.problem = demonstration(context.data.key)[0]

    @cached_property
    def logged(self) -> list[str]:
        """The objectives in use that get a log scale, though nothing has asked for one."""
        given, samples = self._given, self._given.data.samples
        if self.problem or self.unsuitable:
            return []
        key = ["loss-like", self.records.digest]
        guessed = given.services.cache.local(key, lambda: loss_like(samples), lambda _: 0)
        ends = np.array([given.each(key) for key in ("ref", "low", "high")])
        free = np.isnan(given.each("log")) & ~(ends <= 0).any(axis=0) & ~np.array(given.logs)
        return [name for name in compress(given.names, free) if name in guessed]

    @cached_property
    def context(self) -> Context:
        """The page's, with the guessed log scales."""
        given = self._given
        if not self.logged:
            return given
        logs = {*compress(given.names, given.logs), *self.logged}
        flags = ",".join(str(int(name in logs)) for name in given.data.samples.names)
        context = Context(given.services, State({**given.state.values, "log": flags}))
        context.data, context.searching = given.data, True
        return context

    @cached_property
    def unsuitable(self) -> str:
        """Why the data is not a table of experiments, if it is not."""
        try:
            check_shape(self.records)
        except polar.InputError as error:
            return str(error)
        return ""

    @cached_property
    def kinds(self) -> dict[str, str]:
        given = zip(self.records.inputs, self.context.state.text("kinds").split(","), strict=False)
        return {} if self.problem else {name: kind for name, kind in given if kind}

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        names = self.records.inputs
        if self.problem:
            return dict.fromkeys(names, (0.0, 1.0))
        ends = (self.context.state.each(key, [math.nan] * len(names)) for key in ("least", "most"))
        return dict(zip(names, zip(*ends, strict=True), strict=True))

    @cached_property
    def limits(self) -> dict[str, tuple[float, float]]:
        """The natural bounds that are given for the objectives in use, with NaN for a guess."""
        ends = zip(self.context.each("floor"), self.context.each("ceiling"), strict=True)
        return dict(zip(self.context.names, ends, strict=True))

    @cached_property
    def focus(self) -> str:
        """As with the command's `--weights`, priorities aim the suggestions once they are given."""
        state = self.context.state
        chosen = state.text(FOCUS, "here" if state.text("w") else "whole")
        if chosen not in FOCUSES:
            raise polar.InputError(
                f'The link has "{chosen}" for "{FOCUS}". Make it one of: {", ".join(FOCUSES)}.'
            )
        return chosen

    def aim(self, belief: Belief, inner: Context) -> dict[str, Any]:
        """The options of `Surrogate.suggest`, for the page's frame."""
        rules, weights = inner.each("rule"), None
        if self.focus == "here":
            own = internal.model_frame(belief.model, rules).width
            stretch = internal.frame(inner.pooled).width / np.where(own > 0, own, 1)
            weights = (inner.direction * np.where(own > 0, stretch, 1)).tolist()
        given = ~np.isnan([self.context.each(key) for key in ("ref", "low", "high")]).all(axis=0)
        reference = np.where(given | bool(self.problem), inner.pooled.reference, np.nan)
        return {"reference": reference.tolist(), "weights": weights, "rules": rules}

    @cached_property
    def space(self) -> Space:
        return self.context.services.cache.local(
            ["space", self.records.digest, self.kinds, self.ranges],
            lambda: Space.of(dict(self.records.inputs), self.kinds, self.ranges),
            lambda _: 0,
        )

    @cached_property
    def study(self) -> Study | str:
        """Or else why no model can be fitted."""
        context = self.context

        def make() -> Study | str:
            try:
                table = Table.of(self._in_use, self.kinds, self.limits | self.ranges)
                return Study(table, self.problem)
            except polar.InputError as error:
                return str(error)

        key = ["study", self.records.digest, context.columns, context.logs, self.kinds, self.ranges]
        key += [self.limits, context.rules, self.problem.key if self.problem else ""]
        return context.services.cache.local(key, make, lambda _: self.records.nbytes)

    def framed(self, belief: Belief | None) -> Context:
        """A context whose front is the belief's, or else that of the experiments.

        Its bounds are the model's own. It has only the objectives in use, and never the worst case.
        """
        context = self.context
        samples, rules = belief.draws if belief else self.observed, context.each("rule")
        key = ["extent", internal.records(samples).digest, bool(self.problem), rules]
        extent = context.services.cache.local(key, lambda: self._extent(belief), lambda _: 0)
        lists = {"w": context.weights, "rule": np.array(rules)}
        for name, default in (("ref", np.nan), ("low", extent[0]), ("high", extent[1])):
            given = np.nan if context.worst_case else np.array(context.each(name))
            lists[name] = np.where(np.isnan(given), default, given) + 0 * context.weights
        texts = {
            name: ",".join(repr(each) if math.isfinite(each) else "" for each in values.tolist())
            for name, values in lists.items()
        }
        dropped = dict.fromkeys(("use", "log", "worst", "group"), "")
        inner = Context(context.services, State({**context.state.values, **dropped, **texts}))
        inner.searching = True
        inner.data = DataSet(context.data.key, context.data.title, samples)
        if self.problem and not any(context.logs):
            # The axes stay still from step to step, however far the wildest draw goes.
            low, high = self.problem.bounds
            far = (
                high + _ROOM * (high - low)
                if self.problem.maximised
                else low - _ROOM * (high - low)
            )
            inner.axes = [replace(axis, far=far) for axis in inner.axes]
        return inner

    @cached_property
    def observed(self) -> polar.Samples:
        return internal.from_records(self._in_use)

    @property
    def _in_use(self) -> Records:
        """To break a rule on an objective that is not in use is to fail."""
        context = self.context
        pairs = zip(context.objectives, context.logs, strict=True)
        objectives = tuple(replace(objective, log=log) for objective, log in pairs)
        kept = selected(context.data.samples, context.names, context.rules)
        return replace(internal.records(kept), objectives=objectives)

    def _extent(self, belief: Belief | None) -> Floats:
        if self.problem and not any(self.context.logs):
            return np.outer(self.problem.bounds, [1, 1])
        if belief:
            return internal.model_frame(belief.model, self.context.each("rule")).bounds
        return polar.RandomFront(self.observed).bounds
