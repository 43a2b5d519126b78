"""A table with a column for each outcome in each scenario: `cost_dry, cost_wet, risk_dry, …`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.words import count
from .. import vocabulary
from ..cells import key
from ..errors import ReadError, listed
from ..labels import codes_of, count_distinct
from ..numerals import check_numbers, strings
from ..options import Options, Role
from ..table import Column, Table, entitled
from ..vocabulary import means
from .experiments import uniquely_named

SIDES = ("suffix", "prefix")
"""The added columns: the part of each heading that names a scenario, or a design."""
_MARK = r"[\s_.:@/|-]+"
_CUTS = (
    re.compile(r"(.+?) ?[(\[](.+)[)\]]"),
    re.compile(rf"(.+?){_MARK}([^\s_.:@/|-]+)"),
    re.compile(rf"(.+?){_MARK}(.+)"),
    re.compile(r"(.+)[\s_]([^\s_]+)"),
    re.compile(r"(.+)[\s_]([^\s_]+[\s_][^\s_]+)"),
)
_SCENARIO = re.compile(
    r"dry|wet|drought|flood|boom|bust|recession|bau|optimistic|pessimistic"
    r"|(scenario|scen|sc|s|sow|rcp|ssp|future)[_.-]?\d.*|scenario_.+"
)
_NO_SCENARIO = re.compile(
    r"mean|avg|median|std|sd|sem|var|min|max|p\d+|q\d+|lower|upper|[xyz]|train|val|valid|test"
)


@dataclass(frozen=True)
class Grid:
    """The columns whose names are an outcome and a label."""

    side: str
    labels: tuple[str, ...]
    outcomes: dict[str, dict[str, Column]]

    @property
    def size(self) -> int:
        return sum(map(len, self.outcomes.values()))

    @property
    def named_as_scenarios(self) -> bool:
        return any(means(_SCENARIO, label) for label in self.labels)


def likely_grids(table: Table) -> list[Grid]:
    """The ways in which the table may be wide, the likeliest first."""
    grids = [
        grid
        for side in SIDES
        if (grid := _grid(table, side))
        and sum(len(each) == len(grid.labels) for each in grid.outcomes.values()) > 1
    ]
    if named := [grid for grid in grids if grid.named_as_scenarios]:
        return named[:1]
    parts = (part for grid in grids for part in (*grid.labels, *grid.outcomes))
    return [] if any(means(_NO_SCENARIO, part) for part in parts) else grids


def lengthened(table: Table, options: Options) -> Table:
    """The table with a row for each label in its headings, if an option names their side."""
    own = {key(each.name) for each in table.columns}
    asked = {key(name): role for role in Role for name in options.columns(role) or ()}
    side = next((each for each in SIDES if each in asked and each not in own), None)
    if side is None or not table.size:
        return table
    if not (grid := _grid(table, side)):
        example = '"cost_dry" and "cost_wet"' if side == "suffix" else '"dry_cost" and "wet_cost"'
        raise ReadError(
            f'{table.source} has no columns that differ only in a "{side}", as {example} do.',
            asked[side].value if asked[side] in (Role.SAMPLE, Role.DESIGN) else None,
            kind="option",
            advice=f"The columns are: {listed((each.name for each in table.columns), 50)}.",
        )
    used = {column for each in grid.outcomes.values() for column in each.values()}
    for column in table.columns:
        check_numbers(table, column, np.ones(table.size, bool) if column in used else None)
    rest = [each for each in table.columns if each not in used]
    # What the headings do not name, the rows do.
    other, pattern = ("design", vocabulary.DESIGN)
    if asked[side] is Role.DESIGN:
        other, pattern = ("scenario", vocabulary.SAMPLE)
    if not any(means(pattern, each.name) or _names_the_rows(each, other) for each in rest):
        rest.insert(0, Column(np.arange(1.0, table.size + 1), title=other, name=other))
    which, rows = np.divmod(np.arange(len(grid.labels) * table.size), table.size)
    text = strings(grid.labels).take(which)
    label = Column(np.full(len(rows), np.nan), text, rows >= 0, False, title=side, name=side)
    made = entitled([_stacked(table, grid, name) for name in grid.outcomes], list(grid.outcomes))
    columns = uniquely_named([label, *(each.take(rows) for each in rest), *made])
    lines = rows + 1 if table.lines is None else table.lines[rows]
    return replace(table, columns=columns, lines=lines, sets=None).noting(
        f"{count(grid.size, 'column')} are read as {listed(grid.outcomes, 5)}, for each of "
        f"{listed(grid.labels, 5)}."
    )


def _names_the_rows(column: Column, role: str) -> bool:
    """Whether it will be taken for the design, as other text that samples share is."""
    return (
        role == "design"
        and not column.numeric
        and not means(vocabulary.NOT_A_KEY, column.name)
        and count_distinct(codes_of(column)) == len(column.numbers)
    )


def _stacked(table: Table, grid: Grid, outcome: str) -> Column:
    parts = grid.outcomes[outcome]
    units = sorted({each.unit for each in parts.values()} - {""})
    goals = {each.maximised for each in parts.values()} - {None}
    if len(units) > 1 or len(goals) > 1:
        raise ReadError(
            f'{table.source}: the columns of "{outcome}" differ in their units or goals: '
            f"{listed(each.title for each in parts.values())}. Make them the same.",
            kind="units",
            column=outcome,
        )
    unknown = Column(np.full(table.size, np.nan))
    numbers = np.concatenate([parts.get(label, unknown).numbers for label in grid.labels])
    return Column(numbers, unit="".join(units), maximised=next(iter(goals), None))


def _grid(table: Table, side: str) -> Grid | None:
    columns = [each for each in table.columns if table.named and each.numeric and not each.role]
    return max(_grids(columns, side), key=lambda it: (it.size, it.named_as_scenarios), default=None)


def _grids(columns: Sequence[Column], side: str) -> Iterator[Grid]:
    for cut in _CUTS:
        stems: dict[str, dict[str, Column]] = {}
        for column in columns:
            if found := cut.fullmatch(column.name):
                stem, label = found.groups()[:: 1 if side == "suffix" else -1]
                stems.setdefault(stem, {})[label] = column
        sizes: Counter[frozenset[str]] = Counter()
        for each in stems.values():
            sizes[frozenset(each)] += len(each) * (len(each) > 1)
        for labels, _ in (+sizes).most_common(1):
            outcomes = {stem: it for stem, it in stems.items() if len(it) > 1 and {*it} <= labels}
            whole = next(each for each in outcomes.values() if len(each) == len(labels))
            yield Grid(side, tuple(whole), outcomes)
