"""Describe the data: its samples, objectives, bounds and reference."""

import argparse

from ..scale import Scale
from .output import Report, table
from .values import add_frame_options, load_front

add_options = add_frame_options


def run(options: argparse.Namespace) -> Report:
    front = load_front(options)
    samples = front.samples
    objectives, rows = [], []
    for scale, (low, high), reference in zip(
        Scale.each_of(front), front.bounds.T, front.reference, strict=True
    ):
        objective = scale.objective
        direction = "maximise" if objective.maximised else "minimise"
        objectives.append(
            {
                "name": objective.name,
                "unit": objective.unit,
                "direction": direction,
                "log": objective.log,
                "low": low,
                "high": high,
                "reference": reference,
            }
        )
        rows.append(
            [objective.title, direction, "log" if objective.log else "linear"]
            + [scale.text(value) for value in (low, high, reference)]
        )
    groups = {label: len(group) for label, group in samples.groups.items()}
    data = {
        "samples": len(samples),
        "points": len(samples._values),
        "non_dominated": len(front._kept),
        "objectives": objectives,
        "inputs": list(samples._records.inputs),
        "groups": groups,
    }
    lines = [f"{samples._size}; {len(front._kept):,} non-dominated"]
    if samples.description:
        lines.append(samples.description)
    lines += ["", *table(["objective", "goal", "scale", "low", "high", "reference"], rows, text=3)]
    if samples._records.inputs:
        lines += ["", f"Inputs: {', '.join(samples._records.inputs)}"]
    if groups:
        lines += ["", *table(["group", "samples"], [[k, f"{n:,}"] for k, n in groups.items()])]
    return Report(data, lines, samples.notes + front.notes)
