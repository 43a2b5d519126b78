"""Describe the data: its samples, objectives, bounds and reference."""

import argparse

from ..base.words import count
from ..explore.axis_scale import Scale
from ..front import RandomFront
from ..html_repr import names
from ..sessions import file
from ..sessions.question import fronts_of
from .options import opened
from .output import Report, table
from .values import about, add_frame_options, load_front

add_options = add_frame_options


def run(options: argparse.Namespace) -> Report:
    if not any(name.lower().endswith(file.SUFFIX) for name in options.files):
        return _described(load_front(options))
    session, samples = opened(options)
    report = _described(fronts_of(samples)(session.settings))
    held = [count(len(session.shortlist), "pin"), count(len(session.positions), "position")]
    chosen = session.chosen.name if session.chosen else None
    lines = [
        f'A saved session, "{session.title}", on the data "{session.data_title}".',
        f"It has {', '.join(held)} and {f'the choice {chosen}' if chosen else 'no choice yet'}.",
        "Make its report with polar report, or import it in the dashboard.",
        "",
    ]
    saved = {"title": session.title, "data": session.data_title, "chosen": chosen}
    return Report({**report.data, "session": saved}, [*lines, *report.lines], report.notes)


def _described(front: RandomFront) -> Report:
    samples = front.samples
    objectives, rows = [], []
    for scale, (low, high), reference in zip(
        Scale.each_of(front), front.bounds.T, front.reference, strict=True
    ):
        objective = scale.objective
        goal = "maximise" if objective.maximised else "minimise"
        objectives.append(
            {
                "name": objective.name,
                "unit": objective.unit,
                "goal": goal,
                "log": objective.log,
                "low": low,
                "high": high,
                "reference": reference,
            }
        )
        rows.append(
            [objective.title, goal, "log" if objective.log else "linear"]
            + [scale.text(value) for value in (low, high, reference)]
        )
    groups = {label: len(group) for label, group in samples.groups.items()}
    data = {
        **about(front),
        "objectives": objectives,
        "points": len(samples._values),
        "non_dominated": len(front._kept),
        "inputs": list(samples._records.inputs),
        "factors": list(samples.factors),
        "groups": groups,
    }
    lines = [f"{samples._size}; {len(front._kept):,} non-dominated"]
    if samples.description:
        lines.append(samples.description)
    lines += ["", *table(["objective", "goal", "scale", "low", "high", "reference"], rows, text=3)]
    if samples._records.inputs:
        lines += ["", f"Inputs: {', '.join(samples._records.inputs)}"]
    if samples.factors:
        lines += ["", *samples._factor_lines]
    if instances := list(dict.fromkeys(samples._records.sample_instances or ())):
        lines += ["", names("Instances", instances)]
    if groups:
        lines += ["", *table(["group", "samples"], [[k, f"{n:,}"] for k, n in groups.items()])]
    return Report(data, lines, samples.notes + front.notes)
