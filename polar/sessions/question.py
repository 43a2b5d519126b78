"""A target with every setting that its numbers depend on, so that a pin never changes meaning."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from ..data.records import Records
from ..decide.decision import Decision
from ..decide.designs import Ranges
from ..decide.ranking import RANKINGS
from ..front import RandomFront
from ..rules import as_rules, selected, worded
from ..samples import Samples
from .fields import Fields

Numbers = tuple[float | None, ...]
"""One for each objective in use. None is free, or the default."""

Fronts = Callable[["Question"], RandomFront]
"""Gives the front that a question is about, from a cache of the caller's own."""


@dataclass(frozen=True)
class Question:
    """The fields are those of the session's file: see `file.py`."""

    objectives: tuple[str, ...]
    target: Numbers
    weights: Numbers
    low: Numbers
    high: Numbers
    reference: Numbers
    log: tuple[str, ...]
    pair: tuple[str, ...]
    """The objectives across and up the trade-off."""
    share: float = 0.9
    ranking: str = "chance"
    worst_case: bool = False
    group: str = ""
    design: str = ""
    rules: tuple[tuple[str, float], ...] = ()
    """The limits that must hold, in the data's order. Their objectives may be out of use."""
    within: Ranges = ()

    @classmethod
    def read(cls, document: object, names: Sequence[str]) -> Self:
        """A question about data that has these objectives."""
        fields = Fields(document, "The settings")
        objectives = fields.names("objectives", names)
        if len(objectives) < 2 or list(objectives) != [n for n in names if n in objectives]:
            raise fields.refusal("objectives", "two names or more, in the order of the data")
        pair = fields.names("pair", objectives)
        if len(pair) != 2:
            raise fields.refusal("pair", "two names")
        target, weights, low, high, reference = (
            fields.numbers(key, len(objectives))
            for key in ("target", "weights", "low", "high", "reference")
        )
        if not all(each is None or 0 <= each <= 100 for each in weights):
            raise fields.refusal("weights", "from 0 to 100")
        rules = dict(fields.rows("rules", 1))
        if not set(rules) <= set(names) or None in rules.values():
            raise fields.refusal("rules", f"limits on some of: {', '.join(names)}")
        return cls(
            *(objectives, target, weights, low, high, reference),
            log=fields.names("log", objectives),
            pair=pair,
            share=fields.share("share"),
            ranking=fields.choice("ranking", RANKINGS),
            worst_case=fields.flag("worst_case"),
            group=fields.text("group"),
            design=fields.text("design"),
            rules=tuple((name, rules[name]) for name in names if name in rules),
            within=fields.rows("within", 2),
        )

    @property
    def frame(self) -> tuple[object, ...]:
        """The same for all questions about one front."""
        ends = self.low, self.high, self.reference
        return self.objectives, self.log, ends, self.worst_case, self.group, self.rules

    @property
    def limits(self) -> dict[str, float]:
        """The target, by objective, without those that are free."""
        pairs = zip(self.objectives, self.target, strict=True)
        return {name: limit for name, limit in pairs if limit is not None}

    def rule_texts(self, records: Records) -> list[str]:
        names = [each.name for each in records.objectives]
        return worded(records.objectives, as_rules(dict(self.rules), names))

    def front(self, samples: Samples) -> RandomFront:
        """A group is shown in the frame of all the groups together."""
        rules = dict(self.rules)
        pooled = RandomFront(
            selected(samples, self.objectives, rules)._with_log(self.log),
            bounds=[as_floats(self.low), as_floats(self.high)],
            reference=as_floats(self.reference),
            worst_case=self.worst_case,
            rules=[rules.get(name, math.nan) for name in self.objectives],
        )
        if not self.group:
            return pooled
        if self.group not in pooled.samples._group_labels:
            raise InputError(f'No group "{self.group}" has values for the objectives in use.')
        return pooled._alike(pooled.samples._group(self.group))

    def decision(self, front: RandomFront) -> Decision:
        weights = np.nan_to_num(as_floats(self.weights))
        liked = weights if weights.any() else None
        return Decision(front, as_floats(self.target), self.share, self.ranking, liked, self.within)


def fronts_of(samples: Samples) -> Fronts:
    """Keeps only the last front, since a file may ask for very many."""
    last: dict[object, RandomFront] = {}

    def front(question: Question) -> RandomFront:
        if question.frame not in last:
            last.clear()
            last[question.frame] = question.front(samples)
        return last[question.frame]

    return front


def as_numbers(values: Iterable[float]) -> Numbers:
    return tuple(None if math.isnan(each) else float(each) for each in values)


def as_floats(numbers: Numbers) -> Floats:
    return np.array(numbers, dtype=float)
