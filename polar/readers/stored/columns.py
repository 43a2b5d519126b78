"""Stored records as the columns that they were made from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...data.factors import name_and_unit
from ...data.records import Objective, Records
from ..cells import is_word, numeral
from ..labels import Labels, chained, of_column
from ..numerals import as_columns, strings
from ..options import Role
from ..preview import ColumnPreview
from ..states import instead_of_a_number
from ..table import Column, spelled

KEYS = (Role.SAMPLE, Role.GROUP, Role.INSTANCE, Role.DESIGN)
_SHOWN = 5


@dataclass(frozen=True, eq=False)
class Stored:
    """One column, with a cell for each row."""

    name: str
    role: Role
    cells: NDArray[Any]
    """Floats, strings, or positions in `labels`."""
    labels: tuple[str, ...] = ()
    unit: str = ""
    maximised: bool = False
    log: bool = False

    @property
    def title(self) -> str:
        return Objective(self.name, self.unit).title

    @property
    def numeric(self) -> bool:
        """Whether it is meant to hold numbers, even if some cells do not."""
        if self.cells.dtype.kind == "f":
            return True
        cells = self.written(slice(200))
        words = sum(is_word(cell) and not instead_of_a_number(cell) for cell in cells)
        return sum(bool(numeral(cell)) for cell in cells) >= max(1, words)

    def written(self, rows: slice) -> list[str]:
        cells = self.cells[rows].tolist()
        if self.cells.dtype.kind == "i":
            return [self.labels[code] for code in cells]
        return [spelled(cell) if isinstance(cell, float) else cell for cell in cells]

    def as_labels(self) -> Labels:
        if self.cells.dtype.kind == "i":
            return Labels(self.cells.astype(np.intp), list(self.labels))
        worded = self.cells.dtype.kind == "U"
        text = strings(self.cells.tolist()) if worded else None
        return chained([of_column(Column(self.cells, text, numeric=not worded))])

    def as_column(self) -> Column:
        if self.cells.dtype.kind == "f":
            return Column(self.cells, name=self.name)
        labels = self.as_labels()
        (column,), _ = as_columns([strings(labels.names).take(labels.codes)])
        return replace(column, name=self.name)


def columns_of(records: Records) -> tuple[ColumnPreview, ...]:
    """Every column that the records keep, in the form in which a file's are shown."""
    return tuple(
        ColumnPreview(
            each.name,
            each.role,
            tuple(each.written(slice(_SHOWN))),
            *(each.title, each.unit, each.maximised, each.log, each.numeric),
        )
        for each in stored_columns(records).values()
    )


def roles_for(records: Records, column: ColumnPreview) -> tuple[Role, ...]:
    """The roles that a column of `columns_of` can be given, its own among them.

    Constraints and dates have done their work, and only the file can undo it. The samples stay
    if one has no rows, since no cell says where that one belongs.
    """
    fixed = {Role.CONSTRAINT, Role.TIME}
    if not np.bincount(records.sample, minlength=len(records.sample_labels)).all():
        fixed |= {Role.SAMPLE, Role.GROUP, Role.INSTANCE}
    if column.role in fixed:
        return (column.role,)
    return tuple(it for it in Role if it not in fixed and (column.numeric or it != Role.OBJECTIVE))


def stored_columns(records: Records) -> dict[str, Stored]:
    """By name: those that name the rows, then objectives, inputs, factors and the rest."""
    kept = [
        Stored(
            name,
            Role(each.role if each.role in list(Role) else Role.IGNORED),
            each.cells,
            each.labels,
            unit,
        )
        for each in records.unused
        for name, unit in [name_and_unit(each.title)]
    ]
    keys = [each for each in kept if each.role in KEYS]
    units = {each.name: each.unit for each in kept if each.role is Role.INPUT}
    objectives = [
        Stored(each.name, Role.OBJECTIVE, cells, (), each.unit, each.maximised, each.log)
        for each, cells in zip(records.objectives, records.values.T, strict=True)
    ]
    inputs = [
        Stored(name, Role.INPUT, cells, unit=units.get(name, ""))
        for name, cells in records.inputs.items()
    ]
    factors = [
        Stored(name, Role.FACTOR, values[records.sample], unit=unit)
        for title, values in records.factors.items()
        for name, unit in [name_and_unit(title)]
    ]
    # A design's settings are its inputs too, and a sample's model is its factor.
    named = {each.name for each in keys}
    described = [each for each in (*inputs, *factors) if each.name not in named]
    rest = [each for each in kept if each.role not in (*KEYS, Role.INPUT)]
    found: dict[str, Stored] = {}
    for each in (*objectives, *described, *keys, *rest, *_unnamed_keys(records, keys)):
        if each.name in found and each.unit:
            each = replace(each, name=each.title, unit="")
        while each.name in found:
            each = replace(each, name=f"{each.name} 2")
        found[each.name] = each
    return dict(sorted(found.items(), key=lambda pair: pair[1].role not in KEYS))


def _unnamed_keys(records: Records, keys: Sequence[Stored]) -> Iterator[Stored]:
    """The samples, groups and designs of records that did not keep the columns behind them."""
    roles = {each.role for each in keys}
    if len(records.sample_labels) > 1 and not roles & {Role.SAMPLE, Role.GROUP, Role.INSTANCE}:
        yield Stored(records.sample_noun, Role.SAMPLE, records.sample, records.sample_labels)
        for role, names in (
            (Role.GROUP, records.sample_groups),
            (Role.INSTANCE, records.sample_instances),
        ):
            if names:
                labels = chained([Labels(records.sample, list(names))])
                yield Stored(role.value, role, labels.codes, tuple(labels.names))
    if records.design is not None and len(records.design_labels) > 1 and Role.DESIGN not in roles:
        yield Stored("design", Role.DESIGN, records.design, tuple(map(str, records.design_labels)))
