"""What the commands print: tables, JSON and errors."""

import io
import json
import math
import os
import sys
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, TextIO

import numpy as np

from ..base.checks import InputError
from ..surface import Surface

Main = Callable[[Sequence[str] | None], int]


@dataclass(frozen=True)
class Report:
    """A command's result, both as data and as lines for people. Notes go with either."""

    data: Mapping[str, Any]
    lines: Sequence[str]
    notes: Sequence[str] = ()

    def write(self, stream: TextIO, *, as_json: bool) -> None:
        if as_json:
            json.dump(_plain({**self.data, "notes": self.notes}), stream, allow_nan=False)
            stream.write("\n")
            return
        notes = ["", *(f"Note: {note}" for note in self.notes)] if self.notes else []
        stream.writelines(printable(line) + "\n" for line in [*self.lines, *notes])


def table(header: Sequence[str], rows: Sequence[Sequence[str]], *, text: int = 1) -> list[str]:
    """Aligned lines: the first `text` columns to the left, and the numbers to the right.

    >>> table(["name", "low"], [["cost", "8.25"], ["cargo", "295,100"]])
    ['name       low', 'cost      8.25', 'cargo  295,100']
    """
    widths = [max(map(_width, column)) for column in zip(header, *rows, strict=True)]

    def padded(index: int, cell: str) -> str:
        padding = " " * (widths[index] - _width(cell))
        return cell + padding if index < text else padding + cell

    return ["  ".join(padded(*each) for each in enumerate(row)).rstrip() for row in (header, *rows)]


def surface_data(surface: Surface) -> dict[str, Any]:
    """A surface for JSON, with no point where it reaches nothing."""
    return {"lengths": surface.lengths, "points": surface._known}


def printable(text: str) -> str:
    """`text` without control characters, with which a name in a file could steer the terminal."""
    return "".join(" " if unicodedata.category(each) == "Cc" else each for each in text)


def reporting_errors(main: Main) -> Callable[..., int]:
    """Wrap a command so that bad input gives its message and exit code 2, with no traceback."""

    @wraps(main)
    def guarded(arguments: Sequence[str] | None = None) -> int:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(
                errors="backslashreplace"
            )  # A legacy console lacks many letters.
        try:
            code = main(arguments)
            sys.stdout.flush()
        except InputError as error:
            print(*map(printable, str(error).splitlines()), sep="\n", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            return 130
        except BrokenPipeError:
            # The reader, such as `head`, has had enough. Python would complain again on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        return code

    return guarded


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(each) in "WF" for each in text)
    return len(text) + wide - sum(unicodedata.combining(each) > 0 for each in text)


def _plain(value: Any) -> Any:
    """`value` in JSON's own types, with null for a number that is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
