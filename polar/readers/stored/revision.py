"""New records from stored ones, and changes to their columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats, Mask, saturated
from ...base.checks import InputError
from ...data.factors import name_and_unit
from ...data.records import MOST_OBJECTIVES, Objective, Records, Status, Unused
from ...data.screening import screen
from ..errors import Kind, ReadError, listed, quoted
from ..labels import Labels, crossed, factorised, firsts, occurrences, unified
from ..options import Role
from ..roles.to_records import design_labels, noun_of
from ..states import STATES, UNFINISHED, instead_of_a_number, state_word
from .columns import KEYS, Stored, columns_of, roles_for, stored_columns

_ABOUT = {
    Role.OBJECTIVE: ("taken as objectives", "Lower is taken"),
    Role.SAMPLE: ("names the sample", "one sample", "same scenario", "as a sample"),
    Role.GROUP: ("names give", "within its group"),
    Role.DESIGN: ("names the design",),
}
"""The words of the notes that a change in each role outdates, though they name no column."""


@dataclass(frozen=True)
class Change:
    """What to change of one column. None leaves a thing as it is."""

    role: Role | str | None = None
    maximised: bool | None = None
    log: bool | None = None
    unit: str | None = None
    name: str | None = None


def revised(records: Records, changes: Mapping[str, Change]) -> Records:
    """The same rows, after these changes to the columns of `columns_of`, by name.

    No column is lost: one that is no longer used is kept, and can be brought back. A change that
    the data does not allow is a `ReadError`.
    """
    old = stored_columns(records)
    shown = {each.name: each for each in columns_of(records)}
    new = dict(old)
    for name, change in changes.items():
        if name not in old:
            raise _refusal(f"There is no column {quoted(name)}.", "no-column", name)
        role = change.role or old[name].role
        if role not in (allowed := roles_for(records, shown[name])) and role != old[name].role:
            raise _refusal(
                f'{quoted(name)} cannot be given the role "{role}" without its file. It can be: '
                f"{', '.join(allowed)}.",
                "option",
                name,
            )
        given = {part: value for part, value in vars(change).items() if value is not None}
        new[name] = replace(old[name], **{**given, "role": Role(role), "name": change.name or name})
    changed = [name for name in old if _about(old[name]) != _about(new[name])]
    if not changed:
        return records
    names = [each.name for each in new.values()]
    for name in (name for name in names if names.count(name) > 1):
        raise _refusal(f"Two columns are named {quoted(name)}. Give each its own.", "option", name)
    moved = {
        it[name].role for name in changed for it in (old, new) if old[name].role != new[name].role
    }
    columns = list(new.values())
    # A column that names rows stays an input, or a factor, if it was one too.
    also = {
        role: [
            new[it] for it in titles if it in old and old[it].role in KEYS and new[it].role in KEYS
        ]
        for role, titles in (
            (Role.INPUT, list(records.inputs)),
            (Role.FACTOR, [name_and_unit(title)[0] for title in records.factors]),
        )
    }
    result = _with_objectives(records, columns)
    if moved & {Role.SAMPLE, Role.GROUP, Role.INSTANCE}:
        result, also[Role.FACTOR] = _with_samples(result, columns), []
    if moved & {*KEYS}:
        result = _with_designs(result, _having(columns, Role.DESIGN))
    factors = (*_having(columns, Role.FACTOR), *also[Role.FACTOR])
    kept = {} if result.sample is not records.sample else records.factors
    result = replace(
        result,
        inputs={it.name: _plain(it) for it in (*also[Role.INPUT], *_having(columns, Role.INPUT))},
        factors={
            it.title: kept[it.title] if it.title in kept else _factor(result, it) for it in factors
        },
        unused=tuple(_unused(each) for each in columns if _is_unused(each)),
        notes=_notes(records.notes, {name: (old[name], new[name]) for name in changed}),
    )
    try:
        screen(result)
    except InputError as error:
        raise _refusal(str(error), "values") from None
    return result


def _refusal(problem: str, kind: Kind, column: str | None = None) -> ReadError:
    return ReadError(problem, kind=kind, column=column)


def _about(column: Stored) -> tuple[object, ...]:
    goal = (column.maximised, column.log) if column.role is Role.OBJECTIVE else ()
    return column.role, column.name, column.unit, *goal


def _having(columns: Sequence[Stored], role: Role) -> list[Stored]:
    return [each for each in columns if each.role is role]


def _with_objectives(records: Records, columns: Sequence[Stored]) -> Records:
    chosen = _having(columns, Role.OBJECTIVE)
    if not 2 <= len(chosen) <= MOST_OBJECTIVES:
        raise _refusal(
            f"A front needs 2 to {MOST_OBJECTIVES} objectives, not {len(chosen)}.",
            "few-objectives" if len(chosen) < 2 else "many-objectives",
        )
    waiting = np.zeros(len(records.values), bool)
    for each in _having(columns, Role.CONSTRAINT):
        if each.cells.dtype.kind == "i":
            waiting |= np.array([STATES.get(state_word(it)) == UNFINISHED for it in each.labels])[
                each.cells
            ]
    status, counted = records.status.copy(), (records.status == Status.OK) & ~waiting
    for each in chosen:
        if each.cells.dtype.kind != "f":  # It may have words such as FAIL and PENDING.
            cells = each.as_labels()
            said = np.array([instead_of_a_number(it) or 0 for it in cells.names])[cells.codes]
            status = np.where(counted & (said != UNFINISHED), said, status).astype(np.uint8)
            counted &= said == 0
    values = np.column_stack([_numbers(records, each, counted) for each in chosen])
    values[waiting] = np.nan
    objectives = tuple(
        Objective(it.name, it.unit or it.as_column().unit, it.maximised, it.log) for it in chosen
    )
    return replace(records, objectives=objectives, values=values, status=status)


def _numbers(records: Records, stored: Stored, counted: Mask) -> Floats:
    column = stored.as_column()
    faults = [] if column.bad is None else np.flatnonzero(column.bad & counted)[:1].tolist()
    for row in faults if column.doubt is None else [column.doubt]:
        raise _refusal(
            f"{records.place(row)}: {quoted(column.cell(row))} in column {quoted(stored.name)} is "
            "not plainly a number. Correct the file, and upload it again.",
            "not-a-number",
            stored.name,
        )
    return saturated(column.numbers)


def _labels(records: Records, columns: Sequence[Stored]) -> Labels:
    parts = [unified(each.as_labels()) for each in columns]
    for each, labels in zip(columns, parts, strict=True):
        blank = labels.names.index("") if "" in labels.names else -1
        for row in np.flatnonzero(labels.codes == blank)[:1]:
            raise _refusal(
                f"{records.place(row)} has no value in column {quoted(each.name)}, so its "
                f"{each.role} is unknown. Choose another column.",
                "blank",
                each.name,
            )
    whole = crossed(parts, len(records.values))
    codes, used = factorised(whole.codes)
    return Labels(codes, [whole.names[code] for code in used])


def _with_samples(records: Records, columns: Sequence[Stored]) -> Records:
    own, groups, instances = (_having(columns, role) for role in KEYS[:3])
    whole = _labels(records, [*groups, *instances, *own])

    def names(keys: Sequence[Stored]) -> tuple[str, ...]:
        labels = _labels(records, keys)
        return tuple(labels.names[code] for code in labels.codes[whole.first_rows()] if keys)

    short = names(own)
    return replace(
        records,
        sample=whole.codes,
        sample_labels=short if len({*short}) == len(whole.names) else tuple(whole.names),
        sample_groups=names(groups),
        sample_instances=names(instances) or None,
        sample_noun=noun_of(own[-1].name) if own else "sample",
    )


def _with_designs(records: Records, columns: Sequence[Stored]) -> Records:
    noun = records.point_noun
    if not columns:
        noun = "point" if noun == "design" else noun
        return replace(records, design=None, design_labels=(), point_noun=noun)
    labels = _labels(records, columns)
    for row in np.flatnonzero(occurrences(records.sample * len(labels.names) + labels.codes))[:1]:
        raise _refusal(
            f"{records.place(row)} repeats the design {quoted(labels.names[labels.codes[row]])}, "
            f"in column {listed(each.name for each in columns)}. A sample has each design once: "
            "choose another sample, or no design.",
            "repeated",
            columns[0].name,
        )
    noun = "design" if noun == "point" else noun
    names = design_labels(labels.names)
    return replace(records, design=labels.codes, design_labels=names, point_noun=noun)


def _plain(stored: Stored) -> NDArray[Any]:
    """Floats, or strings."""
    if stored.cells.dtype.kind != "i":
        return np.ascontiguousarray(stored.cells)
    column = stored.as_column()
    if column.numeric and column.bad is None and column.doubt is None:
        return column.numbers
    return np.array(stored.labels, np.str_).take(stored.cells)


def _factor(records: Records, stored: Stored) -> NDArray[Any]:
    cells = _plain(stored)
    if cells.dtype.kind == "f" and np.isinf(cells).any():
        cells = np.array(stored.written(slice(None)), np.str_)
    worded = cells.dtype.kind == "U"
    rows = np.flatnonzero(cells != "" if worded else ~np.isnan(cells))
    values = np.full(len(records.sample_labels), "" if worded else np.nan, cells.dtype)
    sample = records.sample[rows]
    values[sample] = cells[rows[firsts(sample)[sample]]]
    for row in rows[cells[rows] != values[sample]][:1]:
        raise _refusal(
            f"{records.place(row)}: column {quoted(stored.name)} has {cells[row]}, but an earlier "
            f"row has {values[records.sample[row]]}. A factor is fixed within each sample: make "
            "this an input.",
            "factor",
            stored.name,
        )
    return values


def _is_unused(column: Stored) -> bool:
    if column.role is Role.INPUT:
        return bool(column.unit)
    return column.role not in (Role.OBJECTIVE, Role.FACTOR)


def _unused(column: Stored) -> Unused:
    if column.cells.dtype.kind == "f" and column.role not in KEYS:
        return Unused(column.title, np.ascontiguousarray(column.cells), role=column.role.value)
    labels = column.as_labels()
    codes = labels.codes.astype(np.int32)
    return Unused(column.title, codes, tuple(labels.names), column.role.value)


def _notes(notes: Sequence[str], changed: Mapping[str, tuple[Stored, Stored]]) -> tuple[str, ...]:
    """The notes that still hold, and one on each change of role."""
    stale, added = [], []
    for name, (old, new) in changed.items():
        if old.role is not new.role:
            stale += [quoted(name), *_ABOUT.get(old.role, ()), *_ABOUT.get(new.role, ())]
            added.append(f'{quoted(new.name)} was given the role "{new.role}" after reading.')
        elif old.maximised != new.maximised:
            stale += ["Lower is taken", f"{quoted(name)} is m"]
    return (*(note for note in notes if not any(words in note for words in stale)), *added)
