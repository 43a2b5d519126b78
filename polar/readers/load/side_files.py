"""The files that lie beside results: their inputs and constraints, and the logs and notes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from ..errors import ReadError
from ..options import Role
from ..table import Table, numbered
from .files import File

Outcome = list[Table] | ReadError
"""An error counts only once its file is known to hold results."""

_SELDOM = re.compile(
    r"(log|config|settings|summary|hv|igd|stdout|stderr)(\..*)?|(params|metadata)\.json"
    r"|.*\.(log|out|err|pkl|pickle|pt|pth|joblib|mat|h5|jsonl)",
    re.IGNORECASE,
)
_JMETAL = re.compile(r"^FUN(?![A-Za-z])")
_PYMOO = re.compile(r"(?<![A-Za-z])F(?![A-Za-z])")
_PARTS = (
    (_JMETAL, "VAR", "x", Role.INPUT),
    (_PYMOO, "X", "x", Role.INPUT),
    (_PYMOO, "G", "g", Role.CONSTRAINT),
    (_PYMOO, "CV", "cv", Role.CONSTRAINT),
)
"""For the name of a file of objectives: what its companion has instead, and what it holds."""


def results(outcomes: Sequence[tuple[File, Outcome]]) -> tuple[dict[str, list[Table]], list[str]]:
    """The tables of each file of results, with its companions' columns; and the other files."""
    by_name = {file.name: found for file, found in outcomes}
    parts = {file.name: _parts(file, by_name) for file, _ in outcomes}
    joined = {name for each in parts.values() for name, *_ in each}
    own = [(file, found) for file, found in outcomes if file.name not in joined]
    if any(_JMETAL.match(file.base) for file, _ in own):
        wanted = [
            (file, found)
            for file, found in own
            if _JMETAL.match(file.base) or (file.chosen and not file.base.startswith("VAR"))
        ]
    else:
        wanted = [(file, found) for file, found in own if not _is_aside(file, found)]
        # Where most of the tables are in such files, they are the results.
        if not 0 < _count_tables(own) <= 2 * _count_tables(wanted):
            wanted = own
    tables = {}
    for file, found in wanted:
        if isinstance(found, ReadError):
            raise found
        if _JMETAL.match(file.base) or parts[file.name]:
            found = [replace(it, sample_noun="run", point_noun="solution") for it in found]
        for name, stem, role in parts[file.name]:
            found = [_joined(table, name, by_name[name], stem, role) for table in found]
        tables[file.name] = found
    return tables, [file.base for file, _ in own if file.name not in tables]


def _count_tables(outcomes: Sequence[tuple[File, Outcome]]) -> int:
    return sum(
        isinstance(found, list) and any(it.size and len(it.columns) > 1 for it in found)
        for _, found in outcomes
    )


def _is_aside(file: File, found: Outcome) -> bool:
    journal = isinstance(found, list) and any("study" in table.tags for table in found)
    return not file.chosen and not journal and bool(_SELDOM.fullmatch(file.base))


def _parts(file: File, known: Mapping[str, Outcome]) -> list[tuple[str, str, Role]]:
    if "F" not in file.base:
        return []
    folder = file.name.removesuffix(file.base)
    named = [
        (folder + pattern.sub(instead, file.base, 1), stem, role)
        for pattern, instead, stem, role in _PARTS
        if pattern.search(file.base)
    ]
    found = [each for each in named if each[0] in known]
    # Without X, the files F and G may be two runs among A, B, C, …
    return found if any(role is Role.INPUT for *_, role in found) else []


def _joined(table: Table, name: str, part: Outcome, stem: str, role: Role) -> Table:
    if isinstance(part, ReadError) or [each.size for each in part] != [table.size]:
        base = PurePosixPath(name).name
        return table.noting(f"The file {base} is left out: it lacks a row for each solution.")
    columns = part[0].columns if part[0].named else numbered(part[0].columns, stem)
    return replace(table, columns=(*table.columns, *(replace(it, role=role) for it in columns)))
