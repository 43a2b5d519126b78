"""The error that stops a read, and the wording that messages share."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, Self

from ..base.checks import InputError

Kind = Literal[
    # The file must change.
    "file", "damaged", "format", "empty", "limit", "row", "join", "uncalculated",
    # A cell cannot be used.
    "not-a-number", "infinite", "log", "blank", "repeated", "status", "date", "factor",
    # The columns do not make a front.
    "few-objectives", "many-objectives", "lacking", "units", "goal", "values",
    # There are two readings.
    "decimal", "date-order", "encoding", "header", "counter", "constraint", "series", "wide",
    "which-objectives", "which-inputs", "which-sample", "which-design", "which-sheet",
    "which-study",
    # An option is wrong.
    "option", "no-column",
]  # fmt: skip


class Place(str):
    """Words such as "runs.csv, line 7", which still know their parts."""

    file: str
    line: int | None
    column: str | None

    def __new__(
        cls, text: str, file: str = "", line: int | None = None, column: str | None = None
    ) -> Self:
        place = super().__new__(cls, text)
        place.file, place.line, place.column = file or text, line, column
        return place

    @classmethod
    def of(cls, file: str, line: Any) -> Self:
        return cls(f"{file}, line {line}", getattr(file, "file", file), int(line))


@dataclass(frozen=True)
class Remedy:
    """An answer to an error: `dataclasses.replace(options, **remedy.options)`."""

    label: str
    options: Mapping[str, Any]


class ReadError(InputError):
    """Bad input, as data. Its text is the `problem` and then the `advice`.

    Attributes:
        kind: which fault or question it is. The words may change, but this does not.
        file, line, column: where it is; None for a part that does not apply.
        problem: the place, the cause, and any change to the file that mends it.
        advice: which keyword or flag settles it. A page has its own controls, and omits this.
        option, choices: the option that settles it, and its likely values.
        remedies: the answers that were tried on the data, and that made sense.
    """

    def __init__(
        self,
        problem: str,
        option: str | None = None,
        choices: Iterable[object] = (),
        *,
        kind: Kind | None = None,
        at: str = "",
        column: str | None = None,
        advice: str = "",
    ) -> None:
        super().__init__(f"{problem} {advice}" if advice else problem)
        place = at if isinstance(at, Place) else Place(at)
        self.problem, self.advice = problem, advice
        self.kind: Kind = kind or ("option" if option else "file")
        self.file, self.line, self.column = place.file or None, place.line, column or place.column
        self.option = option
        self.choices = tuple(choices)
        self.remedies: tuple[Remedy, ...] = ()


@contextmanager
def damaged(file: str, kind: str) -> Iterator[None]:
    """Report any failure of a library's parser as a fault of the file.

    Parsers raise errors of all types on damaged bytes, and none lists them.
    """
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:120] or type(error).__name__
        raise ReadError(
            f"{file} cannot be read as {kind} ({cause}). It may be damaged or incomplete: "
            "save or copy it again.",
            kind="damaged",
            at=file,
        ) from error


def quoted(text: str) -> str:
    """`text` in quotes, cut short if it is long."""
    return f'"{text if len(text) <= 60 else text[:59] + "…"}"'


def listed(names: Iterable[str], most: int = 20) -> str:
    """Names in quotes, with a count in place of those past `most`.

    >>> listed("abcd", most=2)
    '"a", "b" and 2 more'
    """
    every = list(names)
    shown = ", ".join(map(quoted, every[:most]))
    return f"{shown} and {len(every) - most:,} more" if len(every) > most else shown
