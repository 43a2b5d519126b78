"""Rank the designs for a target, and print how far each objective can go."""

import argparse
from typing import Any

import numpy as np

from ..base.checks import InputError, as_count, as_fraction
from ..base.words import number, percent, plural, written
from ..decide import reach
from ..decide.decision import Decision
from ..decide.wording import limits, some_tile, tally, verdict
from ..explore.axis_scale import Scale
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
    group.add_argument(
        "--count", type=int, default=10, help="how many designs to print (default: %(default)s)"
    )


def run(options: argparse.Namespace) -> Report:
    if not options.target:
        raise InputError("Give a target, as in --target cost=10,violation=0.")
    share = as_fraction(options.share, "--share")
    count = as_count(options.count, "--count", 1, 10**9)
    front = load_front(options)
    target = by_objective(options.target, front.samples.names, "--target")
    decision = Decision(front, target, share, options.score)
    rows, within = _rows(decision, count), decision.some.at_least(share)
    data = {
        **about(front),
        "target": target,
        "share": share,
        "score": options.score,
        "probability": decision.some.value,
        "interval": decision.some.interval,
        "reach": reach(front, target, share),
        "nearest": None if within else decision.nearest,
        "seen_once": decision.designs.once,
        "designs": rows,
    }
    lines = [*_verdict(decision), "", *_reach(decision), "", *_ranking(decision, rows)]
    return Report(data, lines, notes_on(front))


def _rows(decision: Decision, count: int) -> list[dict[str, Any]]:
    designs, merits, total = decision.designs, decision.merits, decision.some.total
    typical, bad = designs.assured(0.5), designs.assured(decision.bad_share)
    return [
        {
            "design": designs.name(design),
            "loss": merits.loss[design],
            "probability": merits.hits[design] / total,
            "missing": total - designs.seen[design],
            "typical": typical[design],
            "bad_day": bad[design],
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
    if side.worst_case:
        lines.append(f"In the worst case, the first {point} is the most exposed, not the best.")
    if decision.designs.once:
        lines.append(f"Each {point} was seen once, so the chance of a fixed one is not known.")
    elif some.value and (best := decision.likeliest):
        chance = f"{percent(best.chance.value)} ({tally(best.chance, sample)})"
        lines.append(f"The {side.likeliest_fixed} {point}, {best.name}: {chance}.")
    if not some.at_least(decision.share) and decision.nearest is not None:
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


def _ranking(decision: Decision, rows: list[dict[str, Any]]) -> list[str]:
    samples, once = decision.front.samples, decision.designs.once
    scales = Scale.each_of(decision.front)
    kinds = ["typical"] if once else ["typical", "bad_day"]
    gaps = not once and any(row["missing"] for row in rows)
    merits = ["loss", "meets" if once else "chance"]
    if decision.front.worst_case:
        gap = "distance" if decision.ranking == "squared" else "margin"
        merits = [gap, "this bad" if once else "risk"]
    header = [samples._records.point_noun, *merits, *["missing"] * gaps]
    cells = [
        [
            row["design"],
            number(row["loss"]),
            ("yes" if row["probability"] else "no") if once else percent(row["probability"]),
            *[f"{row['missing']:,}"] * gaps,
            *(" / ".join(each.text(row[k][m]) for k in kinds) for m, each in enumerate(scales)),
            *(each if isinstance(each, str) else number(each) for each in row["inputs"].values()),
        ]
        for row in rows
    ]
    lines = table([*header, *samples.names, *decision.designs.inputs], cells)
    key = (
        f"Outcomes are typical / bad day: met in 50% and in {percent(decision.bad_share)} of "
        "cases, one objective at a time."
    )
    return lines if once else [*lines, "", key]
