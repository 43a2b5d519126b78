"""The error for bad input, and the validators that raise it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from .arrays import Floats


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the remedy."""


def as_floats(values: Any, what: str) -> Floats:
    """`values` as an array of floats, which may share their memory. Masked values become NaN."""
    if hasattr(values, "detach"):  # A tensor that tracks gradients refuses to become an array.
        values = values.detach().cpu()
    try:
        array = np.asanyarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"they are of type {array.dtype}")
        return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be real numbers, in rows of one length: {error}") from None


def as_rows(values: Any, names: Sequence[str], what: str) -> Floats:
    """`values` as a (K, M) array with a column for each of `names`. One row may come bare."""
    if isinstance(values, Mapping):
        if set(values) != set(names):
            raise InputError(
                f"{what} must name each of {', '.join(names)} and no other, "
                f"not {', '.join(map(str, values)) or 'none'}."
            )
        return as_rows(as_floats([values[name] for name in names], what).T, names, what)
    rows = as_floats(values, what)
    if rows.ndim not in (1, 2) or rows.shape[-1] != len(names) or not rows.size:
        raise InputError(
            f"{what} must have one number for each of the {len(names)} objectives "
            f"({', '.join(names)}), but the shape is {rows.shape}."
        )
    return np.atleast_2d(in_order(rows, values, names, what))


def in_order(array: Floats, given: Any, names: Sequence[str], what: str) -> Floats:
    """`array`, the values of `given`, in the order of `names` if pandas labels them with those."""
    if not hasattr(given, "axes") or not array.ndim:
        return array
    labels, wanted = list(map(str, given.axes[-1])), list(map(str, names))
    if labels == wanted or all(isinstance(label, Integral) for label in given.axes[-1]):
        return array
    if sorted(labels) == sorted(wanted):
        return array[..., [labels.index(name) for name in wanted]]
    if any(label in wanted and label != name for label, name in zip(labels, wanted, strict=False)):
        raise InputError(
            f"{what} are labelled {', '.join(labels)}, but the objectives are "
            f"{', '.join(wanted)}. Use those names."
        )
    return array


def as_row(values: Any, names: Sequence[str], what: str) -> Floats:
    """`values` as an (M,) array with a number for each of `names`."""
    rows = as_rows(values, names, what)
    if len(rows) != 1:
        raise InputError(f"{what} must be one row of {len(names)} numbers, not {len(rows)} rows.")
    row: Floats = rows[0]
    return row


def as_number(value: Any, what: str) -> float:
    """`value` as a finite number."""
    if not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{what} must be a finite number, such as 2, not {value}.")
    return float(value)


def as_fraction(value: Any, what: str) -> float:
    """`value` as a number from 0 to 1."""
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{what} must be from 0 to 1, such as 0.9 for 90%, not {value}.")
    return float(value)


def as_count(value: Any, what: str, least: int, most: int) -> int:
    """`value` as a whole number from `least` to `most`."""
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{what} must be a whole number from {least:,} to {most:,}, not {value}.")
    return int(value)


def as_seed(seed: Any) -> int:
    return as_count(seed, "The seed", 0, 2**32)


def positions(chosen: str | Iterable[str], names: Sequence[str]) -> list[int]:
    """Where each of the `chosen` objectives stands in `names`. One name may come bare."""
    wanted = (
        list(chosen) if isinstance(chosen, Iterable) and not isinstance(chosen, str) else [chosen]
    )
    for name in wanted:
        if name not in names:
            raise InputError(f'No objective "{name}". The objectives are: {", ".join(names)}.')
        if wanted.count(name) > 1:
            raise InputError(f'The objective "{name}" is named twice. Name each one once.')
    return [names.index(name) for name in wanted]
