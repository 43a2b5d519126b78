"""Many tables seen as one, with columns added for where each row came from."""

import posixpath
import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats, Mask
from ...base.lazy import cached_property
from .. import vocabulary
from ..cells import MISSING, key
from ..errors import Place, ReadError, listed, quoted
from ..labels import (
    Labels,
    chained,
    codes_of,
    constant,
    count_distinct,
    crossed,
    factorised,
    firsts,
    of_column,
    unified,
)
from ..numerals import check_numbers
from ..options import Options, Role
from ..table import Column, Table
from .dates import PERIODS, as_dates, is_date
from .file_groups import in_run_folders, series, series_in_run_folders

_ENDING = re.compile(
    r"(\.(csv|tsv|txt|dat|xls[xmb]?|ods|parquet|np[yz]|db|sqlite3?|log|set|runtime|tar|tgz|gz|xz|bz2))+$",
    re.IGNORECASE,
)


class Pool:
    """The rows of some tables, end to end, under columns matched by name.

    A table with no rows takes up one row of nothing, so that it can still be a sample.
    """

    def __init__(self, tables: Sequence[Table], options: Options) -> None:
        self.tables = tables
        self._sizes = [max(table.size, 1) for table in tables]
        self._starts = np.cumsum([0, *self._sizes])
        self.size = int(self._starts[-1])
        self.real: Mask = np.repeat([table.size > 0 for table in tables], self._sizes)
        self._date_order = options.date_order or tables[0].date_order
        self._labels: dict[str, Labels] = {}
        self._cells: dict[str, Labels] = {}
        self._names: dict[str, str] = {}
        self.columns: dict[str, dict[int, Column]] = {}
        """Under each name, the column of each table that has it."""
        for n, table in enumerate(tables):
            for column in table.columns if table.size else ():
                name = self._names.setdefault(key(column.name), column.name)
                self.columns.setdefault(name, {})[n] = column
        self.has_series = any(column.series for table in tables for column in table.columns)
        self.added: dict[str, str] = {}
        """The name of each added column, by kind: file, folder, set, day and so on."""
        self._makers: dict[str, Callable[[], Labels]] = {}
        self._add_sources(options)
        self.time = self._find_time(options)
        for period in PERIODS if self.time else ():
            self.add(period, partial(self._periods, period))

    def find(self, name: str, option: str) -> str:
        """The column that the user means: in any letter case, with or without its unit."""
        if found := self.lookup(name):
            return found
        known = [*self.columns, *self.added.values()]
        raise ReadError(
            f'No column {quoted(name)} for the "{option}" option.',
            option,
            kind="no-column",
            column=name,
            advice=f"The columns are: {listed(known, 50)}.",
        )

    def parts(self, name: str) -> list[Column]:
        return list(self.columns.get(name, {}).values())

    def declared(self, name: str) -> Role | None:
        return next((column.role for column in self.parts(name) if column.role), None)

    def is_empty(self, name: str) -> bool:
        return name in self.columns and all(column.empty for column in self.parts(name))

    def is_numeric(self, name: str) -> bool:
        return any(column.numeric and not column.empty for column in self.parts(name))

    def is_whole(self, name: str) -> bool:
        return not any(column.fractional for column in self.parts(name))

    def lacking(self, name: str) -> list[Table]:
        """The tables that have rows, but not this column."""
        having = self.columns.get(name, {})
        return [table for n, table in enumerate(self.tables) if table.size and n not in having]

    def place(self, row: int) -> Place:
        n = int(np.searchsorted(self._starts, row, side="right")) - 1
        return self.tables[n].place(row - int(self._starts[n]))

    def numbers(self, name: str, needed: Mask | None = None) -> Floats:
        """A column as numbers, perhaps shared. Any other cell in a `needed` row is an error."""
        for n, column in self.columns[name].items():
            rows = slice(*self._starts[n : n + 2])
            check_numbers(self.tables[n], column, None if needed is None else needed[rows])
        return self._stacked(name)

    def _stacked(self, name: str) -> Floats:
        having, sizes = self.columns[name], enumerate(self._sizes)
        parts = [having[n].numbers if n in having else np.full(size, np.nan) for n, size in sizes]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def labels(self, *names: str) -> Labels:
        """A label for each combination of these columns' values."""
        for name in names:
            if name not in self._labels:
                self._labels[name] = (
                    self._makers[name]() if name in self._makers else unified(self.cells(name))
                )
        return crossed([self._labels[name] for name in names], self.size)

    def values(self, name: str) -> NDArray[Any]:
        """A column as numbers that are equal where its cells are."""
        if self.is_plain(name):
            return self._stacked(name)
        return self.labels(name).codes

    def is_plain(self, name: str) -> bool:
        """Whether every cell is a number, or empty."""
        return self.is_numeric(name) and all(column.bad is None for column in self.parts(name))

    def match_by_value(self, name: str) -> None:
        """Make 0.1 and 0.10 one label, as they are one setting."""
        if self.is_plain(name):
            written, codes = self.labels(name), codes_of(Column(self._stacked(name)))
            names = [written.names[code] for code in written.codes[firsts(codes)]]
            self._labels[name] = self._cells[name] = Labels(codes, names)

    def distinct(self, *names: str) -> int:
        """How many combinations of these columns' values the rows have."""
        codes, most = np.zeros(self.size, np.intp), 1
        for name in names:
            if most > self.size:
                codes, most = factorised(codes)[0], self.size
            labels = self.labels(name)
            codes, most = codes * len(labels.names) + labels.codes, most * len(labels.names)
        return count_distinct(codes if self.real.all() else codes[self.real])

    def lookup(self, name: str) -> str | None:
        titled = (
            each for each in self.columns for it in self.parts(each) if key(it.title) == key(name)
        )
        return self._names.get(key(name)) or next(titled, None)

    def cells(self, name: str) -> Labels:
        """A column as it is written."""
        if name not in self._cells:
            having, sizes = self.columns[name], enumerate(self._sizes)
            self._cells[name] = chained(
                [of_column(having[n]) if n in having else constant("", it) for n, it in sizes]
            )
        return self._cells[name]

    def add(self, kind: str, make: Callable[[], Labels]) -> None:
        """Add a column of labels, which are made when they are first needed."""
        name = kind
        while key(name) in self._names:
            name += f" of {self.time}" if kind in PERIODS else " (source)"
        self._names[key(name)], self.added[kind], self._makers[name] = name, name, make

    def _add_sources(self, options: Options) -> None:
        def by_table(names: Sequence[str]) -> Labels:
            return chained(list(map(constant, names, self._sizes)))

        files = [table.file for table in self.tables]
        self.add("file", partial(by_table, _shortest(files)))
        folders = [posixpath.dirname(file) for file in files]
        self.add("folder", partial(by_table, _shortest(folders)))
        above = _shortest([*map(posixpath.dirname, folders)])
        numbered = {re.sub(r"\d+", "0", posixpath.basename(folder)) for folder in folders}
        if len(set(folders)) == len(files) > 1 and len(numbered) == 1 and "0" in numbered.pop():
            # Each run has a folder to itself, such as seed1, so any groups are a level up.
            self.add("parent", partial(by_table, above))
        if len({*files}) == len(files):
            stems = [_ENDING.sub("", posixpath.basename(file)) for file in files]
            in_runs = in_run_folders(files)
            if names := series_in_run_folders(stems, above) if in_runs else series(stems):
                self.add("series", partial(by_table, names))
        for kind in ("sheet", "study", "array"):
            if any(kind in table.tags for table in self.tables):
                self.add(kind, partial(by_table, [it.tags.get(kind, "1") for it in self.tables]))
        if any(table.sets is not None or "set" in table.tags for table in self.tables):
            self.add("set", lambda: chained(list(map(_sets, self.tables))))
        if all(table.lines is None and not table.named for table in self.tables):
            self.add("point", lambda: chained(list(map(_points, self.tables))))
        if options.design:
            self.add("row", lambda: chained(list(map(_points, self.tables))))

    def _find_time(self, options: Options) -> str | None:
        if options.time is not None:
            found = self.lookup(options.time[0]) if options.time else None
            return found if found in self.columns else None
        taken = {self.lookup(name) for role in Role for name in options.columns(role) or ()}
        for name, parts in self.columns.items():
            if (
                name not in taken
                and not self.declared(name)
                and vocabulary.means(vocabulary.DATE, name)
            ):
                column = next(iter(parts.values()))
                cells = [column.cell(row) for row in range(min(len(column.numbers), 5))]
                if any(is_date(cell, numbers="dat" in key(name)) for cell in cells):
                    return name
        return None

    @cached_property
    def _days(self) -> list[date | None]:
        assert self.time
        cells = self.labels(self.time)
        texts = ["" if name.lower() in MISSING else name for name in cells.names]
        return as_dates(texts, self._date_order, partial(self._where, cells))

    def _where(self, cells: Labels, n: int) -> str:
        at = self.place(int(cells.first_rows()[n]))
        return Place(f'{at}, column "{self.time}"', at.file, at.line, self.time)

    def _periods(self, period: str) -> Labels:
        assert self.time
        names = [PERIODS[period](day) if day else "" for day in self._days]
        return chained([Labels(self.labels(self.time).codes, names)])


def _shortest(paths: Sequence[str]) -> list[str]:
    """Each path cut to as few of its last parts as tell it from the others, without its ending."""
    for depth in range(1, max(path.count("/") for path in paths) + 2):
        tails = ["/".join(path.split("/")[-depth:]) or "." for path in paths]
        for names in ([_ENDING.sub("", tail) or tail for tail in tails], tails):
            if len(set(names)) == len(set(paths)):
                return names
    return list(paths)


def _sets(table: Table) -> Labels:
    if table.sets is None:
        return constant(table.tags.get("set", "1"), max(table.size, 1))
    return Labels(table.sets, [str(n + 1) for n in range(table.sets[-1] + 1)])


def _points(table: Table) -> Labels:
    rows = np.arange(max(table.size, 1))
    if table.sets is not None:
        rows -= np.searchsorted(table.sets, table.sets)
    return Labels(rows, [str(n + 1) for n in range(rows.max() + 1)])
