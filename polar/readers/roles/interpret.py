"""The second step of a read: from parsed tables and options to samples."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ...base.checks import InputError
from ...data.records import Objective
from ...samples import Samples
from ..errors import ReadError
from ..options import Options, Role
from ..preview import ColumnPreview, Preview
from ..table import Table
from .guessing.columns import make_plan
from .guessing.proposals import propose
from .objectives import describe_objectives, unit_of
from .plan import Plan
from .pool import Pool
from .sheets import choose, on_offer
from .to_records import assemble

_SHOWN = 5
_MOST_NOTES = 12


def interpret(tables: Sequence[Table], notes: Sequence[str], options: Options) -> Preview:
    """Give the columns their roles, and make the samples if nothing stands in the way."""
    preview = Preview(options, sheets=on_offer(tables, "sheet"), studies=on_offer(tables, "study"))
    try:
        chosen, unchosen = choose(tables, options)
        plan = make_plan(Pool(chosen, options), options)
        objectives = describe_objectives(plan)
        preview = replace(
            preview, columns=tuple(_columns(plan, objectives)), series=plan.pool.has_series
        )
        if plan.error:
            return replace(preview, error=plan.error)
        records = assemble(plan, objectives)
        notes = (*notes, *unchosen, *_notes_of(chosen), *records.notes)
        samples = Samples._from_records(replace(records, notes=notes))
        return replace(preview, samples=samples, doubts=tuple(plan.doubts))
    except ReadError as error:
        return replace(preview, error=error)
    except InputError as error:
        return replace(preview, error=ReadError(str(error), "objectives", kind="values"))


def _notes_of(tables: Sequence[Table]) -> list[str]:
    """Each note once, with the files that it is true of."""
    files: dict[str, dict[str, None]] = {}
    for table in tables:
        for note in table.notes:
            files.setdefault(note, {})[table.file] = None
    notes = [
        f"{next(iter(names)) if len(names) == 1 else f'{len(names):,} files'}: {note}"
        if len(tables) > 1
        else note
        for note, names in files.items()
    ]
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES - 1 :] = [
            f"{len(notes) - _MOST_NOTES + 1:,} more notes on single files are not shown."
        ]
    return notes


def _columns(plan: Plan, objectives: Sequence[Objective]) -> Iterator[ColumnPreview]:
    pool = plan.pool
    proposals = propose(plan)
    described = {each.name: each for each in objectives}
    # An experiment's many settings would push its outcomes out of sight.
    for name in sorted(pool.columns, key=lambda name: pool.declared(name) is Role.FACTOR):
        first = pool.parts(name)[0]
        about = described.get(name, Objective(name, unit_of(pool, name), bool(first.maximised)))
        yield ColumnPreview(
            name,
            plan.role(name) or Role.IGNORED,
            tuple(first.cell(row) for row in range(min(len(first.numbers), _SHOWN))),
            title=first.title,
            unit=about.unit,
            maximised=about.maximised,
            log=about.log,
            numeric=pool.is_numeric(name),
            proposal=proposals.get(name),
        )
    for kind, name in pool.added.items():
        if kind in ("file", "folder") and not plan.role(name) and len(pool.tables) == 1:
            continue
        if kind in ("row", "repeat", "scenario") and not plan.role(name):
            continue
        values: list[str] = []
        with suppress(ReadError):  # Dates that cannot be read matter only once they are used.
            values = pool.labels(name).names[:_SHOWN]
        if kind not in ("folder", "parent") or plan.role(name) or len(values) > 1:
            yield ColumnPreview(name, plan.role(name) or Role.IGNORED, tuple(values), added=True)
