"""The table of designs, as the page, its spreadsheet, the command and the report all show it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices
from ..base.words import number, percent, plural
from ..explore.axis_scale import Scale
from .decision import Decision

OUTCOMES = ("typical", "bad", "regret")
"""The kinds of column that there is one of for each objective."""


@dataclass(frozen=True)
class Column:
    """A value for each design, in the designs' own order."""

    kind: str
    title: str
    values: NDArray[Any]
    write: Callable[[Any], str]
    place: int | None = None
    """Which objective or input it is about."""
    group: str = ""
    """The heading that it shares with its neighbours."""
    hint: str = ""
    high_first: bool = False
    limit: float = np.nan

    @property
    def full_title(self) -> str:
        """A title that needs no heading above it."""
        return f"{self.group}, {self.title}" if self.kind in OUTCOMES and self.hint else self.title

    def text(self, design: int) -> str:
        return self.write(self.values[design].item())

    def sorted(self, designs: Indices, reverse: bool) -> Indices:
        """`designs` from best to worst, or the reverse. Blanks stay last, and ties in order."""
        values = self.values[designs]
        if values.dtype.kind not in "fi":
            values = np.unique(values, return_inverse=True)[1]
        return designs[np.argsort(-values if self.high_first != reverse else values, kind="stable")]

    def misses(self, design: int) -> bool:
        """Whether the design's value is worse than the limit, or there is no value."""
        if np.isnan(self.limit):
            return False
        value = self.values[design]
        return not (value >= self.limit if self.high_first else value <= self.limit)


def ranks(decision: Decision) -> Column:
    """Those that the ranges of inputs leave out have no rank."""
    places = np.full(len(decision.designs), len(decision.designs) + 1)
    places[decision.order] = np.arange(1, len(decision.order) + 1)
    return Column("rank", "Rank", places, lambda at: f"{at:,}" if at <= len(places) else "–")


def columns(decision: Decision, scales: Sequence[Scale]) -> list[Column]:
    """All that follows a design's name: its merits, its outcomes and its inputs."""
    inputs = [
        Column("input", name, values, str if values.dtype.kind == "U" else number, place, "Inputs")
        for place, (name, values) in enumerate(decision.designs.inputs.items())
    ]
    return [*_merits(decision), *_outcomes(decision, scales), *inputs]


def worth_reading(decision: Decision, every: list[Column]) -> list[Column]:
    """Less the objectives that a rule settles, and the loss unless it explains the order."""

    def idle(column: Column) -> bool:
        if column.kind in OUTCOMES and column.place is not None:
            return bool(decision.settled[column.place])
        return column.kind == "loss" and decision.ranking == "chance"

    return [each for each in every if not idle(each)]


def key(every: list[Column]) -> str:
    """What the columns about each objective mean."""
    hints = {each.title: each.hint for each in every if each.kind in OUTCOMES and each.hint}
    return " ".join(f"{title.capitalize()}: {hint}" for title, hint in hints.items())


def _merits(decision: Decision) -> list[Column]:
    designs, side, records = decision.designs, decision.front._side, decision.front.samples._records
    hits, samples = decision.merits.hits, plural(records.sample_noun)
    loss, hint = side.distance if decision.ranking == "squared" else side.shortfall
    losses = Column("loss", loss, decision.merits.loss, _loss, hint=hint)
    if designs.once:
        answers = ("no", "yes").__getitem__
        return [Column("chance", side.meets_it, hits, answers, high_first=True), losses]
    own = (
        f"The share of {samples} in which this very {records.point_noun} {side.meets} every limit."
    )
    chances, title = hits / designs.trials, side.chance.capitalize()
    found = [Column("chance", title, chances, percent, hint=own, high_first=True), losses]
    if designs.repeated:
        hint = "How often it was tried. The same share of more tries is surer, and ranks higher."
        found.append(Column("tries", "Repeats", designs.seen, "{:,}".format, hint=hint))
    elif (missing := designs.trials - designs.seen).any():
        hint = (
            f"The {samples} with no known outcome: left out of the {loss.lower()}, "
            f"{side.unknown_in_chance}."
        )
        found.append(Column("unknown", "Unknown", missing, "{:,}".format, hint=hint))
    return found


def _outcomes(decision: Decision, scales: Sequence[Scale]) -> list[Column]:
    designs, records = decision.designs, decision.front.samples._records
    sample, found = records.sample_noun, []

    def assured(share: float) -> tuple[Floats, str]:
        often = f"{percent(share)} of {plural(sample)}"
        return designs.assured(share), f"the value that it matches or betters in {often}."

    for m, scale in enumerate(scales):
        title, limit, high = scale.objective.title, decision.target[m], scale.objective.maximised
        if designs.once:
            values = designs.assured(0.5)[:, m]
            found.append(
                Column("typical", title, values, scale.text, m, "Outcome", "", high, limit)
            )
            continue
        for kind, name, share in (("typical", "typical", 0.5), ("bad", "bad day", None)):
            values, hint = assured(share or decision.bad_share)
            found.append(Column(kind, name, values[:, m], scale.text, m, title, hint, high, limit))
        if not designs.repeated:  # The second tries of two designs have nothing in common.
            hint = (
                f"the most that it trails the leading {records.point_noun} of the same {sample} "
                "by; ∞ if it is infeasible where another is not."
            )
            regret = designs.regret[:, m]
            found.append(Column("regret", "worst regret", regret, number, m, title, hint))
    return found


def _loss(value: float) -> str:
    return number(float(f"{value:.2g}"))
