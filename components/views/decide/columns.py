"""The columns of the table of designs, for the page and for the spreadsheet alike."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polar.base.arrays import Floats, Indices
from polar.base.words import number, percent
from polar.decide.decision import Decision

from ...page.context import Context


@dataclass(frozen=True)
class Column:
    """A value for each design, in the designs' own order."""

    key: str
    """Its name in the state's `sort`."""
    title: str
    values: NDArray[Any]
    write: Callable[[Any], str]
    group: str = ""
    """The heading that it shares with its neighbours."""
    hint: str = ""
    high_first: bool = False
    limit: float = np.nan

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
    places = np.empty_like(decision.order)
    places[decision.order] = np.arange(1, len(places) + 1)
    return Column("rank", "Rank", places, "{:,}".format)


def columns(context: Context, decision: Decision) -> list[Column]:
    """All that follows a design's name: its merits, its outcomes and its inputs."""
    inputs = [
        Column(f"input{place}", name, values, str if values.dtype.kind == "U" else number, "Inputs")
        for place, (name, values) in enumerate(decision.designs.inputs.items())
    ]
    return [*_merits(context, decision), *_outcomes(context, decision), *inputs]


def _merits(context: Context, decision: Decision) -> list[Column]:
    hits, total, samples = decision.merits.hits, decision.some.total, context.sample_nouns
    gap = "distance from" if decision.ranking == "squared" else "shortfall against"
    hint = f"The squared {gap} the target, with each objective's range as 1."
    chance, meets, reaches, miss = "Chance", "Meets it", "meets", "misses in the chance"
    loss = "Loss" if decision.designs.once else "Expected loss"
    if context.worst_case:
        # To call this a loss would make the worst design look like the best.
        chance, meets, reaches, miss = "Risk", "This bad", "is as bad as", "milder in the risk"
        loss, hint = "Margin", "How far it stays from being this bad, squared. More is safer."
        if decision.ranking == "squared":
            loss, hint = "Distance", "How far it is from these limits, milder or worse, squared."
    losses = Column("loss", loss, decision.merits.loss, _loss, hint=hint)
    if decision.designs.once:
        return [Column("chance", meets, hits, ("no", "yes").__getitem__, high_first=True), losses]
    own = f"The share of {samples} in which this very {context.point_noun} {reaches} every limit."
    found = [Column("chance", chance, hits / total, percent, hint=own, high_first=True), losses]
    if (missing := total - decision.designs.seen).any():
        hint = f"The {samples} with no known outcome: left out of the {loss.lower()}, {miss}."
        found.append(Column("unknown", "Unknown", missing, "{:,}".format, hint=hint))
    return found


def _outcomes(context: Context, decision: Decision) -> list[Column]:
    def assured(share: float) -> Floats:
        designs = decision.designs
        return context.remember(["assured", share], lambda: designs.assured(share), _size)

    def hint(share: float) -> str:
        return f"Met or bettered in {percent(share)} of {context.sample_nouns}."

    once, found = decision.designs.once, []
    kinds = [("typical", "typical", 0.5), ("bad", "bad day", decision.bad_share)][
        : 1 if once else 2
    ]
    values = [assured(share) for _, _, share in kinds]
    for m, (column, axis) in enumerate(zip(context.columns, context.axes, strict=True)):
        found += [
            Column(
                f"{key}{column}",
                axis.objective.title if once else title,
                each[:, m],
                axis.text,
                group="Outcome" if once else axis.objective.title,
                hint="" if once else hint(share),
                high_first=axis.objective.maximised,
                limit=decision.target[m],
            )
            for (key, title, share), each in zip(kinds, values, strict=True)
        ]
    return found


def _loss(value: float) -> str:
    return number(float(f"{value:.2g}"))


def _size(values: Floats) -> int:
    return values.nbytes
