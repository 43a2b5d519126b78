"""Print the chance that some point of a sample reaches each target, and all of them."""

import argparse
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError, as_count, positions
from ..base.words import count, percent, written
from ..explore.axis_scale import Scale
from ..front import RandomFront
from ..surface import Surface
from .options import split_names
from .output import Report, table
from .values import about, add_frame_options, by_objective, load_front, notes_on

_FRONTS = {"mean": "mean", "median": "median", "vorobev": "Vorob'ev"}


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    group = parser.add_argument_group("probability")
    group.add_argument(
        "--target",
        metavar="VALUES",
        action="append",
        default=[],
        help="a point to reach; objectives that it does not name are free; repeat for several",
    )
    group.add_argument(
        "--deviation", choices=_FRONTS, help="add the chance of deviating from this front"
    )
    group.add_argument(
        "--axes", metavar="NAMES", help="two objectives to tabulate; a target limits the others"
    )
    group.add_argument(
        "--resolution", type=int, default=9, help="steps across the grid (default: %(default)s)"
    )


def run(options: argparse.Namespace) -> Report:
    if not options.target and not options.axes:
        raise InputError("Give a target, as in --target cost=9.5, or two objectives in --axes.")
    if options.axes and (len(options.target) > 1 or options.deviation):
        raise InputError("--axes takes at most one --target, and no --deviation. Remove the rest.")
    front = load_front(options)
    targets = np.array([by_objective(t, front.samples.names, "--target") for t in options.target])
    data, lines = (
        _grid(front, targets, options) if options.axes else _points(front, targets, options)
    )
    return Report(about(front) | data, lines, notes_on(front))


def _points(
    front: RandomFront, targets: Floats, options: argparse.Namespace
) -> tuple[dict[str, Any], list[str]]:
    columns = {"reached": front.probability(targets)}
    joint = front.joint_probability(targets)
    data = {"targets": targets, "probability": columns["reached"], "joint_probability": joint}
    if options.deviation:
        deviation = front.deviation_probability(targets, _central(front, options.deviation))
        columns[f"deviation from {_FRONTS[options.deviation]}"] = deviation
        data["deviation"] = {"front": options.deviation, "probability": deviation}
    rows = [
        list(map(written, target)) + [percent(column[row]) for column in columns.values()]
        for row, target in enumerate(targets)
    ]
    lines = table([*(each.title for each in front._frame.objectives), *columns], rows, text=0)
    samples = count(len(front.samples), front.samples._records.sample_noun)
    what = "Every target is" if len(targets) > 1 else "The target is"
    reached = round(joint * len(front.samples))
    return data, [*lines, "", f"{what} reached in {reached:,} of {samples} ({percent(joint)})."]


def _central(front: RandomFront, name: str) -> Surface:
    section = front.slice(np.ones(len(front.samples.names)))
    if name == "mean":
        return section.mean()
    return section.quantile(0.5) if name == "median" else section.attained(front.vorobev().share)


def _grid(
    front: RandomFront, targets: Floats, options: argparse.Namespace
) -> tuple[dict[str, Any], list[str]]:
    names = split_names(options.axes)
    pair = positions(names, front.samples.names)
    steps, axes = as_count(options.resolution, "--resolution", 2, 4_096), []
    if np.isnan(front.bounds).any():
        raise InputError("There are no points, so the grid has no range. Give --low and --high.")
    for m in pair:
        spacing = np.geomspace if front._frame.objectives[m].log else np.linspace
        axes.append(spacing(front.bounds[0, m], front.bounds[1, m], steps))
    limits = targets[0] if len(targets) else None
    if limits is not None and "=" in options.target[0]:
        for m in (m for m in pair if not np.isnan(limits[m])):
            raise InputError(
                f'"{front.samples.names[m]}" is in --axes, so --target cannot limit it. '
                "Set its range with --low and --high."
            )
    shares = front.grid_probability(names, axes, limits=limits)
    scales = Scale.each_of(front)
    across, up = (list(map(scales[m].text, axis)) for m, axis in zip(pair, axes, strict=True))
    rows = [[label, *map(percent, row)] for label, row in zip(up, shares.T, strict=True)]
    data = {"axes": names, "grid": axes, "limits": limits, "probability": shares}
    return data, table([f"{names[1]} \\ {names[0]}", *across], rows[::-1])
