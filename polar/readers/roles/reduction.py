"""One point for each sample, such as a day's highest readings."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats, Indices
from ...base.words import count
from ...data.records import Records, Status
from ..options import REDUCTIONS


def reduced(records: Records, how: str) -> Records:
    """Each objective reduced over a sample's rows by itself, passing over its unknown values."""
    ok = records.status == Status.OK
    samples, points = _by_sample(records.values[ok], records.sample[ok], how)
    note = (
        f"Each {records.sample_noun} is reduced to the {REDUCTIONS[how]} value of each objective, "
        f"from {count(int(ok.sum()), records.point_noun)} in all."
    )
    # The rows that attain nothing stay, so that they are counted and their samples are too.
    return replace(
        records,
        values=np.concatenate([points, records.values[~ok]]),
        sample=np.concatenate([samples, records.sample[~ok]]),
        status=np.concatenate([np.zeros(len(points), np.uint8), records.status[~ok]]),
        design=None,
        design_labels=(),
        inputs={},
        unused=(),
        notes=(*records.notes, note),
        point_noun="point",
    )


def _by_sample(values: Floats, sample: Indices, how: str) -> tuple[Indices, Floats]:
    """The samples that have rows, and the point of each. It is NaN where no value is known."""
    order = np.argsort(sample, kind="stable")
    samples, starts = np.unique(sample[order], return_index=True)
    values = values[order]
    if how in ("max", "min"):
        return samples, (np.fmax if how == "max" else np.fmin).reduceat(values, starts)
    known = ~np.isnan(values)
    if how == "last":
        rows = np.maximum.reduceat(known * np.arange(len(values))[:, None], starts)
        return samples, np.take_along_axis(values, np.maximum(rows, starts[:, None]), axis=0)
    with np.errstate(invalid="ignore"):
        totals = np.add.reduceat(np.where(known, values, 0), starts)
        return samples, totals / np.add.reduceat(known, starts, dtype=np.intp)
