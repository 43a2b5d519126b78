"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from dataclasses import replace

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import Place, ReadError, damaged
from ..numerals import strings
from ..options import Options
from ..table import Table, spelled
from .limits import Budget
from .text.grid import Grid
from .text.to_table import tabulate

_EXTENT = re.compile(rb'<dimension ref="(?:[A-Z]+\d+:)?([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)><[^/]')


def read_workbook(data: bytes, file: str, options: Options, budget: Budget) -> list[Table]:
    """A table for each visible sheet."""
    tables = []
    with damaged(file, "a workbook"):
        _check_extents(data, file, budget)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {
            each.name: _as_grid(workbook.get_sheet_by_name(each.name))
            for each in workbook.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        }
    for name, grid in grids.items():
        try:
            table = tabulate(grid, Place(f'{file}, sheet "{name}"', file), options)
        except ReadError as error:
            table = Table(file, error=error)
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
                    budget.check_rows(int(extent[2]), file, _column_number(extent[1]))
            except ReadError:  # The stated extent takes in cells that are only formatted.
                rows = columns = 0
                for cell in _FILLED.finditer(archive.read(name)):
                    rows, columns = int(cell[2]), max(columns, _column_number(cell[1]))
                    budget.check_rows(rows, file, columns)


def _column_number(letters: bytes) -> int:
    return int(sum((code - 64) * 26**n for n, code in enumerate(letters[::-1])))


def _as_grid(sheet: CalamineSheet) -> Grid:
    rows = sheet.to_python(skip_empty_area=False)
    # A label that is merged down a column belongs to each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    texts, stored = [], []
    for cells in zip(*rows, strict=True):
        numbers = np.array(
            [cell if type(cell) in (int, float) else np.nan for cell in cells], float
        )
        stored.append(numbers)
        texts.append(
            strings([spelled(cell) if type(cell) is float else str(cell).strip() for cell in cells])
        )
    return Grid(texts, np.arange(len(rows)) + 1, np.full(len(rows), len(texts)), stored=stored)
