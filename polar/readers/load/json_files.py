"""JSON: a matrix, a list of them, records, columns, or named matrices; or a record on each line."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..cells import is_word
from ..errors import Place, ReadError, damaged
from ..table import Table
from .arrays import from_array, from_named
from .dataframes import from_arrays
from .limits import Budget

_START = re.compile(rb'\s*(?:(?:\[\s*)?\{\s*"|(?:\[\s*){2,3}-?[\d.eE+-]+\s*,[^"]*\]\s*,\s*\[)')
_SWELLING = 8
"""How many times the size of its text a document takes once it is parsed."""
_WIDEST = 100


def is_json(name: str, data: bytes) -> bool:
    named = re.search(r"\.(jsonl?|ndjson)(\.(gz|xz|bz2))?$", name, re.IGNORECASE)
    return bool(named or _START.match(data[:512]))


def read_json(text: bytes, file: str, budget: Budget) -> list[Table]:
    budget.check_bytes(len(text) * _SWELLING, file)
    with damaged(file, "JSON"):
        tables = _tables(_parsed(text.decode("utf-8-sig").strip(), file), file, budget)
    if not tables:
        raise ReadError(
            f"{file} is JSON, but not a table. Save a list of points, such as [[1, 9], [4, 5]], "
            'or of records, such as [{"cost": 1, "mass": 9}].',
            kind="format",
        )
    return tables


def flattened(record: Mapping[str, Any], before: str = "", mark: str = ".") -> dict[str, object]:
    """A record's values under one name each.

    >>> flattened({"params": {"lr": 0.1}, "f": [3, 4]})
    {'params.lr': 0.1, 'f1': 3, 'f2': 4}
    """
    found: dict[str, object] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            found |= flattened(value, f"{before}{name}{mark}", mark)
        elif isinstance(value, list) and len(value) <= _WIDEST and _are_cells(value):
            stem = {"objectives": "f", "variables": "x", "constraints": "g"}.get(name, name)
            found |= {f"{before}{stem}{n}": each for n, each in enumerate(value, 1)}
        elif not isinstance(value, list):
            found[f"{before}{name}"] = value
    return found


def _parsed(text: str, file: str) -> Any:
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        decoder, found, end = json.JSONDecoder(), [], 0
        while start := re.compile(r"\S").search(text, end):
            document, end = decoder.raw_decode(text, start.start())
            found.append(document)
    except json.JSONDecodeError as error:
        at = Place.of(file, error.lineno)
        raise ReadError(
            f"{at} is not valid JSON ({error.msg}). Correct it, or save the file again.",
            kind="damaged",
            at=at,
        ) from None
    return found


def _are_cells(items: Any) -> bool:
    return isinstance(items, list) and not any(isinstance(it, list | dict) for it in items)


def _is_matrix(items: Any) -> bool:
    return isinstance(items, list) and all(map(_are_cells, items))


def _are_records(items: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(it, dict) for it in items)


def _tables(document: Any, file: str, budget: Budget) -> list[Table]:
    if _are_records(document):
        return [_records(document, file, budget)]
    if _is_matrix(document):
        if (
            document
            and document[0]
            and all(isinstance(it, str) and is_word(it) for it in document[0])
        ):
            return _tables({"columns": document[0], "data": document[1:]}, file, budget)
        return [from_array(document, file, budget)]
    if isinstance(document, list):
        if not all(_is_matrix(each) or _are_records(each) for each in document):
            return []
        sets = (_tables(each, file, budget)[0] for each in document)
        return [replace(each, tags={"array": str(n)}) for n, each in enumerate(sets, 1)]
    return _keyed(document, file, budget) if isinstance(document, dict) else []


def _keyed(document: dict[str, Any], file: str, budget: Budget) -> list[Table]:
    if _are_cells(document.get("columns")) and _is_matrix(document.get("data")):  # pandas' "split"
        rows = [
            dict(zip(map(str, document["columns"]), it, strict=True)) for it in document["data"]
        ]
        return [_records(rows, file, budget)]
    filled: dict[str, Any] = {
        name: it for name, it in document.items() if isinstance(it, list | dict) and it
    }
    if lists := {name: it for name, it in filled.items() if _are_records(it) and name != "schema"}:
        kind = "sheet" if len(lists) > 1 else ""
        return [
            replace(_records(rows, file, budget), tags={kind: name} if kind else {})
            for name, rows in lists.items()
        ]
    arrays = {
        name: np.array(it, float)
        for name, it in filled.items()
        if isinstance(it, list) and isinstance(it[0], list)
    }
    if arrays:
        return from_named(arrays, file, budget)
    columns = {name: it for name, it in filled.items() if isinstance(it, list)}
    if len(columns) > 1 and len({*map(len, columns.values())}) == 1:
        budget.check_rows(len(next(iter(columns.values()))), file, len(columns))
        return [from_arrays(columns, file)]
    if columns or len(filled) < len(document) or not filled:
        return []
    if all(name.isdecimal() for each in filled.values() for name in each):  # pandas' default
        index = dict.fromkeys(name for each in filled.values() for name in each)
        return [_records([{it: filled[it].get(n) for it in filled} for n in index], file, budget)]
    if len(filled) == 1:
        return _tables(next(iter(filled.values())), file, budget)
    if len({frozenset(each) for each in filled.values()}) > 1:
        return []
    title = "index" if all(map(str.isdecimal, filled)) else "name"
    return [_records([{title: name, **it} for name, it in filled.items()], file, budget)]


def _records(records: Sequence[Mapping[str, Any]], file: str, budget: Budget) -> Table:
    rows = list(map(flattened, records))
    names = dict.fromkeys(name for row in rows for name in row)
    budget.check_rows(len(rows), file, len(names))
    return from_arrays({name: [row.get(name) for row in rows] for name in names}, file)
