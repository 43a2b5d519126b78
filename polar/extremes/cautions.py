"""The four checks on a return level, in words, for the engine, the command and the page alike."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Mask
from ..base.words import number, percent, plural
from ..statistics.source import Source
from ..surface import Surface
from .laws import Pareto
from .tails import Tails

FEW = 20
"""Fewer values than this leave the shape, and so any distant level, to chance."""
FAR = 3
"""A period of more than this many times the number of samples is far beyond the data."""
VISIBLE = 0.01
"""The least dent in a front that shows in a plot, as a share of an objective's range."""
_BY_CHANCE = 0.03
"""Of many directions, a share as small as this can look poor under the true law."""


class Finding(NamedTuple):
    """The outcome of one check."""

    sound: bool
    title: str
    detail: str
    slight: bool = False
    """Whether it is neither a clear pass nor a fault that shows."""

    @property
    def sentence(self) -> str:
        return f"{self.title}: {self.detail}"


@dataclass(frozen=True)
class Evidence:
    """A level, and the fit that it came from."""

    tails: Tails
    level: Surface
    period: float
    """The number of samples that was asked about."""
    noun: str = "sample"
    whole: str = "the directions"
    """What to call all the directions together."""

    def where(self, marked: Mask) -> str:
        if len(marked) == 1:
            return ""
        return f" along {'all' if marked.all() else percent(_rounded(marked))} of {self.whole}"


def findings(evidence: Evidence) -> list[Finding]:
    """Whether there are enough values, the law fits, the level is near, and it is a front."""
    checks = [_enough, _fitting, _near] + [_valid] * (len(evidence.level.lengths) > 1)
    return [check(evidence) for check in checks]


def _enough(evidence: Evidence) -> Finding:
    tails, nouns = evidence.tails, plural(evidence.noun)
    if tails.constant.all():
        return Finding(True, "Nothing varies", f"all {tails.samples:,} {nouns} get equally far.")
    least, total = int(tails.counts[~tails.constant].min()), len(tails.descending)
    most = int(tails.counts.max())
    used = f"{least:,}" + (f" to {most:,}" if most > least else "")
    used += f" of the {total:,} " if least < total else " "
    if tails.family is Pareto:
        things, remedy = "extremes", "Take a milder threshold."
        used += f"{nouns}, those beyond the threshold"
    elif tails.block > 1:
        things, remedy = "blocks", "Shorten them."
        used += f"blocks of {tails.block:,} {nouns}"
    else:
        things, remedy = nouns, "Add more."
        used += nouns
    if least >= FEW:
        return Finding(True, f"Enough {things}", f"the fit rests on {used}.")
    return Finding(
        False, f"Too few {things}", f"the fit rests on {used}. It should have {FEW}. {remedy}"
    )


def _fitting(evidence: Evidence) -> Finding:
    tails, nouns = evidence.tails, plural(evidence.noun)
    poor = tails.poor | tails.overrun(evidence.level.lengths)
    if not poor.any():
        if tails.counts.max() < FEW or tails.constant.all():
            return Finding(True, "Fit not checked", "there is too little to check it on.", True)
        return Finding(True, "No sign of a poor fit", f"the {nouns} agree with the fit.")
    where = evidence.where(poor)
    if poor.mean() < _BY_CHANCE:
        return Finding(True, "A fair fit", f"the {nouns} agree with the fit, except{where}.")
    remedy = "another threshold" if tails.family is Pareto else "a fit to the most extreme alone"
    return Finding(
        False,
        "Poor fit" if poor.all() else "Poor fit in places",
        f"the {nouns} do not follow the fit{where}. Try {remedy}.",
    )


def _near(evidence: Evidence) -> Finding:
    samples, period = evidence.tails.samples, evidence.period
    asked = f"{number(period)} {plural(evidence.noun)}"
    if period <= samples:
        return Finding(True, "Within the data", f"you ask about {asked}, and have {samples:,}.")
    times = f"{asked} is {number(float(f'{period / samples:.3g}'))} times the {samples:,} you have"
    if period <= FAR * samples:
        return Finding(True, "A little beyond the data", f"{times}.")
    return Finding(False, "Far beyond the data", f"{times}, so the level is a guess.")


def _valid(evidence: Evidence) -> Finding:
    level = evidence.level
    if level.valid:
        return Finding(True, "An even front", "no point of it lies beyond another.")
    if not level.reached.all():
        where = evidence.where(~level.reached)
        return Finding(False, "A broken front", f"the level reaches nothing{where}.")
    deepest = float(dents(level).max())
    return Finding(
        False,
        "A slightly uneven front" if deepest < VISIBLE else "An uneven front",
        f"another of its points goes further in every objective{evidence.where(level.dominated)}, "
        f"by at most {percent(deepest)} of an objective’s range.",
        slight=deepest < VISIBLE,
    )


def dents(level: Surface) -> Floats:
    """(K,) how far each point lies behind the front of them all, as a share of a range."""
    found, beaten = np.zeros(len(level.lengths)), level.dominated
    if beaten.any():
        directions = level.directions[beaten]
        outer = Source.through(level.lengths[:, None] * level.directions)(directions)
        found[beaten] = (outer - level.lengths[beaten]) * directions.max(axis=1)
    return found


def _rounded(marked: Mask) -> float:
    """The share that is marked, to a whole percentage unless that would say none or all."""
    share = float(marked.mean())
    return round(share, 2) if 0.01 <= share <= 0.99 else share
