"""Print the mean, quantile, attained and committed fronts along a direction or a slice."""

import argparse

from ..base.words import count
from ..decide.promise import promised, shares_designs
from ..decide.promise_words import outlook_of
from ..explore.axis_scale import Scale
from ..front import RandomFront
from ..statistics.levels import Level, share_of
from ..surface import Surface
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
    add_slice_options(parser, resolution=21)
    group = parser.add_argument_group("fronts")
    group.add_argument(
        "--quantiles",
        metavar="LEVELS",
        default="0.1,0.5,0.9",
        help="higher is more optimistic (default: %(default)s)",
    )
    group.add_argument("--attained", metavar="SHARES", help="fronts that these shares reach")
    group.add_argument(
        "--committed", metavar="SHARES", help="fronts that one fixed design reaches in these shares"
    )


def run(options: argparse.Namespace) -> Report:
    front = load_front(options)
    section, which = sliced(front, options)
    levels = numbers(options.quantiles, "--quantiles") if options.quantiles else []
    shares = numbers(options.attained, "--attained") if options.attained else []
    fixed = numbers(options.committed, "--committed") if options.committed else []
    committed = {share: section.committed(share) for share in fixed}
    mean, total = section.mean(), len(front.samples)
    quantiles = {level: section.quantile(level) for level in levels}
    attained = {share: section.attained(share) for share in shares}
    data = {
        **about(front),
        **which,
        "mean": surface_data(mean),
        "quantiles": [{"level": level, **surface_data(each)} for level, each in quantiles.items()],
        "attained": [{"share": share, **surface_data(each)} for share, each in attained.items()],
        "committed": [
            {"share": k, **surface_data(each), "designs": each.designs, "delivered": each.delivered}
            for k, each in committed.items()
        ],
    }
    surfaces = {
        "mean": mean,
        **{f"quantile {level:g}": each for level, each in quantiles.items()},
        **{f"reached in {share_of(share, total)}": each for share, each in attained.items()},
    }
    scales = Scale.each_of(front)
    rows = [
        row
        for label, surface in surfaces.items()
        for row in front_rows(label, surface, scales, sure=surface in attained.values())
    ]
    notes = notes_on(front) + _promises(front, shares)
    if not all(surface.reached.all() for surface in surfaces.values()):
        notes += ("Where a front has no values, it reaches nothing beyond the reference.",)
    if len(section.directions) > 1 and (section.directions == section.directions[0]).all():
        notes += ("The axes have no weight to share, so the rows are alike. Give one some weight.",)
    header = ["front", *(objective.title for objective in front._frame.objectives)]
    lines = table(header, rows)
    for share, surface in committed.items():
        lines += ["", *_designs(front, surface, scales)]
        if promise := promised(front, which["weights"], share):
            lines.append(f"At these weights, take {promise.name}. {outlook_of(promise)}")
    return Report(data, lines, notes)


def _promises(front: RandomFront, shares: list[float]) -> tuple[str, ...]:
    """What each attained front says of a new sample, and what it does not say of one design."""
    total, records = len(front.samples), front.samples._records
    levels = [Level.of(share, total) for share in shares] if total > 1 else []
    notes = [
        f"Reached in {each.text}: {each.promise(records.sample_noun, front._side.does_so)}"
        for each in levels
    ]
    if levels and shares_designs(front):
        notes.append(
            f"Those fronts take the best {records.point_noun} of each {records.sample_noun}. "
            "For what one fixed design reaches, use --committed."
        )
    return tuple(notes)


def _designs(front: RandomFront, committed: Surface, scales: list[Scale]) -> list[str]:
    """The designs of a committed front in order, each with what it delivers."""
    records, found = front.samples._records, committed._commitment
    assert found
    among = f"{found.needed:,} of {count(len(front.samples), records.sample_noun)}"
    rows = {
        (
            str(found.outcomes.labels[design]),
            *(each.text(value, sure=True) for each, value in zip(scales, values, strict=True)),
        ): None
        for design, values in zip(found.chosen, found.delivered.tolist(), strict=True)
        if design >= 0
    }
    if not rows:
        return [f"No one {records.point_noun} reaches anything in {among}."]
    header = [records.point_noun, *(each.objective.title for each in scales)]
    does = f"{records.point_noun} {front._side.reaches}"
    heading = f"What one fixed {does}, all together, in {among} or more:"
    return [heading, *table(header, list(rows))]
