"""One point for each sample, such as a day's highest readings."""

from dataclasses import replace

import numpy as np

from ...base.words import count
from ...data.records import Records, Status

_NAMES = {"max": "highest", "min": "lowest", "mean": "mean"}


def reduced(records: Records, how: str) -> Records:
    """Each objective reduced over a sample's rows by itself, passing over its unknown values."""
    import pandas as pd

    ok = records.status == Status.OK
    points = pd.DataFrame(records.values[ok]).groupby(records.sample[ok]).agg(how)
    note = (
        f"Each {records.sample_noun} is reduced to the {_NAMES[how]} value of each objective, "
        f"from {count(int(ok.sum()), records.point_noun)} in all."
    )
    # The rows that attain nothing stay, so that they are counted and their samples are too.
    return replace(
        records,
        values=np.concatenate([points.to_numpy(), records.values[~ok]]),
        sample=np.concatenate([points.index.to_numpy(), records.sample[~ok]]),
        status=np.concatenate([np.zeros(len(points), np.uint8), records.status[~ok]]),
        design=None,
        design_labels=(),
        inputs={},
        notes=(*records.notes, note),
        point_noun="point",
    )
