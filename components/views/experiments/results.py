"""New results, typed or uploaded, and the table that has them added."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

import polar
from polar import InputError, internal
from polar.base.words import count
from polar.data.records import Records, Status
from polar.readers import Options, parse
from polar.readers.cells import key
from polar.surrogate.space import Input, Space, written

from ...figures.plot import Table


class Result(NamedTuple):
    """One experiment, with a place for every input and objective of the data set."""

    place: str
    inputs: Sequence[object]
    values: Sequence[float]
    status: int = Status.OK

    @property
    def pending(self) -> bool:
        return self.status == Status.OK and all(map(math.isnan, self.values))


def typed(records: Records, rows: Any) -> list[Result]:
    """The experiments on the page's sheet."""
    found = []
    try:
        for n, row in enumerate(rows, 1):
            place, cells = f"Experiment {n}", zip(records.objectives, row["results"], strict=True)
            values = [_number(cell, each.name, place) for each, cell in cells]
            inputs = [str(cell) for _, cell in zip(records.inputs, row["inputs"], strict=True)]
            found.append(Result(place, inputs, values, Status.FAILED * bool(row.get("failed"))))
    except InputError:
        raise
    except (TypeError, KeyError, ValueError):
        raise InputError("The sheet does not match this data set. Reload the page.") from None
    return found


def as_table(records: Records, results: Sequence[Result]) -> Table:
    """The sheet as a file to fill in, which `uploaded` reads."""
    rows = []
    for each in results:
        pairs = zip(records.inputs.items(), each.inputs, strict=True)
        settings = [
            cell if column.dtype.kind == "U" else _number(cell, name, each.place)
            for (name, column), cell in pairs
        ]
        cells = [int(it) if isinstance(it, float) and it.is_integer() else it for it in settings]
        rows.append([*cells, *each.values])
    return Table([*records.inputs, *(each.title for each in records.objectives)], rows)


def uploaded(records: Records, space: Space, name: str, content: bytes) -> list[Result]:
    """The rows of a file, whose columns are found by name."""
    parsed = parse([(name, content)])
    first = parsed.preview()
    if first.error and not first.columns:
        raise first.error
    columns = {
        key(text.removeprefix("'")): each
        for each in first.columns
        if not each.added
        for text in (each.name, each.title)
    }
    for wanted in (
        *(each.name for each in space.used),
        *(each.name for each in records.objectives),
    ):
        if key(wanted) not in columns:
            raise InputError(
                f'{name} has no column "{wanted}". Use the headings of the file from “Download”.'
            )
    outputs = [columns[key(each.name)] for each in records.objectives]
    for objective, column in zip(records.objectives, outputs, strict=True):
        if objective.unit and column.unit not in ("", objective.unit):
            raise InputError(
                f'{name} gives "{objective.name}" in {column.unit}. Convert it to {objective.unit}.'
            )
    inputs = {each: columns[key(each)].name for each in records.inputs if key(each) in columns}
    names = tuple(each.name for each in outputs)
    higher = tuple(it for it, each in zip(names, records.objectives, strict=True) if each.maximised)
    roles = Options(names, higher, True, sample=(), design=(), group=(), inputs=(*inputs.values(),))
    preview = parsed.preview(roles)
    if preview.samples is None:
        empty = str(preview.error).startswith("No row has a value for every objective")
        remedy = f"{name} has no result to save: no row has every objective. Fill one in."
        raise InputError(remedy if empty else str(preview.error))
    read = internal.records(preview.samples)
    values = read.values[:, [preview.samples.names.index(each) for each in names]].tolist()
    return [
        Result(
            f"{name}, experiment {row + 1}",
            [read.inputs[inputs[each]][row] if each in inputs else "" for each in records.inputs],
            values[row],
            int(read.status[row]),
        )
        for row in range(len(values))
    ]


def added(
    records: Records, space: Space, results: Sequence[Result], *, repeats: bool
) -> tuple[polar.Samples, str]:
    """The data with those `results` that are not pending, and a sentence on what was done.

    Without `repeats`, a row that is there already is skipped, so a file can be sent as it fills.
    """
    done = [
        each._replace(
            inputs=[
                _setting(records, *it, each.place)
                for it in zip(space.inputs, each.inputs, strict=True)
            ]
        )
        for each in results
        if not each.pending
    ]
    known = {_text(row) for row in zip(*records.inputs.values(), *records.values.T, strict=True)}
    new = [each for each in done if repeats or _text([*each.inputs, *each.values]) not in known]
    if not new:
        raise InputError(
            "These results are saved already." if done else "There is no result to save yet."
        )
    for each in new:
        for objective, value in zip(records.objectives, each.values, strict=True):
            if objective.log and value <= 0:
                raise InputError(
                    f'{each.place}: "{objective.name}" is on a log scale. Make it above 0.'
                )
    remarks = [f"{count(len(new), 'result')} saved."]
    if len(new) < len(done):
        remarks.append(f"{len(done) - len(new):,} already there.")
    for d, column in enumerate(space.inputs):
        if fresh := column.levels and {it.inputs[d] for it in new} - {*column.levels}:
            remarks.append(f"New for {column.name}: {', '.join(sorted(map(written, fresh)))}.")
    return internal.from_records(_extended(records, new)), " ".join(remarks)


def _extended(records: Records, new: Sequence[Result]) -> Records:
    settings = zip(
        records.inputs.items(), zip(*(each.inputs for each in new), strict=True), strict=True
    )
    if records.design is not None:
        places = range(len(records.design_labels), len(records.design_labels) + len(new))
        labels = (*records.design_labels, *(f"added {place + 1}" for place in places))
        records = replace(records, design=np.append(records.design, places), design_labels=labels)
    return replace(
        records,
        values=np.vstack([records.values, *(each.values for each in new)]),
        sample=np.pad(records.sample, (0, len(new))),
        status=np.append(records.status, [each.status for each in new]).astype(np.uint8),
        inputs={name: np.append(column, np.array(cells)) for (name, column), cells in settings},
        unused=tuple(each.extended(len(new)) for each in records.unused),
    )


def _setting(records: Records, each: Input, cell: object, place: str) -> object:
    """A cell as a value of its column."""
    text = records.inputs[each.name].dtype.kind == "U"
    value = _level(each, cell) if text else _number(cell, each.name, place)
    blank = math.isnan(value) if isinstance(value, float) else not value and "" not in each.levels
    if blank and each.kind != "unused":
        raise InputError(f'{place} has no value for "{each.name}". Give the setting that was used.')
    if isinstance(value, float) and value <= 0 and "log" in each.kind:
        raise InputError(f'{place}: "{each.name}" is on a log scale. Make it above 0.')
    return value


def _level(each: Input, cell: object) -> str:
    """A reader takes the category "01" for 1, and a download guards "=a" with an apostrophe."""
    if isinstance(cell, float):
        numbers = {float(it): it for it in each.levels if it.replace(".", "", 1).isdecimal()}
        return str(numbers.get(cell, "" if math.isnan(cell) else written(cell)))
    bare = str(cell).removeprefix("'")
    return bare if bare in each.levels else str(cell)


def _number(cell: Any, name: str, place: str) -> float:
    try:
        value = float(cell) if str(cell).strip() else math.nan
    except ValueError:
        value = math.inf
    if math.isinf(value):
        raise InputError(f'{place}: "{cell}" for "{name}" is not a number. Correct it.')
    return value


def _text(row: Sequence[object]) -> tuple[str, ...]:
    """A row to the 12 figures that survive a spreadsheet."""
    return tuple(f"{each:.12g}" if isinstance(each, float) else str(each) for each in row)
