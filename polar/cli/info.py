"""Describe the data: its samples, objectives, bounds and reference."""

import argparse

from ..explore.axis_scale import Scale
from ..html_repr import names
from .output import Report, table
from .values import about, add_frame_options, load_front

add_options = add_frame_options


def run(options: argparse.Namespace) -> Report:
    front = load_front(options)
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
