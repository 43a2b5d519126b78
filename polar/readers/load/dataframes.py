"""Tables whose columns come typed: Parquet files and data frames."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import damaged
from ..numerals import as_columns, strings
from ..table import Column, Table, entitled
from ..vocabulary import SAMPLE, means
from .limits import Budget

_EXACT = 2**53


def read_parquet(data: bytes, file: str, decimal: str | None, budget: Budget) -> Table:
    from pyarrow import parquet

    with damaged(file, "a Parquet file"):
        source = parquet.ParquetFile(pa.BufferReader(data))
        about = source.metadata
        budget.check_rows(about.num_rows, file, about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        budget.check_bytes(sum(group.total_byte_size for group in groups), file)
        table = source.read()
    return _typed(table.column_names, table.columns, file, decimal)


def from_frame(frame: Any, file: str, decimal: str | None, budget: Budget) -> Table:
    """The table of a pandas DataFrame, with its named index, or of any frame that Arrow takes."""
    if not hasattr(frame, "iloc"):
        table = pa.table(frame)
        budget.check_rows(len(table), file, table.num_columns)
        return _typed(table.column_names, table.columns, file, decimal)
    budget.check_rows(len(frame), file, frame.shape[1])
    levels = _levels(frame)
    titles = [*levels.values(), *frame.columns]
    columns = [frame.index.get_level_values(n) for n in levels]
    columns += [frame.iloc[:, n] for n in range(frame.shape[1])]
    if not levels and frame.index.dtype.kind == "M":
        titles, columns = ["date", *titles], [frame.index, *columns]
    flat = [
        "_".join(str(part) for part in title if part != "") if isinstance(title, tuple) else title
        for title in titles
    ]
    return _typed([str(title) for title in flat], columns, file, decimal)


def _levels(frame: Any) -> dict[int, str]:
    """The levels of the index that say something of the rows, with a title for each."""
    levels = dict(enumerate(frame.index.names))
    # `pandas.concat(runs, keys=...)` tells the runs apart by outer levels that have no names.
    sampled = any(means(SAMPLE, str(name)) for name in (*levels.values(), *frame.columns))
    spare = iter(["group"] if sampled else ["sample", "group"])
    for n in reversed(range(len(levels) - 1)):
        levels[n] = levels[n] or next(spare, f"level {n}")
    return {n: name for n, name in levels.items() if name and name not in frame.columns}


def from_arrays(named: Mapping[str, Any], file: str) -> Table:
    """The table with these columns, each a list or an array."""
    return _typed(list(named), list(named.values()), file, ".")


def _typed(titles: Sequence[str], cells: Sequence[Any], file: str, decimal: str | None) -> Table:
    arrays = [_as_arrow(each) for each in cells]
    worded = {n: _as_text(each) for n, each in enumerate(arrays) if not _is_number(each)}
    parsed, notes = as_columns(list(worded.values()), decimal)
    columns = dict(zip(worded, parsed, strict=True))
    for n, array in enumerate(arrays):
        if n not in worded:
            numbers = array.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
            columns[n] = Column(np.asarray(numbers))
        elif pa.types.is_duration(array.type):
            columns[n] = replace(columns[n], numeric=False)
    ordered = [columns[n] for n in range(len(arrays))]
    return Table(file, entitled(ordered, titles), line_noun="row", notes=tuple(notes))


def _as_arrow(cells: Any) -> Any:
    if not isinstance(cells, pa.ChunkedArray):
        try:
            cells = pa.array(cells, from_pandas=True)
        except (pa.ArrowException, OverflowError):  # A column of mixed types.
            cells = strings(["" if cell is None else str(cell) for cell in cells])
    array = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
    return array.dictionary_decode() if pa.types.is_dictionary(array.type) else array


def _is_number(array: Any) -> bool:
    if pa.types.is_integer(array.type):  # A 64-bit seed would not survive as a float.
        return all(abs(each or 0) < _EXACT for each in pc.min_max(array).as_py().values())
    return bool(pa.types.is_floating(array.type) or pa.types.is_decimal(array.type))


def _as_text(array: Any) -> Any:
    try:
        text = array.cast(pa.large_string())
    except pa.ArrowException:
        text = strings(["" if cell is None else str(cell) for cell in array.to_pylist()])
    return pc.utf8_trim_whitespace(text.fill_null(""))
