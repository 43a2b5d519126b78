"""The level at the sliders' priorities, in sentences that need no statistics."""

import math

import polar
from polar import internal
from polar.base.words import count, number, percent
from polar.explore.sides import sides
from polar.extremes.fit import Band
from polar.extremes.possible import stopped, stops

from ...figures.style import shortened
from .state import Study


def answer(study: Study) -> str:
    """What to expect, and whether that is more than a guess."""
    context, once = study.context, study.question == "once"
    many = f"{number(study.amount, 100)} {'' if once else 'more '}{study.nouns}"
    if not study.here.reached[0]:
        beats = context.side.beats
        cause = f"too few have a {context.point_noun} that {beats} the reference"
        return f"In {many}, expect nothing: {cause}."
    thing = "one" if study.lone else f"a {context.point_noun}"
    verb = context.side.runs_find if context.sample_noun == "run" else "bring"
    start = f"about once in {many}, expect" if once else f"{many} are as likely as not to {verb}"
    doubts = [each.title.lower() for each in study.findings(study.ray) if not each.sound]
    warning = f" This is only a guess: {', '.join(doubts)}." if doubts else ""
    side, limits = study.adjective, study.limits(study.here)
    return f"On the {side} side, {start} {thing} as {side} as all of: {limits}.{warning}"


def detail(study: Study, band: Band | None) -> str:
    """How the answer stands to what has been seen, and how well it is known."""
    if internal.tails(study.ray).constant[0]:
        return "At your priorities nothing varies, so nothing is rare."
    if not study.here.reached[0]:
        return ""
    sentence = _how_often(study) if study.question == "once" else _against_the_record(study)
    context = study.context
    sentences = [_range(study, band) if band else "", sentence]
    sentences.append(stopped(context.ray, study.here.lengths))
    if internal.records(context.front.samples).design is not None and not study.lone:
        point, sample = context.point_noun, context.sample_noun
        sentences.append(f"This is each {sample}’s {study.extreme} {point}, not one fixed {point}.")
    if context.rule_texts:
        sentences.append(f"What breaks a rule ({', '.join(context.rule_texts)}) is left out.")
    return " ".join(filter(None, sentences))


def _range(study: Study, band: Band) -> str:
    context, spans = study.context, []
    for m in context.chosen():
        axis, (low, high) = context.axes[m], sorted(study.point(each)[m] for each in band)
        if context.ray.directions[0, m] and axis.text(low) != axis.text(high) and high < math.inf:
            name = shortened(axis.objective.name, 28)
            spans.append(f"{axis.text(low)} to {axis.amount(high)} in {name}")
    return f"With 95% confidence, the answer is {' and '.join(spans)}." if spans else ""


def _how_often(study: Study) -> str:
    own = f"your {count(study.total, study.context.sample_noun)}"
    if times := _as_far(study, study.here):
        return f"{times:,} of {own} {'was' if times == 1 else 'were'} that {study.adjective}."
    return f"None of {own} was that {study.adjective}."


def _against_the_record(study: Study) -> str:
    record = study.context.ray.quantile(1)
    if stops(study.context.ray, record.lengths):
        return f"The {study.extreme} so far{_record(study)} cannot be passed at these priorities."
    chance = float(internal.tails(study.ray).chance_among(study.amount, record.lengths)[0])
    about = f"about {percent(round(chance, 2))}"
    about = "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else about
    further = study.context.side.further
    # A fitted law is smooth, and knows nothing of an optimum that several samples have found.
    tied = _as_far(study, record)
    limit = f" But {tied:,} {study.nouns} tie there, so it may be a limit that none can pass."
    return (
        f"The chance that they do {further} than the {study.extreme} so far"
        f"{_record(study)} is {about}.{limit if tied > 1 else ''}"
    )


def _as_far(study: Study, level: polar.Surface) -> int:
    """How many samples reach a level at the sliders' priorities."""
    return round(study.total * (1 - float(sides(study.context.ray, level).short[0])))


def _record(study: Study) -> str:
    """Its values, where they are few enough to read in passing."""
    limits = study.limits(study.context.ray.quantile(1), sure=True)
    return f" ({limits})" if len(study.context.names) == 2 else ""
