"""A table with a row for each outcome: `scenario, policy, outcome, value`."""

import re
from dataclasses import replace

import numpy as np

from ...base.words import count
from .. import vocabulary
from ..cells import key
from ..errors import ReadError, quoted
from ..labels import (
    codes_of,
    combined,
    count_distinct,
    firsts,
    occurrences,
    of_column,
    unified,
)
from ..numerals import check_numbers
from ..options import Options, Role
from ..table import Column, Table, entitled
from ..vocabulary import means
from .experiments import uniquely_named

_OUTCOME = re.compile(
    r"(outcome|objective|metric|indicator|variable|measure|kpi|criterion|output)s?(_?name)?"
)
_VALUE = re.compile(r"((outcome|objective|metric)_?)?values?|result|amount")
_UNIT = re.compile(r"units?")


def by_point(table: Table, options: Options) -> Table:
    """The table with a column for each outcome, if it has a row for each."""
    columns = [each for each in table.columns if not each.role] if table.named else []
    kind = next((it for it in columns if means(_OUTCOME, it.name) and not it.numeric), None)
    value = next((it for it in columns if means(_VALUE, it.name) and it.numeric), None)
    if not kind or not value or not table.size:
        return table
    given = {key(name) for role in Role for name in options.columns(role) or ()}
    if given & {key(kind.name), key(value.name), key(value.title)}:
        return table
    unit = next((each for each in columns if means(_UNIT, each.name)), None)
    rest = [each for each in table.columns if each not in (kind, value, unit)]
    ignored = {*map(key, options.ignore)}
    keys = [it for it in rest if key(it.name) not in ignored and not _numbers_the_rows(it)]
    point, outcomes = combined(list(map(codes_of, keys)), table.size), unified(of_column(kind))
    points = count_distinct(point)
    if not keys or len(outcomes.names) < 2 or 1.5 * points > table.size:
        return table
    for row in np.flatnonzero(occurrences(combined([point, outcomes.codes], table.size)))[:1]:
        if any(each.fractional for each in keys):  # It has other objectives beside the value.
            return table
        raise ReadError(
            f"{table.place(row)} gives {quoted(kind.cell(row))} a second time for the same point. "
            "Remove the row, or add a column that tells the two apart.",
            kind="repeated",
            at=table.place(row),
            column=kind.name,
        )
    if "" in outcomes.names:
        raise ReadError(
            f"{table.place(int(outcomes.first_rows()[outcomes.names.index('')]))} has no value in "
            f'column "{kind.name}". Name the outcome, or remove the row.',
            kind="blank",
            at=table.place(int(outcomes.first_rows()[outcomes.names.index("")])),
            column=kind.name,
        )
    for column in (value, *rest):
        check_numbers(table, column, np.ones(table.size, bool) if column is value else None)
    made = []
    for n in range(len(outcomes.names)):
        rows, numbers = np.flatnonzero(outcomes.codes == n), np.full(points, np.nan)
        numbers[point[rows]] = value.numbers[rows]
        units = sorted({*of_column(unit.take(rows)).names} - {"", "-"}) if unit else []
        if len(units) > 1:
            raise ReadError(
                f"{table.source} gives {quoted(outcomes.names[n])} in both {quoted(units[0])} and "
                f"{quoted(units[1])}. Convert its values to one unit.",
                kind="units",
                column=outcomes.names[n],
            )
        made.append(Column(numbers, unit=units[0] if units else value.unit, role=Role.OBJECTIVE))
    rows = firsts(point)
    both = [*(each.take(rows) for each in rest), *entitled(made, outcomes.names)]
    lines = rows + 1 if table.lines is None else table.lines[rows]
    return replace(table, columns=uniquely_named(both), lines=lines, sets=None).noting(
        f'Each "{kind.name}" is made a column, with its "{value.name}": '
        f"{count(table.size, 'row')} give {count(points, 'point')}."
    )


def _numbers_the_rows(column: Column) -> bool:
    return means(vocabulary.INDEX, column.name) and (
        count_distinct(codes_of(column)) == len(column.numbers)
    )
