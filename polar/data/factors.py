"""Factors: the numbers or labels that describe a sample, as inputs describe a design."""

import re
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.checks import InputError
from ..base.words import count, number
from .records import Records

_WITH_UNIT = re.compile(r"(.+) \(([^()]+)\)")


def as_factors(factors: Mapping[str, Any], samples: int) -> dict[str, NDArray[Any]]:
    """Each factor as (N,) floats, with NaN for unknown, or as (N,) labels, with "" for unknown."""
    if not hasattr(factors, "items"):
        raise InputError('factors must map names to values, such as {"speed": [14, 16, 18]}.')
    columns = {str(name): _as_factor(column, name) for name, column in factors.items()}
    for name, column in columns.items():
        if len(column) != samples:
            raise InputError(
                f'The factor "{name}" has {count(len(column), "value")}. Give one for each of the '
                f"{count(samples, 'sample')}."
            )
    return columns


def name_and_unit(factor: str) -> tuple[str, str]:
    """A factor carries its unit in its name, as an input does.

    >>> name_and_unit("speed (knots)"), name_and_unit("log(rain)")
    (('speed', 'knots'), ('log(rain)', ''))
    """
    found = _WITH_UNIT.fullmatch(factor)
    return (found[1], found[2]) if found else (factor, "")


def sample_words(
    records: Records, sample: int, factors: Iterable[str] | None = None, most: int = 4
) -> str:
    """One of the records' samples, with the first `most` of these factors, or of all."""
    names = list(records.factors if factors is None else factors)
    parts = [_factor_words(name, records.factors[name], sample) for name in names[:most]]
    if 0 < most < len(names):
        parts.append(f"and {len(names) - most:,} more")
    title = f"{records.sample_noun} {records.sample_labels[sample]}"
    return f"{title} ({', '.join(parts)})" if parts else title


def _factor_words(factor: str, column: NDArray[Any], sample: int) -> str:
    (name, unit), value = name_and_unit(factor), column[sample]
    if column.dtype.kind == "U":
        return f"{name} {value or 'unknown'}"
    if np.isnan(value):
        return f"{name} unknown"
    span = float(np.fmax.reduce(column) - np.fmin.reduce(column))
    return f"{name} {number(value, span, exact=True)}{' ' * (unit != '%')}{unit}".rstrip()


def _as_factor(column: Any, name: str) -> NDArray[Any]:
    cells = np.asarray(column, dtype=object)
    if cells.ndim != 1 or any(isinstance(cell, list | np.ndarray) for cell in cells):
        raise InputError(f'The factor "{name}" must be a flat list, with a value for each sample.')
    unknown = [cell is None or str(cell) in ("nan", "<NA>", "NaT") for cell in cells]
    numeric = str(getattr(column, "dtype", "")) != "category" and all(
        lacking or (isinstance(cell, Real) and not isinstance(cell, bool))
        for cell, lacking in zip(cells, unknown, strict=True)
    )
    if not numeric:
        return np.array([*map(str, np.where(unknown, "", cells))], dtype=np.str_)
    numbers = np.where(unknown, np.nan, cells).astype(np.float64)
    for n in np.flatnonzero(np.isinf(numbers))[:1]:
        raise InputError(
            f'Sample {n + 1}: the factor "{name}" is infinite. Give a number, or NaN for unknown.'
        )
    return numbers
