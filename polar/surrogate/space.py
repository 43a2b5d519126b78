"""What each input is, how the model sees it, and settings spread over all of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats
from ..base.checks import InputError, as_floats
from ..base.words import number
from ..problems.sobol import sobol

Columns = dict[str, NDArray[Any]]
"""A (T,) array of floats or of strings for each input."""

KINDS = {
    "number": "any number",
    "log": "log scale",
    "whole": "whole number",
    "whole-log": "whole, log scale",
    "category": "category",
    "unused": "not used",
}
MOST_COLUMNS = 64
_LEAST_LOG_RATIO = 20
_FEW_LEVELS = 8


def as_columns(table: Any, what: str, names: tuple[str, ...] = ()) -> Columns:
    """The columns of a mapping, a data frame or a (T, D) array, whose columns have `names`."""
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        given = {str(name): table[name] for name in table}
    else:
        array = np.asarray(table, dtype=None if isinstance(table, np.ndarray) else object)
        array = array[:, None] if array.ndim == 1 else array
        if array.ndim != 2 or (names and array.shape[1] != len(names)):
            each = f"each of the {len(names)} inputs" if names else "each input"
            raise InputError(f"{what} need a column for {each}, but have shape {array.shape}.")
        names = names or tuple(f"x{d + 1}" for d in range(array.shape[1]))
        given = dict(zip(names, array.T, strict=True))
    columns = {name: _as_column(column) for name, column in given.items()}
    shapes = {column.shape for column in columns.values()}
    if len(shapes) != 1 or len(shapes.pop()) != 1:
        raise InputError(f"{what} need at least one column, and all flat and of one length.")
    return columns


def _as_column(column: Any) -> NDArray[Any]:
    array = np.asarray(column)
    if array.dtype.kind == "O" and not any(isinstance(each, str) for each in array.flat):
        array = np.array([np.nan if each is None else each for each in array.tolist()])
    return array.astype(np.float64 if array.dtype.kind in "iuf" else np.str_)


@dataclass(frozen=True)
class Input:
    """One setting of an experiment."""

    name: str
    kind: str
    low: float = math.nan
    high: float = math.nan
    levels: tuple[Any, ...] = ()
    """A category's values."""

    @classmethod
    def of(cls, name: str, column: NDArray[Any], kind: str = "", ends: Any = None) -> Self:
        """The input with these values. NaN in `ends`, or no `kind`, is taken from them."""
        text = column.dtype.kind == "U"
        known = column if text else column[np.isfinite(column)]
        kind = kind or _guess(known)
        if kind not in KINDS:
            raise InputError(f'"{name}" cannot be "{kind}". The kinds are: {", ".join(KINDS)}.')
        if kind == "unused" or not len(known):
            return cls(name, "unused")
        if kind == "category":
            return cls(name, kind, levels=tuple(np.unique(known).tolist()))
        if text:
            raise InputError(f'The input "{name}" holds text. Make it a category, or unused.')
        given = as_floats([np.nan] * 2 if ends is None else ends, f'The range of "{name}"')
        if given.shape != (2,) or np.isinf(given).any():
            raise InputError(f'The range of "{name}" must be two numbers, low then high.')
        low, high = np.where(np.isnan(given), [known.min(), known.max()], given).tolist()
        if "whole" in kind:
            low, high = float(math.ceil(low)), float(math.floor(high))
        if low > high:
            raise InputError(f'The range of "{name}" is empty. Put its low end below its high end.')
        if "log" in kind and min(low, known.min()) <= 0:
            raise InputError(
                f'The input "{name}" goes down to {min(low, known.min()):g}, but a log scale '
                "needs values above 0. Use another kind for it."
            )
        return cls(name, kind, low, high)

    def __str__(self) -> str:
        if self.kind == "unused":
            return KINDS[self.kind]
        if self.levels:
            return "one of " + ", ".join(map(written, self.levels))
        return f"{KINDS[self.kind]}, {number(self.low)} to {number(self.high)}"

    def encoded(self, column: NDArray[Any], what: str) -> Floats:
        """(T, 1) on this input's scale; or a column for each level, with any two 1 apart."""
        if self.levels:
            matches = column[:, None].astype(object) == np.array(self.levels, dtype=object)
            bad, rule = ~matches.any(axis=1), str(self)
            encoded = matches / math.sqrt(2)
        else:
            values = as_floats(column, f'The values of "{self.name}"')
            log = "log" in self.kind
            bad = ~np.isfinite(values) | (log & (values <= 0))
            rule = "a number above 0" if log else "a number"
            encoded = (np.log(np.where(bad, 1, values)) if log else values)[:, None]
        for row in np.flatnonzero(bad)[:1]:
            raise InputError(
                f'{what}, row {row + 1}: "{self.name}" is {column[row]}. Make it {rule}.'
            )
        return np.asarray(encoded)

    def spread(self, shares: Floats) -> NDArray[Any]:
        """The values at these `shares` of the range, with no more figures than can be set."""
        if self.levels:
            return np.asarray(np.take(self.levels, (shares * len(self.levels)).astype(int)))
        low, high = self.low, self.high
        if "whole" in self.kind:
            low, high = low - 0.5, high + 0.5
        log = "log" in self.kind
        values = low * (high / low) ** shares if log else low + (high - low) * shares
        if "whole" in self.kind:
            values = values.round() + 0.0
        elif high > low:
            sizes = np.minimum(values if log else np.inf, np.full(len(values), high - low))
            places = 3 - np.floor(np.log10(sizes)).astype(int)
            values = np.array(list(map(round, values.tolist(), places.tolist())))
        return np.asarray(np.clip(values, self.low, self.high))


