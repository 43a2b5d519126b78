"""A role for every column, guess by guess."""

from ....base.words import count
from ....data.records import MOST_OBJECTIVES
from ... import vocabulary
from ...errors import ReadError, listed, quoted
from ...layouts.series import series_of
from ...options import Options, Role
from ...states import UNFINISHED
from ...table import HIDDEN
from ...vocabulary import means, mentions
from ..feasibility import excuses, is_constraint
from ..plan import Plan
from ..pool import Pool
from .counters import check_counters, is_bookkeeping
from .hidden_samples import check_merges
from .samples import guess_design, guess_samples, is_setting
from .scenarios import check_files, check_wide, doubt_objectives, guess_factors, place_settings


def make_plan(pool: Pool, options: Options) -> Plan:
    """A role for every column."""
    plan = Plan(pool, options)
    for guess in (
        _set_aside,
        _constraints,
        guess_samples,
        guess_design,
        guess_factors,
        place_settings,
        check_files,
        check_wide,
        check_merges,
        _objectives,
        _check_count,
        doubt_objectives,
        _the_rest,
    ):
        with plan.step():
            guess(plan)
    return plan


def _set_aside(plan: Plan) -> None:
    """A hidden column may still name the run or judge the row. One beside the table cannot."""
    pool = plan.pool
    reasons: dict[str, list[str]] = {}
    for name in plan.free():
        why = pool.parts(name)[0].aside
        if why and not (
            why == HIDDEN
            and (plan.is_label(name) or name == pool.time or is_constraint(pool, name))
        ):
            reasons.setdefault(why, []).append(name)
    for why, names in reasons.items():
        plan.columns[Role.IGNORED] += names
        plan.notes.append(f"{count(len(names), 'column')} {why} left out: {listed(names)}.")


def _constraints(plan: Plan) -> None:
    found = plan.declared(Role.CONSTRAINT)
    guessed = [name for name in plan.free() if is_constraint(plan.pool, name)]
    found += guessed
    if not plan.is_open(Role.CONSTRAINT):  # Naming a constraint does not revive failed trials.
        found = [name for name in found if means(vocabulary.STATE, name)]
    plan.columns[Role.CONSTRAINT] += found
    for name in found:
        never_met = all((column.numbers > 0).all() for column in plan.pool.parts(name))
        if name in guessed and means(vocabulary.CONSTRAINT, name) and never_met:
            raise ReadError(
                f'"{name}" is named like a constraint, but no row meets it with a value of 0 or '
                "below.",
                "constraints",
                (tuple(found), tuple(each for each in found if each != name)),
                kind="constraint",
                column=name,
                advice='Say which columns are constraints, if any, in the "constraints" option.',
            )


def _objectives(plan: Plan) -> None:
    pool, chosen = plan.pool, plan.columns[Role.OBJECTIVE]
    if not plan.is_open(Role.OBJECTIVE):
        return
    chosen += plan.declared(Role.OBJECTIVE)
    if len(chosen) < 2 and (series := series_of(pool.tables[0])) and not plan.options.reduce:
        raise ReadError(
            f"{pool.tables[0].file}: each row has a whole series for {listed(series, 5)}, but an "
            "objective is one number.",
            "reduce",
            ("last", "mean", "min", "max"),
            kind="series",
            advice='Say which to take in the "reduce" option.',
        )
    if chosen:
        return
    numeric = plan.numeric()
    # Numbers under no heading are sums and remarks that were typed beside the table.
    titled = [name for name in numeric if pool.parts(name)[0].title]
    numeric = titled if len(titled) > 1 else numeric
    measured = [name for name in numeric if not means(vocabulary.INPUT, name)]
    numbered = [name for name in numeric if means(vocabulary.OBJECTIVE, name)]
    names = numbered if len(numbered) > 1 else measured or numeric
    if len(names) > 2 and any(table.mixed for table in pool.tables):
        raise ReadError(
            f"{pool.tables[0].file} does not say which of {listed(names, 50)} are objectives, and "
            "which are inputs.",
            "objectives",
            kind="which-objectives",
            advice='Name the objectives in the "objectives" option.',
        )
    chosen += names
    for name in names:
        for table in pool.lacking(name)[:1]:
            raise ReadError(
                f'{table.source} has no column "{name}", which others have. Its columns are: '
                f"{listed(column.name for column in table.columns)}. Give all the same names.",
                "objectives",
                kind="lacking",
                at=table.file,
                column=name,
                advice='Or name the objectives in the "objectives" option.',
            )
    if len(names) > 2:
        _check_waiting(plan)
        check_counters(plan)


