"""Where the table is in a grid: its titles, heading, units and body."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ... import vocabulary
from ...cells import is_word, numeral
from ...errors import Place, ReadError
from ...states import instead_of_a_number
from .delimiters import fields
from .grid import SPACES, Grid
from .subheadings import Row, subheadings

_HEAD_ROWS = 120
_YEAR = re.compile(r"(19|20|21)\d\d")
_ROLE = re.compile(r"(?i)(in|out|input|output|[ctv]\d+): ?[^\W\d]")
_HEADINGS = (vocabulary.SAMPLE, vocabulary.GROUP, vocabulary.DESIGN, vocabulary.INDEX)


@dataclass(frozen=True)
class Outline:
    """Positions count the grid's filled rows."""

    start: int
    """The first row of the body."""
    numeric: list[int]
    """The columns that hold numbers."""
    heading: Row = ()
    width: int = 0
    """How many cells the heading has."""
    commented: bool = False
    """Whether the heading is in a comment."""
    below: Mapping[str, Row] = field(default_factory=dict)
    """The rows that `subheadings` finds."""
    titles: list[list[str]] = field(default_factory=list)
    notes: tuple[str, ...] = ()


def outline(grid: Grid, file: str, header: int | None) -> Outline:
    """Find the top of the table. `header` is the line of its heading, or 0 if it has none."""
    lines = grid.lines[grid.filled]
    skipped = int(np.searchsorted(lines, header or 0))
    positions = grid.filled[: skipped + _HEAD_ROWS]
    rows, widths = grid.rows(positions), grid.fields[positions].tolist()
    past = skipped or (_past_preamble(rows) if header is None else 0)
    numeric, first = _numbers(rows[past:])
    first += past
    found = Outline(first, numeric)
    if header and header in grid.comments:
        heading = _comment_cells(grid.comments[header], grid.separator)
        return replace(
            found,
            start=skipped,
            heading=heading,
            width=len(heading),
            commented=True,
            titles=rows[:skipped],
        )
    if header and header not in lines[skipped : skipped + 1]:
        raise ReadError(
            f"{file} has nothing in {grid.line_noun} {header}.",
            "header",
            kind="option",
            at=file,
            advice=f'Set the "header" option to the '
            f"{grid.line_noun} that names the columns, or to 0 if none does.",
        )
    if not rows:
        return found
    width = widths[min(first, len(rows) - 1)]
    if grid.separator == SPACES:
        for n in range(max(first, skipped + 1)):
            rows[n] = _respaced(rows[n], width, rows[first : first + 2])
            widths[n] = len(rows[n])
    at = skipped if header else None
    if header is None:
        fitting = [n for n in range(first) if grid.separator != SPACES or widths[n] == width]
        at = _worded_heading(rows, fitting, numeric, width)
        if at is None and not numeric:  # Nothing but missing values.
            return Outline(0, numeric)
        if at is None and _is_numbered_heading(rows[first:], grid, Place.of(file, lines[first])):
            at = first
            note = (
                'The first row is read as the columns\' names. If it is a point, set "header" to 0.'
            )
            found = replace(found, notes=(note,))
    if at is None:
        while first and not _is_title(rows[first - 1], widths[first - 1] == width):
            first -= 1
        heading = [] if header == 0 else _commented_heading(grid, int(lines[first]), rows[first])
        return Outline(first, numeric, heading, len(heading), bool(heading), titles=rows[:first])
    if grid.separator == "\t" and widths[at] == width - 1:
        rows[at] = _respaced(rows[at], width, rows[first : first + 2])
        widths[at] = max(widths[at], len(rows[at]))
    below = subheadings(rows[at + 1 :], rows[at])
    start = at + 1 + len(below)
    return replace(
        found, start=start, heading=rows[at], width=widths[at], below=below, titles=rows[:at]
    )


def _past_preamble(rows: Sequence[Row]) -> int:
    """Where a wider heading follows lines such as "Latitude, 50.1", or else 0."""
    for n, row in enumerate(rows[:-1]):
        cells = [cell for cell in row if cell]
        if len(cells) > 2:
            wordy = all(map(is_word, cells)) and any(map(numeral, rows[n + 1]))
            return n if wordy and len({*cells}) > 2 else 0
        if not cells or not is_word(cells[0]):
            break
    return 0


def _numbers(rows: Sequence[Row]) -> tuple[list[int], int]:
    """The columns that hold numbers, and the first row that is plainly data."""
    counts = [sum(bool(numeral(cell)) for cell in row) for row in rows]
    most = max(counts, default=0)
    core = [n for n, count in enumerate(counts) if count and count >= max(most / 2, min(most, 2))]
    if not core:
        return [], len(rows)
    numeric = []
    for column, cells in enumerate(zip(*(rows[n] for n in core), strict=True)):
        if sum(bool(numeral(cell)) for cell in cells) >= max(1, sum(map(is_word, cells))):
            numeric.append(column)
    clean = (n for n in core if not any(is_word(rows[n][column]) for column in numeric))
    return numeric, next(clean, core[0])


