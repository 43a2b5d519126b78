"""From arrays in memory, one for each sample, to the long table."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, saturated
from ..base.checks import InputError, as_floats, in_order, positions
from ..base.words import count
from .records import Objective, Records

Names = str | Iterable[str]


def describe(
    names: Iterable[str], maximise: Names | bool, log: Names | bool, units: Mapping[str, str]
) -> tuple[Objective, ...]:
    """The objectives with these names. `maximise` and `log` name some, or are True for all."""
    listed = [str(name) for name in names]
    if not isinstance(units, Mapping):
        raise InputError(f'units must map names to units, such as {{"mass": "kg"}}, not {units}.')
    positions(units, listed)
    maximised, logged = (
        range(len(listed) if chosen else 0)
        if chosen is None or isinstance(chosen, bool | np.bool_)
        else positions(chosen, listed)
        for chosen in (maximise, log)
    )
    return tuple(
        Objective(name, str(units.get(name, "")), column in maximised, column in logged)
        for column, name in enumerate(listed)
    )


def stack(
    sets: Any,
    names: Names | None = None,
    maximise: Names | bool = (),
    log: Names | bool = (),
    units: Mapping[str, str] | None = None,
) -> Records:
    """The records of an (N, P, M) array, or of N arrays (P_n, M). The values are copied."""
    if isinstance(sets, str | bytes | Mapping) or not isinstance(sets, Iterable):
        raise InputError(
            f"sets must be an (N, P, M) array or a list of (P, M) arrays, not a "
            f"{type(sets).__name__}. For files and tables, use polar.read."
        )
    given = list(sets)
    headers = {tuple(map(str, each.columns)) for each in given if hasattr(each, "columns")}
    if len(headers) > 1:
        raise InputError("The samples' tables have different columns. Give all the same, in order.")
    arrays = [as_floats(each, f"The values of sample {n}") for n, each in enumerate(given, 1)]
    if not arrays:
        raise InputError("There are no samples. Give at least one set of points.")
    if names is None:
        width = next((each.shape[1] for each in arrays if each.ndim == 2), 0)
        names = headers.pop() if headers else [f"f{m + 1}" for m in range(width)]
    if isinstance(names, set | frozenset) or not isinstance(names, Iterable):
        raise InputError(f"names must be a list, in the columns' order, not {names}.")
    listed = [names] if isinstance(names, str) else list(names)
    arrays = [
        in_order(array, each, listed, "The samples' tables")
        for array, each in zip(arrays, given, strict=True)
    ]
    values = np.concatenate([_as_set(each, n, len(listed)) for n, each in enumerate(arrays, 1)])
    return Records(
        objectives=describe(listed, maximise, log, units or {}),
        values=saturated(values),
        sample=np.repeat(np.arange(len(arrays)), [len(each) for each in arrays]),
        sample_labels=tuple(str(n + 1) for n in range(len(arrays))),
        status=np.zeros(len(values), dtype=np.uint8),
    )


def with_designs(
    records: Records, designs: Iterable[Hashable] | None, inputs: Mapping[str, Any]
) -> Records:
    """Stacked `records` whose row p is the same design in every sample."""
    if not hasattr(inputs, "items"):
        raise InputError('inputs must map names to values, such as {"width": [1, 2, 3]}.')
    if not isinstance(designs, Iterable | None):
        raise InputError(f"designs must be a list with a label for each row, not {designs}.")
    columns = {str(name): _as_input(column, name) for name, column in inputs.items()}
    labels = tuple(range(len(next(iter(columns.values())))) if designs is None else designs)
    if len(set(labels)) != len(labels):
        raise InputError("Two designs have the same label. Give each row its own.")
    sizes: Indices = np.bincount(records.sample, minlength=len(records.sample_labels))
    for n in np.flatnonzero((sizes != len(labels)) & (sizes > 0))[:1]:
        raise InputError(
            f"Sample {n + 1} has {sizes[n]} rows, but there are {len(labels)} designs. "
            "Give every sample a row for each design, with NaN where it is unknown."
        )
    for name, column in columns.items():
        if len(column) != len(labels):
            raise InputError(
                f'The input "{name}" has {len(column)} values. Give one for each of the '
                f"{len(labels)} designs."
            )
    design = np.tile(np.arange(len(labels)), np.count_nonzero(sizes))
    return replace(
        records,
        design=design,
        design_labels=labels,
        inputs={name: column[design] for name, column in columns.items()},
        point_noun="design",
    )


def _as_set(array: Floats, n: int, width: int) -> Floats:
    if array.ndim in (1, 2) and not len(array):
        return np.empty((0, width))
    if array.ndim != 2:
        raise InputError(
            f"Sample {n} has shape {array.shape}, but must have a row for each point and a column "
            "for each objective. For a single sample, wrap its points in a list: [points]."
        )
    if array.shape[1] != width:
        raise InputError(
            f"Sample {n} has {count(array.shape[1], 'column')} for {count(width, 'objective')}. "
            "Give every sample a column for each."
        )
    return array


def _as_input(column: Any, name: str) -> NDArray[Any]:
    array = np.asarray(column)
    if array.ndim != 1:
        raise InputError(f'The input "{name}" must be a flat list, with a value for each design.')
    return array.astype(np.float64 if array.dtype.kind in "iuf" else np.str_)
