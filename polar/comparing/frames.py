"""Other frames for the same samples: to see what a verdict hangs on, and one for each instance."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Mask
from ..base.words import number
from ..data.records import Status
from ..front import RandomFront
from ..kernels.frame import MARGIN, Frame
from ..samples import Samples
from .groups import listed

FURTHER = 5
"""How many times further back the reference goes, to see whether that matters."""

_FENCE = 3
"""The interquartile ranges beyond the quartile at which a sample's worst value is far out."""
_SQUEEZED = 2 / 3
"""The share of an axis that far-out values must leave to the rest, to do no harm."""


class Tamed(NamedTuple):
    """A front whose bounds leave far-out values behind."""

    front: RandomFront
    words: str
    """As in "far-out values (time above 4.5) set aside"."""


def tamed(front: RandomFront) -> Tamed | None:
    """With each objective bounded at the worst of the samples' nadirs within Q3 + 3 IQR.

    None unless that takes a third off some axis. Bounds that the user gave are kept.
    """
    frame, (bounds, reference) = front._frame, _given(front)
    if not len(front._kept):
        return None
    orientation, values = frame.orientation, front.samples._values[front._kept]
    owners = np.searchsorted(front.samples._screened.offsets, front._kept, side="right")
    order = np.argsort(owners, kind="stable")
    scores = orientation.scores(values[order])
    nadirs = np.minimum.reduceat(scores, np.unique(owners[order], return_index=True)[1])
    low, high = np.quantile(nadirs, [0.25, 0.75], axis=0, method="nearest")
    worst = np.where(nadirs >= low - _FENCE * (high - low), nadirs, np.inf).min(axis=0)
    rest, ends = orientation.scores(frame.bounds).max(axis=0) - worst, orientation.values(worst)
    words = []
    for m in np.flatnonzero((rest > 0) & (rest < _SQUEEZED * frame.width)):
        if np.isnan(bounds[side := int(orientation.signs[m] < 0), m]):
            bounds[side, m] = ends[m]
            words.append(f"{frame.names[m]} {'above' if side else 'below'} {number(ends[m])}")
    if not words:
        return None
    return Tamed(
        _framed(front, bounds, reference), f"far-out values ({listed(words, 3)}) set aside"
    )


def distant(front: RandomFront) -> RandomFront | None:
    """With the reference `FURTHER` times as far behind the bounds, unless the user set it."""
    frame, reference = front._frame, _given(front)[1]
    further = frame.orientation.values(frame.origin - (FURTHER - 1) * MARGIN * frame.width)
    moved = np.isnan(reference) & frame.live & (abs(further) < 1e100)
    moved &= ~frame.orientation.logs | (further > 0)
    if not moved.any():
        return None
    return _framed(front, frame.bounds, np.where(moved, further, frame.reference))


def lost(samples: Samples) -> Mask:
    """For each sample on record, whether it was left out for having no complete point."""
    found = np.ones(len(samples._records.sample_labels), dtype=bool)
    found[samples._screened.samples] = False
    return found


def with_lost(front: RandomFront) -> RandomFront:
    """With lost samples as failures: empty, or in the worst case as bad as any that is known."""
    records = front.samples._records
    rows = lost(front.samples)[records.sample]
    if front.worst_case:
        least, greatest = front._extent()
        worst = np.where(front._frame.orientation.signs > 0, greatest, least)
        records = replace(records, values=np.where(rows[:, None], worst, records.values))
    else:
        records = replace(records, status=np.where(rows, np.uint8(Status.FAILED), records.status))
    return front._alike(Samples._from_records(records))


def by_instance(front: RandomFront) -> dict[str, RandomFront]:
    """Each instance's samples in a frame of their own, tamed. Empty if there is only one."""
    records, (bounds, reference) = front.samples._records, _given(front)
    named = np.array(records.sample_instances or ())
    present = (
        [*dict.fromkeys(named[front.samples._screened.samples].tolist())] if len(named) else []
    )
    fronts = {}
    for label in present if len(present) > 1 else ():
        samples = Samples._from_records(records.with_samples(named == label))
        own = _framed(front, bounds, reference, samples)
        fronts[label] = found.front if (found := tamed(own)) else own
    return fronts


def scaled(front: RandomFront, instances: dict[str, RandomFront]) -> RandomFront:
    """All the samples, with values from 0 to 1 between the bounds of their own instance."""
    records, signs = front.samples._records, front._frame.orientation.signs
    owners = np.array(records.sample_instances)[records.sample]
    values, live = records.values.copy(), np.zeros(len(signs), dtype=bool)
    for label, own in instances.items():
        frame, rows = own._frame, owners == label
        if not np.isnan(frame.bounds).any():
            # Where an objective is constant it must not hold the others back.
            z = np.where(frame.live, frame.inward(values[rows]), 1 + MARGIN).clip(-1e9, 1e9)
            unit = np.where(signs > 0, z - MARGIN, 1 + MARGIN - z)
            values[rows] = np.where(np.isfinite(values[rows]), unit, values[rows])
            live |= frame.live
    objectives = tuple(replace(each, unit="scaled", log=False) for each in records.objectives)
    samples = Samples._from_records(replace(records, values=values, objectives=objectives))
    bounds = np.where(live, [[0.0], [1.0]], np.nan)
    return RandomFront(samples, bounds=bounds, worst_case=front.worst_case)


def _given(front: RandomFront) -> tuple[Floats, Floats]:
    """The bounds and the reference, with NaN for each that is the default."""
    usual = Frame.around(front._frame.orientation, front.bounds).reference
    return (
        np.where(front.bounds == front._extent(), np.nan, front.bounds),
        np.where(front.reference == usual, np.nan, front.reference),
    )


def _framed(
    front: RandomFront, bounds: Floats, reference: Floats, samples: Samples | None = None
) -> RandomFront:
    return RandomFront(
        front.samples if samples is None else samples,
        bounds=bounds,
        reference=reference,
        worst_case=front.worst_case,
        rules=front.rules,
    )
