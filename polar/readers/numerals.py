"""From columns of text to columns of numbers, under the decimal mark that the table shows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..base.arrays import Floats, Mask
from .cells import AMBIGUOUS, CURRENCY, MISSING, TOLERANCE, numeral
from .errors import ReadError, quoted
from .states import instead_of_a_number
from .table import Column, Table, Text

_PLAIN = r"^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$"
_NO_NUMBER = r"(?i)^[a-hj-z]"
_GLANCE = 200
COMMA_NOTE = "A comma in a number is read as the decimal mark."


@dataclass(frozen=True)
class _Readings:
    """A column under each decimal mark."""

    point: Floats
    comma: Floats
    missing: Mask
    marks: Counter[str]
    """How many cells can be read under one mark alone."""
    numeric: bool = True
    unit: str = ""
    tolerances: bool = False


def strings(cells: Sequence[str]) -> Text:
    return pa.array(cells, pa.large_string())


def flags(array: Text) -> Mask:
    """An Arrow array of booleans as numpy's."""
    return np.asarray(array.to_numpy(zero_copy_only=False), dtype=bool)


def as_columns(
    texts: Sequence[Text],
    decimal: str | None = None,
    separator: str = "",
    stored: Sequence[Floats] | None = None,
) -> tuple[list[Column], list[str]]:
    """The columns of one table, and notes on how their numbers were read.

    `stored` has the cells that a workbook holds as numbers, which no decimal mark can change.
    """
    readings = [
        _read(text, decimal) if stored is None else _read_around(text, decimal, stored[n])
        for n, text in enumerate(texts)
    ]
    shown = {mark for each in readings if each.numeric for mark in each.marks}
    columns, notes = [], []
    for text, each in zip(texts, readings, strict=True):
        own = max(".,", key=each.marks.__getitem__) if each.marks else None
        mark = decimal or own or (next(iter(shown)) if len(shown) == 1 else None)
        numbers = each.comma if mark == "," else each.point
        bad = np.isnan(numbers) & ~each.missing
        column = Column(numbers, text, bad if bad.any() else None, each.numeric, unit=each.unit)
        if mark is None and each.point is not each.comma:
            # 1.234 is taken at face value, except beside semicolons, which decimal commas bring.
            unclear = (
                each.point != each.comma if separator == ";" else abs(each.point) > abs(each.comma)
            )
            rows = np.flatnonzero(unclear & ~np.isnan(numbers))
            column = replace(column, doubt=int(rows[0]) if len(rows) else None)
        if mark == "," and not decimal and each.numeric:
            notes = [COMMA_NOTE]
        columns.append(column)
    if any(each.tolerances for each in readings):
        notes.append("Where a number has a tolerance, as in 5 ± 1, the number alone is read.")
    return columns, notes


def check_numbers(table: Table, column: Column, needed: Mask | None) -> None:
    """Stop at a number that may be misread, or at any other cell in a `needed` row."""
    if column.doubt is not None:
        raise ReadError(
            f"{table.place(column.doubt)}: in {quoted(column.cell(column.doubt))}, in column "
            f'"{column.name}", the mark may start the decimals or part the thousands.',
            "decimal",
            (".", ","),
            kind="decimal",
            at=table.place(column.doubt),
            column=column.name,
            advice='Set the "decimal" option to the decimal mark, "." or ",".',
        )
    if column.bad is None or needed is None:
        return
    for row in np.flatnonzero(column.bad & needed)[:1]:
        cell = column.cell(row)
        if column.formulas and cell.startswith("="):
            raise ReadError(
                f'{table.place(row)}: the formula in column "{column.name}" was never calculated, '
                "so the file has no value for it. Open the file in a spreadsheet, recalculate it, "
                "and save it.",
                kind="uncalculated",
                at=table.place(row),
                column=column.name,
            )
        found, option, advice = numeral(cell), None, ""
        remedy = "Correct it, or leave the cell empty."
        if found and found.unit:
            remedy = "Remove the unit, or leave the cell empty."
        elif found:
            remedy = "Write every number with one decimal mark."
            option, advice = "decimal", 'Or set the "decimal" option.'
        elif not row and not table.named:
            option, advice = "header", 'If this line names the columns, set "header" to its number.'
        raise ReadError(
            f'{table.place(row)}: {quoted(cell)} in column "{column.name}" is not a number. '
            + remedy,
            option,
            kind="not-a-number",
            at=table.place(row),
            column=column.name,
            advice=advice,
        )


