"""The quick way through many small files of numbers.

The first goes the careful way, which finds the layout. Another that starts with the same heading,
and then has only rows of as many plain numbers, takes its layout from that one.
"""

import re
from dataclasses import dataclass

import numpy as np

from ... import vocabulary
from ...options import Options
from ...table import Column, Table

SMALL = 2**16
_IN_NUMBERS = b"0123456789.eE+-"
_LABEL_AS_WRITTEN = re.compile(rb"(?<![\d.eE+-])(?:0\d|\d{16})")
"""Such as 007, or a seed that is too long for a float."""


@dataclass(frozen=True)
class _Layout:
    heading: bytes
    marks: bytes
    """What a row has besides its numbers: the separators and the line's end."""
    model: Table
    labels: tuple[int, ...]
    """The columns whose cells may count as they are written."""


class PlainFiles:
    """The layouts that have been seen, by the ending of the files' names."""

    def __init__(self, options: Options) -> None:
        self._layouts: dict[str, _Layout] = {}
        self._usable = options.decimal != "," and options.encoding is None

    def learn(self, data: bytes, table: Table) -> None:
        """Remember a table that was read the careful way, and in which nothing was recognised."""
        if not (self._usable and table.size and len(data) < SMALL) or table.lines is None:
            return
        if table.notes or table.tags or table.mixed or table.sample_noun or table.sets is not None:
            return
        if any(it.bad is not None or it.role or it.aside for it in table.columns):
            return
        body = data.split(b"\n", int(table.lines[0]) - 1)[-1]
        marks = body[: body.find(b"\n") + 1].translate(None, _IN_NUMBERS)
        if re.fullmatch(rb"(?:,+|(?:, )+|[ \t]+)\r?\n", marks) and table.line_noun == "line":
            named = (vocabulary.INDEX, *vocabulary.LABELS)
            labels = tuple(
                n
                for n, column in enumerate(table.columns)
                if any(vocabulary.means(each, column.name) for each in named)
            )
            layout = _Layout(data[: len(data) - len(body)], marks, table, labels)
            # Unless the quick way reads this very file alike, it does not know the layout.
            again = _read(data, table.file, layout)
            if again and all(
                np.array_equal(one.numbers, other.numbers)
                for one, other in zip(again.columns, table.columns, strict=True)
            ):
                self._layouts[_ending(table.file)] = layout

    def read(self, data: bytes, file: str) -> Table | None:
        """The table, or None if the file must go the careful way."""
        layout = self._layouts.get(_ending(file))
        return _read(data, file, layout) if layout and len(data) < SMALL else None


def _ending(file: str) -> str:
    return re.sub(r"^\d+$", "", file.rpartition("/")[2].partition(".")[2].rpartition(".")[2])


def _read(data: bytes, file: str, layout: _Layout) -> Table | None:
    if not data.startswith(layout.heading):
        return None
    body, model = data[len(layout.heading) :], layout.model
    rows, width = body.count(b"\n"), len(model.columns)
    if not rows or body.translate(None, _IN_NUMBERS) != layout.marks * rows:
        return None
    cells = body.replace(b",", b" ").split()
    # Without a point, a comma may be the decimal mark. A row of 0, 1 may be pandas' heading.
    unclear = (b"," in layout.marks and b"." not in body) or cells[:2] == [b"0", b"1"]
    if unclear or len(cells) != rows * width or not body.endswith(b"\n"):
        return None
    # As many separators as gaps, or one more at the end, leave no room for a ragged row.
    gaps = len(layout.marks.replace(b", ", b",").rstrip(b"\r\n"))
    if gaps != width - 1 and any(len(line.split()) != width for line in body.splitlines()):
        return None
    try:
        values = np.array(list(map(float, cells))).reshape(rows, width).T
    except ValueError:
        return None
    if layout.labels and (_LABEL_AS_WRITTEN.search(body) or (values[[*layout.labels]] % 1).any()):
        return None
    columns = tuple(
        Column(numbers, title=it.title, name=it.name, unit=it.unit, maximised=it.maximised)
        for numbers, it in zip(values, model.columns, strict=True)
    )
    first = layout.heading.count(b"\n") + 1
    return Table(file, columns, np.arange(first, first + rows), named=model.named, plain=True)
