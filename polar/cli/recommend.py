"""Rank the designs for a target, and print how far each objective can go."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError, as_count, as_fraction
from ..base.words import percent, plural, written
from ..decide import reach
from ..decide import table as described
from ..decide.decision import Decision
from ..decide.wording import interval, limits, some_tile, tally, tied, verdict
from ..explore.axis_scale import Scale
from ..statistics.levels import whole_percent
from .output import Report, table
from .values import (
    about,
    add_decision_options,
    add_frame_options,
    by_objective,
    load_front,
    notes_on,
)


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    group = parser.add_argument_group("decision")
    add_decision_options(group)
    add_priorities(group)
    group.add_argument(
        "--count", type=int, default=10, help="how many designs to print (default: %(default)s)"
    )


def add_priorities(group: argparse._ActionsContainer) -> None:
    group.add_argument(
        "--weights",
        metavar="VALUES",
        help="priorities, which choose among designs that are equally likely to meet the target; "
        "an objective that is not named has 1",
    )


def priorities(options: argparse.Namespace, names: Sequence[str]) -> Floats | None:
    if options.weights is None:
        return None
    weights = by_objective(options.weights, names, "--weights", default=1)
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.any()):
        raise InputError("--weights must be 0 or more, and not all 0, as in --weights 3,1.")
    return weights


def run(options: argparse.Namespace) -> Report:
    if not options.target:
        raise InputError("Give a target, as in --target cost=10,violation=0.")
    share = as_fraction(options.share, "--share")
    count = as_count(options.count, "--count", 1, 10**9)
    front = load_front(options)
    target = by_objective(options.target, front.samples.names, "--target")
    weights = priorities(options, front.samples.names)
    decision = Decision(front, target, share, options.score, weights)
    outlook = decision.first and decision.outlook(decision.first)
    data = {
        **about(front),
        "target": target,
        "share": share,
        "score": options.score,
        "probability": decision.some.value,
        "interval": decision.some.interval,
        "reach": reach(front, target, share),
        "nearest": None if decision.reached else decision.nearest,
        "seen_once": decision.designs.once,
        "outlook": outlook and asdict(outlook),
        "designs": _rows(decision, count),
    }
    lines = [*_verdict(decision), "", *_reach(decision), "", *_ranking(decision, count)]
    return Report(data, lines, notes_on(front))


def _rows(decision: Decision, count: int) -> list[dict[str, Any]]:
    designs, merits, total = decision.designs, decision.merits, decision.some.total
    typical, bad = designs.assured(0.5), designs.assured(decision.bad_share)
    return [
        {
            "design": designs.name(design),
            "loss": merits.loss[design],
            "probability": merits.hits[design] / designs.trials[design],
            "missing": total - designs.seen[design],
            "typical": typical[design],
            "bad_day": bad[design],
            "regret": designs.regret[design],
            "inputs": {name: column[design] for name, column in designs.inputs.items()},
        }
        for design in decision.order[:count].tolist()
    ]


def _verdict(decision: Decision) -> list[str]:
    frame, records = decision.front._frame, decision.front.samples._records
    sample, point, some = records.sample_noun, records.point_noun, decision.some
    chance = f"{percent(some.value)} ({tally(some, sample)})"
    side = decision.front._side
    which = side.some_chosen.format(sample=sample)
    lines = [verdict(decision), f"Some {point}, {which}: {chance}."]
    if some.total == 1:
        tile = some_tile(decision)
        lines[1] = f"{tile.title}: {tile.figure} {tile.meaning}."
    if decision.designs.repeated:
        del lines[1]
    if side.worst_case:
        lines.append(f"In the worst case, the first {point} is the most exposed, not the best.")
    if decision.designs.once:
        lines.append(f"Each {point} was seen once, so the chance of a fixed one is not known.")
    elif some.value and (best := decision.likeliest):
        chance = f"{percent(best.chance.value)} ({tally(best.chance, sample)})"
        lines.append(f"The {side.likeliest_fixed} {point}, {best.name}: {chance}.")
        if new := decision.outlook(best):
            lines.append(
                f"In a new {sample}: about {whole_percent(new.estimate)} ({interval(new)})."
            )
    if tie := tied(decision, "the --weights"):
        lines.append(tie)
    if decision.ranking == "squared":
        lines.append("The squared score seeks the closest, over or under, and not the best.")
    if not decision.reached and decision.nearest is not None:
        what = side.nearest_target.format(share=percent(decision.share), samples=plural(sample))
        lines.append(f"{what}: {', '.join(limits(frame, decision.nearest))}.")
    return lines


def _reach(decision: Decision) -> list[str]:
    rows = [
        [objective.title, written(limit), "none" if np.isnan(value) else written(value)]
        for objective, limit, value in zip(
            decision.front._frame.objectives, decision.target, decision.reach, strict=True
        )
    ]
    return table(["objective", "limit", f"reach in {percent(decision.share)}"], rows)


def _ranking(decision: Decision, count: int) -> list[str]:
    """The columns about one objective share a cell."""
    every = described.columns(decision, Scale.each_of(decision.front))
    every = described.worth_reading(decision, every)

    def heading(column: described.Column) -> tuple[str, int | None]:
        if column.kind in described.OUTCOMES and column.place is not None:
            return decision.front.samples.names[column.place], None
        return column.title if column.kind == "input" else column.title.lower(), column.place

    groups = [(title, list(run)) for (title, _), run in groupby(every, heading)]
    rows = [
        [
            decision.designs.name(design),
            *(" / ".join(each.text(design) for each in run) for _, run in groups),
        ]
        for design in decision.order[:count].tolist()
    ]
    lines = table([decision.front.samples._records.point_noun, *(t for t, _ in groups)], rows)
    return [*lines, "", key] if (key := described.key(every)) else lines