def _read_around(text: Text, decimal: str | None, stored: Floats) -> _Readings:
    known = ~np.isnan(stored)
    typed = _read(pc.if_else(known, "", text), decimal, known=int(known.sum()))
    point, comma = (np.where(known, stored, each) for each in (typed.point, typed.comma))
    return replace(typed, point=point, comma=comma)


def _read(text: Text, decimal: str | None, known: int = 0) -> _Readings:
    return _read_plain(text, decimal) or _read_any(text, known)


def _read_plain(text: Text, decimal: str | None) -> _Readings | None:
    """The quick way, for a column as programs write it."""
    start = text[:_GLANCE]
    try:
        start.cast(pa.float64())  # Arrow is slow to fail on a long column.
        numbers = text.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    missing = np.isnan(numbers)
    if any("." in cell and not re.match(AMBIGUOUS, cell) for cell in start.to_pylist()):
        return None if decimal == "," else _Readings(numbers, numbers, missing, Counter("."))
    if pc.all(pc.ascii_is_decimal(text)).as_py():
        return _Readings(numbers, numbers, missing, Counter())
    return None


def _read_any(text: Text, known: int) -> _Readings:
    encoded = text.dictionary_encode()
    cells, codes = encoded.dictionary, encoded.indices.to_numpy()
    missing = flags(pc.is_in(pc.utf8_lower(cells), strings(sorted(MISSING))))
    plain = flags(pc.match_substring_regex(cells, _PLAIN))
    plain = plain & ~flags(pc.match_substring_regex(cells, AMBIGUOUS))
    values = np.full(len(cells), np.nan)
    values[plain] = pc.replace_substring(cells.filter(plain), ",", ".").cast(pa.float64())
    point = np.where(flags(pc.match_substring(cells, ",")), np.nan, values)
    comma = np.where(flags(pc.match_substring(cells, ".")), np.nan, values)
    units = np.full(len(cells), "", dtype=object)
    worded = flags(pc.match_substring_regex(cells, _NO_NUMBER))
    if worded.any():
        worded = worded & ~flags(pc.match_substring_regex(cells, rf"^{CURRENCY}\pZ*[-−(\d]"))
    others = np.flatnonzero(~plain & ~missing & ~worded)
    for n, cell in zip(others, cells.take(others).to_pylist(), strict=True):
        if found := numeral(cell):
            point[n], comma[n], units[n] = found

    number = ~np.isnan(point) | ~np.isnan(comma)
    if not number.any():
        nothing = np.full(len(codes), np.nan)
        numeric = bool(known >= len(codes) - np.count_nonzero(absent := missing[codes]))
        numeric = numeric or bool(known and _are_excuses(cells.filter(~missing)))
        return _Readings(nothing, nothing, absent, Counter(), numeric)
    counts = np.bincount(codes, minlength=len(cells))
    numeric = bool(known + counts[number].sum() >= counts[~number & ~missing].sum())
    numeric = numeric or _are_excuses(cells.filter(~number & ~missing))
    # A unit counts only if every number has it: otherwise the numbers may not be comparable.
    used = set(units[number])
    unit = used.pop() if len(used) == 1 and not known else ""
    point[units != unit] = comma[units != unit] = np.nan
    marks = Counter(
        {
            ".": int(counts[np.isnan(comma) & ~np.isnan(point)].sum()),
            ",": int(counts[np.isnan(point) & ~np.isnan(comma)].sum()),
        }
    )
    spread = numeric and pc.any(pc.match_substring_regex(cells.filter(number), TOLERANCE)).as_py()
    return _Readings(point[codes], comma[codes], missing[codes], +marks, numeric, unit, spread)


def _are_excuses(words: Text) -> bool:
    """Whether all of a column's words stand for results that failed, or are still to come."""
    return len(words) < 20 and all(map(instead_of_a_number, words.to_pylist()))
