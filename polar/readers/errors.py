"""The error that stops a read, and the wording that messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..base.checks import InputError


class ReadError(InputError):
    """Bad input, with the option that settles it and, where they are few, its likely values.

    Each of `choices` is a value that `Options` takes for `option`.
    """

    def __init__(
        self, message: str, option: str | None = None, choices: Iterable[object] = ()
    ) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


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
            "save or copy it again."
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
