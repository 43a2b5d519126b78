"""Optuna's studies: in memory, in an SQLite database, or in a journal."""

import sqlite3
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ...errors import ReadError, damaged
from ...options import Role
from ...table import Table, entitled
from ..dataframes import from_arrays
from ..files import File
from ..limits import Budget


def read_storage(file: File, data: bytes, budget: Budget, *, journal: bool) -> list[Table]:
    """A table for each study. Optuna writes to what it opens, so it is given a copy."""
    try:
        from optuna.storages import JournalStorage, RDBStorage
        from optuna.storages.journal import JournalFileBackend
    except ImportError:
        raise ReadError(
            f"{file.name} is an Optuna {'journal' if journal else 'database'}, and reading it "
            'needs Optuna. Install it with: pip install "polar-fronts[optuna]"'
        ) from None
    with TemporaryDirectory() as folder, damaged(file.name, "Optuna's storage"):
        copy = Path(folder) / "studies"
        copy.write_bytes(data)
        if journal:
            return _studies(JournalStorage(JournalFileBackend(str(copy))), file.name)
        copy.with_name("studies-wal").write_bytes(file.log())
        _check_database(copy, file.name, budget)
        try:
            storage = RDBStorage(f"sqlite:///{copy}")
        except RuntimeError:
            raise ReadError(
                f"{file.name} is from another version of Optuna. Upgrade Optuna, or a copy of "
                "the file with: optuna storage upgrade --storage sqlite:///copy.db"
            ) from None
        try:
            return _studies(storage, file.name)
        finally:
            storage.remove_session()
            storage.engine.dispose()


def from_study(study: Any, file: str) -> Table:
    """The table of a study in memory."""
    trials = study.get_trials(deepcopy=False)
    return _table(file, study.study_name, study.directions, study.metric_names, trials)


def _check_database(path: Path, file: str, budget: Budget) -> None:
    with closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        if not {("studies",), ("trials",)} <= set(tables):
            raise ReadError(
                f"{file} is an SQLite database, but not one of Optuna's. "
                "Export the table of results as CSV."
            )
        budget.check_rows(database.execute("SELECT count(*) FROM trials").fetchone()[0], file)


def _studies(storage: Any, file: str) -> list[Table]:
    import optuna

    names = optuna.get_all_study_names(storage)
    if not names:
        raise ReadError(f"{file} has no studies. Check that it is the storage that Optuna used.")
    return [from_study(optuna.load_study(study_name=name, storage=storage), file) for name in names]


def _table(
    file: str, study: str, directions: Sequence[Any], names: list[str] | None, trials: Sequence[Any]
) -> Table:
    names = names or [f"f{m + 1}" for m in range(len(directions))]
    values = np.full((len(trials), len(names)), np.nan)
    for row, trial in zip(values, trials, strict=True):
        if trial.values is not None and len(trial.values) == len(names):
            row[:] = trial.values
    goals = from_arrays({str(m + 1): each for m, each in enumerate(values.T)}, file).columns
    columns = [
        replace(column, role=Role.OBJECTIVE, maximised=direction.name == "MAXIMIZE")
        for column, direction in zip(goals, directions, strict=True)
    ]
    titles = list(names)
    for role, rows in (
        (Role.CONSTRAINT, [{"state": each.state.name, **_constraints(each)} for each in trials]),
        (Role.INPUT, [each.params for each in trials]),
        (Role.DESIGN, [{"number": each.number} for each in trials]),
    ):
        keys = dict.fromkeys(key for row in rows for key in row)
        found = from_arrays({key: [row.get(key) for row in rows] for key in keys}, file).columns
        columns += [replace(column, role=role) for column in found]
        titles += keys
    return Table(
        file,
        entitled(columns, titles),
        lines=np.array([trial.number for trial in trials], dtype=np.intp),
        line_noun="trial",
        tags={"study": study},
        sample_noun="study",
        point_noun="trial",
    )


def _constraints(trial: Any) -> dict[str, float]:
    """A sampler's list, and those that Optuna 5 stores by name, which Optuna 4 knows nothing of."""
    stored = trial.system_attrs
    found = {str(n): value for n, value in enumerate(stored.get("constraints") or ())}
    for name, value in stored.items():
        if name.startswith("constraints:"):
            found[name.removeprefix("constraints:")] = value
    return {f"constraint {name}": value for name, value in found.items()}
