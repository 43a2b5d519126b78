"""Roles and goals that a heading states, as "in:Span", "cost (output)" and "accuracy ↑" do."""

import re
from dataclasses import replace

from ...cells import key
from ...options import Role
from ...table import Column, Table, entitled

_ROLES = {
    **dict.fromkeys(("in", "input", "param", "parameter", "var", "variable", "lever"), Role.INPUT),
    **dict.fromkeys(("out", "output", "obj", "objective", "outcome", "response"), Role.OBJECTIVE),
    **dict.fromkeys(("con", "constraint"), Role.CONSTRAINT),
}
_BEFORE = re.compile(rf"(?P<role>{'|'.join(_ROLES)}) ?: ?(?P<name>.+)", re.IGNORECASE)
_AFTER = re.compile(r"(?P<name>.+?) ?[(\[](?P<role>input|output|objective|response)[)\]]", re.I)
_GOAL = re.compile(r"(.+?) ?(?:[(\[](max|min)imi[sz]ed?[)\]]|[(\[]?([↑↓])[)\]]?)", re.IGNORECASE)


def with_stated(table: Table) -> Table:
    """The table under the roles and goals in its headings. One output alone decides nothing."""
    columns = list(map(_with_goal, table.columns))
    found = [_BEFORE.fullmatch(_title(it)) or _AFTER.fullmatch(_title(it)) for it in table.columns]
    roles = [_ROLES[it["role"].lower()] if it else None for it in found]
    results = [
        role is Role.OBJECTIVE and it.numeric for role, it in zip(roles, columns, strict=True)
    ]
    names = [key(it["name"] if it else _title(own)) for it, own in zip(found, columns, strict=True)]
    for n, (match, role) in enumerate(zip(found, roles, strict=True)):
        if not match or (role is Role.CONSTRAINT and key(match["role"]) == "constraint"):
            continue
        if role is Role.OBJECTIVE and not (results[n] and sum(results) > 1):
            continue
        title = match["name"] if names.count(names[n]) == 1 else f"{match['role']} {match['name']}"
        (renamed,) = entitled([_without_bracket(columns[n], match["role"])], [title])
        taken = {key(each.name) for each in columns if each is not columns[n]}
        name = columns[n].name if key(renamed.name) in taken else renamed.name
        columns[n] = replace(renamed, name=name, title=columns[n].title, role=role)
    return replace(table, columns=tuple(columns))


def _without_bracket(column: Column, word: str) -> Column:
    """The last brackets of a heading were taken for its unit."""
    return replace(column, unit="") if column.unit == word else column


def _title(column: Column) -> str:
    found = _GOAL.fullmatch(column.title)
    return found[1] if found else column.title


def _with_goal(column: Column) -> Column:
    """A title such as "cargo (maximise)" gives a direction, where "time (min)" gives a unit."""
    found = _GOAL.fullmatch(column.title)
    if not found:
        return column
    unit = "" if column.unit and column.title[:-1].endswith(column.unit) else column.unit
    (renamed,) = entitled([replace(column, unit=unit)], [found[1]])
    maximised = (found[2] or found[3]).lower() in ("max", "↑")
    return replace(renamed, title=column.title, maximised=maximised)
