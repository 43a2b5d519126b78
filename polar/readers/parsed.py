"""The two steps of a read: parse once, then try any options."""

from collections.abc import Callable, Iterable, Sequence
from threading import Lock
from typing import Any

from .errors import ReadError
from .files import File, in_memory
from .options import Options
from .preview import Preview
from .table import Table

Progress = Callable[[float, str], None]
"""Told the fraction that is done, from 0 to 1, and what is being done."""

_PARSING_SHARE = 0.8


class Parsed:
    """Some sources, with their tables. Threads may share it."""

    def __init__(self, sources: Sequence[Any]) -> None:
        self._sources = sources
        self._lock = Lock()
        self._parsed_under: object = None
        self._outcome: tuple[list[Table], list[str]] | ReadError = ([], [])

    @property
    def nbytes(self) -> int:
        """About how much memory the files and their tables take."""
        outcome = self._outcome
        tables = [] if isinstance(outcome, ReadError) else outcome[0]
        cells = [
            it for table in tables for each in table.columns for it in (each.numbers, each.text)
        ]
        files = sum(each.size for each in self._sources if isinstance(each, File))
        return files + sum(int(each.nbytes) for each in cells if each is not None)

    def preview(self, options: Options | None = None, progress: Progress | None = None) -> Preview:
        """The columns, and the samples or the error, under these options. It does not raise.

        Only a change of `header`, `encoding` or `decimal` parses the files again.
        """
        from .interpreting import interpret

        options, tell = options or Options(), progress or _quiet
        outcome = self._parse(options, lambda done, text: tell(done * _PARSING_SHARE, text))
        if isinstance(outcome, ReadError):
            preview = Preview(options, error=outcome)
        else:
            tell(_PARSING_SHARE, "Sorting the rows into samples")
            preview = interpret(*outcome, options)
        tell(1.0, "Done")
        return preview

    def _parse(
        self, options: Options, progress: Progress
    ) -> tuple[list[Table], list[str]] | ReadError:
        from .gathering import gather

        settings = (options.header, options.encoding, options.decimal)
        with self._lock:
            if settings != self._parsed_under:
                try:
                    self._outcome = gather(self._sources, options, progress)
                except ReadError as error:
                    self._outcome = error
                self._parsed_under = settings
            return self._outcome


def parse(
    uploads: Iterable[tuple[str, bytes]],
    options: Options | None = None,
    progress: Progress | None = None,
) -> Parsed:
    """Parse files given as (name, content). Whatever is wrong with them, `preview` reports."""
    parsed, tell = Parsed(in_memory(uploads)), progress or _quiet
    parsed._parse(options or Options(), tell)
    tell(1.0, "Done")
    return parsed


def _quiet(fraction: float, text: str) -> None:
    """Show no progress."""
