"""Designs under scenarios: the factors, the settings of a design, and layouts that hide them."""

import re

import numpy as np

from ....base.arrays import Indices
from ....base.words import count
from ... import vocabulary
from ...errors import ReadError, listed
from ...labels import count_distinct, is_fixed
from ...layouts.wide import likely_grids
from ...options import Role
from ...vocabulary import means
from ..plan import Plan

_DESIGN_FILE = re.compile(r"polic(y|ies)|design|alternative|candidate|portfolio", re.IGNORECASE)
_RUN_FILE = re.compile(r"(?<![a-z])(run|seed|scenario|rep|trial)", re.IGNORECASE)


def guess_factors(plan: Plan) -> None:
    """A factor is the same throughout each sample, and differs between them."""
    pool, factors = plan.pool, plan.columns[Role.FACTOR]
    settings = plan.declared(Role.FACTOR)
    named = any(means(vocabulary.SCENARIO, name) for name in plan.columns[Role.SAMPLE])
    if not plan.is_open(Role.FACTOR) or not (settings or named or plan.columns[Role.DESIGN]):
        return
    sample = pool.labels(*plan.keys).codes
    several = pool.size >= 1.5 * count_distinct(sample)
    others = [name for name in plan.free() if _is_unspoken(plan, name)] + plan.declared(Role.INPUT)
    found = {
        name for name in (*settings, *(others if several else ())) if _describes(plan, name, sample)
    }
    measured = set(plan.measured())
    if plan.is_open(Role.OBJECTIVE) and not plan.declared(Role.OBJECTIVE):
        found -= measured if len(measured - found) < 2 else set()
    if settings:  # The same scenario under two models is two samples, which the model tells apart.
        found |= {*plan.columns[Role.SAMPLE]} & {pool.lookup("model") or ""}
    factors += [name for name in pool.columns if name in found]
    if factors:
        role = "factors" if len(factors) > 1 else "a factor"
        plan.notes.append(
            f"{count(len(factors), 'column')} taken as {role}, fixed within each sample: "
            f"{listed(factors, 8)}."
        )


def place_settings(plan: Plan) -> None:
    """An experiment's other settings are inputs, unless they never vary."""
    pool, settings = plan.pool, plan.declared(Role.FACTOR)
    if not settings:
        return
    still = [name for name in settings if is_fixed(pool.values(name), np.zeros(pool.size, np.intp))]
    plan.columns[Role.IGNORED] += still
    sample, design = (pool.labels(*it).codes for it in (plan.keys, plan.columns[Role.DESIGN]))
    inputs = [
        name for name in settings if name not in still and not is_fixed(pool.values(name), sample)
    ]
    if inputs and plan.is_open(Role.INPUT):
        plan.columns[Role.INPUT] += inputs
        role = "inputs" if len(inputs) > 1 else "an input"
        plan.notes.append(f"{count(len(inputs), 'setting')} kept as {role}: {listed(inputs, 8)}.")
    if still:
        plan.notes.append(
            f"{count(len(still), 'setting')} with one value left out: {listed(still, 8)}."
        )
    loose = [name for name in inputs if not is_fixed(pool.values(name), design)]
    if loose and plan.columns[Role.DESIGN]:
        plan.notes.append(
            "The designs may not have met the same scenarios: these settings vary both within a "
            f"scenario and within a design: {listed(loose, 8)}."
        )


def doubt_objectives(plan: Plan) -> None:
    """What no scenario changes may be a design's setting, or an outcome such as its price."""
    pool, objectives = plan.pool, plan.columns[Role.OBJECTIVE]
    if not plan.is_open(Role.OBJECTIVE) or not plan.columns[Role.DESIGN] or len(objectives) < 3:
        return
    design = pool.labels(*plan.columns[Role.DESIGN]).codes
    if pool.size < 1.5 * count_distinct(design):
        return
    fixed = [it for it in objectives if _is_unspoken(plan, it) and _describes(plan, it, design)]
    if fixed:
        kept = [fixed] if len(objectives) - len(fixed) > 1 else []
        kept += [[name] for name in fixed[:3] if len(fixed) > 1]
        which = "it may be an input" if len(fixed) == 1 else "they may be inputs"
        plan.doubt(
            ReadError(
                f"A design has the same {listed(fixed, 8)} in every sample, so {which} rather than "
                "something to optimise.",
                "inputs",
                [(*plan.columns[Role.INPUT], *each) for each in kept],
                kind="which-inputs",
                advice='Name any inputs in the "inputs" option.',
            )
        )


