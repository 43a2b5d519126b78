"""The tables that particular tools write, and the roles that their columns are known to have."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...cells import key
from ...labels import codes_of, firsts
from ...layouts.experiments import as_joined
from ...options import Role
from ...table import Column, Table, entitled
from ..files import natural
from .stated import with_stated
from .trackers import tracker

_AX_BOOKKEEPING = re.compile(r"arm_name|generation_(method|node)|(status_|fail_)?reason|.+_sem")
_STATUS_UNIT = re.compile(r"[A-Z] +(\S+).*")

Assigned = list[tuple[Role | None, str]]
"""For each column, its role and its title."""


def recognise(table: Table) -> Table:
    """The table with the roles and names that its layout implies."""
    keys = [key(column.title) for column in table.columns]
    if not table.named or any(column.role for column in table.columns):
        return table
    if (
        any(re.match("values?(_|$)", each) for each in keys)
        and ("state" in keys or any(each.startswith("params_") for each in keys))
        and ("number" in keys or any(each.startswith("values_") for each in keys))
    ):
        return _optuna(table)
    if "number" in keys[:2] and "state" in keys[:3] and _is_dashboard(keys):
        return _assign(table, _optuna_dashboard(table, keys), "optuna-dashboard", "trial")
    if {"trial_index", "arm_name"} <= set(keys):
        return replace(_assign(table, _ax(table), "Ax", "trial"), mixed=True)
    if keys and keys[0] == "%eval_id":
        return replace(_assign(table, _dakota(table), "Dakota", "evaluation"), mixed=True)
    if keys and keys[0] == "date" and keys.count("status") and _has_readings(table.columns):
        return _monitoring(table)
    if table.size and (found := tracker(table)):
        return _trials(table, *found)
    table = with_stated(table)
    return as_joined(table) or table


def _trials(table: Table, tool: str, assigned: Assigned) -> Table:
    """Only a trial's last report is its result. DeepHyper maximises every objective."""
    table = _assign(table, assigned, tool, "trial")
    if tool == "DeepHyper":
        columns = (
            replace(it, maximised=True) if it.role is Role.OBJECTIVE else it for it in table.columns
        )
        table = replace(table, columns=tuple(columns))
    ids = [each for each in table.columns if each.role is Role.DESIGN]
    if tool == "Ray Tune" and ids:
        codes = codes_of(ids[0])
        if len(last := np.sort(table.size - 1 - firsts(codes[::-1]))) < table.size:
            table = table.take(last).noting("Only each trial’s last report is read.")
    told = any(role is Role.OBJECTIVE for role, _ in assigned)
    return replace(table, mixed=not told, sample_noun="sample")


def _assign(table: Table, assigned: Assigned, tool: str, point_noun: str) -> Table:
    columns = [
        replace(column, role=role)
        for column, (role, _) in zip(table.columns, assigned, strict=True)
    ]
    # Where a parameter and an objective share a name, the objective keeps it.
    order = sorted(range(len(columns)), key=lambda n: columns[n].role is not Role.OBJECTIVE)
    renamed = entitled(
        [columns[n] for n in order], [assigned[n][1] or columns[n].name for n in order]
    )
    for n, column in zip(order, renamed, strict=True):
        columns[n] = replace(column, title=columns[n].title)
    table = replace(table, columns=tuple(columns), sample_noun="run", point_noun=point_noun)
    return table.noting(f"The columns are read as {tool} writes them.")


def _optuna(table: Table) -> Table:
    def place(column: Column) -> tuple[Role | None, str]:
        kind, _, rest = column.title.partition("_")
        if kind.lower() in ("values", "value"):
            return Role.OBJECTIVE, column.title if rest.isdigit() or not rest else rest
        if kind.lower() == "params":
            return Role.INPUT, rest
        if re.fullmatch(r"state|(system_attrs_)?constraints([_:].*)?", key(column.title)):
            return Role.CONSTRAINT, column.title
        if key(column.title) == "number":
            return Role.DESIGN, column.title
        own = re.fullmatch(r"duration|(datetime|\w+_attrs|intermediate)_.*", key(column.title))
        return Role.IGNORED if own else None, column.title

    # Older versions sort the columns as text, which puts values_10 before values_2.
    slots = [n for n, each in enumerate(table.columns) if re.fullmatch(r"values_\d+", each.title)]
    columns = list(table.columns)
    for n, column in zip(
        slots, sorted((columns[n] for n in slots), key=lambda it: natural(it.title)), strict=True
    ):
        columns[n] = column
    table = replace(table, columns=tuple(columns))
    return _assign(table, [place(column) for column in columns], "Optuna", "trial")


def _is_dashboard(keys: Sequence[str]) -> bool:
    return any(re.match(r"param_|objective_\d", each) for each in keys)


def _optuna_dashboard(table: Table, keys: Sequence[str]) -> Assigned:
    state = keys.index("state")
    after = (n for n, each in enumerate(keys) if re.match("param_|user_?attr", each))
    end = next(after, len(keys))

    def place(n: int, title: str) -> tuple[Role | None, str]:
        if n == state:
            return Role.CONSTRAINT, title
        if state < n < end:
            return Role.OBJECTIVE, title
        if keys[n].startswith("param_"):
            return Role.INPUT, title[len("param_") :]
        if keys[n] == "number":
            return Role.DESIGN, title
        return Role.IGNORED if keys[n].startswith("user") else None, title

    return [place(n, column.title) for n, column in enumerate(table.columns)]


def _ax(table: Table) -> Assigned:
    def role(column: Column) -> Role | None:
        if key(column.title) in ("trial_status", "is_feasible"):
            return Role.CONSTRAINT
        if key(column.title) == "trial_index":
            return Role.DESIGN
        return Role.IGNORED if _AX_BOOKKEEPING.fullmatch(key(column.title)) else None

    return [(role(column), column.title) for column in table.columns]


def _dakota(table: Table) -> Assigned:
    def role(name: str) -> Role | None:
        if name in ("%eval_id", "interface"):
            return Role.IGNORED if name == "interface" else Role.DESIGN
        if re.fullmatch(r"(obj|response)_fn(_\d+)?|least_sq_term_\d+", name):
            return Role.OBJECTIVE
        return Role.CONSTRAINT if name.startswith("nln_ineq_con") else None

    return [(role(key(each.title)), each.title.lstrip("%")) for each in table.columns]


def _has_readings(columns: Sequence[Column]) -> bool:
    """Monitoring data follows each pollutant with its status."""
    return sum(key(column.title) == "status" for column in columns) > 1


def _monitoring(table: Table) -> Table:
    columns = list(table.columns)
    reading = 0
    for n, column in enumerate(columns):
        kind = key(column.title)
        if kind not in ("time", "status", "unit", "units"):
            reading = n
            continue
        columns[n] = replace(column, role=Role.IGNORED)
        cells = column.text.unique().to_pylist() if column.text is not None and reading else []
        if kind == "status":
            cells = [found[1] for cell in cells if (found := _STATUS_UNIT.fullmatch(cell))]
        if len(units := {cell.split()[0] for cell in cells if cell}) == 1:
            columns[reading] = replace(columns[reading], unit=units.pop())
    return replace(table, columns=tuple(columns), point_noun="reading")
