"""`read`, and the two steps that it is made of: parse once, then try any options."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from ..data.from_arrays import Names
from ..data.records import MOST_OBJECTIVES
from ..samples import Samples
from .errors import ReadError
from .load.files import File, in_memory
from .options import Options, Role
from .preview import Preview
from .remedies import with_remedies
from .table import Table

Progress = Callable[[float, str], None]
"""Told the fraction that is done, from 0 to 1, and what is being done."""

_PARSING_SHARE = 0.8


class Parsed:
    """Some sources, with their tables. Threads may share it."""

    def __init__(self, sources: Sequence[Any]) -> None:
        self._sources = [*map(_lasting, sources, range(1, len(sources) + 1))]
        self._lock = Lock()
        self._parsed_under: object = None
        self._outcome: tuple[list[Table], list[str]] | ReadError = ([], [])

    @property
    def nbytes(self) -> int:
        """About how much memory the files and their tables take."""
        outcome = self._outcome
        tables = [] if isinstance(outcome, ReadError) else outcome[0]
        cells = [
            it for table in tables for each in table.columns for it in (each.numbers, each.text)
        ]
        files = sum(each.size for each in self._sources if isinstance(each, File))
        return files + sum(int(each.nbytes) for each in cells if each is not None)

    def preview(self, options: Options | None = None, progress: Progress | None = None) -> Preview:
        """The columns, and the samples or the error, under these options. It does not raise.

        Only a change of `header`, `encoding` or `decimal` parses the files again.
        """
        tell = progress or _quiet
        preview = self._attempt(options or Options(), tell)
        if preview.error or preview.doubts:
            preview = with_remedies(preview, partial(self._trial, preview.options))
        tell(1.0, "Done")
        return preview

    def _trial(self, present: Options, options: Options) -> Preview:
        """A reading that leaves the parsed tables as they are."""
        same = _settings(options) == _settings(present)
        return (self if same else Parsed(self._sources))._attempt(options, _quiet)

    def _attempt(self, options: Options, tell: Progress) -> Preview:
        from .roles.interpret import interpret

        outcome = self._parse(options, lambda done, text: tell(done * _PARSING_SHARE, text))
        if isinstance(outcome, ReadError):
            return Preview(options, error=outcome)
        tell(_PARSING_SHARE, "Sorting the rows into samples")
        preview = interpret(*outcome, options)
        if preview.error and len(files := {table.file for table in outcome[0]}) == 1:
            preview.error.file = preview.error.file or files.pop()
        return preview

    def _parse(
        self, options: Options, progress: Progress
    ) -> tuple[list[Table], list[str]] | ReadError:
        from .load.gather import gather

        settings = _settings(options)
        with self._lock:
            if settings != self._parsed_under:
                try:
                    self._outcome = gather(self._sources, options, progress)
                except ReadError as error:
                    self._outcome = error
                self._parsed_under = settings
            return self._outcome


def parse(
    uploads: Iterable[tuple[str, bytes]],
    options: Options | None = None,
    progress: Progress | None = None,
) -> Parsed:
    """Parse files given as (name, content). Whatever is wrong with them, `preview` reports."""
    parsed, tell = Parsed(in_memory(uploads)), progress or _quiet
    parsed._parse(options or Options(), tell)
    tell(1.0, "Done")
    return parsed


def _lasting(source: Any, n: int) -> Any:
    """The source in a form that can be read twice, as trying a remedy may need."""
    if isinstance(source, io.IOBase):
        content = source.read()
        data = content.encode() if isinstance(content, str) else content
        return File(str(getattr(source, "name", f"file {n}")), len(data), partial(io.BytesIO, data))
    if isinstance(source, Iterator):
        source = list(source)
    if isinstance(source, list | tuple) and any(isinstance(it, io.IOBase) for it in source):
        return [_lasting(each, n) for n, each in enumerate(source, 1)]
    return source


def _settings(options: Options) -> tuple[object, ...]:
    """The options on which the tables depend."""
    return options.header, options.encoding, options.decimal


def _quiet(fraction: float, text: str) -> None:
    """Show no progress."""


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
    factors: Names | None = None,
    instance: Names | None = None,
) -> Samples:
    """The samples in files, folders, DataFrames, arrays, or the results of other tools.

    Those are Optuna's studies, pymoo's results and EMA Workbench's `(experiments, outcomes)`.

    The options name columns, in any letter case. One left at None is guessed, and `notes` owns
    up to each guess; an empty one, `()`, says that no column has the role. Besides the data's
    own columns there are "file" and "folder"; "sheet", "study", "array", "set" and "point" where
    they apply; and, given dates, "day", "week", "month" and "year". Naming "suffix" or
    "prefix" reads headings such as "cost_dry" and "cost_wet" as one column and two labels.

    Args:
        paths: what to read. Several files with no sample column are a sample each.
        objectives: the columns to optimise, in order.
        maximise: the objectives in which higher is better, or True for all.
        minimise: those in which lower is better, whatever the file says; or True for all.
        log: the objectives to put on a log scale, or True for all.
        units: units by objective, in place of those in the headings.
        names: new names for the columns, in order, as for a file that has none.
        sample: the column that names each row's sample. With several, each combination does.
        design: the column that names the same design in different samples. With several, rows
            that are equal in them are one design; if nothing names the sample, a design's k-th
            row is in sample k. With "file", each file is a design, and each row a scenario.
        group: the column that names each sample's group, such as its algorithm.
        inputs: the columns to keep beside each point.
        constraints: columns that mark a row as feasible by a number of 0 or below, or by true.
        ignore: columns to leave out of every guess.
        time: the column of dates.
        reduce: "max", "min", "mean" or "last", to make each sample one point; or, where outcomes
            are series, to make each series one number.
        sheet: the sheets of a workbook to read, or True for all that hold a table.
        study: the studies of an Optuna database or journal to read.
        header: the line, from 1, that names the columns; 0 if none does.
        encoding: the encoding of text files, such as "cp1252".
        decimal: the decimal mark, "." or ",".
        date_order: "dmy" or "mdy", for dates such as 01/02/2024.
        factors: the columns that describe a sample, and so are fixed within it. If nothing names
            the sample, rows with equal factors are one scenario.
        instance: the column that names the problem on which each sample was run.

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
    parsed = Parsed(sources)
    preview = parsed._attempt(options, progress or _quiet)
    if preview.samples is None:
        raise with_remedies(preview, partial(parsed._trial, options)).error or AssertionError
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
    if any(column.role is Role.DESIGN for column in preview.columns):
        return  # Only the other designs' rows can show which columns are factors.
    found = sum(column.role is Role.OBJECTIVE for column in preview.columns)
    if found > MOST_OBJECTIVES and preview.error and preview.error.kind == "many-objectives":
        raise preview.error
