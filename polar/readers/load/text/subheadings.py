"""The rows between a heading and its numbers: units, goals, roles and types."""

import re
from collections.abc import Sequence

from ...cells import as_direction, as_unit, is_word, key, numeral
from ...options import Role
from ...states import instead_of_a_number

Row = Sequence[str]

ROLE_WORDS = {
    word: role
    for role, words in {
        Role.INPUT: "in input parameter param variable lever decision setting eingabe "
        "entrée entrada",
        Role.OBJECTIVE: "out output objective obj response outcome target metric ausgabe ziel "
        "sortie objectif salida objetivo",
    }.items()
    for word in words.split()
}
_TYPE = re.compile(
    r"data|(u?int|float)\d*|integer|double|real|numeric(al)?|num|number|decimal|str|string|text|chr"
    r"|char(acter)?|object|bool(ean)?|logical|category|categorical|factor|fct|dbl|continuous"
    r"|discrete|nominal|ordinal|date(time)?|id|meta|feature|descriptor|zahl|nombre|número|texte|texto"
)
_CAPTIONS = {
    "units": re.compile(r"units?|einheit(en)?|unités?|unidad(es)?|unità|单位|単位"),
    "goals": re.compile(r"goals?|direction|sense|objective|ziel|richtung|objectif|sens|objetivo"),
    "types": re.compile(r"d?types?|typ|tipo|role|kind|description|beschreibung|类型"),
}
_MOST = 4


def subheadings(rows: Sequence[Row], heading: Row) -> dict[str, Row]:
    """The first of `rows` that describe the columns, by kind, without any caption."""
    found: dict[str, Row] = {}
    for row in rows[:_MOST]:
        kind, cells = _described(row, heading)
        if kind == "goals" and "units" not in found and not _states_goals(row):
            # A row with nothing but "min" gives minutes, unless the next gives the units.
            following = rows[len(found) + 1 : len(found) + 2]
            if not any(_described(each, heading)[0] == "units" for each in following):
                kind = "units"
        if not kind or kind in found:
            break
        found[kind] = cells
    return found


def _states_goals(row: Row) -> bool:
    return any(cell.lower() not in ("", "-", "min", "(min)", "[min]") for cell in row)


def _described(row: Row, heading: Row) -> tuple[str, Row]:
    if any(map(numeral, row)) or not any(row):
        return "", row
    first = next(n for n, cell in enumerate(row) if cell)
    caption = next(
        (it for it, words in _CAPTIONS.items() if words.fullmatch(key(row[first]).rstrip(":"))), ""
    )
    bare = [*row[:first], "", *row[first + 1 :]]
    for cells in (row, bare) if caption else (row,):
        words = [key(cell).strip("<>()[]") for cell in cells if cell not in ("", "-")]
        if words and all(as_direction(cell) is not None for cell in cells if cell not in ("", "-")):
            return "goals", cells
        typed = [
            it in ROLE_WORDS or _TYPE.fullmatch(it) or as_direction(it) is not None for it in words
        ]
        if len(words) > 1 and all(typed):
            return "roles" if any(it in ROLE_WORDS for it in words) else "types", cells
    if caption and sum(is_word(it) and not instead_of_a_number(it) for it in bare):
        return caption, bare
    return "units" if _is_units(row, heading) else "", row


def _is_units(row: Row, heading: Row) -> bool:
    """Units, or the rest of the names."""
    units = [as_unit(cell) for cell in row]
    first = next((n for n, cell in enumerate(heading) if cell), 0)
    words = sum(is_word(cell) and not instead_of_a_number(cell) for cell in row)
    return (
        sum(map(bool, units)) >= max(1, units.count(None))
        or all(cell in ("[-]", "(-)", "[]", "()") for cell in row if cell)
        or (len(row) > 2 and {*row} == {"-"})
        # A row of data would say which run or design it is.
        or (not any(row[: first + 1]) and words > 1 and all(heading[first:]))
    )
