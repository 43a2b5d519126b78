"""The one table through which the public objects show themselves in a notebook."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from html import escape
from typing import Any, NamedTuple

import numpy as np

from .base.arrays import Floats, Mask
from .base.words import number
from .data.records import MOST_OBJECTIVES, Objective
from .kernels.frame import Frame

_ROWS = 11
_LETTERS = 300
_LEFT = ' style="text-align:left"'


class Column(NamedTuple):
    """Values under a heading. Only those on show are written, so they may be many."""

    heading: str
    values: Any
    write: Callable[[Any], str] | None = None
    """How to write a number. Without it, the values are text."""


def table(
    title: str, columns: Sequence[Column], notes: Iterable[str] = (), *, rows: Iterable[int] = ()
) -> str:
    """HTML for the chosen `rows`, or else for all. It sets no colour, so it suits any theme."""
    total = len(columns[0].values)
    chosen = list(rows) or range(total)

    def line(tag: str, texts: Iterable[str]) -> str:
        cells = (
            f"<{tag}{'' if column.write else _LEFT}>{_safe(text)}</{tag}>"
            for column, text in zip(columns, texts, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    head = line("th", (column.heading for column in columns))
    body = "".join(
        line("td", ((column.write or str)(column.values[row]) for column in columns))
        for row in chosen
    )
    part = [f"{len(chosen)} of {total:,} rows are shown."] if len(chosen) < total else []
    foot = "".join(f"<div><small>{escape(note)}</small></div>" for note in (*part, *notes) if note)
    # The classes keep MathJax from reading what lies between two units of "$" as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(title)}</b>'
        '<div style="overflow-x:auto"><table style="margin:0.5em 0;table-layout:auto">'
        f"<thead>{head}</thead><tbody>{body}</tbody></table></div>{foot}</div>"
    )


def first(total: int) -> range:
    """The rows to show of a ranking."""
    return range(min(total, _ROWS - 1))


def spread(total: int) -> list[int]:
    """The rows to show of a run of directions: evenly spaced, with both ends."""
    return list(np.linspace(0, total - 1, min(total, _ROWS)).round().astype(int))


def names(what: str, labels: Sequence[str]) -> str:
    """A note that lists some labels, or nothing if there are none.

    >>> names("Inputs", ["length", "beam"])
    'Inputs: length, beam.'
    """
    more = f" and {len(labels) - MOST_OBJECTIVES:,} more" if len(labels) > MOST_OBJECTIVES else ""
    return f"{what}: {', '.join(labels[:MOST_OBJECTIVES])}{more}." if labels else ""


def objective_columns(
    objectives: Sequence[Objective], values: Mapping[str, Floats]
) -> list[Column]:
    """A row for each objective: what it is, and then its entry of each of the (M,) `values`."""
    rows = np.array(list(values.values()))
    return [
        Column("objective", [each.title for each in objectives]),
        Column("goal", [each.sense + ", on a log scale" * each.log for each in objectives]),
        *(
            Column(
                heading,
                [number(row[m], _span(o, rows[:, m])) for m, o in enumerate(objectives)],
                str,
            )
            for heading, row in values.items()
        ),
    ]


def writers(frame: Frame, asked: Mask, *, sure: bool = False) -> list[Callable[[float], str]]:
    """How to write each objective of a front. A `sure` value is never overstated.

    An objective that is not `asked` for can be anything.
    """
    leans = -frame.orientation.signs * sure
    return [
        partial(number, span=_span(each, ends), lean=int(lean)) if wanted else _any
        for each, ends, lean, wanted in zip(
            frame.objectives, frame.bounds.T, leans, asked, strict=True
        )
    ]


def _any(_: float) -> str:
    return "any"


def _span(objective: Objective, values: Floats) -> float:
    span = float(np.fmax.reduce(values) - np.fmin.reduce(values))
    return span if np.isfinite(span) and not objective.log else 0


def _safe(text: str) -> str:
    return escape(text if len(text) <= _LETTERS else f"{text[:_LETTERS]}…")
