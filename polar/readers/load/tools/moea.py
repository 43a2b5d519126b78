"""Result and runtime files of the MOEA Framework and of Borg."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....base.arrays import Floats, Mask
from ....base.words import count
from ...errors import ReadError
from ...options import Options, Role
from ...table import Column, Table, numbered
from ..text.grid import SPACES, Grid
from ..text.to_table import tabulate

_COUNT = re.compile(r"#\s*(?:NumberOf)?(Variables|Objectives|Constraints)\s*=\s*(\d+)")
_DEFINITION = re.compile(r"#\s*(Variable|Objective|Constraint)\.(\d+)\.Definition\s*=\s*(.*)")
_EVALUATIONS = re.compile(r"//\s*NFE\s*=\s*(\d+)")
_CONDITIONS: dict[str, Callable[[Floats, list[float]], Mask]] = {
    "Equal": lambda values, limits: np.isclose(values, limits[0], rtol=0, atol=1e-10),
    "NotEqual": lambda values, limits: values != limits[0],
    "LessThan": lambda values, limits: values < limits[0],
    "LessThanOrEqual": lambda values, limits: values <= limits[0],
    "GreaterThan": lambda values, limits: values > limits[0],
    "GreaterThanOrEqual": lambda values, limits: values >= limits[0],
    "Between": lambda values, limits: (values >= limits[0]) & (values <= limits[1]),
    "Outside": lambda values, limits: (values < limits[0]) | (values > limits[1]),
}


def is_moea(grid: Grid, file: str) -> bool:
    comments = grid.comments.values()
    if any(re.match(r"//\s*NFE\s*=|#\s*(NumberOf)?Objectives\s*=\s*\d", it) for it in comments):
        return True
    return grid.separator == SPACES and bool(
        re.search(r"\.(runtime|set|result|resultfile)(\.[gx]z)?$", file.lower())
    )


def read_moea(grid: Grid, file: str, options: Options) -> list[Table]:
    """A table for each entry that is the end of a run."""
    whole = tabulate(grid, file, replace(options, header=options.header or 0))
    whole = replace(_with_roles(whole, grid), sets=None, sample_noun="run", point_noun="solution")
    lines = np.zeros(0, np.intp) if whole.lines is None else whole.lines
    opening = min([*lines[:1], *(n for n, it in grid.comments.items() if it[0] == "/")], default=0)
    ends = [n for n, comment in grid.comments.items() if comment == "#" and n > opening]
    unfinished = len(lines) > 0 and lines[-1] > max(ends, default=0)
    if unfinished and grid.comments.get(opening - 1) == "#":  # Here "#" opens each entry.
        ends, unfinished = [*ends, int(lines[-1]) + 1], False
    edges = [0, *ends, *([int(lines[-1]) + 1] if unfinished or (not ends and len(lines)) else [])]
    entries = list(pairwise(edges)) or [(0, 0)]
    finals = _final_entries(grid, entries, runtime=".runtime" in file.lower())
    if len(finals) < len(entries):
        if unfinished and len(entries) - 2 not in finals:
            finals[-1] -= 1
            whole = whole.noting('The last snapshot is left out: no "#" ends it, so it is partial.')
        whole = whole.noting("The entries are snapshots during a run, so only the last is read.")
    tables = []
    for n, entry in enumerate(finals, 1):
        rows = np.arange(*np.searchsorted(lines, entries[entry]))
        columns = tuple(column.take(rows) for column in whole.columns)
        tags = {"set": str(n)} if len(finals) > 1 else {}
        tables.append(replace(whole, columns=columns, lines=lines[rows], tags=tags))
    return tables


def _final_entries(grid: Grid, entries: list[tuple[int, int]], *, runtime: bool) -> list[int]:
    """An entry is only a snapshot if the next one goes on from it."""
    spent = np.full(len(entries), np.nan)
    starts = [start for start, _ in entries]
    for line, comment in grid.comments.items():
        if found := _EVALUATIONS.match(comment):
            spent[np.searchsorted(starts, line) - 1] = int(found[1])
    # Separate runs stop at nearly the same number of evaluations.
    steps = np.diff(spent)
    steady = len(steps) > 1 and steps[0] > 0 and (steps == steps[0]).all()
    if not (runtime or steady or (spent[1:] >= 1.5 * spent[:-1]).any()):
        return list(range(len(entries)))
    return [*np.flatnonzero(spent[1:] < spent[:-1]).tolist(), len(entries) - 1]


def _with_roles(table: Table, grid: Grid) -> Table:
    comments = grid.comments.values()
    counts = {found[1]: int(found[2]) for each in comments if (found := _COUNT.match(each))}
    columns = table.columns
    if not table.size:
        return table
    if "Objectives" not in counts:
        if table.named or len(columns) == 2:
            return table
        return replace(table, columns=numbered(columns, "c"), mixed=True)
    variables, objectives = counts.get("Variables", 0), counts["Objectives"]
    if len(columns) == objectives:
        variables = 0
    spare = len(columns) - variables - objectives
    if spare not in (0, counts.get("Constraints", 0)):
        raise ReadError(
            f"{table.place(0)} has {count(len(columns), 'value')}, but the header promises "
            f"{count(variables, 'variable')} and {count(objectives, 'objective')}. "
            "Correct the header.",
            kind="row",
            at=table.place(0),
        )
    defined = {(it[1], int(it[2])): it[3] for each in comments if (it := _DEFINITION.match(each))}
    inputs = [replace(each, role=Role.INPUT) for each in numbered(columns[:variables], "x")]
    goals = [
        replace(
            each, role=Role.OBJECTIVE, maximised="Maximize" in defined.get(("Objective", n), "")
        )
        for n, each in enumerate(numbered(columns[variables : variables + objectives]), 1)
    ]
    limits = [
        _as_violation(each, defined.get(("Constraint", n), "Equal(0)"), table.file)
        for n, each in enumerate(numbered(columns[variables + objectives :], "g"), 1)
    ]
    return replace(table, columns=(*inputs, *goals, *limits))


def _as_violation(column: Column, definition: str, file: str) -> Column:
    """The column as 0 where the constraint is met, and 1 where it is not."""
    kind, _, arguments = definition.partition("(")
    numbers = re.findall(r"[+-]?\d[\d.]*(?:[eE][+-]?\d+)?", re.sub('".*"', "", arguments))
    try:
        met = _CONDITIONS[kind.rpartition(".")[2]](column.numbers, [*map(float, numbers or "0")])
    except (LookupError, ValueError):
        raise ReadError(
            f"{file}: the constraint {definition} is not one that Polar knows. "
            "Save only the feasible solutions, without their constraints."
        ) from None
    broken = np.where(np.isnan(column.numbers), np.nan, ~met)
    return replace(column, numbers=broken, role=Role.CONSTRAINT)
