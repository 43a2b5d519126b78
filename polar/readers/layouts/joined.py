"""Two tables that belong side by side: what was tried, and what came of it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np
from numpy.typing import NDArray

from .. import vocabulary
from ..cells import key
from ..errors import ReadError
from ..labels import of_column
from ..numerals import check_numbers
from ..options import Role
from ..table import Column, Table
from ..vocabulary import means
from .experiments import has_keys, with_outcomes

_TRIED = re.compile(r"(?<![a-z])(experiment|input|param(eter)?|lever|setting)s?(?![a-z])", re.I)
_FOUND = re.compile(r"(?<![a-z])(outcome|output|result|objective|response)s?(?![a-z])", re.I)
_LABELS = (vocabulary.SAMPLE, vocabulary.DESIGN, vocabulary.INDEX)


def side_by_side(tables: Sequence[Table]) -> list[Table]:
    """The tables, with a pair made one wherever it is all that was read, or all of a folder."""
    folders: dict[object, list[Table]] = {}
    for table in tables:
        folders.setdefault(len(tables) == 2 or table.file.rpartition("/")[0], []).append(table)
    pairs = {each[0]: _join(*each) for each in folders.values() if len(each) == 2}
    seconds = {each[1] for each in folders.values() if pairs.get(each[0])}
    return [pairs.get(table) or table for table in tables if table not in seconds]


def _join(*pair: Table) -> Table | None:
    if not all(it.named and it.size and not any(c.role for c in it.columns) for it in pair):
        return None
    first, second = sorted(pair, key=lambda it: (not has_keys(it), not _TRIED.search(_name(it))))
    left = {key(each.name): each for each in first.columns}
    shared = [each for each in second.columns if key(each.name) in left]
    own = [each for each in second.columns if key(each.name) not in left]
    said = has_keys(first) or bool(_TRIED.search(_name(first)) and _FOUND.search(_name(second)))
    if not said or not own or not all(any(means(p, it.name) for p in _LABELS) for it in shared):
        return None
    if first.size != second.size:
        raise ReadError(
            f"{first.source} has {first.size:,} rows, but {second.source} has {second.size:,}, so "
            "they cannot be joined row by row. Give both a row for each experiment, in one order.",
            kind="join",
        )
    for column in shared:
        for row in np.flatnonzero(_cells(column) != _cells(left[key(column.name)]))[:1]:
            raise ReadError(
                f'{first.place(row)} and {second.place(row)} differ in column "{column.name}", so '
                "the two cannot be joined row by row. Sort both in one order.",
                kind="join",
                at=first.place(row),
                column=column.name,
            )
    for column in own:  # Later errors could name only the first table's lines.
        if column.numeric:
            check_numbers(second, column, np.ones(second.size, bool))
    note = f'"{_name(first)}" and "{_name(second)}" are joined row by row.'
    first = first.noting(*second.notes, note)
    if has_keys(first):
        return with_outcomes(first, own)
    return replace(first, columns=(*map(_as_setting, first.columns), *own))


def _as_setting(column: Column) -> Column:
    labels = any(means(each, column.name) for each in (vocabulary.INDEX, *vocabulary.LABELS))
    return column if labels else replace(column, role=Role.INPUT)


def _name(table: Table) -> str:
    return table.tags.get("sheet", PurePosixPath(table.file).name)


def _cells(column: Column) -> NDArray[np.str_]:
    labels = of_column(column)
    return np.array(labels.names)[labels.codes]
