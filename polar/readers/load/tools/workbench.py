"""What EMA Workbench saves, and the pair that it returns: experiments, and an array an outcome."""

import io
import json
import posixpath
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from ....base.words import count
from ...errors import ReadError, damaged, listed
from ...layouts.experiments import with_outcomes
from ...layouts.series import summaries
from ...numerals import check_numbers
from ...options import Options
from ...table import Column, Table
from ..arrays import load_npy
from ..dataframes import from_arrays
from ..detect import parse_file
from ..files import File, unpack
from ..limits import Budget, count_lines

_NEW, _OLD = "metadata.json", "outcomes metadata.csv"


def read_workbench(file: File, data: bytes, options: Options, budget: Budget) -> list[Table]:
    """The one table of `experiments.csv`, whose content is `data`, and of the files beside it."""
    (experiments, *_) = parse_file(file, data, options, budget)
    beside = {each.base: each for each in file.beside}
    folder = posixpath.dirname(file.name)

    def content(name: str) -> bytes:
        if name not in beside:
            raise ReadError(
                f'{folder or file.name} lacks the file "{name}", which its metadata lists. '
                "Save the results again, or give all of their files."
            )
        return b"".join(found for _, found in unpack(beside.pop(name), budget, 2))

    def outcomes() -> Iterator[tuple[str, NDArray[Any] | None]]:
        index = _NEW if _NEW in beside else _OLD
        with damaged(posixpath.join(folder, index), "EMA Workbench's list of outcomes"):
            text = content(index).decode("utf-8-sig")
            entries = _listed(text) if index == _NEW else _listed_of_old(text)
        for kind, name, saved in entries:
            place = posixpath.join(folder, saved)
            yield name, _array(kind, content(saved), place, budget) if saved else None

    table = from_pair(experiments, outcomes(), folder or file.name, budget)
    if others := [name for name in beside if name != "experiments metadata.csv"]:
        table = table.noting(
            f"{count(len(others), 'file')} beside the experiments not read: {listed(others, 5)}."
        )
    return [table]


def from_pair(
    experiments: Table, outcomes: Iterable[tuple[Any, Any]], source: str, budget: Budget
) -> Table:
    """Each outcome has a row for each experiment: a number, a series, or more than can be used."""
    columns: list[Column] = []
    clocks, cubes = [], []
    for outcome, given in outcomes:
        name = str(getattr(outcome, "name", outcome))
        with damaged(f'{source}, outcome "{name}",', "an array"):
            values = np.asarray(given)
        if values.ndim and len(values) != experiments.size:
            raise ReadError(
                f'{source}: the outcome "{name}" has {count(len(values), "row")}, but there are '
                f"{count(experiments.size, 'experiment')}. Give it a row for each."
            )
        values = values.squeeze(tuple(n for n in range(1, values.ndim) if values.shape[n] == 1))
        if values.ndim == 1:
            cells = values.astype(np.float64) if values.dtype.kind == "b" else values
            alone = from_arrays({name: cells}, f'{source}, outcome "{name}"')
            if alone.columns[0].numeric:
                check_numbers(alone, alone.columns[0], np.ones(len(values), bool))
            columns += alone.columns
        elif values.ndim > 2 or not values.size or values.dtype.kind not in "biuf":
            cubes.append(name)
        elif len(values) > 1 and (values == values[0]).all():
            clocks.append(name)
        else:
            columns += summaries(name, values.astype(np.float64, copy=False))
        budget.check_rows(experiments.size, source, len(experiments.columns) + len(columns))
    reasons = (clocks, "with the same series in every row"), (cubes, "not a number or a series")
    notes = [
        f"{count(len(names), 'outcome')} left out, {why}: {listed(names)}."
        for names, why in reasons
        if names
    ]
    return with_outcomes(experiments, columns).noting(*notes) if experiments.size else experiments


def _listed(text: str) -> list[tuple[str, str, str]]:
    """The class, the name and the file of each outcome."""
    return [(str(kind), str(name), str(file)) for kind, name, file in json.loads(text)["outcomes"]]


def _listed_of_old(text: str) -> list[tuple[str, str, str]]:
    """A line is a name and a shape. An outcome with three dimensions has no one file."""
    entries = []
    for line in filter(str.strip, text.splitlines()):
        name, *shape = line.strip().split(",")
        flat = sum(any(map(str.isdigit, each)) for each in shape) < 3
        entries.append(("", name, f"{name}.csv" if flat else ""))
    return entries


def _array(kind: str, data: bytes, file: str, budget: Budget) -> NDArray[Any]:
    if data.startswith(b"\x93NUMPY"):
        return load_npy(data, file, budget)
    width = data.partition(b"\n")[0].count(b",") + 1
    budget.check_lines(count_lines(data), file, width)
    heading = int(kind == "TimeSeriesOutcome")
    with damaged(file, "an outcome's values"):
        if width == 1:
            lines = data.decode("utf-8-sig").rstrip().splitlines()[heading:]
            flags = {"True": "1", "False": "0"}
            return np.array([flags.get(line, line.strip('"')) for line in lines], dtype=object)
        names = [str(n) for n in range(width)]
        table = csv.read_csv(
            io.BytesIO(data),
            csv.ReadOptions(column_names=names, skip_rows=heading, block_size=2**24),
            convert_options=csv.ConvertOptions(column_types=dict.fromkeys(names, pa.float64())),
        )
        return np.column_stack([each.to_numpy() for each in table.columns])
