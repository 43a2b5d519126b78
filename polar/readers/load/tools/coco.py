"""The archives of COCO's bi-objective suite, whose heading counts objectives and variables."""

import re
from dataclasses import replace

from ...errors import ReadError
from ...options import Options, Role
from ...table import Table, entitled, numbered
from ..limits import Budget
from ..text.delimiters import split
from ..text.grid import SPACES
from ..text.to_table import tabulate

HEADING = re.compile(
    rb"(?m)^% *function[ _]eval\w* *\| *(\d+) objectives(?: *\| *(\d+) variables)?"
)


def read_coco(text: bytes, objectives: int, file: str, options: Options, budget: Budget) -> Table:
    """Each instance is a set. A row is the evaluation's number, its objectives, and any inputs."""
    grid = split(re.sub(rb"(?m)^%", b"#", text), file, budget, SPACES)
    table = tabulate(grid, file, replace(options, header=0))
    if not table.size:
        return table
    if len(table.columns) <= objectives:
        raise ReadError(
            f"{table.place(0)} lacks some of the {objectives} objectives that its heading "
            "promises. Correct the heading.",
            kind="row",
            at=table.place(0),
        )
    parts = {
        Role.IGNORED: entitled(table.columns[:1], ["evaluation"]),
        Role.OBJECTIVE: numbered(table.columns[1 : objectives + 1]),
        Role.INPUT: numbered(table.columns[objectives + 1 :], "x"),
    }
    columns = tuple(replace(each, role=role) for role, part in parts.items() for each in part)
    table = replace(table, columns=columns, sample_noun="run", point_noun="solution")
    return table.noting("The columns are read as COCO writes them.")
