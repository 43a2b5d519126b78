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
from ...options import Options, Role
from ...table import BESIDE, HIDDEN, Column, Sets, Table, entitled, numbered
from .delimiters import fields
from .footers import footer, totals
from .grid import SPACES, Grid
from .header import Outline, outline
from .subheadings import ROLE_WORDS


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
    columns, notes = _as_shown(grid, rows, width, options)
    for left_out, where in ((top.titles, "above"), (grid.rows(sums), "within"), (foot, "below")):
        if left_out:
            start = quoted(" ".join(cell for cell in left_out[0] if cell))
            notes.append(
                f"{count(len(left_out), grid.line_noun)} {where} the table left out: {start}."
            )
    if types := top.below.get("types"):
        notes.append(f"A {grid.line_noun} of types left out: {quoted(' '.join(types).strip())}.")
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
    below, goals, roles = (
        [*top.below.get(kind, ()), *[""] * len(columns)] for kind in ("units", "goals", "roles")
    )
    if len({*filter(None, titles)}) < sum(map(bool, titles)) and None in map(as_unit, below):
        # pandas writes columns that have two levels as two rows.
        titles = ["_".join(filter(None, pair)) for pair in zip(titles, below, strict=False)]
        below = [""] * len(columns)
    described = []
    for column, unit, goal, word in zip(columns, below, goals, roles, strict=False):
        maximised, role = as_direction(goal or word), ROLE_WORDS.get(key(word))
        if word and as_direction(word) is not None:
            role = Role.OBJECTIVE
        unit = as_unit(unit) or unit.strip("-()[]") or column.unit
        role = None if role is Role.OBJECTIVE and not column.numeric else role
        described.append(replace(column, unit=unit, maximised=maximised, role=role))
    kept = [n for n, title in enumerate(titles) if title or not blank(columns[n])]
    for n in _beside(columns, titles, kept):
        described[n] = replace(described[n], aside=BESIDE)
    return entitled([described[n] for n in kept], [titles[n] for n in kept])


def _beside(columns: Sequence[Column], titles: Sequence[str], kept: Sequence[int]) -> list[int]:
    """The columns of a small table, such as one of assumptions, beyond an empty column.

    Results that are partly filled in are not one: they have no labels of their own.
    """
    blocks = [it.tolist() for it in np.split(np.array(kept), np.flatnonzero(np.diff(kept) > 1) + 1)]
    if len(blocks) < 2:
        return []

    def rows(block: list[int]) -> Mask:
        return np.asarray(sum(pc.binary_length(columns[n].text).to_numpy() for n in block)) > 0

    main = max(blocks, key=lambda it: sum(np.isfinite(columns[n].numbers).sum() for n in it))
    found = []
    for block in blocks:
        own, usual = rows([n for n in block if columns[n].numeric] or block), rows(main)
        labelled = not columns[block[0]].numeric and any(columns[n].numeric for n in block)
        short = own.sum() <= min(2, usual.sum() / 4)
        if any(titles[n] for n in block) and (own != usual).any() and (labelled or short):
            found += block
    return found


def _as_shown(
    grid: Grid, rows: Indices, width: int, options: Options
) -> tuple[list[Column], list[str]]:
    """The columns, with what a sheet knows of each."""
    texts = [column.take(rows) for column in grid.columns[:width]]
    if grid.stored is None:
        return as_columns(texts, options.decimal, grid.separator)
    stored, units = [column[rows] for column in grid.stored[:width]], []
    for text, numbers in zip(texts, stored, strict=True):
        percent, known = flags(pc.ends_with(text, "%")), ~np.isnan(numbers)
        units.append("%" if known.any() and percent[known].all() else "")
        if not units[-1]:  # Beside 0.5, or beside 50, nothing says what 50% is on the same scale.
            numbers[percent] = np.nan
    columns, notes = as_columns(texts, options.decimal, grid.separator, stored)
    for n, column in enumerate(columns):
        formulas = n in grid.uncalculated and bool(flags(pc.starts_with(column.text, "=")).any())
        columns[n] = replace(
            column,
            unit=units[n] or column.unit,
            numeric=column.numeric or formulas,
            formulas=formulas,
            aside=HIDDEN if n in grid.hidden else "",
        )
    return columns, notes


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
