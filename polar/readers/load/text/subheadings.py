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
    """Whether it has any direction but "min", or a caption."""
    return any(
        _CAPTIONS["goals"].fullmatch(key(cell))
        or (as_direction(cell) is not None and cell.lower().strip("()[]") != "min")
        for cell in row
    )


def _described(row: Row, heading: Row) -> tuple[str, Row]:
    if any(map(numeral, row)) or not any(row):
        return "", row
    first = next(n for n, cell in enumerate(row) if cell)
    caption = next(
        (it for it, words in _CAPTIONS.items() if words.fullmatch(key(row[first]).rstrip(":"))), ""
    )
    bare = [*row[:first], "", *row[first + 1 :]]
    words = [key(cell).strip("<>()[]") for cell in bare if cell not in ("", "-")]
    if not caption and row[first] != "-":
        words.append(key(row[first]).strip("<>()[]"))
    goals = sum(as_direction(word.replace("_", " ")) is not None for word in words)
    roles = sum(word in ROLE_WORDS for word in words)
    types = sum(bool(_TYPE.fullmatch(word)) for word in words)
    # One cell may be a caption, or a remark.
    if goals and goals >= len(words) - (goals > 1):
        return "goals", row
    if (known := goals + roles + types) > 1 and known >= len(words) - (known > 2):
        return "roles" if roles else "types", row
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
        or (len(row) > 2 and {*row} <= {"-", ""})
        # A row of data would say which run or design it is.
        or (not any(row[: first + 1]) and words > ("-" not in row) and all(heading[first:]))
    )
