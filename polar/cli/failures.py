"""Say when a design misses each limit of a target, in terms of the samples' factors."""

import argparse
from typing import Any

import numpy as np

from ..base.checks import InputError
from ..decide.decision import Decision
from ..decide.failing import words
from ..decide.failing.failure import Failure, explained, place_of
from ..decide.failing.rival import Contest
from ..decide.wording import answer
from .output import Report
from .recommend import add_priorities, priorities
from .values import about, add_frame_options, by_objective, load_front, notes_on


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    group = parser.add_argument_group("decision")
    add = group.add_argument
    add("--target", metavar="VALUES", help="the limits; objectives that it does not name are free")
    add("--choose", metavar="NAME", help="the design (default: the likeliest to meet the target)")
    add_priorities(group)


def run(options: argparse.Namespace) -> Report:
    if not (options.target or options.rules):
        raise InputError("Give a target or rules, as in --target cost=10 --rules violation=0.")
    front = load_front(options)
    names = front.samples.names
    target = by_objective(options.target, names, "--target")
    decision = Decision(front, target, weights=priorities(options, names))
    name = options.choose or (decision.first.name if decision.first else "")
    choice = decision.choice(place_of(front, name))
    lines, rows = [answer(decision, choice)], []
    for failure in explained(front, choice.index, target):
        contest = Contest.of(decision, choice, failure.box)
        rivalry = contest.sentence() if failure.box else ""
        more = words.doubt(failure.box, failure.p_value), words.few(front, failure._cause), rivalry
        lines += ["", str(failure), *(f"  {each}" for each in more if each)]
        rival = contest.rival if rivalry else None
        rows.append(_row(failure) | {"best_inside": rival and rival.name})
    if rows and (advice := words.advice(front)):
        lines += ["", advice]
    data = {**about(front), "target": target, "design": choice.name, "failures": rows}
    return Report(data, lines, notes_on(front))


def _row(failure: Failure) -> dict[str, Any]:
    labels = failure._front.samples.labels
    return {
        "kind": failure.kind,
        "objective": failure.objective,
        "missed": [labels[n] for n in np.flatnonzero(failure.missed)],
        "box": failure.box,
        "coverage": failure.coverage,
        "density": failure.density,
        "p_value": failure.p_value,
    }
