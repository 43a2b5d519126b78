"""Roles and goals that names suggest. A page offers them; no read acts on them unasked."""

import numpy as np

from ... import vocabulary
from ...options import Role
from ...preview import Proposal
from ...vocabulary import means, mentions
from ..plan import Plan
from .counters import numbers_the_rows

_GLANCE = 200


def propose(plan: Plan) -> dict[str, Proposal]:
    """By column, where the proposal differs from the reading."""
    pool, options = plan.pool, plan.options
    found = {name: Proposal(Role.INPUT, False, why) for name, why in _inputs(plan).items()}
    for name in _row_numbers(plan, settings=bool(found)):
        found[name] = Proposal(Role.IGNORED, False, "It only numbers the rows.")
    goals = (options.maximise, options.minimise)
    given = {pool.lookup(it) for each in goals if not isinstance(each, bool) for it in each}
    for name in plan.columns[Role.OBJECTIVE] if True not in goals else ():
        stated = name in given or any(each.maximised is not None for each in pool.parts(name))
        if not stated and name not in found and _is_wanted(name):
            found[name] = Proposal(Role.OBJECTIVE, True, "Its name suggests that higher is better.")
    return found


def _row_numbers(plan: Plan, *, settings: bool) -> list[str]:
    """Among settings that differ, a "run" of one row is an experiment, and not a sample."""
    pool, roles = plan.pool, plan.columns
    first = [name for name in [*pool.columns][:1] if not pool.declared(name)]
    guessed = roles[Role.INPUT] if plan.is_open(Role.INPUT) and len(roles[Role.INPUT]) > 1 else []
    found = [
        name
        for name in first
        if name in guessed
        and not means(vocabulary.INPUT, name)
        and not mentions(vocabulary.SETTING, name)
        and numbers_the_rows(plan, name)
    ]
    lone = settings and plan.is_open(Role.SAMPLE) and not plan.above and not roles[Role.DESIGN]
    samples = [
        it for it in roles[Role.SAMPLE] if it in pool.columns and not means(vocabulary.SCENARIO, it)
    ]
    return found + [name for name in samples if lone and pool.distinct(name) == pool.size]


def _is_wanted(name: str) -> bool:
    """A "yield loss" is not."""
    return mentions(vocabulary.HIGH, name) and not mentions(vocabulary.LOW, name)


def _inputs(plan: Plan) -> dict[str, str]:
    """A table of experiments has what was set, and then what was measured."""
    pool = plan.pool
    guessed = [name for name in plan.columns[Role.OBJECTIVE] if not pool.declared(name)]
    results = [
        it for it in guessed if mentions(vocabulary.HIGH, it) or mentions(vocabulary.LOW, it)
    ]
    found = {}
    if results and plan.is_open(Role.OBJECTIVE):
        before = guessed[: guessed.index(results[0])]
        for name in guessed:
            if name in results or means(vocabulary.OBJECTIVE, name):
                continue
            if mentions(vocabulary.SETTING, name):
                found[name] = "Its name suggests a setting."
            elif name in before and _has_levels(plan, name):
                found[name] = "It has a few values, again and again, as a setting does."
        if found:
            found = (
                dict.fromkeys(before, "It stands with the settings, before the results.") | found
            )
        if len(guessed) - len(found) < 2:
            found = {}
    ignored = {pool.lookup(name) for name in plan.options.ignore}
    for name in plan.columns[Role.IGNORED] if plan.is_open(Role.INPUT) else ():
        worded = name in pool.columns and not pool.is_numeric(name) and not pool.declared(name)
        if (
            not worded
            or name in ignored
            or pool.parts(name)[0].aside
            or means(vocabulary.NOT_A_KEY, name)
        ):
            continue
        last = max(map([*pool.columns].index, plan.columns[Role.OBJECTIVE]), default=0)
        if [*pool.columns].index(name) < last and _has_levels(plan, name):
            found[name] = "It has a few values, again and again, as a setting does."
    return found


def _has_levels(plan: Plan, name: str) -> bool:
    column = plan.pool.parts(name)[0]
    rows = np.unique(np.linspace(0, len(column.numbers) - 1, _GLANCE).astype(int))
    return 1 < len({column.cell(row) for row in rows}) <= min(len(rows) / 2, 12)
