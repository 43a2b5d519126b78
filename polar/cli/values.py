"""The flags that give a number for each objective, and the front that they frame."""

import argparse
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError, positions
from ..decide.decision import SHARE
from ..decide.ranking import RANKINGS
from ..explore.axis_scale import Scale
from ..front import RandomFront
from ..section import Section
from ..surface import Surface
from .options import load, split_names


def add_frame_options(parser: argparse.ArgumentParser) -> None:
    """Add `--reference`, `--low`, `--high`, `--rules` and `--worst-case`."""
    group = parser.add_argument_group(
        "frame", "Give a number for each objective (9,5000), or for some by name (cost=9)."
    )
    group.add_argument("--reference", metavar="VALUES", help="the point that the rays start from")
    group.add_argument("--low", metavar="VALUES", help="the low bounds")
    group.add_argument("--high", metavar="VALUES", help="the high bounds")
    add_rules(group)
    add_worst_case(group)


def add_rules(group: argparse._ActionsContainer) -> None:
    group.add_argument("--rules", metavar="VALUES", help="limits that must hold, as in violation=0")


def add_worst_case(group: argparse._ActionsContainer) -> None:
    group.add_argument("--worst-case", action="store_true", help="study the bad side of the data")


def add_slice_options(parser: argparse.ArgumentParser, *, resolution: int) -> None:
    """Add `--weights`, `--axes` and `--resolution`."""
    add = parser.add_argument_group("slice").add_argument
    add("--weights", metavar="VALUES", help="the objectives' weights (default: 1 each)")
    add("--axes", metavar="NAMES", help="two or three objectives to slice over")
    add("--resolution", type=int, default=resolution, help="steps along it (default: %(default)s)")


def add_decision_options(group: argparse._ActionsContainer) -> None:
    """Add `--target`, `--score` and `--share`, with the Decide view's defaults."""
    add = group.add_argument
    add("--target", metavar="VALUES", help="the limits; objectives that it does not name are free")
    add(
        "--score",
        choices=RANKINGS,
        default=RANKINGS[0],
        help="rank by the chance of meeting the target and then by shortfall, by the squared "
        "distance from it, or by that of shortfalls only (default: chance)",
    )
    add("--share", type=float, default=SHARE, help="of the samples, to count on (default: 0.9)")


def load_front(options: argparse.Namespace) -> RandomFront:
    """The front that the data options and the frame options name."""
    samples = load(options)
    low, high, reference, rules = (
        by_objective(getattr(options, flag), samples.names, f"--{flag}")
        for flag in ("low", "high", "reference", "rules")
    )
    return RandomFront(
        samples, bounds=[low, high], reference=reference, worst_case=options.worst_case, rules=rules
    )


def sliced(front: RandomFront, options: argparse.Namespace) -> tuple[Section, dict[str, Any]]:
    """The section that the slice options name, and the JSON that says which it is."""
    weights = by_objective(options.weights, front.samples.names, "--weights", default=1)
    axes = split_names(options.axes) if options.axes else []
    section = front.slice(weights, axes, resolution=options.resolution)
    return section, {"weights": weights, "axes": axes, "directions": section.directions}


def about(front: RandomFront) -> dict[str, Any]:
    """The JSON that says what a result is of."""
    samples = front.samples
    return {"objectives": samples.names, "samples": len(samples), "worst_case": front.worst_case}


def notes_on(front: RandomFront) -> tuple[str, ...]:
    """The notes on the data and the frame, for a result that is of all the groups together."""
    groups = len(front.samples._group_labels)
    pooled = (f"All {groups:,} groups are pooled.",) if groups > 1 else ()
    return front.samples.notes + front.notes + pooled


def front_rows(
    label: str, surface: Surface, scales: Sequence[Scale], *, sure: bool = False
) -> list[list[str]]:
    """A table's row for each direction. An objective that none asks for can be anything."""
    asked = surface._asked

    def cells(point: Floats) -> list[str]:
        columns = zip(scales, point.tolist(), asked, strict=True)
        return [each.text(value, sure=sure) if wanted else "any" for each, value, wanted in columns]

    return [
        [label, *(cells(point) if reached else ["–"] * len(scales))]
        for point, reached in zip(surface.points, surface.reached, strict=True)
    ]


def numbers(text: str, flag: str) -> list[float]:
    """The numbers in a list with commas between them, and NaN for "any"."""
    try:
        return [float("nan" if part.strip() == "any" else part) for part in text.split(",")]
    except ValueError:
        raise InputError(
            f'{flag}: "{text}" is not a list of numbers. Write them like 0.5,1200,3e-4.'
        ) from None


def by_objective(
    text: str | None, names: Sequence[str], flag: str, default: float = np.nan
) -> Floats:
    """(M,) from a number for each objective in order, or from `name=number` for some.

    >>> by_objective("cargo=2", ["cost", "cargo"], "--weights", default=1)
    array([1., 2.])
    """
    row = np.full(len(names), float(default))
    if text is None:
        return row
    if "=" not in text:
        values = numbers(text, flag)
        if len(values) != len(names):
            raise InputError(
                f"{flag} has {len(values)} numbers for {len(names)} objectives "
                f"({', '.join(names)}). Give one for each, or name them: {names[0]}=1."
            )
        return np.array(values)
    # Commas join pieces until one ends in "=number", because a name may hold a comma too.
    chosen, values, pending = [], [], ""
    for piece in text.split(","):
        name, equals, value = (pending + piece).rpartition("=")
        if not equals or any(each.startswith(f"{pending}{piece},") for each in names):
            pending += piece + ","
            continue
        chosen.append(name.strip())
        values += numbers(value, flag)
        pending = ""
    if pending:
        raise InputError(
            f'{flag}: "{pending[:-1]}" has no name. Write name=number, with no commas in numbers.'
        )
    row[positions(chosen, names)] = values
    return row
