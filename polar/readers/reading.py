"""`read`: long CSV tables, arrays and moocore's format."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..checks import InputError
from ..samples import Samples
from ..stacking import Names, describe


def read(
    *paths: Any, objectives: Names | None = None, maximise: Names = (), log: Names = ()
) -> Samples:
    """The samples in some files."""
    sets = [each for path in paths for each in _sets(Path(path))]
    samples = Samples(sets)
    samples = samples.select(objectives) if objectives else samples
    described = describe(samples.names, maximise, log, {})
    return Samples._from_records(replace(samples._records, objectives=described))


def _sets(path: Path) -> list[Any]:
    import moocore
    import pandas as pd

    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    if path.suffix == ".csv":
        table = pd.read_csv(path)
        keys = [
            name for name in table if name in ("algorithm", "run", "seed", "scenario", "sample")
        ]
        return [rows.drop(columns=keys) for _, rows in table.groupby(keys)] if keys else [table]
    if path.suffix in (".npy", ".npz"):
        loaded = np.load(path, allow_pickle=False)
        arrays = [loaded] if path.suffix == ".npy" else loaded.values()
        return [each for array in arrays for each in (array if array.ndim == 3 else [array])]
    rows = moocore.read_datasets(path)
    return list(np.split(rows[:, :-1], np.flatnonzero(np.diff(rows[:, -1])) + 1))