def _check_waiting(plan: Plan) -> None:
    """What is known before an experiment is run is more likely to be a setting than a result."""
    names = (*plan.columns[Role.OBJECTIVE],)
    results = tuple(name for name in names if (excuses(plan.pool, name) == UNFINISHED).any())
    if 1 < len(results) < len(names):
        raise ReadError(
            f"{plan.pool.tables[0].file}: some rows are waiting for {listed(results)}, but already "
            f"have {listed(it for it in names if it not in results)}, which may be inputs.",
            "objectives",
            (results, names),
            kind="which-objectives",
            advice='Name the objectives in the "objectives" option.',
        )


def _check_count(plan: Plan) -> None:
    names, pool = plan.columns[Role.OBJECTIVE], plan.pool
    if 2 <= len(names) <= MOST_OBJECTIVES:
        return
    if len(names) > MOST_OBJECTIVES:
        problem = f"Polar takes at most {MOST_OBJECTIVES} objectives, but there are {len(names):,}."
    else:
        found = f"only {listed(names)} is one" if names else "there is none"
        problem = f"A front needs at least 2 objectives, but {found}.{_near_miss(plan)}"
    raise ReadError(
        f"{pool.tables[0].file}: {problem}",
        "objectives",
        kind="many-objectives" if len(names) > 2 else "few-objectives",
        advice=f'Name them in the "objectives" option. '
        f"The columns are: {listed(pool.columns, 50)}.",
    )


def _near_miss(plan: Plan) -> str:
    """Why a column that looks like numbers, such as "0:01:30" or "tensor(1.5)", was passed over."""
    for name in plan.free():
        column = plan.pool.parts(name)[0]
        if plan.is_open(Role.OBJECTIVE) and not column.numeric and len(column.numbers):
            cell = column.cell(0)
            dated = means(vocabulary.DATE, name) and column.bad is None
            if any(map(str.isdigit, cell)) and not plan.is_label(name) and not dated:
                return f' {quoted(cell)} in column "{name}" is not a plain number.'
    return ""


def _the_rest(plan: Plan) -> None:
    pool = plan.pool
    mixed = any(table.mixed for table in pool.tables)
    if plan.is_open(Role.INPUT):
        guessed = [
            name
            for name in plan.free()
            if (mixed or pool.is_numeric(name) or _is_worded_input(name))
            and not is_bookkeeping(plan, name)
        ]
        known = [name for name in plan.declared(Role.INPUT) if not pool.is_empty(name)]
        known += [name for name in plan.columns[Role.DESIGN] if is_setting(plan, name)]
        plan.columns[Role.INPUT] += [name for name in pool.columns if name in {*guessed, *known}]
        if guessed:
            role = "inputs" if len(guessed) > 1 else "an input"
            plan.notes.append(f"{count(len(guessed), 'column')} kept as {role}: {listed(guessed)}.")
    unused = [name for name in pool.columns if not plan.role(name)]
    plan.columns[Role.IGNORED] += unused
    unused = [name for name in unused if pool.declared(name) not in (Role.IGNORED, Role.DESIGN)]
    for names, noun in (
        ([name for name in unused if pool.is_empty(name)], "empty column"),
        ([name for name in unused if not pool.is_empty(name)], "column"),
    ):
        if names:
            plan.notes.append(f"{count(len(names), noun)} not used: {listed(names)}.")


def _is_worded_input(name: str) -> bool:
    named = means(vocabulary.INPUT, name) or means(vocabulary.DESIGN, name)
    return named or mentions(vocabulary.CHOICE, name)
