"""Which rows failed or are infeasible, from columns of states, flags and constraint values."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Mask
from ...base.words import count
from ...data.records import Status
from .. import vocabulary
from ..cells import MISSING
from ..errors import ReadError, quoted
from ..options import Role
from ..states import STATES, UNFINISHED, instead_of_a_number, state_word
from ..vocabulary import means
from .plan import Plan
from .pool import Pool

_UNKNOWN = 4
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "wahr"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "falsch"), False),
}
_FATES = {
    UNFINISHED: "waiting for a result",
    Status.INFEASIBLE: "marked as infeasible",
    Status.FAILED: "marked as failed",
}
_LIST = re.compile(r"[\[(](.*)[\])]")


@dataclass(frozen=True)
class Verdicts:
    status: NDArray[np.uint8]
    """(R,) values of `Status`."""
    unfinished: Mask
    """Rows that have not failed, but whose values are not yet known."""
    excused: Mask
    """Rows with a word such as PENDING in the place of a value."""
    notes: list[str]


def is_constraint(pool: Pool, name: str) -> bool:
    """Whether a column's name and values say that it judges the rows."""
    if means(vocabulary.FEASIBLE, name) or means(vocabulary.INFEASIBLE, name):
        return all(
            state_word(each) in {*_FLAGS, *STATES, *MISSING} for each in pool.labels(name).names
        )
    if means(vocabulary.STATE, name):
        words = {state_word(each) for each in pool.labels(name).names} - MISSING
        known = words & STATES.keys()
        # Among many codes of two letters, OK is Oklahoma.
        return bool(known) and not (len(words) > 2 and all(len(word) == 2 for word in words))
    return means(vocabulary.CONSTRAINT, name) and pool.is_numeric(name)


def excuses(pool: Pool, name: str) -> NDArray[np.uint8]:
    """What a column's words, such as FAIL or PENDING, say of their rows. Other rows have 0."""
    if all(column.bad is None for column in pool.parts(name)):
        return np.zeros(pool.size, np.uint8)
    cells = pool.cells(name)
    return np.array([instead_of_a_number(it) or 0 for it in cells.names], np.uint8)[cells.codes]


def judge(plan: Plan, noun: str) -> Verdicts:
    """What the constraint columns say of each row, and a note on how each was read."""
    pool, names = plan.pool, plan.columns[Role.CONSTRAINT]
    worst = np.zeros(pool.size, np.uint8)
    unknown, notes = np.zeros(pool.size, bool), []
    said = {name: excuses(pool, name) for name in plan.columns[Role.OBJECTIVE]}
    said = {name: found for name, found in said.items() if found.any()}
    excused = np.zeros(pool.size, bool)
    for found in said.values():
        excused |= found > 0
    # States come first, since the other cells of a failed row may hold anything.
    for name in sorted(names, key=pool.is_numeric):
        flag = means(vocabulary.FEASIBLE, name) or means(vocabulary.INFEASIBLE, name)
        if pool.is_numeric(name) and not (flag and is_constraint(pool, name)):
            verdicts, note = _by_value(pool, name, (worst == Status.OK) & ~excused)
        else:
            verdicts, note = _by_word(plan, name)
        unknown |= verdicts == _UNKNOWN
        worst = np.maximum(worst, np.where(verdicts == _UNKNOWN, 0, verdicts).astype(np.uint8))
        notes += [note] if note else []
    if total := int((unknown & pool.real & (worst == Status.OK)).sum()):
        notes.append(f"{count(total, noun)} with an unknown constraint or state kept as feasible.")
    unfinished = worst == UNFINISHED
    news = {name: np.where(worst == Status.OK, found, 0) for name, found in said.items()}
    for verdict, fate in _FATES.items() if news else ():
        rows = np.any([found == verdict for found in news.values()], axis=0)
        for row in np.flatnonzero(rows)[:1]:
            name = next(name for name, found in news.items() if found[row] == verdict)
            cell = pool.cells(name).names[pool.cells(name).codes[row]]
            notes.append(f'{count(int(rows.sum()), noun)} {fate}, as with "{cell}" in "{name}".')
        if verdict != UNFINISHED:
            worst[rows] = verdict
    worst[unfinished] = Status.OK
    return Verdicts(worst, unfinished, excused, notes)


def _by_value(pool: Pool, name: str, needed: Mask) -> tuple[NDArray[np.intp], str]:
    values = pool.numbers(name, needed)
    equality = means(vocabulary.EQUALITY, name)
    broken = abs(values) > 0 if equality else values > 0
    verdicts = np.where(np.isnan(values), _UNKNOWN, np.where(broken, Status.INFEASIBLE, Status.OK))
    met = "at 0" if equality else "at 0 or below"
    rows = count(total, "row") if (total := int((broken & needed).sum())) else "no row"
    return verdicts, f'The constraint "{name}" is met {met}, and is broken in {rows}.'


def _by_word(plan: Plan, name: str) -> tuple[NDArray[np.intp], str]:
    """Where a column has a word for success, the user may say that unknown words are failures."""
    pool, labels = plan.pool, plan.pool.labels(name)
    succeeds = any(STATES.get(state_word(cell)) == Status.OK for cell in labels.names)
    named = name in map(pool.lookup, plan.options.constraints or ())
    verdicts = []
    for n, cell in enumerate(labels.names):
        verdict = _verdict(state_word(cell), inverse=means(vocabulary.INFEASIBLE, name))
        if verdict is None and succeeds and named:
            verdict = Status.FAILED
        if verdict is None:
            raise ReadError(
                f"{pool.place(int(labels.first_rows()[n]))}: {quoted(cell)} in column "
                f'"{name}" does not say whether the row counts. '
                "Write COMPLETE or FAIL, true or false, or a "
                "number that is feasible at 0 or below.",
                "constraints" if succeeds else "ignore",
                [tuple(plan.columns[Role.CONSTRAINT])] if succeeds else [],
                kind="status",
                at=pool.place(int(labels.first_rows()[n])),
                column=name,
                advice='Or name the column in the "ignore" option'
                + (', or in "constraints" if such rows failed.' if succeeds else "."),
            )
        verdicts.append(int(verdict))
    found = np.array(verdicts, np.intp)[labels.codes]
    tally: dict[str, int] = {}
    for cell, verdict, total in zip(labels.names, verdicts, np.bincount(labels.codes), strict=True):
        if verdict not in (Status.OK, _UNKNOWN):
            shown = "with a value above 0" if _LIST.fullmatch(cell) else cell
            tally[shown] = tally.get(shown, 0) + int(total)
    counts = ", ".join(f"{total:,} {cell}" for cell, total in tally.items())
    return found, f'By the column "{name}", these do not count: {counts}.' if tally else ""


def _verdict(word: str, *, inverse: bool) -> int | None:
    if word in MISSING:
        return _UNKNOWN
    if word in _FLAGS:
        return Status.OK if _FLAGS[word] != inverse else Status.INFEASIBLE
    if found := _LIST.fullmatch(word):
        items = re.sub(r"np\.\w+\(|[()]", "", found[1]).replace(",", " ").split()
        try:
            values = np.array([np.nan if each in MISSING else float(each) for each in items])
        except ValueError:
            return None
        if (values > 0).any():
            return Status.INFEASIBLE
        return _UNKNOWN if np.isnan(values).any() else Status.OK
    return STATES.get(word)
