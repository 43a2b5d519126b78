"""The objectives of a plan: their units, directions and values."""

from collections.abc import Iterable

import numpy as np

from ...base.arrays import Floats, Mask, saturated
from ...data.records import Objective
from ..errors import ReadError, listed
from ..options import Role
from .plan import Plan
from .pool import Pool

_BLOCK = 8192


def describe_objectives(plan: Plan) -> tuple[Objective, ...]:
    """The user's word on each objective, and otherwise the file's. Errors go to the plan."""
    pool, options = plan.pool, plan.options
    maximised, minimised, logged = (
        _chosen(plan, getattr(options, option), option)
        for option in ("maximise", "minimise", "log")
    )
    units = {
        name: unit
        for given, unit in options.units.items()
        for name in _chosen(plan, [given], "units")
    }
    objectives = []
    for name in plan.columns[Role.OBJECTIVE]:
        stated = {column.maximised for column in pool.parts(name)} - {None}
        written = sorted({column.unit for column in pool.parts(name)} - {""})
        with plan.step():
            if name in maximised & minimised and (options.maximise is True) == (
                options.minimise is True
            ):
                raise ReadError(
                    f'"{name}" is in both "maximise" and "minimise". Leave it in one.',
                    "minimise",
                    kind="option",
                    column=name,
                )
            if len(stated) > 1 and name not in maximised | minimised:
                raise ReadError(
                    f'The files disagree on the goal of "{name}".',
                    "maximise",
                    kind="goal",
                    column=name,
                    advice='Name it in the "maximise" or the "minimise" option.',
                )
            if len(written) > 1 and name not in units:
                raise ReadError(
                    f'The files give "{name}" in different units: {listed(written)}. Convert them '
                    "to one.",
                    "units",
                    kind="units",
                    column=name,
                    advice='If they are the same, give that in the "units" option.',
                )
        higher = name in maximised or stated == {True}
        if name in minimised:
            higher = name in maximised and options.minimise is True
        objectives.append(
            Objective(name, units.get(name, unit_of(pool, name)), higher, name in logged)
        )
    return tuple(objectives)


def unit_of(pool: Pool, name: str) -> str:
    return next((column.unit for column in pool.parts(name) if column.unit), "")


def direction_notes(plan: Plan, objectives: Iterable[Objective]) -> list[str]:
    """Notes on the directions that the user did not give."""
    options, pool = plan.options, plan.pool
    given = _chosen(plan, options.maximise, "maximise") | _chosen(
        plan, options.minimise, "minimise"
    )
    stated, assumed = [], []
    for each in objectives:
        if each.name in given:
            continue
        if any(column.maximised is not None for column in pool.parts(each.name)):
            stated.append(f'"{each.name}" is {"maximised" if each.maximised else "minimised"}')
        elif not options.maximise:
            assumed.append(each.name)
    notes = [f"As the data states, {', '.join(stated)}."] if stated else []
    if assumed:
        which = listed(assumed, 32) if given or stated else "every objective"
        notes.append(f'Lower is taken to be better for {which}. Where higher is, use "maximise".')
    return notes


def read_values(
    pool: Pool, objectives: tuple[Objective, ...], counted: Mask, excused: Mask
) -> Floats:
    """(R, M). In the rows that are `counted`, a value that cannot be placed is an error."""
    needed = counted & ~excused
    columns = [saturated(pool.numbers(each.name, needed)) for each in objectives]
    values = np.empty((pool.size, len(columns)))
    for start in range(0, pool.size, _BLOCK):  # In blocks, the rows being filled stay in cache.
        rows = slice(start, start + _BLOCK)
        np.stack([column[rows] for column in columns], axis=1, out=values[rows])
    for each, column in zip(objectives, columns, strict=True):
        best = np.inf if each.maximised else -np.inf
        for row in np.flatnonzero((column == best) & counted)[:1]:
            raise ReadError(
                f'{pool.place(row)}: {best} in column "{each.name}" is infinitely good, since '
                f"{each.sense}. Correct the value, or the objective's goal.",
                "minimise" if each.maximised else "maximise",
                kind="infinite",
                at=pool.place(row),
                column=each.name,
            )
    for each, column in zip(objectives, columns, strict=True):
        low = np.flatnonzero((column <= 0) & counted) if each.log else np.zeros(0, np.intp)
        for row in low[np.isfinite(values[low]).all(axis=1)][:1]:
            raise ReadError(
                f'{pool.place(row)}: column "{each.name}" has {column[row]:g}, but a log scale '
                "needs values above 0.",
                "log",
                kind="log",
                at=pool.place(row),
                column=each.name,
                advice='Leave it out of the "log" option.',
            )
    return values


def _chosen(plan: Plan, wanted: Iterable[str] | bool, option: str) -> set[str]:
    names = plan.columns[Role.OBJECTIVE]
    if isinstance(wanted, bool):
        return set(names if wanted else ())
    chosen = set()
    for given in wanted:
        with plan.step():
            name = plan.pool.lookup(given)
            if name is None or name not in names:
                raise ReadError(
                    f'No objective "{given}" for the "{option}" option. '
                    f"The objectives are: {', '.join(names)}.",
                    option,
                )
            chosen.add(name)
    return chosen
