"""Columns as labels: of samples, groups and designs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..base.arrays import Indices
from .cells import gist, tidy
from .table import Column, spelled

_SPELLED_OUT = re.compile(r"[+-]?\d+(?:[.,]0*|(?:[.,]\d*)?[eE][+-]?\d+)")


@dataclass(frozen=True, eq=False)
class Labels:
    """A label for each row. "" is a row that has none."""

    codes: Indices
    """(R,) positions in `names`."""
    names: list[str]

    def first_rows(self) -> Indices:
        """The row in which each name first stands."""
        return firsts(self.codes, len(self.names))


def firsts(codes: Indices, size: int = 0) -> Indices:
    """The row in which each code first stands."""
    first = np.zeros(size or codes.max(initial=-1) + 1, np.intp)
    first[codes[::-1]] = np.arange(len(codes))[::-1]
    return first


def constant(name: str, size: int) -> Labels:
    return Labels(np.zeros(size, np.intp), [name])


def of_column(column: Column) -> Labels:
    """The cells as written, but for a whole number, which is the same as 1, 1.0 and 1e0."""
    encoded = (pa.array(column.numbers) if column.text is None else column.text).dictionary_encode()
    found = Labels(encoded.indices.to_numpy().astype(np.intp), encoded.dictionary.to_pylist())
    if column.text is None:
        return Labels(found.codes, [spelled(float(value) + 0.0) for value in found.names])
    names = [tidy(name) for name in found.names]
    whole = [n for n, name in enumerate(names) if column.numeric and _SPELLED_OUT.fullmatch(name)]
    values = column.numbers[found.first_rows()[whole]].tolist() if whole else []
    for n, value in zip(whole, values, strict=True):
        if value.is_integer():
            names[n] = spelled(value)
    return Labels(found.codes, names)


def chained(parts: Sequence[Labels]) -> Labels:
    """Labels one after another, with equal names made one."""
    if len(parts) == 1 and len(set(parts[0].names)) == len(parts[0].names):
        return parts[0]
    known: dict[str, int] = {}
    codes = [
        np.array([known.setdefault(name, len(known)) for name in part.names], np.intp)[part.codes]
        for part in parts
    ]
    return Labels(np.concatenate(codes), list(known))


def unified(labels: Labels) -> Labels:
    """Labels that differ only in how they were typed, under the commonest of their spellings."""
    # "a" and "A" are more likely to be two labels than one.
    gists = [gist(name) or name if len(name) > 1 else name for name in labels.names]
    if len(set(gists)) == len(gists):
        return labels
    spelling: dict[str, str] = {}
    for n in np.argsort(-np.bincount(labels.codes), kind="stable"):
        spelling.setdefault(gists[n], labels.names[n])
    return chained([Labels(labels.codes, [spelling[each] for each in gists])])


def count_distinct(codes: Indices) -> int:
    """How many values these numbers of 0 or more take."""
    if codes.max(initial=0) < 4 * len(codes):
        return int(np.count_nonzero(np.bincount(codes)))
    return len(pa.array(codes).unique())


def factorised(codes: NDArray[Any]) -> tuple[Indices, Indices]:
    """`codes` renumbered from 0 in order of appearance, and the old code of each new one."""
    encoded = pa.array(codes).dictionary_encode()
    return encoded.indices.to_numpy().astype(np.intp), encoded.dictionary.to_numpy()


def codes_of(column: Column) -> Indices:
    """The cells numbered from 0 in order of appearance. Equal numbers are one, however written."""
    if column.numeric and column.bad is None:
        return factorised(np.where(np.isnan(column.numbers), np.nan, column.numbers + 0.0))[0]
    return factorised(unified(chained([of_column(column)])).codes)[0]


def combined(parts: Sequence[Indices], size: int) -> Indices:
    """A number for each combination of codes, from 0 in order of appearance."""
    codes = np.zeros(size, np.intp)
    for part in parts:
        codes = factorised(codes * (part.max(initial=0) + 1) + part)[0]
    return codes


def occurrences(codes: Indices) -> Indices:
    """How many earlier rows have the same code.

    >>> occurrences(np.array([5, 2, 5, 5, 2]))
    array([0, 0, 1, 2, 1])
    """
    order, found = np.argsort(codes, kind="stable"), np.empty(len(codes), np.intp)
    found[order] = np.arange(len(codes)) - np.searchsorted(codes[order], codes[order])
    return found


def is_fixed(values: NDArray[Any], owner: Indices) -> bool:
    """Whether rows with the same `owner` have the same value. NaN equals NaN."""
    # Most columns fail among their first rows, or among a few from all over.
    return all(
        np.array_equal(values[rows], values[rows][firsts(owner[rows])[owner[rows]]], equal_nan=True)
        for rows in (slice(2_000), slice(None, None, 97), slice(None))
    )


def crossed(parts: Sequence[Labels], size: int) -> Labels:
    """A label for each combination that occurs."""
    both = parts[0] if parts else constant("1", size)
    for part in parts[1:]:
        codes, pairs = factorised(both.codes * len(part.names) + part.codes)
        pieces = zip(*(each.tolist() for each in np.divmod(pairs, len(part.names))), strict=True)
        both = Labels(codes, [f"{both.names[a]} / {part.names[b]}" for a, b in pieces])
    return both
