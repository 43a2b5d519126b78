"""Which sheets of a workbook, and which studies of Optuna's, are read."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...base.words import count
from ..cells import key
from ..errors import ReadError, listed
from ..layouts.joined import side_by_side
from ..layouts.merged import without_merged
from ..layouts.outcome_rows import by_point
from ..layouts.series import reduced_series
from ..layouts.wide import lengthened
from ..options import Options, Role
from ..table import Table, entitled


def on_offer(tables: Sequence[Table], kind: str) -> tuple[str, ...]:
    """The names of the sheets, or of the studies."""
    return tuple(dict.fromkeys(table.tags[kind] for table in tables if kind in table.tags))


def choose(tables: Sequence[Table], options: Options) -> tuple[list[Table], list[str]]:
    """The tables that take part, and notes on those that do not."""
    notes: list[str] = []
    chosen = _studies(_sheets(tables, options.sheet, notes), options, notes)
    for table in chosen:
        if table.error:
            raise table.error.with_traceback(None)
    if not any(table.size for table in chosen):
        where = listed(dict.fromkeys(table.file.rpartition("/")[2] for table in chosen), 3)
        raise ReadError(
            f"There are no rows of data in {where}. Check that it was saved in full.", kind="empty"
        )
    chosen = without_merged(chosen, notes)
    _check_widths([table for table in chosen if table.size and not table.named])
    return [_arranged(table, options) for table in side_by_side(chosen)], notes


def _arranged(table: Table, options: Options) -> Table:
    """The table with a row for each point, and a column for each objective."""
    if table.plain and not (options.names or options.sample or options.design):
        return table
    table = _renamed(reduced_series(table, options.reduce), options.names)
    return lengthened(by_point(table, options), options)


def _named(tables: Sequence[Table], kind: str, names: Sequence[str]) -> list[Table]:
    offered = on_offer(tables, kind)
    wanted = set()
    for name in names:
        like = [name] if name in offered else [each for each in offered if key(each) == key(name)]
        if not like:
            others = f"Choose from: {listed(offered)}." if offered else f'Leave "{kind}" unset.'
            raise ReadError(f'No {kind} "{name}". {others}', kind, offered)
        wanted.update(like)
    for file, sheets in _workbooks(tables).items() if kind == "sheet" else ():
        if wanted.isdisjoint(on_offer(sheets, kind)):
            raise ReadError(f'{file} has no sheet {listed(names)}. Add its own to "sheet".', kind)
    return [table for table in tables if kind not in table.tags or table.tags[kind] in wanted]


def _sheets(tables: Sequence[Table], wanted: Sequence[str] | bool, notes: list[str]) -> list[Table]:
    if wanted and wanted is not True:
        return _named(tables, "sheet", wanted)
    dropped: set[Table] = set()
    for file, sheets in _workbooks(tables).items():
        kept = [sheet for sheet in sheets if sheet.error or _count_numeric(sheet) > 1]
        if len(kept) > 1 and not wanted:
            names = on_offer(kept, "sheet")
            raise ReadError(
                f"{file} has tables on the sheets {listed(names)}.",
                "sheet",
                (*names, names),
                kind="which-sheet",
                at=file,
                advice='Name one or more in the "sheet" option.',
            )
        kept = kept or [max(sheets, key=lambda sheet: sheet.size)]
        dropped.update(sheet for sheet in sheets if sheet not in kept)
    if worded := on_offer(
        [table for table in tables if table in dropped and table.columns], "sheet"
    ):
        notes.append(f"{count(len(worded), 'sheet')} with no table left out: {listed(worded)}.")
    return [table for table in tables if table not in dropped]


def _workbooks(tables: Sequence[Table]) -> dict[str, list[Table]]:
    sheets: dict[str, list[Table]] = {}
    for table in tables:
        if "sheet" in table.tags:
            sheets.setdefault(table.file, []).append(table)
    return sheets


def _count_numeric(table: Table) -> int:
    return sum(column.numeric and not column.empty for column in table.columns)


def _studies(tables: list[Table], options: Options, notes: list[str]) -> list[Table]:
    if options.study:
        tables = _named(tables, "study", options.study)
    every = [table for table in tables if "study" in table.tags]
    wanted = {key(name) for name in options.objectives or ()}

    def goals(study: Table) -> frozenset[tuple[str, bool | None]]:
        return frozenset(
            (column.name, column.maximised)
            for column in study.columns
            if (wanted & {key(column.name), key(column.title)})
            or (not wanted and column.role is Role.OBJECTIVE)
        )

    studies = [study for study in every if study.size]
    if studies and not wanted and all(len(goals(study)) < 2 for study in studies):
        raise ReadError(
            f"{studies[0].file}: each study ({listed(on_offer(every, 'study'))}) has one "
            "objective, but a front needs two or more. Read a multi-objective study.",
            "objectives",
            kind="few-objectives",
            at=studies[0].file,
            advice='Or name a parameter too in the "objectives" option.',
        )
    usable = [study for study in studies if len(goals(study)) >= max(2, len(wanted))] or studies
    if len(kinds := dict.fromkeys(map(goals, usable))) > 1:
        alike = [on_offer([it for it in usable if goals(it) == kind], "study") for kind in kinds]
        raise ReadError(
            "The studies differ in their objectives or goals: "
            f"{' against '.join(listed(names, 5) for names in alike)}.",
            "study",
            alike,
            kind="which-study",
            advice='Name those that belong together in the "study" option.',
        )
    for left, why in (
        ([study for study in every if not study.size], "no trials"),
        ([study for study in studies if study not in usable], "too few of the objectives"),
    ):
        if left and usable:
            names = listed(on_offer(left, "study"), 5)
            notes.append(f"{count(len(left), 'study')} with {why} left out: {names}.")
    return [table for table in tables if not usable or table in usable or table not in every]


def _check_widths(tables: Sequence[Table]) -> None:
    """Columns without names are matched by position, which is safe only at equal widths."""

    def width(table: Table) -> int:
        return sum(column.role in (None, Role.OBJECTIVE) for column in table.columns)

    for usual, _ in Counter(map(width, tables)).most_common(1):
        model = next(table for table in tables if width(table) == usual)
        for table in tables:
            if width(table) != usual:
                raise ReadError(
                    f"{table.source} has {count(width(table), 'column')}, but {model.source} has "
                    f"{usual}. Read only results that have the same objectives.",
                    kind="lacking",
                    at=table.file,
                )


def _renamed(table: Table, names: Sequence[str] | None) -> Table:
    """The table with the user's names on its objectives, or else on all of its columns."""
    if not names or not table.size:
        return table
    slots = [n for n, column in enumerate(table.columns) if column.role is Role.OBJECTIVE]
    if len(names) == len(table.columns):
        slots = list(range(len(names)))
    if len(names) != len(slots):
        slots = [n for n, column in enumerate(table.columns) if column.role is None] or slots
    if len(names) != len(slots):
        raise ReadError(
            f'"names" has {count(len(names), "name")}, but {table.source} has '
            f"{len(slots)} columns to name: "
            f"{listed(table.columns[n].name for n in slots)}. Give one for each.",
            "names",
        )
    given = dict(zip(slots, names, strict=True))
    titles = [given.get(n, column.name) for n, column in enumerate(table.columns)]
    return replace(table, columns=entitled(table.columns, titles))
