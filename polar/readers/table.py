"""What every format is parsed into: named columns that remember where each row came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, Self, TypeAlias

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.lazy import cached_property
from .cells import key, split_unit, tidy
from .errors import Place
from .options import Role

HIDDEN, BESIDE = "hidden in the sheet", "beside the table"
Text: TypeAlias = Any
"""An Arrow array of trimmed strings, with no nulls."""


@dataclass(frozen=True, eq=False)
class Column:
    """R cells, both as numbers and as written."""

    numbers: Floats
    """NaN where a cell is empty or is not a number."""
    text: Text | None = None
    """None where the cells were stored as numbers."""
    bad: Mask | None = None
    """The cells that hold something other than a number, if there are any."""
    numeric: bool = True
    """Whether the column is meant to hold numbers, even if some cells do not."""
    doubt: int | None = None
    """A row whose number depends on the decimal mark, when nothing settles that."""
    title: str = ""
    """The heading as written."""
    name: str = ""
    unit: str = ""
    role: Role | None = None
    """The role that the format gives it."""
    maximised: bool | None = None
    """The direction that the format gives it."""
    series: tuple[str, str] | None = None
    """The outcome whose series it sums up, and how."""
    aside: str = ""
    """Why it is not guessed to be a result, as in "hidden in the sheet"."""
    formulas: bool = False
    """Whether it has formulas that were never calculated."""

    @cached_property
    def empty(self) -> bool:
        return self.bad is None and all(
            np.isnan(it).all() for it in (self.numbers[:9], self.numbers)
        )

    @cached_property
    def fractional(self) -> bool:
        """Whether any number is not whole, which a label's would be."""
        return any((np.floor(each) < each).any() for each in (self.numbers[:100], self.numbers))

    def cell(self, row: int) -> str:
        """One cell as written."""
        return spelled(self.numbers[row]) if self.text is None else str(self.text[row].as_py())

    def take(self, rows: Indices) -> Self:
        bad = None if self.bad is None or not self.bad[rows].any() else self.bad[rows]
        text = None if self.text is None else self.text.take(rows)
        # The decimal mark stays in doubt even if the row that showed it goes.
        doubt = None
        if self.doubt is not None and len(rows):
            doubt = int(np.argmax(rows == self.doubt))
        return replace(self, numbers=self.numbers[rows], text=text, bad=bad, doubt=doubt)


class Sets(Enum):
    """What it means that a table's rows come in separate stretches."""

    SAMPLES = auto()
    UNCLEAR = auto()
    NOTHING = auto()


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of one file, sheet, study or array. With no rows, it is a run that found nothing."""

    file: str
    columns: tuple[Column, ...] = ()
    lines: Indices | None = None
    """The number by which the user can find each row; by default 1, 2, …"""
    line_noun: str = "line"
    named: bool = True
    """Whether the columns' names come from the file."""
    tags: Mapping[str, str] = field(default_factory=dict)
    """Its sheet, study or set."""
    sets: Indices | None = None
    """The stretch, from 0, that each row is in."""
    sets_mean: Sets = Sets.SAMPLES
    mixed: bool = False
    """Whether the format is known to list objectives and inputs alike."""
    sample_noun: str = ""
    point_noun: str = "point"
    date_order: str | None = None
    notes: tuple[str, ...] = ()
    error: Exception | None = None
    """Why a sheet cannot be read, which matters only if it is chosen."""
    plain: bool = False
    """Whether it is known to be numbers alone, in no special layout."""

    @property
    def size(self) -> int:
        return len(self.columns[0].numbers) if self.columns else 0

    @property
    def source(self) -> str:
        """The file, with the part of it that this is."""
        return ", ".join([self.file, *(f'{kind} "{tag}"' for kind, tag in self.tags.items())])

    def place(self, row: int) -> Place:
        """Where a row is, for an error message."""
        if self.lines is None and self.sets is not None:
            within = row + 1 - int(np.searchsorted(self.sets, self.sets[row]))
            text = f"{self.source}, set {self.sets[row] + 1}, {self.line_noun} {within}"
            return Place(text, self.file, within)
        line = row + 1 if self.lines is None else self.lines[row]
        return Place(f"{self.source}, {self.line_noun} {line}", self.file, int(line))

    def take(self, rows: Indices) -> Self:
        """Only these rows, which still know where they came from."""
        sets = None if self.sets is None else np.unique(self.sets[rows], return_inverse=True)[1]
        return replace(
            self,
            columns=tuple(column.take(rows) for column in self.columns),
            lines=rows + 1 if self.lines is None else self.lines[rows],
            sets=sets if sets is not None and sets.any() else None,
        )

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))


def spelled(value: float) -> str:
    """A stored number as a label.

    >>> spelled(1.0), spelled(0.25), spelled(float("nan"))
    ('1', '0.25', '')
    """
    return "" if np.isnan(value) else repr(float(value)).removesuffix(".0")


def entitled(columns: Sequence[Column], titles: Sequence[str]) -> tuple[Column, ...]:
    """The columns, each with its own name and with the unit in its title."""
    titles = [tidy(title) for title in titles]
    counted = [title for title in titles if title.isdigit()]
    if len(counted) > 1 and counted == [str(n) for n in range(len(counted))]:  # pandas' default
        titles = [f"f{int(title) + 1}" if title.isdigit() else title for title in titles]
    parts = [split_unit(title) for title in titles]
    spellings: dict[str, set[str]] = {}
    for title, (name, _) in zip(titles, parts, strict=True):
        spellings.setdefault(key(name), set()).add(key(title))
    named: dict[str, Column] = {}
    for n, (column, title, (name, unit)) in enumerate(zip(columns, titles, parts, strict=True)):
        if len(spellings[key(name)]) > 1:
            name, unit = title, ""
        name = unique = name or (f"column {n + 1}" if n else "index")
        copy = 1
        while key(unique) in named:
            copy += 1
            unique = f"{name} {copy}"
        named[key(unique)] = replace(column, title=title, name=unique, unit=unit or column.unit)
    return tuple(named.values())


def numbered(columns: Sequence[Column], stem: str = "f") -> tuple[Column, ...]:
    """Columns that came without names, as f1, f2, …"""
    return entitled(columns, [f"{stem}{n + 1}" for n in range(len(columns))])
