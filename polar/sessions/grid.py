"""A table in words, which the page and the report both draw."""

from typing import NamedTuple

from ..base.side_words import Side
from ..base.words import percent, written
from ..decide.chance import Chance
from ..explore.axis_scale import Scale


class Cell(NamedTuple):
    text: str = ""
    detail: str = ""
    strong: bool = False
    marked: bool = False
    """Whether it is worse than the limit."""


class Row(NamedTuple):
    """Without cells, it is a heading for the rows below."""

    label: str
    cells: tuple[Cell, ...] = ()
    hint: str = ""


def chance_cell(chance: Chance) -> Cell:
    """The detail is the 95% interval. One sample gives no chance, only an answer."""
    if chance.total == 1:
        return Cell("yes" if chance.hits else "no", strong=True)
    low, high = chance.interval
    return Cell(percent(chance.value), f"{percent(low)} to {percent(high)}", strong=True)


def limit_cell(scale: Scale, limit: float | None) -> Cell:
    return Cell("any" if limit is None else f"{scale.sign} {written(limit)}")


def outcome_cell(scale: Scale, value: float, limit: float | None) -> Cell:
    """NaN stands for too many infeasible outcomes, which is worse than any limit."""
    sign = 1 if scale.objective.maximised else -1
    return Cell(scale.text(value), marked=limit is not None and not sign * value >= sign * limit)


def once_cell(met: bool, worst_case: bool) -> Cell:
    """In place of the chance of a design that was seen once."""
    return Cell(Side(worst_case).brief_fates[met], "seen once")


def filled(rows: list[Row]) -> list[Row]:
    """Those with something in them."""
    return [row for row in rows if any(cell.text for cell in row.cells)]


def headed(heading: str, rows: list[Row], hint: str = "") -> list[Row]:
    """The rows under a heading, or nothing if all are empty."""
    rows = filled(rows)
    return [Row(heading, hint=hint), *rows] if rows else []
