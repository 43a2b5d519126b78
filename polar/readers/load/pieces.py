"""Files that are pieces of one table: Parquet's partitions, and Ray Tune's trials."""

import json
import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from urllib.parse import unquote

import numpy as np
import pyarrow as pa

from ..cells import key
from ..errors import ReadError, damaged
from ..numerals import as_columns, strings
from ..table import Column, Table, entitled, spelled
from .files import File
from .json_files import flattened
from .side_files import Outcome
from .tools.trackers import is_ray

SETTINGS = "params.json"
"""The file in which Ray Tune keeps a trial's settings."""
_PART = re.compile(r"(?:.*[0-9a-f]{8}.*|(?:part|data|chunk)[-._]\d.*)\.(?:parquet|pq)")
_PARTITIONS = re.compile(r"(.*?)((?:(?:^|/)[^/=]+=[^/]*)+)")
_UNKNOWN = "__HIVE_DEFAULT_PARTITION__"

Found = tuple[File, File, Outcome]
"""A file as given, a file in it, and what that holds."""
_Piece = tuple[Table, Mapping[str, object]]
"""Some rows, and what holds for them all."""


def put_together(found: list[Found], settings: Mapping[str, bytes]) -> list[Found]:
    """The files, with those that are pieces of one table made one. `settings` are by folder."""
    wholes: dict[str, list[_Piece]] = {}
    owners: dict[str, str] = {}
    crashed = {posixpath.dirname(it.name) for _, it, _ in found if it.name.endswith("/error.txt")}
    tuned: dict[str, set[str]] = {}
    for _, file, outcome in found:
        if not file.name.endswith(("progress.csv", ".parquet", ".pq")):
            continue
        if isinstance(outcome, ReadError) or len(outcome) != 1:
            continue
        (table,), folder = outcome, posixpath.dirname(file.name)
        if file.base == "progress.csv" and is_ray([key(it.title) for it in table.columns]):
            root = posixpath.dirname(folder)
            tuned.setdefault(root, set()).add(folder)
            piece = table, _trial(folder, settings, crashed)
        elif _PART.fullmatch(file.base) and (parts := _PARTITIONS.fullmatch(folder)):
            pairs = (each.split("=", 1) for each in parts[2].strip("/").split("/"))
            root = parts[1]
            piece = table, {unquote(a): unquote(b).replace(_UNKNOWN, "") for a, b in pairs}
        else:
            continue
        owners[file.name] = root
        wholes.setdefault(root, []).append(piece)
    if not wholes:
        return found
    for folder in sorted(crashed):  # A trial that failed at once has reported nothing.
        root = posixpath.dirname(folder)
        if root in tuned and folder not in tuned[root]:
            named = {"trial_id": posixpath.basename(folder), **_trial(folder, settings, crashed)}
            wholes[root].append(
                (Table(folder, entitled([Column(np.full(1, np.nan))], ["pid"])), named)
            )
    kept: list[Found] = []
    for given, file, outcome in found:
        if (owner := owners.get(file.name)) is not None:
            if pieces := wholes.pop(owner, None):
                kept.append((given, file, [_stacked(pieces, owner or file.name)]))
        elif not any(file.name.startswith(f"{root}/" if root else "") for root in tuned):
            kept.append((given, file, outcome))
    return kept


def _trial(folder: str, settings: Mapping[str, bytes], crashed: set[str]) -> dict[str, object]:
    with damaged(posixpath.join(folder, SETTINGS), "JSON"):
        config = flattened(json.loads(settings.get(folder, b"{}")), "config/", "/")
    return config | ({"status": "error" if folder in crashed else "done"} if crashed else {})


def _stacked(pieces: Sequence[_Piece], file: str) -> Table:
    """A column that a piece lacks is unknown there."""
    pieces = [each for each in pieces if each[0].size] or pieces[:1]
    parts: list[dict[str, Column]] = []
    for table, fixed in pieces:
        own = {column.title or column.name: column for column in table.columns}
        for name, value in fixed.items():
            text = strings(["" if value is None else str(value)] * table.size)
            own.setdefault(name, Column(np.full(table.size, np.nan), text))
        parts.append(own)
    titles = list(dict.fromkeys(title for each in parts for title in each))
    sizes = [table.size for table, _ in pieces]
    columns = [
        _end_to_end(
            [
                it.get(title) or Column(np.full(n, np.nan))
                for it, n in zip(parts, sizes, strict=True)
            ]
        )
        for title in titles
    ]
    return Table(file, entitled(columns, titles), line_noun="row")


def _end_to_end(parts: Sequence[Column]) -> Column:
    if all(each.text is None for each in parts):
        return replace(parts[0], numbers=np.concatenate([each.numbers for each in parts]))
    texts = [strings([*map(spelled, it.numbers)]) if it.text is None else it.text for it in parts]
    return as_columns([pa.concat_arrays(texts)], ".")[0][0]
