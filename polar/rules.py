"""Rules: limits that must hold. An outcome that breaks one attains nothing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .base.arrays import Floats, Mask, frozen
from .base.checks import InputError, as_row, positions
from .base.words import count, number, written
from .data.records import Objective, Records, Status
from .samples import Samples

_CONSTRAINT = re.compile(r"violat|constraint|infeasib|penalty|\bcv\b", re.IGNORECASE)


def as_rules(rules: Any, names: Sequence[str]) -> Floats:
    """`rules` as an (M,) array, with NaN for no rule. A mapping names only those that have one."""
    if rules is None or hasattr(rules, "keys"):
        given = {} if rules is None else dict(rules)
        if hasattr(rules, "axes") and not set(given) & set(names):
            return as_rules(np.asarray(rules), names)
        positions(list(given), names)
        rules = [given.get(name, np.nan) for name in names]
    row = as_row(rules, names, "The rules").copy()
    for m in np.flatnonzero(np.isinf(row))[:1]:
        raise InputError(f'The rule for "{names[m]}" is {row[m]}. Give a number, or NaN for none.')
    return frozen(row)


def broken(records: Records, rules: Floats) -> Mask:
    """(R,) the rows that are known to break a rule. It follows the goal, in the worst case too."""
    found = np.zeros(len(records.values), dtype=bool)
    for m in np.flatnonzero(~np.isnan(rules)):
        column = records.values[:, m]
        found |= column < rules[m] if records.objectives[m].maximised else column > rules[m]
    return found


def ruled(samples: Samples, rules: Floats) -> Samples:
    """The same samples, in which every outcome that breaks a rule is infeasible."""
    breaking = broken(samples._records, rules) & (samples._records.status == Status.OK)
    if not breaking.any():
        return samples
    return samples._latest("rules", rules.tobytes(), lambda: _without(samples, breaking, rules))


def _without(samples: Samples, breaking: Mask, rules: Floats) -> Samples:
    records = samples._records
    status = np.where(breaking, np.uint8(Status.INFEASIBLE), records.status)
    kept = Samples._from_records(replace(records, status=status))
    if best := samples._fronts.get(
        False
    ):  # What beats a point that keeps the rules keeps them too.
        kept._fronts[False] = best.among(~breaking[samples._screened.rows], kept._values)
    each = worded(records.objectives, rules)
    noun = "outcome" if records.design is not None else records.point_noun
    note = (
        f"The {'rule' if len(each) == 1 else 'rules'} {', '.join(each)} "
        f"{'excludes' if len(each) == 1 else 'exclude'} {int(breaking.sum()):,} of "
        f"{count(len(breaking), noun)}."
    )
    if empty := int((np.diff(kept._screened.offsets) == 0).sum()):
        note += f" Nothing is left in {count(empty, records.sample_noun)}, which still count"
        note += "s." if empty == 1 else "."
    kept._screened = replace(kept._screened, notes=(*samples._screened.notes, note))
    return kept


def selected(samples: Samples, names: Sequence[str], rules: Mapping[str, float]) -> Samples:
    """Only these objectives. The rules on the others, which no front could see, still hold."""
    others = {name: limit for name, limit in rules.items() if name not in names}
    limits = as_rules(others, samples.names)
    kept = ruled(samples, limits)
    records = kept._records
    # A row that is not known to keep such a rule must stay unknown.
    if (unknown := np.isnan(records.values[:, ~np.isnan(limits)])).any():
        values = np.where(unknown.any(axis=1, keepdims=True), np.nan, records.values)
        kept = Samples._from_records(replace(records, values=values))
    return kept if tuple(names) == samples.names else kept.select(names)


def check_kept(kept: Samples, given: Samples, rules: Mapping[str, float]) -> None:
    """Refuse rules that leave nothing of the `given` samples, and say how far to ease them."""
    if len(kept._values) or not len(given._values) or not rules:
        return
    objectives, limits = given._records.objectives, as_rules(rules, given.names)
    each, noun = worded(objectives, limits), given._records.point_noun
    for text, m in zip(each, np.flatnonzero(~np.isnan(limits)), strict=True):
        sign = 1 if objectives[m].maximised else -1
        if (best := (sign * given._values[:, m]).max()) < sign * limits[m]:
            amount = f"{number(sign * best, lean=-sign)} {objectives[m].unit}".rstrip()
            raise InputError(
                f"No {noun} keeps the rule {text}: the best is {amount}. Ease it, or clear it."
            )
    raise InputError(f"No {noun} keeps all of {', '.join(each)}. Ease a rule, or clear it.")


def worded(objectives: Sequence[Objective], rules: Floats) -> list[str]:
    """Each rule, as in "violation ≤ 0"."""
    return [
        f"{each.name} {'≥' if each.maximised else '≤'} {written(limit)} {each.unit}".rstrip()
        for each, limit in zip(objectives, rules.tolist(), strict=True)
        if not np.isnan(limit)
    ]


def likely_constraints(samples: Samples) -> Mask:
    """(M,) the objectives that behave as a violation does, so that "at most 0" may be a rule.

    Such an objective is minimised, and some outcomes are above 0. Either its name says so and some
    are not, or 0 is its least value and many outcomes have exactly that.
    """
    values, often = samples._values, max(2 * len(samples), len(samples._values) // 100)
    named, zeroed = np.zeros((2, len(samples.names)), dtype=bool)
    for m, objective in enumerate(samples._records.objectives if len(values) else ()):
        column = values[:, m]
        if not objective.maximised and (least := column.min()) <= 0 < column.max():
            named[m] = bool(_CONSTRAINT.search(objective.name))
            zeroed[m] = least == 0 and np.count_nonzero(column == 0) >= often
    # Where several can be 0, they are damages, or that is just the edge of the front.
    return np.asarray(named | (zeroed & (zeroed.sum() == 1)))
