"""Print hypervolumes, R2 utilities, the Vorob'ev statistics, and the spread along a direction."""

import argparse
from typing import Any

import numpy as np

from ..base.checks import as_fraction
from ..base.progress import step
from ..base.words import number, percent, plural
from ..explore.axis_scale import Scale
from ..front import RandomFront
from ..statistics.brisk import Rays
from ..statistics.distribution import rank
from ..statistics.mean_band import caveat, reach
from ..statistics.sampling import Effort
from .output import Report, surface_data, table
from .values import (
    about,
    add_frame_options,
    add_slice_options,
    front_rows,
    load_front,
    notes_on,
    numbers,
    sliced,
)


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    add_slice_options(parser, resolution=11)
    add = parser.add_argument_group("statistics").add_argument
    add("--each", action="store_true", help="list every sample's hypervolume and R2 utility")
    add("--beta", type=float, default=1.0, help="deviations either side of the mean (default: 1)")
    add("--expectiles", metavar="LEVELS", help="expectile fronts; higher is more optimistic")
    add("--confidence", type=float, default=0.95, help="of the mean's band (default: 0.95)")
    add("--rays", type=int, help="estimate with this many directions, even where exact is quick")
    add("--seed", type=int, default=0, help="for the estimates (default: 0)")


def run(options: argparse.Namespace) -> Report:
    front = load_front(options)
    spread, spread_lines, notes = _spread(front, options)
    volumes, lines = _volumes(front, options)
    data = {**about(front), "labels": front.samples.labels, **volumes, **spread}
    notes.append("± gives the 95% interval of an estimate. A number without it is exact.")
    if options.rays is None and (rays := front._brisk.vorobev or front._brisk.hypervolumes):
        notes.append(
            f"The data is large, so estimates use {rays:,} directions at most. "
            f"--rays {4 * rays} takes four times as long or more, and about halves the errors."
        )
    return Report(data, [*lines, "", *spread_lines], [*notes_on(front), *notes])


def _volumes(front: RandomFront, options: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    rays = front._brisk if options.rays is None else Rays(*[options.rays] * 3)
    with step("Step 1 of 3: hypervolumes"):
        volumes, errors = front._hypervolumes(Effort(rays.hypervolumes, options.seed))
    with step("Step 2 of 3: R2 utilities"):
        utilities = front.utilities(rays=rays.utilities, seed=options.seed)
    with step("Step 3 of 3: the Vorob'ev front"):
        vorobev = front.vorobev(rays=rays.vorobev, seed=options.seed)
    labels, order = front.samples.labels, np.argsort(volumes, kind="stable")
    columns = (volumes, errors), utilities
    marked = {"least": order[0], "median": order[rank(0.5, len(order)) - 1], "greatest": order[-1]}
    named = [(f"{word} ({labels[n]})", n) for word, n in marked.items()]
    rows = [
        [label, *(_estimate(value[n], error[n]) for value, error in columns)]
        for label, n in (zip(labels, range(len(labels)), strict=True) if options.each else named)
    ]
    # The samples share their directions, so their errors may all lean the same way.
    rows.append(["mean", *(_estimate(value.mean(), error.mean()) for value, error in columns)])
    lines = [
        *table([front.samples._records.sample_noun, "hypervolume", "R2 utility"], rows),
        *_settings(front, marked),
        "",
        f"Vorob'ev front: reached in {round(vorobev.share * len(labels)):,} of "
        f"{len(labels):,} ({percent(vorobev.share)}), with hypervolume "
        f"{_estimate(vorobev.hypervolume, vorobev.hypervolume_error)}",
        f"Vorob'ev deviation: {_estimate(vorobev.deviation, vorobev.deviation_error)}",
    ]
    data = {
        "hypervolumes": {"value": volumes, "error": errors},
        "utilities": utilities._asdict(),
        "vorobev": vars(vorobev),
    }
    return data, lines


def _settings(front: RandomFront, marked: dict[str, Any]) -> list[str]:
    """What sets the named samples apart, if the data says."""
    words = [
        f"{word.capitalize()} hypervolume: {front.samples._sample_words(int(n))}"
        for word, n in marked.items()
    ]
    return ["", *words] if front.samples.factors else []


def _spread(
    front: RandomFront, options: argparse.Namespace
) -> tuple[dict[str, Any], list[str], list[str]]:
    section, data = sliced(front, options)
    confidence, beta = as_fraction(options.confidence, "--confidence"), abs(options.beta)
    surfaces = {"mean": section.mean()}
    for level in numbers(options.expectiles, "--expectiles") if options.expectiles else []:
        surfaces[f"expectile {level:g}"] = section.expectile(level)
    data |= {"sd": None, "correlation": None}
    notes = []
    if len(front.samples) < 2:
        notes.append("Deviations, correlations and the mean's band need at least two samples.")
    else:
        half, band = float(reach(len(front.samples), confidence)), percent(confidence)
        surfaces[f"mean - {beta:g} sd"] = section.deviation(-beta)
        surfaces[f"mean + {beta:g} sd"] = section.deviation(beta)
        surfaces[f"mean, {band} band, low"] = section.deviation(-half)
        surfaces[f"mean, {band} band, high"] = section.deviation(half)
        side = front._side.nearer
        notes.append(f'"-" and "low" mark the {side} edge, whichever way an objective runs.')
        noun = front.samples._records.sample_noun
        notes.append(
            f"The {band} band is Student's t interval for the mean. It holds at each place, and "
            f"does not bound a single {noun}. {caveat(len(front.samples), plural(noun))}".rstrip()
        )
        data["sd"] = section.sd()
        data["correlation"] = section.correlation() if len(data["axes"]) < 3 else None
    data["fronts"], rows, scales = [], [], Scale.each_of(front)
    for name, each in surfaces.items():
        data["fronts"].append({"name": name, **surface_data(each), "valid": each.valid})
        rows += front_rows(name, each, scales)
        if not each.valid:
            cause = "another of its points is better in every objective"
            cause = cause if each.reached.all() else "it reaches nothing"
            notes.append(f'"{name}" is not a valid front: in places {cause}.')
    return data, table(["front", *(each.title for each in front._frame.objectives)], rows), notes


def _estimate(value: float, error: float) -> str:
    return f"{number(value)} ± {number(float(f'{error:.2g}'))}" if error else number(value)
