"""The sentences that head Explore: what can be counted on, and how far that holds in future."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polar import internal
from polar.base.words import count, percent, written
from polar.decide.designs import designs_of
from polar.decide.promise import Promise
from polar.decide.promise_words import outlook_of

from ...figures.fronts import Fronts
from ...figures.style import shortened
from ...page.sentences import amounts, listed
from ...page.viewpoint import Viewpoint
from .fixed_fronts import FixedFronts


class Answer(NamedTuple):
    summary: str
    outlook: str = ""


def answer(context: Viewpoint, ray: Fronts, promise: Promise | None) -> Answer:
    """What can be counted on in the sliders' direction, or why nothing can."""
    sample, point, beats = context.sample_noun, context.point_noun, context.side.beats
    if not len(internal.points(context.front.samples)):
        return Answer(f"No {sample} has a feasible {point}, so there is no front to draw.")
    reaching = float((context.ray.lengths > 0).mean())
    if not reaching:
        return Answer(f"No {point} {beats} the reference. Change it under “Reference and scales”.")
    if isinstance(ray, FixedFronts):
        return _of_a_design(context, ray, promise) if promise else _of_no_design(context, ray)
    if np.isnan(ray.sure).any():
        has = f"keeps the rules and {beats}" if context.rule_texts else beats
        return Answer(
            f"Nothing is reached in {percent(ray.share)} of {context.sample_nouns}: only "
            f"{percent(reaching)} of them have a {point} that {has} the reference."
        )
    where = f"this one {sample}" if ray.alone else _among(context, *ray.level)
    limits = amounts(context, ray.sure[0].tolist(), sure=True)
    kept = " that keeps the rules" if context.rule_texts else ""
    summary = f"In {where}, some {point}{kept} {context.side.reaches} all of: {limits}."
    if not context.group and (groups := len(internal.group_labels(context.front.samples))) > 1:
        return Answer(summary, f"This pools {groups:,} groups. Compare tells which is better.")
    return Answer(summary, "" if ray.alone else ray.level.promise(sample, context.side.does_so))


def _of_a_design(context: Viewpoint, ray: FixedFronts, promise: Promise) -> Answer:
    limits = listed(
        (axis, f"{written(limit)} {axis.objective.unit}".rstrip())
        for axis, limit in zip(context.axes, promise.limits.tolist(), strict=True)
    )
    kept = f"{_keeping(context, context.rule_texts)} and " if context.rule_texts else ""
    return Answer(
        f"{ray.called(promise.name)} suits your priorities best. In "
        f"{_among(context, *promise.chance)} it {kept}delivers all of: {limits}."
        + legality(context, promise),
        outlook_of(promise),
    )


def _of_no_design(context: Viewpoint, ray: FixedFronts) -> Answer:
    fullest = int(designs_of(context.front.samples).sizes.max())
    if fullest < ray.level.needed:
        ease = ", or ease a rule" * bool(context.rule_texts)
        usable = "keeps the rules" if context.rule_texts else "has a usable result"
        return Answer(
            f"No one {context.point_noun} can be counted on in {_among(context, *ray.level)}: none "
            f"{usable} in more than {fullest:,}.",
            f"Count on fewer {context.sample_nouns}{ease}.",
        )
    does, remedy = "is known to beat the reference", "or move the reference back"
    if context.rule_texts:
        does, remedy = "is known to keep the rules and beat the reference", f"ease a rule, {remedy}"
    return Answer(
        f"No one {context.point_noun} can be counted on in {_among(context, *ray.level)}: none "
        f"{does} that often.",
        f"Count on fewer {context.sample_nouns}, {remedy}.",
    )


def _keeping(context: Viewpoint, rules: Sequence[str]) -> str:
    if f"{context.violation} ≤ 0" in rules:
        return "is legal" if len(rules) == 1 else "is legal, keeps your other rules"
    return f"keeps the rule {shortened(rules[0], 40)}" if len(rules) == 1 else "keeps your rules"


def legality(context: Viewpoint, promise: Promise) -> str:
    if context.violation not in context.names:
        return ""
    some = np.count_nonzero(promise.outcomes[:, context.names.index(context.violation)])
    if some == promise.chance.total:
        return " It is not legal."
    return f" It is not legal in {count(int(some), context.sample_noun)}." if some else ""


def _among(context: Viewpoint, some: int, total: int) -> str:
    """As in "116 of 128 scenarios"."""
    group = f" of {shortened(context.group, 40)}" if context.group else ""
    return f"{some:,} of {count(total, context.sample_noun)}{group}"
