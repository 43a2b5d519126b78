"""Files that only repeat the best points of the runs beside them."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...base.words import count
from ..errors import listed
from ..table import Table

_MERGED = re.compile(
    r"(?<![a-z])(merged?|combined|all|overall|union|joint|pooled|global|reference|ref|aggregated?"
    r"|total|gesamt|alle|fusion|tous|todos)(?![a-z])"
)
_RUN = re.compile(r"(?:seed|run|rep|trial)[-_ .=]?\d")
_DIGITS = re.compile(r"\d+")


def without_merged(tables: list[Table], notes: list[str]) -> list[Table]:
    """A merged file is named unlike the runs, and has no point that none of them has.

    A run may find the very same points as others, but it is named as they are.
    """
    if len(tables) < 3 or len({table.file for table in tables}) < len(tables):
        return tables
    root = len(_shared_folder([table.file for table in tables]))
    names = [table.file[root:].lower() for table in tables]
    shapes = [_DIGITS.sub("0", name) for name in names]
    usual = Counter(shapes)
    if len(usual) == 1:
        return tables
    runs = [bool(_RUN.search(name)) for name in names]
    if 2 * sum(runs) <= len(runs):
        runs = [usual[shape] > 1 for shape in shapes]
    said = {
        table: bool(_MERGED.search(name))
        for table, name, run in zip(tables, names, runs, strict=True)
        if table.size
        and not _RUN.search(name)
        and (_MERGED.search(name) or (not run and 2 * sum(runs) > len(runs)))
    }
    parts = [table for table in tables if table.size and table not in said]
    merged = [it for it in said if len(parts) > 1 and _is_merged(it, parts, said=said[it])]
    if merged:
        shown = listed((table.file.rpartition("/")[2] for table in merged), 5)
        notes.append(
            f"{count(len(merged), 'merged file')} passed over, whose points are all in the other "
            f"files: {shown}."
        )
    return [table for table in tables if table not in merged]


def _shared_folder(files: Sequence[str]) -> str:
    folder = min(files).rpartition("/")[0]
    while folder and not max(files).startswith(f"{folder}/"):
        folder = folder.rpartition("/")[0]
    return folder


def _is_merged(table: Table, parts: Sequence[Table], *, said: bool) -> bool:
    shared = {column.name for column in table.columns if column.numeric and not column.empty}
    shared &= {column.name for column in parts[0].columns if column.name != "index"}
    if len(shared) < 2:
        return False
    own = _points(table, shared)
    found = [own & _points(part, shared) for part in parts]
    # Under a name that says nothing, a copy of one run may be a second run that found the same.
    return set().union(*found) == own and (said or own not in found)


def _points(table: Table, names: set[str]) -> set[bytes]:
    """To about seven digits, since the program that merged them may have rounded them."""
    columns = {column.name: column.numbers for column in table.columns}
    if not names <= columns.keys():
        return set()
    with np.errstate(over="ignore"):
        values = np.column_stack([columns[name] for name in sorted(names)]).astype(np.float32)
    return {row.tobytes() for row in values}
