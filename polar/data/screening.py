"""Which rows and samples take part, and the sentences that own up to the rest."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Indices, Mask
from ..base.checks import InputError
from ..base.words import count
from .records import Records, Status


@dataclass(frozen=True)
class Screened:
    """The part of some `Records` that statistics are taken over."""

    rows: Indices
    """The usable rows, sample after sample."""
    samples: Indices
    """(N,) the samples that count."""
    offsets: Indices
    """(N + 1,) where each of those samples starts in `rows`."""
    notes: tuple[str, ...]


def screen(records: Records) -> Screened:
    """Sort rows into usable, known to attain nothing, and unknown.

    Unknown is not bad: a sample with only unknown rows is left out, whereas a sample with
    only bad rows, or none, counts as one that reached nothing.
    """
    ok = records.status == Status.OK
    missing, hopeless = np.zeros((2, len(ok)), dtype=bool)
    if not np.isfinite(records.values).all():
        hopeless = _infinitely_bad(records, ok)
        missing = ok & ~hopeless & np.isnan(records.values).any(axis=1)
    usable = ok & ~hopeless & ~missing
    _check_logs(records, usable)

    def tally(rows: Mask) -> Indices:
        return np.bincount(records.sample[rows], minlength=len(records.sample_labels))

    unknown = (tally(missing) > 0) & (tally(~missing) == 0)
    samples = np.flatnonzero(~unknown)
    if not len(samples):
        raise InputError(
            f"No row has a value for every objective ({_gaps(records, missing)}). "
            "Choose objectives that were recorded together."
        )
    sizes = tally(usable)[samples]
    rows = np.flatnonzero(usable)
    rows = rows[np.argsort(records.sample[rows], kind="stable")]

    point, sample = records.point_noun, records.sample_noun
    gaps = _gaps(records, missing) if missing.any() else ""
    findings = [
        (records.status == Status.FAILED, f"failed {point}", "left out"),
        (records.status == Status.INFEASIBLE, f"infeasible {point}", "left out"),
        (hopeless, point, "with an infinitely bad value left out"),
        (missing, point, f"with a missing value left out ({gaps})"),
        (unknown, sample, f"left out for having no complete {point}"),
        (sizes == 0, f"empty {sample}", "counted as reaching nothing"),
    ]
    notes = tuple(
        f"{count(int(found.sum()), noun)} {fate}." for found, noun, fate in findings if found.any()
    )
    return Screened(rows, samples, np.concatenate([[0], np.cumsum(sizes)]), notes)


def _gaps(records: Records, missing: Mask) -> str:
    totals = np.isnan(records.values[missing]).sum(axis=0)
    pairs = zip(records.objectives, totals, strict=True)
    return ", ".join(f"{objective.name}: {total:,} missing" for objective, total in pairs if total)


def _infinitely_bad(records: Records, ok: Mask) -> Mask:
    best = np.array([np.inf if each.maximised else -np.inf for each in records.objectives])
    for row, column in np.argwhere((records.values == best) & ok[:, None])[:1]:
        objective = records.objectives[column]
        raise InputError(
            f'{records.place(row)}: "{objective.name}" is {best[column]}, which is infinitely '
            f"good when {objective.sense}. Correct the value, or the objective's goal."
        )
    return np.asarray(ok & (records.values == -best).any(axis=1))


def _check_logs(records: Records, usable: Mask) -> None:
    for column, objective in enumerate(records.objectives):
        if objective.log:
            for row in np.flatnonzero(usable & (records.values[:, column] <= 0))[:1]:
                raise InputError(
                    f'{records.place(row)}: "{objective.name}" is {records.values[row, column]:g}, '
                    "but a log scale needs values above 0. Use a linear scale for it."
                )
