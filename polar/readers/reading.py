"""`read`, the public way in."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..records import MOST_OBJECTIVES
from ..samples import Samples
from ..stacking import Names
from .options import Options, Role
from .parsed import Parsed, Progress, parse

_LONG = 2**24
_START = 2**17


def read(
    *paths: Any,
    objectives: Names | None = None,
    maximise: Names | bool = (),
    minimise: Names | bool = (),
    log: Names | bool = (),
    units: Mapping[str, str] | None = None,
    names: Iterable[str] | None = None,
    sample: Names | None = None,
    design: Names | None = None,
    group: Names | None = None,
    inputs: Names | None = None,
    constraints: Names | None = None,
    ignore: Names = (),
    time: str | None = None,
    reduce: str | None = None,
    sheet: Names | bool = (),
    study: Names = (),
    header: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
) -> Samples:
    """The samples in files, folders, DataFrames, arrays, Optuna studies or pymoo results.

    The options name columns, in any letter case. One left at None is guessed, and `notes` owns
    up to each guess; an empty one, `()`, says that no column has the role. Besides the data's
    own columns there are "file" and "folder"; "sheet", "study", "array", "set" and "point" where
    they apply; and, given dates, "day", "week", "month" and "year".

    Args:
        paths: what to read. Several files with no sample column are a sample each.
        objectives: the columns to optimise, in order.
        maximise: the objectives in which higher is better, or True for all.
        minimise: those in which lower is better, whatever the file says; or True for all.
        log: the objectives to put on a log scale, or True for all.
        units: units by objective, in place of those in the headings.
        names: new names for the columns, in order, as for a file that has none.
        sample: the column that names each row's sample. With several, each combination does.
        design: the column that names the same design in different samples.
        group: the column that names each sample's group, such as its algorithm.
        inputs: the columns to keep beside each point.
        constraints: columns that mark a row as feasible by a number of 0 or below, or by true.
        ignore: columns to leave out of every guess.
        time: the column of dates.
        reduce: "max", "min" or "mean", to make each sample one point.
        sheet: the sheets of a workbook to read, or True for all that hold a table.
        study: the studies of an Optuna database or journal to read.
        header: the line, from 1, that names the columns; 0 if none does.
        encoding: the encoding of text files, such as "cp1252".
        decimal: the decimal mark, "." or ",".
        date_order: "dmy" or "mdy", for dates such as 01/02/2024.

    >>> import pandas as pd
    >>> table = pd.DataFrame({"run": [1, 1, 2], "cost ($)": [3, 4, 2], "cargo": [5, 7, 4]})
    >>> samples = read(table, maximise="cargo")
    >>> samples, samples.units
    (<Samples: 2 runs, 3 points, 2 objectives (cost, cargo)>, {'cost': '$'})
    """
    given = dict(locals())
    return read_with(given.pop("paths"), Options(**given))


def read_with(
    sources: Sequence[Any], options: Options, progress: Progress | None = None
) -> Samples:
    """Both steps at once, raising the error if there is one."""
    if len(sources) == 1 and isinstance(sources[0], str | os.PathLike):
        _check_start(Path(sources[0]), options)
    preview = Parsed(sources).preview(options, progress)
    if preview.samples is None:
        raise preview.error or AssertionError
    return preview.samples


def _check_start(path: Path, options: Options) -> None:
    """The first lines of a long table show if it has too many objectives."""
    try:
        if not path.is_file() or path.stat().st_size < _LONG:
            return
        with path.open("rb") as stream:
            start = stream.read(_START).rpartition(b"\n")[0]
    except OSError:
        return  # The read itself reports it.
    if max(start.count(each) for each in b",;\t| ") < MOST_OBJECTIVES * start.count(b"\n") / 2:
        return
    preview = parse([(path.name, start)], options).preview(options)
    found = sum(column.role is Role.OBJECTIVE for column in preview.columns)
    if found > MOST_OBJECTIVES and preview.error and preview.error.option == "objectives":
        raise preview.error
