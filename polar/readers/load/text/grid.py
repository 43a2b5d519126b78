"""Cells as they lie in a text file or a sheet, before anything is known of their meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pyarrow.compute as pc

from ....base.arrays import Floats, Indices
from ....base.lazy import cached_property
from ...table import Text

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells, padded to one width. Empty lines and comments are rows of empty cells."""

    columns: list[Text]
    lines: Indices
    """The line, from 1, on which each row starts."""
    fields: Indices
    """How many cells each row had before it was padded, or cut."""
    separator: str = ""
    """Empty for a sheet."""
    comments: Mapping[int, str] = field(default_factory=dict)
    """By line."""
    stored: list[Floats] | None = None
    """For a sheet, the cells that are stored as numbers, with NaN for the others."""
    hidden: frozenset[int] = frozenset()
    """The columns that a sheet does not show."""
    uncalculated: frozenset[int] = frozenset()
    """Those with formulas that have no value, which are written as "=" and the formula."""

    @cached_property
    def filled(self) -> Indices:
        """The rows that have anything in them."""
        found = self.fields > len(self.columns)
        for column in self.columns:
            found |= pc.binary_length(column).to_numpy() > 0
        return np.flatnonzero(found)

    @property
    def line_noun(self) -> str:
        return "line" if self.separator else "row"

    def rows(self, positions: Indices) -> list[list[str]]:
        """The cells of some rows."""
        cells = [column.take(positions).to_pylist() for column in self.columns]
        return [list(row) for row in zip(*cells, strict=True)]
