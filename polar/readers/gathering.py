"""From all that the user gave to a list of tables."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from ..words import count
from .errors import ReadError, listed
from .files import File, natural, on_disk, unpack
from .formats import parse_file
from .frames import from_frame
from .layouts import recognise
from .limits import Budget
from .options import Options, Role
from .studies import from_study
from .table import Table, numbered
from .tensors import from_array, from_pymoo

_NOT_RESULTS = re.compile(
    r"(readme|licen[sc]e|notes|makefile)(\..*)?|.*(-wal|-shm|-journal|\.(md|rst|pdf|docx?|tex|png"
    r"|jpe?g|svg|eps|gif|html?|py|ipynb|r|m|java|sh|json|ya?ml|toml|ini|cfg|xml|lock|bak))",
    re.IGNORECASE,
)
_JMETAL = re.compile(r"(FUN|VAR)((?:[^A-Za-z].*)?)")


def gather(
    sources: Sequence[Any], options: Options, progress: Callable[[float, str], None]
) -> tuple[list[Table], list[str]]:
    """The tables in files and in objects, and a note on the files that were passed over."""
    budget = Budget()
    items = _in_order(list(_flattened(sources)))
    if not items:
        raise ReadError("There is nothing to read. Give at least one file.")
    totals = np.cumsum(
        [0, *(it.size if isinstance(it, File) and _is_wanted(it) else 0 for it in items)]
    )
    for item, total in zip(items, totals[1:], strict=True):
        if isinstance(item, File):
            budget.check_bytes(total, item.name)
    outcomes: list[tuple[File | None, list[Table] | ReadError]] = []
    passed = []
    for n, item in enumerate(items):
        if not isinstance(item, File):
            outcomes.append((None, [_from_object(item, n + 1, options, budget)]))
            continue
        progress(float(totals[n] / max(totals[-1], 1)), f"Reading {item.base}")
        for file, data in unpack(item, budget) if _is_wanted(item) else [(item, b"")]:
            if not _is_wanted(file):
                passed.append(file.base)
                continue
            try:
                found = parse_file(file, data, options, budget)
            except ReadError as error:
                if file.chosen and not file.base.startswith("VAR"):
                    raise
                outcomes.append((file, error))  # It may yet turn out to be no file of results.
                continue
            budget.spend_rows(sum(table.size for table in found), file.name)
            outcomes.append((file, found))
    tables = _with_jmetal_inputs(outcomes, passed)
    if not tables:
        raise ReadError(f"None of the files holds results: {listed(passed) or 'there are none'}.")
    note = f"{count(len(passed), 'file')} passed over as not results: {listed(passed, 5)}."
    return [recognise(table) for table in tables], [note] if passed else []


def _is_wanted(file: File) -> bool:
    return file.chosen or not _NOT_RESULTS.fullmatch(file.base)


def _flattened(sources: Iterable[Any]) -> Iterator[Any]:
    for source in sources:
        if isinstance(source, str) and "://" in source:
            raise ReadError(
                f"{source} is an address. Give the path of a file, or a study that Optuna loaded."
            )
        if isinstance(source, str | os.PathLike):
            yield from on_disk(Path(source).expanduser())
        elif isinstance(source, Iterator) and not hasattr(source, "read"):
            yield from _flattened([list(source)])
        elif isinstance(source, list | tuple) and not _is_points(source):
            yield from _flattened(source)
        else:
            yield source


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
    elif isinstance(item, Mapping | bytes | None) or hasattr(item, "read"):
        raise ReadError(
            f"Polar cannot read a {type(item).__name__}. Give a path, a DataFrame, an array, "
            "an Optuna study or a pymoo result."
        )
    else:
        table = from_array(item, f"array {n}", budget)
    budget.spend_rows(table.size, table.file)
    return table


def _with_jmetal_inputs(
    outcomes: Sequence[tuple[File | None, list[Table] | ReadError]], passed: list[str]
) -> list[Table]:
    """Beside jMetal's FUN files, VAR files are their inputs, and other files are not results."""
    kinds = [_JMETAL.fullmatch(file.base) if file else None for file, _ in outcomes]
    jmetal = any(kind and kind[1] == "FUN" for kind in kinds)
    by_name = {file.name: found for file, found in outcomes if file}
    tables = []
    for (file, found), kind in zip(outcomes, kinds, strict=True):
        if file and jmetal and not (kind[1] == "FUN" if kind else file.chosen):
            if not kind or _beside(file, f"FUN{kind[2]}") not in by_name:
                passed.append(file.base)
            continue
        if isinstance(found, ReadError):
            raise found
        if file and kind and jmetal:
            inputs = by_name.get(_beside(file, f"VAR{kind[2]}"))
            found = [_joined(table, inputs) for table in found]
        tables += found
    return tables


def _beside(file: File, base: str) -> str:
    return str(PurePosixPath(file.name).with_name(base))


def _joined(table: Table, inputs: list[Table] | ReadError | None) -> Table:
    table = replace(table, sample_noun="run", point_noun="solution")
    if inputs is None:
        return table
    if isinstance(inputs, ReadError) or [each.size for each in inputs] != [table.size]:
        return table.noting("The VAR file beside it is left out: it has no row for each solution.")
    columns = inputs[0].columns if inputs[0].named else numbered(inputs[0].columns, "x")
    return replace(
        table, columns=(*table.columns, *(replace(each, role=Role.INPUT) for each in columns))
    )
