"""From a grid of cells to a table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ....base.arrays import Indices, Mask
from ....base.words import count
from ...cells import as_direction, as_unit, key, numeral, split_unit
from ...errors import Place, ReadError, quoted
from ...numerals import as_columns, flags
from ...options import Options
from ...table import Column, Sets, Table, entitled, numbered
from .delimiters import fields
from .footers import footer, totals
from .grid import SPACES, Grid
from .header import Outline, outline


def tabulate(grid: Grid, file: str, options: Options) -> Table:
    """The table in a grid, without the rows that stand around it."""
    top = outline(grid, file, options.header)
    foot = footer(grid, top)
    rows = grid.filled[top.start : len(grid.filled) - len(foot)]
    repeats = _repeated_headings(grid, top, rows)
    rows = rows[~repeats]
    stretches = np.cumsum(np.diff(rows, prepend=rows[:1]) > 1)
    summing = totals(grid.columns[0])[rows] if top.heading else np.zeros(len(rows), bool)
    summing &= 2 * summing.sum() < len(rows)  # Otherwise "Total" is a label like any other.
    sums, rows, stretches = rows[summing], rows[~summing], stretches[~summing]
    width = _checked_width(grid, top, rows, file)
    texts = [column.take(rows) for column in grid.columns[:width]]
    stored = grid.stored and [column[rows] for column in grid.stored[:width]]
    columns, notes = as_columns(texts, options.decimal, grid.separator, stored)
    for left_out, where in ((top.titles, "above"), (grid.rows(sums), "within"), (foot, "below")):
        if left_out:
            start = quoted(" ".join(cell for cell in left_out[0] if cell))
            notes.append(
                f"{count(len(left_out), grid.line_noun)} {where} the table left out: {start}."
            )
    breaks = np.diff(stretches) > 0
    meaning = _meaning_of_breaks(grid, top, bool(repeats.any()))
    if breaks.any() and meaning is Sets.NOTHING:
        notes.append(f"The rows are read as one table, across {count(int(breaks.sum()), 'gap')}.")
    if meaning is not Sets.SAMPLES and len(rows):
        hidden = [it for n, it in grid.comments.items() if _hides_a_row(it, n, grid, top, width)]
        if hidden:
            notes.append(f"{count(len(hidden), 'comment line')} left out: {quoted(hidden[0])}.")
    named = _named(columns, top)
    return Table(
        file,
        named,
        lines=grid.lines[rows],
        line_noun=grid.line_noun,
        named=bool(top.heading),
        sets=np.cumsum(np.r_[False, breaks]) if breaks.any() else None,
        sets_mean=meaning,
        date_order="dmy" if any("uk-air" in " ".join(row).lower() for row in top.titles) else None,
        notes=(*top.notes, *notes),
    )


def _repeated_headings(grid: Grid, top: Outline, rows: Indices) -> Mask:
    """Files that were joined end to end have their heading again and again."""
    repeats = np.full(len(rows), bool(top.heading and top.numeric and not top.commented))
    for column, name in zip(grid.columns, top.heading, strict=False):
        if repeats.any():
            repeats &= flags(pc.equal(column, name))[rows]
    return repeats


def _hides_a_row(comment: str, line: int, grid: Grid, top: Outline, width: int) -> bool:
    below = top.start and line > grid.lines[grid.filled[top.start - 1]]
    cells = fields(comment.lstrip("#/ "), grid.separator)
    return len(cells) == width and bool(below or not top.heading) and any(map(numeral, cells))


def _checked_width(grid: Grid, top: Outline, rows: Indices, file: str) -> int:
    """How many columns the table has. A row that does not fit would shift its values."""
    if not len(rows):
        return min(top.width, len(grid.columns))
    counts = grid.fields[rows]
    width = top.width or int(np.bincount(counts).argmax())
    wrong = counts > max(width, len(grid.columns))
    for column in grid.columns[width:]:
        wrong |= pc.binary_length(column).to_numpy()[rows] > 0
    needed = width if grid.separator == SPACES else max(top.numeric, default=-1) + 1
    wrong |= counts < min(needed, width)
    for row in rows[wrong][:1]:
        found = int(grid.fields[row])
        if grid.separator == SPACES:
            remedy = "Give it a value for each, with NaN for one that is missing."
        elif found > width:
            remedy = f"Put quotes around any value that has {quoted(grid.separator)} in it."
        else:
            remedy = "Complete the row, or remove it."
        raise ReadError(
            f"{file}, line {grid.lines[row]} has {count(found, 'value')}, but the table has "
            f"{count(width, 'column')}. {remedy}",
            kind="row",
            at=Place.of(file, grid.lines[row]),
        )
    return min(width, len(grid.columns))


def _meaning_of_breaks(grid: Grid, top: Outline, repeated: bool) -> Sets:
    """In moocore's format an empty line or a comment ends a run. In a spreadsheet it does not."""
    if not top.heading or top.commented:
        return Sets.SAMPLES if grid.separator in (SPACES, "\t") else Sets.UNCLEAR
    last_comment = max(grid.comments, default=0)
    between = grid.lines[grid.filled[top.start - 1]] < last_comment < grid.lines[grid.filled[-1]]
    return Sets.UNCLEAR if repeated or between or grid.separator == SPACES else Sets.NOTHING


def _named(columns: Sequence[Column], top: Outline) -> tuple[Column, ...]:
    def blank(column: Column) -> bool:
        return not pc.max(pc.binary_length(column.text)).as_py()

    if not top.heading:
        return numbered([column for column in columns if not blank(column)])
    titles = _told_apart(list(top.heading[: len(columns)]), top)
    below = [*top.units, *[""] * len(columns)]
    directions = [as_direction(cell) for cell in below]
    stated = any(directions) or any(cell.lower().startswith("minimi") for cell in below)
    if stated and all(way is not None for cell, way in zip(below, directions, strict=True) if cell):
        columns = [replace(it, maximised=way) for it, way in zip(columns, directions, strict=False)]
        below = [""] * len(columns)
    elif len({*filter(None, titles)}) < sum(map(bool, titles)) and None in map(as_unit, below):
        # pandas writes columns that have two levels as two rows.
        titles = ["_".join(filter(None, pair)) for pair in zip(titles, below, strict=False)]
        below = [""] * len(columns)
    units = [as_unit(cell) or cell.strip("-()[]") for cell in below]
    kept = [n for n, title in enumerate(titles) if title or not blank(columns[n])]
    return entitled(
        [replace(columns[n], unit=units[n] or columns[n].unit) for n in kept],
        [titles[n] for n in kept],
    )


def _told_apart(titles: list[str], top: Outline) -> list[str]:
    """Titles that repeat over numbers, each with its site or group from the row above."""
    keys = [key(split_unit(titles[n])[0]) for n in top.numeric if n < len(titles)]
    if len(set(keys)) == len(keys) or not top.titles or sum(map(bool, top.titles[-1])) < 2:
        return titles
    groups: list[str] = []
    for cell in top.titles[-1]:
        groups.append(cell or "".join(groups[-1:]))
    return [
        f"{group} {title}" if n in top.numeric else title
        for n, (group, title) in enumerate(zip(groups, titles, strict=False))
    ]
