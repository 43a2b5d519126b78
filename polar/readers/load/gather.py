"""From all that the user gave to a list of tables."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...base.words import count
from ..errors import ReadError, listed
from ..options import Options
from ..table import Table
from .arrays import from_array, from_pymoo
from .dataframes import from_frame
from .detect import parse_file
from .files import File, bundled, natural, on_disk, unpack
from .limits import Budget
from .optuna_studies import from_study
from .side_files import Outcome, may_hold_results, results
from .tool_columns import recognise
from .workbench import from_pair, read_workbench


def gather(
    sources: Sequence[Any], options: Options, progress: Callable[[float, str], None]
) -> tuple[list[Table], list[str]]:
    """The tables in files and in objects, and a note on the files that were passed over."""
    budget = Budget()
    items = _in_order(list(_flattened(sources)))
    if not items:
        raise ReadError("There is nothing to read. Give at least one file.", kind="empty")
    files = bundled([item for item in items if isinstance(item, File)])
    outcomes, passed = _parse_files(files, options, budget, progress)
    found, others = results([(file, outcome) for _, file, outcome in outcomes])
    passed += others
    inside: dict[str, list[Table]] = {}
    for item, file, _ in outcomes:
        inside.setdefault(item.name, []).extend(found.get(file.name, ()))
    tables: list[Table] = []
    for n, source in enumerate(items, 1):
        if isinstance(source, File):
            tables += inside.get(source.name, ())
        elif isinstance(source, Mapping) and n > 1 and hasattr(items[n - 2], "columns"):
            tables[-1] = from_pair(tables[-1], source.items(), tables[-1].file, budget)
        else:
            tables.append(_from_object(source, n, options, budget))
    if not tables:
        raise ReadError(
            f"None of the files holds results: {listed(passed) or 'there are none'}.", kind="empty"
        )
    note = f"{count(len(passed), 'file')} passed over as not results: {listed(passed, 5)}."
    return [recognise(table) for table in tables], [note] if passed else []


def _parse_files(
    files: Sequence[File], options: Options, budget: Budget, progress: Callable[[float, str], None]
) -> tuple[list[tuple[File, File, Outcome]], list[str]]:
    """Each file as given, a file in it, and what that holds; then the files that are not read."""

    furthest = 0.0

    def report(file: File, before: int, fraction: float) -> None:
        nonlocal furthest  # A file may be started again, and an archive holds many.
        furthest = max(furthest, (before + fraction * file.size) / max(total, 1))
        progress(furthest, f"Reading {file.base}")

    passed = [file.base for file in files if not may_hold_results(file)]
    files = list(filter(may_hold_results, files))
    total = done = 0
    for file in files:
        total += file.size
        budget.check_bytes(total, file.name)
    outcomes: list[tuple[File, File, Outcome]] = []
    for given in files:
        budget.report = partial(report, given, done)
        budget.report(0)
        for file, data in unpack(given, budget):
            if not may_hold_results(file):
                passed.append(file.base)
                continue
            try:
                found = (read_workbench if file.beside else parse_file)(file, data, options, budget)
            except ReadError as error:
                error.file = error.file or file.name
                outcomes.append((given, file, error))
                continue
            budget.spend_rows(sum(table.size for table in found), file.name)
            outcomes.append((given, file, found))
        done += given.size
    return outcomes, passed


def _flattened(sources: Iterable[Any]) -> Iterator[Any]:
    for source in sources:
        if isinstance(source, str):
            source = source.removeprefix("sqlite:///")  # As Optuna names its storage.
            if "://" in source:
                raise ReadError(
                    f"{source} is an address. Give a file's path, or a study that Optuna loaded."
                )
        if isinstance(source, str | os.PathLike):
            yield from on_disk(Path(source).expanduser())
        elif isinstance(source, Iterator) or _is_ragged(source):
            yield from _flattened([list(source)])
        elif isinstance(source, list | tuple) and not _is_points(source):
            # pymoo's `F` is None for a run that found nothing feasible.
            yield from _flattened([np.empty((0, 0)) if it is None else it for it in source])
        else:
            yield source


def _is_ragged(source: Any) -> bool:
    return isinstance(source, np.ndarray) and source.dtype == object and source.ndim == 1


def _is_points(items: Sequence[Any]) -> bool:
    """Whether a list is one sample's rows, and not a list of sources."""
    first = items[0] if items else 0.0
    if isinstance(first, list | tuple):
        return bool(first) and isinstance(first[0], int | float | np.number | None)
    return isinstance(first, int | float) or (getattr(first, "ndim", 2) < 2 and np.size(first) > 0)


def _in_order(items: list[Any]) -> list[Any]:
    """The order given, unless it is a shell's, which puts FUN10 before FUN2."""
    names = [item.name for item in items if isinstance(item, File)]
    for name, times in Counter(names).most_common(1):
        if times > 1:
            raise ReadError(f"{name} is given twice. Leave one out, or give each its own name.")
    if len(names) == len(items) and names == sorted(names):
        return sorted(items, key=lambda file: natural(file.name))
    return items


def _from_object(item: Any, n: int, options: Options, budget: Budget) -> Table:
    if hasattr(item, "get_trials"):
        table = from_study(item, f"source {n}")
    elif hasattr(item, "F") and hasattr(item, "opt") and not hasattr(item, "columns"):
        table = from_pymoo(item, f"result {n}", budget)
    elif hasattr(item, "columns"):
        table = from_frame(item, f"table {n}", options.decimal, budget)
    elif isinstance(item, Mapping | bytes | None):
        raise ReadError(
            f"Polar cannot read a {type(item).__name__}. Give a path, a DataFrame, an array, "
            "an Optuna study, a pymoo result, or EMA Workbench's experiments with their outcomes."
        )
    else:
        table = from_array(item, f"array {n}", budget)
    budget.spend_rows(table.size, table.file)
    return table
