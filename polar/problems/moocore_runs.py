"""Results of real optimisers, from the data that moocore installs."""

import numpy as np

from ..samples import Samples


def moocore_runs(file: str, names: list[str] | None = None) -> Samples:
    """The runs in one of moocore's files. Every objective is minimised."""
    import moocore

    table = moocore.get_dataset(file)
    starts = np.flatnonzero(np.diff(table[:, -1])) + 1
    return Samples(np.split(table[:, :-1], starts), names=names)
