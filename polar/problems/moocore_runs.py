"""Results of real optimisers, from the data that moocore installs."""

from dataclasses import replace

import numpy as np

from ..samples import Samples


def moocore_runs(file: str, names: list[str] | None = None) -> Samples:
    """The runs in one of moocore's files. Every objective is minimised."""
    import moocore

    table = moocore.get_dataset(file)
    starts = np.flatnonzero(np.diff(table[:, -1])) + 1
    return Samples(np.split(table[:, :-1], starts), names=names)


def flow_shop() -> Samples:
    """Fifteen runs of each of seven algorithms, with the algorithms as groups."""
    import moocore

    path = moocore.get_dataset_path("tpls50x20_1_MWT.csv")
    algorithms = np.loadtxt(path, dtype=str, delimiter=",", skiprows=1, usecols=0)
    table = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3))
    runs = dict.fromkeys(zip(algorithms.tolist(), table[:, 2].astype(int).tolist(), strict=True))
    sets = [table[(algorithms == name) & (table[:, 2] == run), :2] for name, run in runs]
    records = replace(
        Samples(sets, names=["makespan", "weighted tardiness"])._records,
        sample_labels=tuple(f"{name} / {run}" for name, run in runs),
        sample_groups=tuple(name for name, _ in runs),
    )
    return Samples._from_records(records)
