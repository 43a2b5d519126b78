"""Subtotals, means and the like among the rows. They are known by their values, in any language."""

import re
from collections.abc import Iterator
from decimal import Decimal
from enum import IntEnum
from itertools import pairwise

import numpy as np

from ...base.arrays import Floats, Indices
from ...base.words import count
from ..cells import is_word
from ..errors import quoted
from ..labels import codes_of
from ..states import instead_of_a_number
from ..table import Column, Table

_MOST_IN_A_ROW = 8
_LONGEST = 100_000
"""A longer table is no spreadsheet of a person's, so only its end is looked at."""
_SURE, _LIKELY = 1e-4, 1e-2
"""The odds that a row of data has a sum or a mean in every column, to the digits that it shows."""


class _Sign(IntEnum):
    NONE = 0
    FITS = 1
    """It has a statistic in each column, as a copy of a row might."""
    LIKELY = 2
    SURE = 3


def without_summaries(table: Table) -> Table:
    """The table less the rows that sum up the block above them, or all the rows above."""
    if not table.named or table.size < 3:
        return table
    labelled = any(it.bad is not None for it in table.columns)
    if not (labelled or "sheet" in table.tags or np.isnan(table.columns[0].numbers[-1])):
        return table
    judge = _Judge(table)
    if len(judge.measured) < 2:
        return table
    rows = np.arange(table.size)
    for key in judge.labels[::-1] if table.size <= _LONGEST else ():
        rows = np.setdiff1d(rows, list(_subtotals(judge, rows, codes_of(key)[rows])))
    for start in range(max(2, len(rows) - _MOST_IN_A_ROW), len(rows)):
        if judge.summaries(rows[:start], rows[start:]) == len(rows) - start:
            rows = rows[:start]
            break
    if len(rows) == table.size:
        if judge.sign(rows[:-1], int(rows[-1])) is not _Sign.LIKELY:
            return table
        return table.noting(
            f"The last row ({judge.words(table.size - 1)}) has the mean or the sum of those above "
            "it. It is read as a result: remove it if it is not one."
        )
    first = int(np.setdiff1d(np.arange(table.size), rows)[0])
    return table.take(rows).noting(
        f"{count(table.size - len(rows), 'row')} left out for summing up other rows: "
        f"{judge.words(first)}."
    )


def _subtotals(judge: "_Judge", rows: Indices, codes: Indices) -> Iterator[int]:
    """A block's summaries are its own last rows, or follow it under labels of their own."""
    edges = np.flatnonzero(np.diff(codes, prepend=-1, append=-1))
    blocks = [(start, stop) for start, stop in pairwise(edges.tolist()) if stop - start > 1]
    hits = 0
    for n, (start, stop) in enumerate(blocks):
        if n - hits > 2 + hits:  # A sheet that has subtotals has them throughout.
            return
        for cut in range(max(start + 2, stop - 4), min(stop + 1, len(rows))):
            if found := judge.summaries(rows[start:cut], rows[cut : cut + _MOST_IN_A_ROW]):
                yield from rows[cut : cut + found].tolist()
                hits += 1
                break


class _Judge:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.measured = [it for it in table.columns if it.numeric and not it.empty and not it.aside]
        first = table.columns[0]
        self.labels = [
            column
            for column in table.columns
            if not (column.fractional and column.numeric)
            and not column.aside
            and (column is first or column.bad is not None)
        ][:4]

    def words(self, row: int) -> str:
        return quoted(" ".join(filter(None, (it.cell(row) for it in self._table.columns))))

    def summaries(self, data: Indices, rows: Indices) -> int:
        """How many of the first `rows` sum up `data`. One of them must do so beyond doubt."""
        signs = []
        for row in rows.tolist():
            if not (sign := self.sign(data, row)):
                break
            signs.append(sign)
        return len(signs) if _Sign.SURE in signs else 0

    def sign(self, data: Indices, row: int) -> _Sign:
        odd, new = self._looks(data, row)
        if not (odd or new or ("sheet" in self._table.tags and not self.labels)):
            return _Sign.NONE
        odds, matched, copies = 1.0, 0, np.ones(len(data), bool)
        for column in self.measured:
            value = float(column.numbers[row])
            if not np.isfinite(value):
                continue
            values = column.numbers[data]
            copies &= values == value
            values = values[np.isfinite(values)]
            if len(values) < 2 or (values == value).all():
                continue
            if (chance := _chance(value, values)) is None:
                return _Sign.NONE
            odds, matched = odds * chance, matched + 1
        if matched < (1 if odd and new else 2):
            return _Sign.NONE
        if copies.any() and not (odd and new):
            return _Sign.FITS
        if (odd and (new or odds < _LIKELY)) or (odds < _SURE and len(data) > 2):
            return _Sign.SURE
        return _Sign.LIKELY if odds < _LIKELY and len(data) > 2 else _Sign.FITS

    def _looks(self, data: Indices, row: int) -> tuple[bool, bool]:
        """Whether the row lacks a label that the data has, and whether it has one of a new kind."""
        odd = new = False
        some = [*data[:10].tolist(), *data[-10:].tolist()]
        for column in self.labels:
            cell, others = column.cell(row), [column.cell(n) for n in some]
            if not cell:
                odd |= all(others) and _is_label(column, self._table)
            elif _is_name(cell) and _shape(cell) not in map(_shape, others):
                new = True
                odd |= column.numeric
        return odd, new


def _is_label(column: Column, table: Table) -> bool:
    """A missing number further along is only an unknown value."""
    return not column.numeric or column is table.columns[0]


def _is_name(cell: str) -> bool:
    return is_word(cell) and not instead_of_a_number(cell)


def _shape(label: str) -> str:
    return re.sub(r"\d+", "0", label)


def _chance(value: float, values: Floats) -> float | None:
    """The odds of coming so near a statistic of `values` by luck; None if `value` is near none."""
    exponent = Decimal(repr(value).removesuffix(".0")).as_tuple().exponent
    near = max(0.5001 * 10.0 ** int(exponent), 1e-11 * abs(value))
    with np.errstate(all="ignore"):
        low, high = values.min(), values.max()
        if min(abs(value - values.sum()), abs(value - values.mean())) <= near:
            return float(min(1, 2 * near / max(high - low, abs(value - values.mean()), near)))
        if len(values) > _LONGEST:
            return None
        others = (low, high, np.median(values), values.std(ddof=1), values.std(), len(values))
        return 1.0 if min(abs(value - each) for each in others) <= near else None
