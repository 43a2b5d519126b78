"""Outcomes that are a series for each row, such as one over time."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.words import count
from ..errors import listed
from ..options import REDUCTIONS, Role
from ..table import Column, Table, entitled
from .experiments import uniquely_named


def summaries(title: str, values: Floats) -> list[Column]:
    """A column for each way to make one number of a row of `values`, (R, T).

    A series with a gap, as when a model stops early, has no mean, least or greatest.
    """
    (plain,) = entitled([Column(values[:, -1])], [title])
    with np.errstate(invalid="ignore", over="ignore"):
        ways = {"last": values[:, -1].copy(), "mean": values.mean(axis=1)}
    ways |= {"min": values.min(axis=1), "max": values.max(axis=1)}
    names = {how: f"{plain.name}_{how}" for how in ways}
    return [
        Column(
            numbers,
            title=names[how],
            name=names[how],
            unit=plain.unit,
            role=Role.IGNORED,
            series=(plain.name, how),
        )
        for how, numbers in ways.items()
    ]


def series_of(table: Table) -> list[str]:
    return list(dict.fromkeys(each.series[0] for each in table.columns if each.series))


def reduced_series(table: Table, how: str | None) -> Table:
    """The table with each series as an objective under its own name, if `how` is given."""
    if not (names := series_of(table)):
        return table
    which = f"{count(len(names), 'outcome')} with a series in each row"
    if how is None:
        return table.noting(
            f"{which} can be used through columns such as {listed([names[0] + '_last'])}: "
            f'{listed(names)}. Set the "reduce" option to use them all.'
        )
    columns = [
        replace(each, name=each.series[0], role=Role.OBJECTIVE)
        if each.series and each.series[1] == how
        else each
        for each in table.columns
    ]
    note = f"{which} reduced to the {REDUCTIONS[how]} value: {listed(names)}."
    return replace(table, columns=uniquely_named(columns)).noting(note)
