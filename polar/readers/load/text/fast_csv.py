"""The quick way through a long, regular CSV file.

Its two ends go the careful way, which finds the layout. Arrow then reads the body straight
into numbers, on all cores. Anything irregular sends the whole file the careful way.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ...cells import MISSING
from ...errors import ReadError
from ...numerals import COMMA_NOTE, as_columns
from ...options import Options
from ...table import Column, Table, Text
from ...vocabulary import SAMPLE, means
from ..limits import Budget, count_lines
from .delimiters import first_lines, split
from .encoding import plain_lines
from .footers import totals
from .grid import SPACES
from .to_table import tabulate

SHORTEST = 2**18
_TAIL = 2**13
_PIECE = 2**27
_EXACT = 2**53
_MISSING = sorted({form(each) for each in MISSING for form in (str, str.upper, str.capitalize)})


def read_regular(data: bytes, file: str, options: Options, budget: Budget) -> Table | None:
    """The table in `data`, or None if it is short or is not regular throughout."""
    head = first_lines(data)
    end = len(data) - (len(data[-_TAIL:]) - len(data[-_TAIL:].rstrip()))
    tail = data.find(b"\n", end - _TAIL, end) + 1
    if len(data) < SHORTEST or tail <= len(head):
        return None
    ends = plain_lines(head + data[tail:end])
    if count_lines(ends) != count_lines(head + data[tail:end]):
        return None
    try:
        grid = split(ends, file, budget)
        model = tabulate(grid, file, options)
    except ReadError:
        return None
    mark = "," if options.decimal == "," or COMMA_NOTE in model.notes else "."
    if (
        grid.separator == SPACES
        or model.lines is None
        or not model.size
        or model.lines[0] + model.size != count_lines(ends) + 2
        or len(model.columns) != grid.fields[-1]
        or any(each.startswith("//") for each in grid.comments.values())
        or not all(_is_plain(column, mark) for column in model.columns)
    ):
        return None
    rows = count_lines(data) - count_lines(data[end:]) + 2 - int(model.lines[0])
    budget.check_rows(rows, file, len(model.columns))
    start = len(head) - len(head.split(b"\n", int(model.lines[0]) - 1)[-1])
    pieces = _pieces(data, start, end)
    # Whole numbers may be labels, which count as written: 007, NA, or a seed too long for a float.
    fractions = {each.name for each in model.columns if each.numeric and each.fractional}
    fractions -= {name for name in fractions if means(SAMPLE, name)}
    whole = {each.name for each in model.columns if _is_short_and_whole(each)}
    marks = (grid.separator, mark)
    table = _read_body(pieces, marks, model, fractions | whole, budget)
    if whole and (table is None or not all(_stays_whole(table[name]) for name in whole)):
        table = _read_body(pieces, marks, model, fractions, budget)
    columns = _as_columns(table, model, mark) if table and len(table) == rows else None
    if columns is None:
        return None
    first = int(model.lines[0])
    return replace(model, columns=columns, lines=np.arange(first, first + rows))


def _is_plain(column: Column, mark: str) -> bool:
    other = pc.match_substring(column.text, "." if mark == "," else ",")
    return not column.numeric or (column.doubt is None and not pc.any(other).as_py())


def _is_short_and_whole(column: Column) -> bool:
    return bool(pc.all(pc.match_substring_regex(column.text, r"^(0|-?[1-9]\d{0,14})$")).as_py())


def _stays_whole(cells: pa.ChunkedArray) -> bool:
    parts = (chunk.to_numpy(zero_copy_only=False) for chunk in cells.chunks)
    return all(((np.floor(part) == part) & (abs(part) < _EXACT)).all() for part in parts)


def _pieces(data: bytes, start: int, end: int) -> list[pa.Buffer]:
    """Whole lines, in pieces after each of which progress can be shown."""
    cuts = (data.find(b"\n", n, end) + 1 or end for n in range(start + _PIECE, end, _PIECE))
    return [pa.py_buffer(data)[a:b] for a, b in pairwise(sorted({start, *cuts, end}))]


def _read_body(
    pieces: list[pa.Buffer], marks: tuple[str, str], model: Table, floats: set[str], budget: Budget
) -> pa.Table | None:
    separator, decimal = marks
    names = [each.name for each in model.columns]
    settings = (
        pyarrow.csv.ReadOptions(column_names=names),
        pyarrow.csv.ParseOptions(delimiter=separator),
        pyarrow.csv.ConvertOptions(
            column_types={it: pa.float64() if it in floats else pa.large_string() for it in names},
            null_values=_MISSING,
            decimal_point=decimal,
            check_utf8=False,
        ),
    )
    tables = []
    for n, piece in enumerate(pieces):
        budget.report(n / len(pieces))
        try:
            tables.append(pyarrow.csv.read_csv(pa.BufferReader(piece), *settings))
        except pa.ArrowInvalid:
            return None
    return pa.concat_tables(tables)


def _as_columns(table: pa.Table, model: Table, mark: str) -> tuple[Column, ...] | None:
    if pa.float64() not in table.schema.types:  # Then nothing shows that every row is data.
        return None
    columns: list[Column] = []
    for known, cells in zip(model.columns, table.columns, strict=True):
        if cells.type == pa.float64():
            columns.append(replace(known, numbers=cells.to_numpy(), text=None))
            continue
        text = pc.utf8_trim_whitespace(cells.combine_chunks())
        if not columns and _starts_other_lines(text.unique()):
            return None
        (column,), _ = as_columns([text], mark)
        columns.append(replace(column, title=known.title, name=known.name, unit=known.unit))
    # A row of bare separators is a gap, which the careful way accounts for.
    gaps = np.flatnonzero(np.isnan(columns[0].numbers))
    for column in columns[1:]:
        gaps = gaps[np.isnan(column.numbers[gaps])]
    return None if len(gaps) else tuple(columns)


def _starts_other_lines(cells: Text) -> bool:
    """Whether any of these first cells is that of a comment or of a total."""
    return bool(pc.any(pc.match_substring_regex(cells, "^[#/]")).as_py() or totals(cells).any())