def check_wide(plan: Plan) -> None:
    """Ask if the headings name scenarios, and mention it if they might."""
    table = next(each for each in plan.pool.tables if each.size)
    sample, rows = plan.columns[Role.SAMPLE], plan.pool.size
    if not plan.is_open(Role.OBJECTIVE) or len(plan.pool.tables) > 1:
        return
    if not sample and plan.is_open(Role.SAMPLE):
        role, noun = Role.SAMPLE, "scenarios"
    elif sample and means(vocabulary.SCENARIO, sample[-1]) and plan.is_open(Role.DESIGN):
        role, noun = Role.DESIGN, "designs"
    else:
        return
    # Two labels that say nothing, as in "alpha 1" and "alpha 2", are more often two things.
    least = 3 if role is Role.SAMPLE else 2
    grids = [it for it in likely_grids(table) if it.named_as_scenarios or len(it.labels) >= least]
    if not grids or (role is Role.DESIGN and plan.pool.distinct(*plan.keys) < rows):
        return
    grid = grids[0]
    stops = grid.named_as_scenarios and role is Role.SAMPLE
    question = ReadError(
        f"{f'{table.source}: ' if stops else ''}The headings give {listed(grid.outcomes, 4)} for "
        f"each of {listed(grid.labels, 4)}, which may be {noun}.",
        role.value,
        (*(each.side for each in grids), ()),
        kind="wide",
        advice=f'Set the "{role}" option to "{grid.side}" if they are, or to none if each column '
        "is an objective of its own.",
    )
    if stops:
        raise question
    plan.doubt(question)


def check_files(plan: Plan) -> None:
    """Files of one length that are named for policies are seldom runs."""
    pool, file = plan.pool, plan.pool.added["file"]
    if len(pool.tables) < 2 or plan.columns[Role.DESIGN] or not plan.is_open(Role.DESIGN):
        return
    taken = plan.role(file)
    if taken is None or not plan.is_open(taken) or len({it.size for it in pool.tables}) > 1:
        return
    if taken is Role.GROUP and pool.distinct(*plan.keys) < pool.size:
        return
    names = pool.labels(file).names
    if pool.size > len(names) and all(
        _DESIGN_FILE.search(name) and not _RUN_FILE.search(name) for name in names
    ):
        raise ReadError(
            f"Each of the files ({listed(names, 3)}) may be one design, with a row for each "
            f"scenario.",
            "design",
            (file, ()),
            kind="which-design",
            advice=f'Set the "design" option to "{file}" if it is, or to none if it is not.',
        )


def _is_unspoken(plan: Plan, name: str) -> bool:
    """Whether nothing says that the column is an objective, or bookkeeping."""
    options, pool = plan.options, plan.pool
    goals = (options.maximise, options.minimise, options.log)
    spoken_of = {pool.lookup(it) for each in goals if not isinstance(each, bool) for it in each}
    return not (
        name in spoken_of
        or pool.declared(name)
        or any(means(each, name) for each in (vocabulary.OBJECTIVE, vocabulary.INDEX))
        or (means(vocabulary.NOT_A_KEY, name) and not pool.is_numeric(name))
        or any(column.maximised is not None for column in pool.parts(name))
    )


def _describes(plan: Plan, name: str, owner: Indices) -> bool:
    """Whether the column differs between owners but not within one, but for a few empty cells."""
    values = plan.pool.values(name)
    if not (known := ~np.isnan(values)).all() and known.sum() > 1.5 * count_distinct(owner[known]):
        values, owner = values[known], owner[known]
    return is_fixed(values, owner) and not is_fixed(values, np.zeros(len(values), np.intp))
