"""The quick way through a long, regular CSV file.

Its two ends go the careful way, which finds the layout. Arrow then reads the body straight
into numbers, on all cores. Anything irregular sends the whole file the careful way.
"""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from .cells import MISSING
from .errors import ReadError
from .grid import SPACES
from .limits import Budget, count_lines
from .numerals import as_columns
from .options import Options
from .splitting import first_lines, split
from .table import Column, Table
from .tabulating import tabulate

SHORTEST = 2**18
_TAIL = 2**13
_MISSING = sorted({form(each) for each in MISSING for form in (str, str.upper, str.capitalize)})


def read_regular(data: bytes, file: str, options: Options, budget: Budget) -> Table | None:
    """The table in `data`, or None if it is short or is not regular throughout."""
    head = first_lines(data)
    end = len(data) - (len(data[-_TAIL:]) - len(data[-_TAIL:].rstrip()))
    tail = data.find(b"\n", end - _TAIL, end) + 1
    if len(data) < SHORTEST or tail <= len(head) or options.decimal == ",":
        return None
    ends = head + data[tail:end]
    try:
        grid = split(ends, file, budget)
        model = tabulate(grid, file, options)
    except ReadError:
        return None
    if (
        grid.separator == SPACES
        or model.lines is None
        or not model.size
        or model.lines[0] + model.size != count_lines(ends) + 2
        or len(model.columns) != grid.fields[-1]
        or any(each.startswith("//") for each in grid.comments.values())
        or not all(map(_is_plain, model.columns))
    ):
        return None
    rows = count_lines(data) - count_lines(data[end:]) + 2 - int(model.lines[0])
    budget.check_rows(rows, file, len(model.columns))
    start = len(head) - len(head.split(b"\n", int(model.lines[0]) - 1)[-1])
    columns = _read_body(pa.py_buffer(data)[start:end], grid.separator, model, rows)
    if columns is None:
        return None
    return replace(model, columns=columns, lines=np.arange(rows) + model.lines[0])


def _is_plain(column: Column) -> bool:
    if not column.numeric:
        return True
    return column.doubt is None and not pc.any(pc.match_substring(column.text, ",")).as_py()


def _read_body(
    body: pa.Buffer, separator: str, model: Table, rows: int
) -> tuple[Column, ...] | None:
    # Whole numbers stay text a while longer: they may be labels, too long for a float.
    types = {
        each.name: pa.float64() if each.numeric and each.fractional else pa.large_string()
        for each in model.columns
    }
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body),
            pyarrow.csv.ReadOptions(column_names=list(types)),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(column_types=types, null_values=_MISSING, check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != rows or pa.float64() not in types.values():
        return None
    columns = []
    for known, cells in zip(model.columns, table.columns, strict=True):
        if cells.type == pa.float64():
            columns.append(replace(known, numbers=cells.to_numpy(), text=None))
            continue
        text = pc.utf8_trim_whitespace(cells.combine_chunks())
        if not columns and any(pc.any(pc.starts_with(text, mark)).as_py() for mark in "#/"):
            return None
        (column,), _ = as_columns([text], ".")
        columns.append(replace(column, title=known.title, name=known.name, unit=known.unit))
    # A row of bare separators is a gap, which the careful way accounts for.
    if np.logical_and.reduce([np.isnan(column.numbers) for column in columns]).any():
        return None
    return tuple(columns)
