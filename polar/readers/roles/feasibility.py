"""Which rows failed or are infeasible, from columns of states, flags and constraint values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Mask
from ...base.words import count
from ...data.records import Status
from .. import vocabulary
from ..cells import MISSING, gist
from ..errors import ReadError, quoted
from ..vocabulary import means
from .pool import Pool

_UNFINISHED, _UNKNOWN = 3, 4
_WORDS = {
    word: verdict
    for verdict, words in {
        Status.OK: "complete completed ok success successful succeeded done finished feasible "
        "valid optimal converged pass passed",
        Status.INFEASIBLE: "infeasible invalid violated",
        Status.FAILED: "fail failed failure error crashed pruned abandoned early_stopped aborted "
        "cancelled canceled timeout diverged stale",
        _UNFINISHED: "running waiting pending queued candidate staged",
    }.items()
    for word in words.split()
}
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "wahr"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "falsch"), False),
}
_LIST = re.compile(r"[\[(](.*)[\])]")


@dataclass(frozen=True)
class Verdicts:
    status: NDArray[np.uint8]
    """(R,) values of `Status`."""
    unfinished: Mask
    """Rows that have not failed, but whose values are not yet known."""
    notes: list[str]


def is_constraint(pool: Pool, name: str) -> bool:
    """Whether a column's name and values say that it judges the rows."""
    if means(vocabulary.FEASIBLE, name) or means(vocabulary.INFEASIBLE, name):
        return all(_word(each) in {*_FLAGS, *_WORDS, *MISSING} for each in pool.labels(name).names)
    if means(vocabulary.STATE, name):
        words = {_word(each) for each in pool.labels(name).names} - MISSING
        return words <= set(_WORDS) or any(_WORDS.get(word) for word in words)
    return means(vocabulary.CONSTRAINT, name) and pool.is_numeric(name)


def judge(pool: Pool, names: Sequence[str], noun: str) -> Verdicts:
    """What the constraint columns say of each row, and a note on how each was read."""
    worst = np.zeros(pool.size, np.uint8)
    unknown, notes = np.zeros(pool.size, bool), []
    # States come first, since the other cells of a failed row may hold anything.
    for name in sorted(names, key=pool.is_numeric):
        flag = means(vocabulary.FEASIBLE, name) or means(vocabulary.INFEASIBLE, name)
        if pool.is_numeric(name) and not (flag and is_constraint(pool, name)):
            verdicts, note = _by_value(pool, name, worst == Status.OK)
        else:
            verdicts, note = _by_word(pool, name)
        unknown |= verdicts == _UNKNOWN
        worst = np.maximum(worst, np.where(verdicts == _UNKNOWN, 0, verdicts).astype(np.uint8))
        notes += [note] if note else []
    if total := int((unknown & pool.real & (worst == Status.OK)).sum()):
        notes.append(f"{count(total, noun)} with an unknown constraint or state kept as feasible.")
    unfinished = worst == _UNFINISHED
    worst[unfinished] = Status.OK
    return Verdicts(worst, unfinished, notes)


def is_unfinished(cell: str) -> bool:
    """Whether a state says that the row's results are still to come."""
    return _WORDS.get(_word(cell)) == _UNFINISHED


def _word(cell: str) -> str:
    word = cell.lower() if cell.lower() in MISSING else gist(cell)
    return word.removeprefix("trialstate.").removeprefix("trialstatus.")


def _by_value(pool: Pool, name: str, needed: Mask) -> tuple[NDArray[np.intp], str]:
    values = pool.numbers(name, needed)
    equality = means(vocabulary.EQUALITY, name)
    broken = abs(values) > 0 if equality else values > 0
    verdicts = np.where(np.isnan(values), _UNKNOWN, np.where(broken, Status.INFEASIBLE, Status.OK))
    met = "at 0" if equality else "at 0 or below"
    rows = count(total, "row") if (total := int((broken & needed).sum())) else "no row"
    return verdicts, f'The constraint "{name}" is met {met}, and is broken in {rows}.'


def _by_word(pool: Pool, name: str) -> tuple[NDArray[np.intp], str]:
    labels = pool.labels(name)
    verdicts = []
    for n, cell in enumerate(labels.names):
        verdict = _verdict(_word(cell), inverse=means(vocabulary.INFEASIBLE, name))
        if verdict is None:
            raise ReadError(
                f"{pool.place(int(labels.first_rows()[n]))}: {quoted(cell)} in column "
                f'"{name}" does not say whether the row counts. '
                "Write COMPLETE or FAIL, true or false, or a "
                "number that is feasible at 0 or below.",
                "ignore",
                kind="status",
                at=pool.place(int(labels.first_rows()[n])),
                column=name,
                advice='Or name the column in the "ignore" option.',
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
    return _WORDS.get(word)
