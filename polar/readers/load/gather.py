"""From all that the user gave to a list of tables."""

import os
import posixpath
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...base.words import count
from ..durations import with_durations
from ..errors import ReadError, listed
from ..layouts.summaries import without_summaries
from ..options import Options
from ..table import Table
from .arrays import from_array, from_pymoo
from .dataframes import from_frame
from .detect import parse_file
from .files import File, bundled, may_hold_results, natural, on_disk, unpack
from .limits import Budget
from .pieces import SETTINGS, Found, put_together
from .side_files import results
from .text.plain_files import SMALL, PlainFiles
from .tools.columns import recognise
from .tools.optuna_studies import from_study
from .tools.workbench import from_pair, read_workbench


def gather(
    sources: Sequence[Any], options: Options, progress: Callable[[float, str], None]
) -> tuple[list[Table], list[str]]:
    """The tables in files and in objects, and a note on the files that were passed over."""
    budget = Budget()
    items = list(_flattened(sources))
    budget.check_files(sum(isinstance(it, File) and may_hold_results(it) for it in items))
    items = _in_order(items)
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
    return list(map(_understood, tables)), [note] if passed else []


def _parse_files(
    files: Sequence[File], options: Options, budget: Budget, progress: Callable[[float, str], None]
) -> tuple[list[Found], list[str]]:
    """Each file as given, a file in it, and what that holds; then the files that are not read."""

    furthest = 0.0

    def report(file: File, before: int, fraction: float) -> None:
        nonlocal furthest  # A file may be started again, and an archive holds many.
        furthest = max(furthest, (before + fraction * file.size) / max(total, 1))
        progress(furthest, f"Reading {file.base}")

    wanted, passed = [], []
    for file in files:
        if may_hold_results(file) or file.base == SETTINGS:
            wanted.append(file)
        else:
            passed.append(file.base)
    if not any(map(may_hold_results, wanted)):  # Beside other results, JSON holds their settings.
        wanted = [file for file in files if file.base.lower().endswith(".json")]
        passed = [name for name in passed if not name.lower().endswith(".json")]
    total = done = 0
    for file in wanted:
        total += file.size
        budget.check_bytes(total, file.name)
    outcomes: list[Found] = []
    spare: list[tuple[File, File, bytes]] = []
    plain = PlainFiles(options)

    def parse(given: File, file: File, data: bytes) -> None:
        try:
            if not file.beside and (table := plain.read(data, file.name)):
                found = [table]
            else:
                found = (read_workbench if file.beside else parse_file)(file, data, options, budget)
                if len(found) == 1 and (len(wanted) > 1 or given is not file) and len(data) < SMALL:
                    plain.learn(data, _understood(found[0]))
        except ReadError as error:
            error.file = error.file or file.name
            outcomes.append((given, file, error))
        else:
            budget.spend_rows(sum(table.size for table in found), file.name)
            outcomes.append((given, file, found))

    for given in wanted:
        budget.report = partial(report, given, done)
        budget.report(0)
        for file, data in unpack(given, budget):
            if may_hold_results(file):
                parse(given, file, data)
            elif file.base.lower().endswith(".json"):
                spare.append((given, file, data))
            else:
                passed.append(file.base)
        done += given.size
    for each in spare if not outcomes else ():
        parse(*each)
    settings = {posixpath.dirname(it.name): data for _, it, data in spare if it.base == SETTINGS}
    whole = put_together(outcomes, settings)
    seen = {file.name for _, file, _ in outcomes}
    if len(whole) == len(outcomes):
        passed += [file.base for _, file, _ in spare if file.name not in seen]
    return whole, passed


def _understood(table: Table) -> Table:
    """The table with its durations as numbers, its known roles, and none of its summaries."""
    if table.plain:
        return table
    table = replace(table, columns=tuple(map(with_durations, table.columns)))
    return recognise(without_summaries(table))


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
