"""From text to a grid of cells."""

import csv
import re
from statistics import mode
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ...cells import MISSING, numeral
from ...errors import Place, ReadError, damaged
from ...numerals import flags, strings
from ...table import Text
from ..limits import Budget, count_lines
from .grid import SPACES, Grid

_SEPARATORS = ";\t,|"
_COMMENT = re.compile(rb"\n[ \t]*((?:#|//|```)[^\n]*)")
_LABELLED_ROW = re.compile(r"#\w[\w .-]*[,;\t].*\d")
_NUMBER_FIRST = re.compile(rb"\n[+-]?[\d.]+[,;\t ]")
_DECLARED = re.compile(rb'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_HEAD_LINES = 300


def split(data: bytes, file: str, budget: Budget, separator: str = "") -> Grid:
    """The cells of UTF-8 text, by default under the separator that suits it best."""
    if declared := _DECLARED.match(data):
        separator, data = declared[1].decode(errors="replace"), data[declared.end() - 1 :]
    data, comments = _without_comments(data)
    head = [line for line in first_lines(data.lstrip()).decode().split("\n") if line.strip()]
    with damaged(file, "a table"):
        separator = separator or _sniff(head)
        widths = [len(fields(line, separator)) for line in head] or [1]
        budget.check_lines(count_lines(data), file, max(widths))
        if separator == SPACES and not any('"' in line for line in head):
            columns, counts = _split_spaced(data, max(widths))
        else:
            columns, counts = _split_delimited(data, separator, mode(widths), max(widths))
    lines = np.arange(1, len(counts) + 1)
    if b'"' in data:
        lines = lines + _lines_within_cells(columns, separator, file)
    return Grid(columns, lines, counts, separator, comments)


def first_lines(data: bytes) -> bytes:
    """Enough whole lines to tell how a table is laid out."""
    end = 0
    for _ in range(_HEAD_LINES):
        end = data.find(b"\n", end) + 1
        if not end:
            return data
    return data[:end]


def fields(line: str, separator: str) -> list[str]:
    """The cells of one line."""
    if separator == SPACES and '"' not in line:
        return line.split()
    text = line.strip() if separator == SPACES else line
    cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _without_comments(data: bytes) -> tuple[bytes, dict[int, str]]:
    """The text with its comment lines emptied, and those comments by line."""
    comments: dict[int, str] = {}
    if not any(mark in data for mark in (b"#", b"/", b"`")):
        return data, comments
    data = b"\n" + data
    line = position = 0
    # "#7" can be a row's label only in a table whose rows start with labels.
    labelled = not _NUMBER_FIRST.search(first_lines(data))

    def lift(found: re.Match[bytes]) -> bytes:
        nonlocal line, position
        text = found[1].decode().strip()
        first, *others = re.split(r"[,;\s]", text)
        is_row = labelled and _LABELLED_ROW.match(text) and any(map(numeral, others))
        if is_row or first.lower() in MISSING:
            return found[0]
        line += data.count(b"\n", position, found.start() + 1)
        position = found.start() + 1
        comments[line] = text
        return b"\n"

    return _COMMENT.sub(lift, data)[1:], comments


def _sniff(head: list[str]) -> str:
    """The separator under which most of the text is numbers."""
    lines = head[-30:]

    def score(separator: str) -> tuple[int, int]:
        rows = [row for line in lines if len(row := fields(line, separator)) > 1]
        numbers = [
            [cell for cell in row if (it := numeral(cell)) and not _is_several(cell, it.unit)]
            for row in rows
            # Spaces after commas, and within labels, do not part the columns.
            if separator != SPACES or not any(_is_delimited(cell) for cell in row)
        ]
        return sum(len(cell) for row in numbers for cell in row), len(rows)

    scores = {separator: score(separator) for separator in (*_SEPARATORS, SPACES)}
    best = max(_SEPARATORS, key=scores.__getitem__)
    if not scores[best][1]:
        return SPACES
    if best == "\t" and scores[best][0]:
        cells = [cell for line in lines for cell in fields(line, best)]
        return SPACES if any(_is_row(cell) for cell in cells) else best
    return SPACES if scores[SPACES][0] > scores[best][0] else best


def _is_several(cell: str, unit: str) -> bool:
    return any(each in unit for each in _SEPARATORS) or "\t" in cell


def _is_delimited(cell: str) -> bool:
    return cell.endswith(",") or (any(each in cell for each in ",;|") and not numeral(cell))


def _is_row(cell: str) -> bool:
    return not numeral(cell) and " " in cell and all(map(numeral, cell.split()))


def _split_spaced(data: bytes, width: int) -> tuple[list[Text], Any]:
    lines = pc.split_pattern(pa.array([data], pa.large_binary()), "\n").values
    cells = pc.ascii_split_whitespace(pc.utf8_trim_whitespace(lines.cast(pa.large_string())))
    offsets = cells.offsets.to_numpy().astype(np.intp)
    counts = np.diff(offsets)
    padded = pa.concat_arrays([cells.values, strings([""])])
    return [
        padded.take(np.where(n < counts, offsets[:-1] + n, len(padded) - 1)) for n in range(width)
    ], counts


def _split_delimited(data: bytes, separator: str, usual: int, width: int) -> tuple[list[Text], Any]:
    """Arrow parses the rows of the usual width, and hands over the others."""
    odd: dict[int, list[str]] = {}

    def keep(row: Any) -> str:
        cells = fields(row.text, separator)
        while len(cells) > width and not cells[-1]:
            cells.pop()
        odd[row.number - 1] = cells
        return "skip"

    names = [str(n) for n in range(usual)]
    table = pyarrow.csv.read_csv(
        pa.BufferReader(data.replace(f'{separator} "'.encode(), f'{separator}"'.encode()) or b"\n"),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**24),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=keep,
        ),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
    )
    columns = [pc.utf8_trim_whitespace(column.combine_chunks()) for column in table.columns]
    counts = np.full(len(table) + len(odd), usual)
    if not odd:
        return columns, counts
    counts[list(odd)] = [len(cells) for cells in odd.values()]
    order = np.argsort(np.r_[np.delete(np.arange(len(counts)), list(odd)), list(odd)])
    columns += [pa.repeat(strings([""])[0], len(table))] * (width - usual)
    extras = ([row[n] if n < len(row) else "" for row in odd.values()] for n in range(width))
    return [
        pa.concat_arrays([column, strings(extra)]).take(order)
        for column, extra in zip(columns, extras, strict=True)
    ], counts


def _lines_within_cells(columns: list[Text], separator: str, file: str) -> Any:
    """For each row, how many line breaks the quoted cells above it hold."""
    breaks = sum(pc.count_substring(column, "\n").to_numpy() for column in columns)
    above = np.cumsum(breaks) - breaks
    swallowed_row = rf"\n(?:[^\n]*\{separator}[+-]?\d|[+-]?[\d.]+\{separator})"
    for column in columns if np.any(breaks) and separator != SPACES else ():
        for row in np.flatnonzero(flags(pc.match_substring_regex(column, swallowed_row)))[:1]:
            raise ReadError(
                f"{file}, line {row + 1 + above[row]}: a quotation mark opens here and takes in "
                "the rows below. Close it, or remove it.",
                kind="row",
                at=Place.of(file, row + 1 + above[row]),
            )
    return above
