"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from dataclasses import replace
from datetime import timedelta
from itertools import zip_longest
from typing import Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import Place, ReadError, damaged, listed
from ..numerals import strings
from ..options import Options
from ..table import Table, spelled
from .limits import Budget
from .sheet_looks import Looks, column_number, looks_of
from .text.grid import Grid
from .text.to_table import tabulate

_EXTENT = re.compile(rb'<dimension ref="(?:[A-Z]+\d+:)?([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)><[^/]')
_TOTAL = re.compile(r"[A-Z.]+\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)")
"""A formula down one column, which is no row of results whatever its value."""


class _Percent(float):
    """A number as its cell shows it: 100 times what is stored."""


_NUMBERS = (int, float, _Percent)


def read_workbook(data: bytes, file: str, options: Options, budget: Budget) -> list[Table]:
    """A table for each visible sheet."""
    tables = []
    with damaged(file, "a workbook"):
        _check_extents(data, file, budget)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        looks = looks_of(data)
        for each_sheet in (looks or {}).values():
            if cells := each_sheet.uncalculated:
                rows, columns = (max(it) + 1 for it in zip(*cells, strict=True))
                budget.check_rows(rows, file, columns)
        grids = {
            each.name: _as_grid(
                workbook.get_sheet_by_name(each.name), (looks or {}).get(each.name, Looks())
            )
            for each in workbook.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        }
    for name, grid in grids.items():
        try:
            table = tabulate(grid, Place(f'{file}, sheet "{name}"', file), options)
        except ReadError as error:
            table = Table(file, error=error)
        table = _doubting_percents(table) if looks is None else table
        tables.append(replace(table, file=file, tags={"sheet": name}))
    return tables


def _check_extents(data: bytes, file: str, budget: Budget) -> None:
    """A sheet is loaded as a rectangle that reaches its last filled cell."""
    if not data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            with archive.open(name) as part:
                extent = _EXTENT.search(part.read(4096))
            try:
                if extent:
                    budget.check_rows(int(extent[2]), file, column_number(extent[1].decode()))
            except ReadError:  # The stated extent takes in cells that are only formatted.
                rows = columns = 0
                for cell in _FILLED.finditer(archive.read(name)):
                    rows, columns = int(cell[2]), max(columns, column_number(cell[1].decode()))
                    budget.check_rows(rows, file, columns)


def _as_grid(sheet: CalamineSheet, looks: Looks) -> Grid:
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (row, column), formula in looks.uncalculated.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = "" if _TOTAL.fullmatch(formula) else f"={formula}"
    for down, across in looks.percents:
        for cells in rows[down.start : down.stop]:
            for n in range(across.start, min(across.stop, len(cells))):
                if type(cells[n]) in (int, float):
                    cells[n] = _Percent(f"{cells[n] * 100:.15g}")
    # A label that is merged down a column belongs to each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or looks.merged:
        for cells in rows[top + 1 : bottom + 1]:
            if left < min(len(cells), len(rows[top])):
                cells[left] = rows[top][left]
    texts, stored = [], []
    for each in zip_longest(*rows, fillvalue=""):
        stored.append(np.array([it if type(it) in _NUMBERS else np.nan for it in each], float))
        texts.append(strings(list(map(_written, each))))
    return Grid(
        texts,
        np.arange(len(rows)) + 1,
        np.full(len(rows), len(texts)),
        stored=stored,
        hidden=frozenset(looks.hidden),
        uncalculated=frozenset(column for _, column in looks.uncalculated),
    )


def _written(cell: object) -> str:
    if isinstance(cell, float):
        return spelled(cell) + "%" * isinstance(cell, _Percent)
    if isinstance(cell, timedelta) and cell.days == 0:  # So that it is no time of day.
        return f"0 days {cell}"
    return str(cell).strip()


def _doubting_percents(table: Table) -> Table:
    """The formats of a binary workbook's cells cannot be seen."""
    names = [
        each.name
        for each in table.columns
        if "%" in each.title and each.fractional and np.nanmax(abs(each.numbers)) <= 1
    ]
    note = (
        f"No value of {listed(names)} is above 1. If the sheet shows 0.5 as 50%, save it as .xlsx "
        "to have it read as 50."
    )
    return table.noting(note) if names else table
