"""How much one read may take in."""

from collections.abc import Callable

import numpy as np

from ..errors import ReadError

MOST_BYTES = 2 * 2**30
MOST_ROWS = 20_000_000
MOST_COLUMNS = 10_000
MOST_CELLS = 250_000_000
MOST_FILES = 100_000
_SPARE_LINES = 1_000
"""For the titles, heading and footer, which are not rows."""


class Budget:
    """What the files of one read have used so far. Each check comes before the memory is spent."""

    def __init__(self) -> None:
        self._bytes = self._rows = self._files = 0
        self.report: Callable[[float], None] = lambda fraction: None
        """Told how much of the present file has been read."""

    def check_bytes(self, size: int, file: str) -> None:
        if self._bytes + size > MOST_BYTES:
            raise ReadError(
                f"{file} takes the data past the limit of {MOST_BYTES / 2**30:g} GB unpacked. "
                "Keep fewer columns, or only the non-dominated points of each sample.",
                kind="limit",
                at=file,
            )

    def check_rows(self, rows: int, file: str, columns: int = 1) -> None:
        if self._rows + rows > MOST_ROWS:
            raise ReadError(
                f"{file} takes the data past the limit of {MOST_ROWS:,} rows. "
                "Keep fewer samples, or only the non-dominated points of each.",
                kind="limit",
                at=file,
            )
        if columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
            raise ReadError(
                f"{file} has {rows:,} rows of {columns:,} columns, but the limits are "
                f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells. Give each point a row, "
                "and keep only the columns that you need.",
                kind="limit",
                at=file,
            )

    def check_lines(self, lines: int, file: str, columns: int = 1) -> None:
        self.check_rows(lines - _SPARE_LINES if lines > MOST_ROWS else lines, file, columns)

    def spend_file(self, size: int, file: str) -> None:
        self.check_bytes(size, file)
        self._bytes += size
        self.check_files(1)
        self._files += 1

    def check_files(self, files: int) -> None:
        if self._files + files > MOST_FILES:
            raise ReadError(
                f"There are more than {MOST_FILES:,} files. Join them into one table, "
                "with a column that names the sample.",
                kind="limit",
            )

    def spend_rows(self, rows: int, file: str) -> None:
        self.check_rows(rows, file)
        self._rows += rows


def count_lines(data: bytes) -> int:
    """How many line feeds `data` has. Several times faster than `bytes.count`."""
    codes, step = np.frombuffer(data, np.uint8), 2**18
    return sum(int(np.count_nonzero(codes[n : n + step] == 10)) for n in range(0, len(codes), step))
