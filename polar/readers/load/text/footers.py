"""Rows that look like data and are not: totals, statistics, and remarks such as "End"."""

import re
from collections.abc import Callable, Sequence
from statistics import fmean, median

import pyarrow.compute as pc

from ....base.arrays import Mask
from ...cells import is_word, numeral
from ...numerals import flags
from ...states import instead_of_a_number
from ...table import Text
from .grid import Grid
from .header import Outline
from .subheadings import Row

_FOOT_ROWS = 50
_TOTAL = r"(?i)^(\S+ )?(sub)?totals?:?$"
_SUMMARY = re.compile(
    r"(grand |sub)?totals?|sum|summe|gesamt|std\.?( ?dev\.?)?|stdev|sd|standard deviation|count"
)
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    **dict.fromkeys(("mean", "average", "avg", "mittelwert"), fmean),
    **dict.fromkeys(("min", "minimum"), min),
    **dict.fromkeys(("max", "maximum"), max),
    "median": median,
}


def totals(first_cells: Text) -> Mask:
    """The rows that a spreadsheet adds after each block, such as "Total" and "NSGA-II Total"."""
    return flags(pc.match_substring_regex(first_cells, _TOTAL))


def footer(grid: Grid, top: Outline) -> list[list[str]]:
    """The last filled rows that are not data."""
    positions = grid.filled[top.start :][-_FOOT_ROWS:]
    rows = grid.rows(positions)
    end = len(rows)
    numeric = top.numeric or list(range(len(grid.columns)))  # The first rows may all be unknown.
    while end > 1:
        row, above = rows[end - 1], rows[: end - 1]
        column, label = next(((n, cell) for n, cell in enumerate(row) if cell), (0, ""))
        if not is_word(label) or any(other[column] == label for other in above):
            break
        if sum(bool(instead_of_a_number(row[n])) for n in numeric) > (len(numeric) > 1):
            break
        numbers = sum(bool(numeral(row[n])) for n in numeric)
        apart = positions[end - 1] - positions[end - 2] > 1
        short = grid.fields[positions[end - 1]] <= numeric[-1]
        remark = not numbers and (column in top.numeric or sum(map(bool, row)) == 1)
        plainly = apart or column in numeric or len(rows) == _FOOT_ROWS
        if not (
            _SUMMARY.fullmatch(_word(label))
            or (_word(label) in _STATISTICS and (plainly or _sums_up(row, above, column, numeric)))
            or remark
            or (numbers < 2 and (short or label.endswith(":")))
            or (apart and (not numbers or (column in numeric and numbers < len(numeric) - 1)))
        ):
            break
        end -= 1
    return rows[end:]


def _word(label: str) -> str:
    return label.rstrip(" :.").lower()


def _sums_up(row: Row, above: Sequence[Row], label: int, numeric: Sequence[int]) -> bool:
    """Whether a row holds the statistic that it is named after. A scenario "Average" does not."""
    data = [
        other
        for other in above
        if _word(other[label]) not in _STATISTICS and not _SUMMARY.fullmatch(_word(other[label]))
    ]
    statistic = _STATISTICS[_word(row[label])]
    for column in numeric:
        stated = numeral(row[column])
        cells = [found for other in data if (found := numeral(other[column]))]
        for mark in (0, 1) if stated and cells else ():
            values = [float(cell[mark]) for cell in cells]
            if (
                stated
                and abs(float(stated[mark]) - statistic(values)) <= max(map(abs, values)) / 20
            ):
                return True
    return False