def written(value: object) -> str:
    """An input's value in full, as it would be typed."""
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


def _guess(known: NDArray[Any]) -> str:
    distinct = np.unique(known)
    if known.dtype.kind == "U" or not len(known):
        labels = len(distinct) > max(_FEW_LEVELS, len(known) / 2)
        return "unused" if labels else "category"
    whole = bool((known == known.round()).all())
    wide = distinct[0] > 0 and distinct[-1] >= _LEAST_LOG_RATIO * distinct[0]
    if wide and _unevenness(np.log(distinct)) < 0.7 * _unevenness(distinct):
        return "whole-log" if whole else "log"
    return "whole" if whole else "number"


def _unevenness(rising: Floats) -> float:
    shares = (rising - rising[0]) / (rising[-1] - rising[0])
    return float(abs(shares - np.linspace(0, 1, len(rising))).mean())


@dataclass(frozen=True)
class Space:
    """All the inputs."""

    inputs: tuple[Input, ...]

    @classmethod
    def of(cls, columns: Columns, kinds: Mapping[str, str], ranges: Mapping[str, Any]) -> Self:
        for name in (*kinds, *ranges):
            if name not in columns:
                raise InputError(f'No input "{name}". The inputs are: {", ".join(columns)}.')
        return cls(
            tuple(
                Input.of(name, column, kinds.get(name, ""), ranges.get(name))
                for name, column in columns.items()
            )
        )

    @property
    def used(self) -> tuple[Input, ...]:
        return tuple(each for each in self.inputs if each.kind != "unused")

    def check(self) -> None:
        """Refuse what no model could be fitted to."""
        if not self.used:
            raise InputError("No input is in use. Give the settings of each experiment.")
        width = sum(len(each.levels) or 1 for each in self.used)
        if width > MOST_COLUMNS:
            raise InputError(
                f"The model takes {MOST_COLUMNS} inputs, counting each value of a category, "
                f"but there are {width:,}. Leave some out."
            )

    def encoded(self, columns: Columns, what: str) -> Floats:
        """(T, W) the rows as numbers, not yet scaled."""
        for each in self.used:
            if each.name not in columns:
                raise InputError(f'{what} lack the input "{each.name}". Add a column for it.')
        return np.hstack([each.encoded(columns[each.name], what) for each in self.used])

    def widths(self, encoded: Floats) -> Floats:
        """(W,) how far each encoded column goes, in these rows and in its range."""
        widths: list[float] = []
        for each in self.used:
            if each.levels:
                widths += [1.0] * len(each.levels)
            else:
                ends = each.encoded(np.array([each.low, each.high]), "The range")
                widths.append(float(np.ptp(np.append(ends, encoded[:, len(widths)]))) or 1.0)
        return np.array(widths)

    def spread(self, count: int, seed: int) -> Columns:
        """Sobol points: `count` of them, less any that are the same once rounded."""
        cube = sobol({each.name: (0, 1) for each in self.used}, 1 << (count - 1).bit_length(), seed)
        return self.distinct(
            {each.name: each.spread(cube[each.name][:count]) for each in self.used}
        )

    def distinct(self, columns: Columns) -> Columns:
        """The inputs in use, with the first of each set of equal rows."""
        first = np.unique(self.encoded(columns, "The rows"), axis=0, return_index=True)[1]
        return {each.name: columns[each.name][np.sort(first)] for each in self.used}
