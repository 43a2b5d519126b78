"""Arrays: in .npy and .npz files, in memory, and in pymoo's results."""

import io
import math
import re
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.checks import InputError, as_floats
from ..errors import ReadError, damaged
from ..options import Role
from ..table import Column, Table, numbered
from .dataframes import from_arrays
from .limits import Budget

_LETTERS = {
    **dict.fromkeys(("f", "fval", "fvals", "obj", "objs", "objectives", "popobj"), "F"),
    **dict.fromkeys(("x", "dec", "decs", "variables", "popdec"), "X"),
    "y": "Y",
    "g": "G",
    "cv": "CV",
}


def read_npy(data: bytes, file: str, budget: Budget) -> Table:
    return from_array(load_npy(data, file, budget), file, budget)


def read_npz(data: bytes, file: str, budget: Budget) -> list[Table]:
    """One array, an array for each sample, or objectives `F` (or `Y`) beside their inputs `X`."""
    with damaged(file, "an .npz file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        arrays = {
            name.removesuffix(".npy"): load_npy(archive.read(name), file, budget)
            for name in archive.namelist()
        }
    lettered = {name.upper(): array for name, array in arrays.items()}
    if len(arrays) > 1 and ("F" in lettered or {"X", "Y"} <= set(lettered)):
        return [_with_inputs({"F": lettered.get("Y"), **lettered}, file, budget)]
    if len(arrays) == 1:
        return [from_array(arrays.popitem()[1], file, budget)]
    tables = []
    for name, array in arrays.items():
        table = from_array(array, f'{file}, array "{name}"', budget)
        tables.append(replace(table, file=file, tags={"array": name}))
    return tables


def from_named(arrays: Mapping[str, NDArray[Any]], file: str, budget: Budget) -> list[Table]:
    """The variables of a MATLAB or JSON file, among which there may be more than results.

    Objectives go by names such as `F` and `fval`, and inputs by `X`. Failing those, vectors of
    one length are columns, numbered matrices are samples, and others are offered as sheets are.
    """
    lettered = {_LETTERS.get(name.lower(), name): array for name, array in arrays.items()}
    matrices = {it: array for it, array in arrays.items() if sum(n > 1 for n in array.shape) > 1}
    goals = lettered.get("F", lettered.get("Y") if "X" in lettered else None)
    if goals is not None and goals.shape[-1] > 1 and (matrices or len(arrays) <= 2):
        return [_with_inputs({**lettered, "F": goals}, file, budget)]
    if not matrices and len(arrays) > 1 and len({it.size for it in arrays.values()}) == 1:
        budget.check_rows(next(iter(arrays.values())).size, file, len(arrays))
        return [
            from_arrays({it: array.ravel().astype(float) for it, array in arrays.items()}, file)
        ]
    alike = len({re.sub(r"\d+", "0", name) for name in arrays}) == 1
    chosen = arrays if alike else matrices or arrays
    kind = "" if len(chosen) == 1 else "array" if alike else "sheet"
    return [
        replace(from_array(array, file, budget), tags={kind: name} if kind else {})
        for name, array in chosen.items()
    ]


def from_array(values: Any, file: str, budget: Budget) -> Table:
    """The table of a (P, M) array, or of an (N, P, M) one."""
    if isinstance(values, np.ndarray) and values.dtype.names:
        return from_arrays({name: values[name].ravel() for name in values.dtype.names}, file)
    try:
        array = as_floats(values, f"The values of {file}")
    except InputError as error:
        raise ReadError(str(error)) from None
    while array.ndim > 3 and 1 in array.shape[:-2]:  # BoTorch's batches of one.
        array = array.squeeze(array.shape.index(1))
    if not array.size:
        return Table(file)
    if array.ndim not in (2, 3):
        raise ReadError(
            f"{file} has the shape {array.shape}. Reshape it to points × objectives, "
            "or to samples × points × objectives."
        )
    budget.check_rows(math.prod(array.shape[:-1]), file, array.shape[-1])
    columns = numbered([Column(each) for each in array.reshape(-1, array.shape[-1]).T])
    sets = np.repeat(np.arange(len(array)), array.shape[1]) if array.ndim == 3 else None
    return Table(file, columns, line_noun="row", named=False, sets=sets)


def from_pymoo(result: Any, file: str, budget: Budget) -> Table:
    """A run's best points. pymoo minimises, and gives None where nothing was feasible."""
    table = Table(file)
    if result.F is not None:
        found = {letter: getattr(result, letter) for letter in ("F", "X", "CV")}
        table = _with_inputs({**found, "F": np.atleast_2d(result.F)}, file, budget)
    return replace(table, sample_noun="run", point_noun="solution")


def _with_inputs(arrays: Mapping[str, Any], file: str, budget: Budget) -> Table:
    table = from_array(arrays["F"], file, budget)
    columns = [replace(each, role=Role.OBJECTIVE) for each in table.columns]
    for letter, role in (("X", Role.INPUT), ("G", Role.CONSTRAINT), ("CV", Role.CONSTRAINT)):
        array = np.asarray([] if arrays.get(letter) is None else arrays[letter])
        if not array.size or not table.size:
            continue
        named: dict[str, Any]
        if isinstance(array.flat[0], Mapping):  # pymoo's mixed variables.
            named = {name: [each[name] for each in array.flat] for name in array.flat[0]}
        else:
            rows = array.reshape(-1, array.shape[-1] if array.ndim > 1 or table.size == 1 else 1)
            if table.sets is not None and len(rows) * (table.sets[-1] + 1) == table.size:
                rows = np.tile(rows, (table.sets[-1] + 1, 1))
            named = {f"{letter.lower()}{n}": each for n, each in enumerate(rows.T, 1)}
        extra = from_arrays(named, file)
        if extra.size != table.size:
            raise ReadError(
                f'{file}: "{letter}" has {extra.size:,} rows, but the objectives have '
                f"{table.size:,}. Give it a row for each point, or leave it out."
            )
        columns += [replace(each, role=role) for each in extra.columns]
    return replace(table, columns=tuple(columns))


def load_npy(data: bytes, file: str, budget: Budget) -> NDArray[Any]:
    stream, npy = io.BytesIO(data), np.lib.format
    with damaged(file, "a NumPy array"):
        first = npy.read_magic(stream) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(stream)
        if kind.hasobject:
            raise ReadError(
                f"{file} holds Python objects, which are unsafe to open. Save numbers alone: "
                'for samples of different sizes, numpy.savez("runs.npz", *samples).'
            )
        budget.check_rows(math.prod(shape[:-1]), file)
        budget.check_bytes(math.prod(shape) * 8, file)
        array: NDArray[Any] = np.load(io.BytesIO(data), allow_pickle=False)
    return array