def _worded_heading(
    rows: Sequence[Row], above: Sequence[int], numeric: list[int], width: int
) -> int | None:
    """The row with the most names over the numbers, and of those the nearest to them."""
    if not numeric:
        worded = (n for n, row in enumerate(rows) if any(map(is_word, row)))
        return max(worded, key=lambda n: sum(map(bool, rows[n])), default=None)
    best, most = None, 0
    for n in above:
        row = rows[n]
        names = [row[column] for column in numeric if column < len(row) and is_word(row[column])]
        if best is not None and (
            n <= best + len(subheadings(rows[best + 1 : n + 2], rows[best]))
            or (best == n - 1 and _has_samples(rows[best]) > _has_samples(row))
            or all(map(instead_of_a_number, names))
        ):
            continue
        likely = len(names) > len(numeric) / 2 or (names and _names_a_key(row, rows[n + 1]))
        # Too few names right above the numbers are a fault to report, not a title to pass over.
        likely = likely or (n == above[-1] and len(names) == sum(map(bool, row)) > 1)
        likely = likely or (n == above[-1] and names and _heads_all_but_an_index(rows[n:], width))
        words = len({cell for cell in row[:width] if is_word(cell)})
        if likely and words >= most:
            best, most = n, words
    return best


def _heads_all_but_an_index(rows: Sequence[Row], width: int) -> bool:
    row = rows[0][1:width]
    return not rows[0][0] and all(map(is_word, row)) and len({*row}) == len(row) > 1


def _has_samples(row: Row) -> bool:
    """Whether a row of distinct names has one for the sample, the group or the design."""
    named = any(vocabulary.means(pattern, cell) for cell in row for pattern in _HEADINGS[:3])
    return named and all(row) and len(set(row)) == len(row)


def _names_a_key(row: Row, below: Row) -> bool:
    return any(
        cell not in below and vocabulary.means(pattern, cell)
        for cell in row
        for pattern in _HEADINGS
    )


def _is_numbered_heading(rows: Sequence[Row], grid: Grid, place: str) -> bool:
    """Whether the first row of numbers names the columns, as the 0,1 that pandas writes does."""
    row, below = rows[0], rows[1:]
    if below and _names_a_key(row, below[0]):
        return True
    cells = [cell for cell in row if cell]
    years = [cell for cell in cells if _YEAR.fullmatch(cell)]
    if is_word(row[0]) and len(set(years)) == sum(map(bool, map(numeral, cells))) > 1:
        return bool(below) and not any(_YEAR.fullmatch(cell) for other in below for cell in other)
    if len(cells) < 2 or cells != [str(n) for n in range(len(cells))]:
        return False
    if not row[0] and below and below[0][0]:
        return True
    whole = any(cell.lstrip("-").isdigit() for other in below for cell in other)
    spaced = grid.separator in (SPACES, "\t")
    if whole == spaced:
        return not spaced
    raise ReadError(
        f"{place}: {', '.join(cells)} may be a point, or the column names that pandas writes.",
        "header",
        (0, 1),
        kind="header",
        at=place,
        advice='Set the "header" option to 0 if it is a point, or to 1 if it is not.',
    )


def _is_title(row: Row, fits: bool) -> bool:
    return any(map(is_word, row)) and not (fits and any(map(numeral, row)))


def _respaced(row: Row, width: int, body: Sequence[Row]) -> list[str]:
    """A line of names that spaces part, with "cost ($)" as one, and room for R's row names."""
    cells = [cell for cell in row if cell]
    if len(cells) > width:
        cells = re.split(r" (?![(\[])", " ".join(cells))
    if len(cells) == width - 1 and [each[0] for each in body] == ["1", "2"]:
        cells = ["", *cells]
    return cells


def _comment_cells(comment: str, separator: str) -> list[str]:
    text = comment.lstrip("#/").lstrip(" ")
    cells = fields(text, separator)
    if len(cells) == 1:
        cells = fields(text, "," if "," in text else SPACES)
    return cells


def _commented_heading(grid: Grid, line: int, row: Row) -> list[str]:
    """The names in the comment just above the first row, if it has one for each column."""
    width = max((n + 1 for n, cell in enumerate(row) if cell), default=0)
    above = [number for number in grid.comments if number < line]
    comment = grid.comments[above[-1]] if above else ""
    if not comment.startswith("#"):
        return []
    cells = _comment_cells(comment, grid.separator)
    while len(cells) > width and not cells[-1]:
        cells.pop()
    if len(cells) == width - 1 and re.match(r"#\s", comment) and row[0] in ("0", "1"):
        # The # may head the rows' numbers.
        counted = grid.rows(grid.filled[grid.lines[grid.filled] >= line][:3])
        if len(counted) > 1 and [it[0] for it in counted] == [
            str(int(row[0]) + n) for n in range(len(counted))
        ]:
            cells = ["#", *cells]
    # "# seed: 1, size: 9" gives settings, whereas "#, name, out: cost" gives names.
    settings = sum(bool(re.search(r"[:=]", cell)) for cell in cells if not _ROLE.match(cell))
    if settings and (grid.separator == SPACES or 2 * settings >= len(cells) or "=" in comment):
        return []
    cells = _respaced(cells, width, []) if len(cells) > width else cells
    # "# first run" is a caption if the next run has another like it, or if it leaves one column.
    later = (text for number, text in grid.comments.items() if number > line and text != comment)
    words = next(later, "").lstrip("# ").split()
    caption = (len(words) == width and set(words) & set(cells)) or (
        width == 2 and _names_a_key(cells, ())
    )
    return cells if len(cells) == width and not caption and not any(map(numeral, cells)) else []
