"""Tables whose columns come typed: Parquet files and data frames."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..durations import from_seconds
from ..errors import ReadError, damaged
from ..numerals import as_columns, strings
from ..table import Column, Table, entitled
from ..vocabulary import SAMPLE, means
from .limits import Budget

_EXACT = 2**53
_UNNAMED = re.compile(r"__index_level_\d+__")
_PERIODS = {"D": "date", "W": "week", "M": "month", "Q": "quarter", "Y": "year"}
_A_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}


def read_parquet(data: bytes, file: str, decimal: str | None, budget: Budget) -> Table:
    from pyarrow import parquet

    with damaged(file, "a Parquet file"):
        source = parquet.ParquetFile(pa.BufferReader(data))
        about = source.metadata
        budget.check_rows(about.num_rows, file, about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        budget.check_bytes(sum(group.total_byte_size for group in groups), file)
        table = source.read()
        about = table.schema.pandas_metadata or {}
        if any(map(_is_pandas_own, table.schema)):
            return from_frame(_as_frame(table, file), file, decimal, budget)
        index = [each for each in about.get("index_columns", ()) if each in table.column_names]
    others = [name for name in table.column_names if name not in index]
    names = [None if _UNNAMED.fullmatch(name) else name for name in index]
    levels = _levels(names, others)
    if names == [None] and pa.types.is_timestamp(table[index[0]].type):
        levels = {0: "date"}
    # The index comes last in the file, and first in the frame.
    cells = [
        it for name, it in zip(table.column_names, table.columns, strict=True) if name in others
    ]
    return _typed(
        [*levels.values(), *others], [*(table[index[n]] for n in levels), *cells], file, decimal
    )


def _is_pandas_own(field: Any) -> bool:
    name = (field.metadata or {}).get(b"ARROW:extension:name", b"").decode()
    return bool(getattr(field.type, "extension_name", name).startswith("pandas."))


def _as_frame(table: Any, file: str) -> Any:
    try:
        import pandas  # noqa: F401
    except ImportError:
        raise ReadError(
            f"{file} has periods or intervals, which only pandas can read. Install it with: "
            "pip install pandas",
            kind="format",
        ) from None
    return table.to_pandas()


def from_frame(frame: Any, file: str, decimal: str | None, budget: Budget) -> Table:
    """The table of a pandas DataFrame, with its named index, or of any frame that Arrow takes."""
    if not hasattr(frame, "iloc"):
        table = pa.table(frame)
        budget.check_rows(len(table), file, table.num_columns)
        return _typed(table.column_names, table.columns, file, decimal)
    budget.check_rows(len(frame), file, frame.shape[1])
    levels = _levels(frame.index.names, frame.columns)
    titles = [*levels.values(), *frame.columns]
    columns = [frame.index.get_level_values(n) for n in levels]
    columns += [frame.iloc[:, n] for n in range(frame.shape[1])]
    if not levels and frame.index.dtype.kind == "M":
        titles, columns = ["date", *titles], [frame.index, *columns]
    elif not levels and str(frame.index.dtype).startswith("period"):
        period = _PERIODS.get(frame.index.freqstr[0], "period")
        titles, columns = [period, *titles], [frame.index, *columns]
    flat = [
        "_".join(str(part) for part in title if part != "") if isinstance(title, tuple) else title
        for title in titles
    ]
    return _typed([str(title) for title in flat], columns, file, decimal)


def _levels(names: Sequence[Any], columns: Any) -> dict[int, str]:
    """The levels of the index that say something of the rows, with a title for each."""
    levels = dict(enumerate(names))
    # `pandas.concat(runs, keys=...)` tells the runs apart by outer levels that have no names.
    sampled = any(means(SAMPLE, str(name)) for name in (*levels.values(), *columns))
    spare = iter(["group"] if sampled else ["sample", "group"])
    for n in reversed(range(len(levels) - 1)):
        levels[n] = levels[n] or next(spare, f"level {n}")
    return {n: name for n, name in levels.items() if name and name not in columns}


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
            plain = array.cast(pa.int64()) if pa.types.is_duration(array.type) else array
            numbers = plain.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
            columns[n] = Column(np.asarray(numbers))
        elif _is_printed(cells[n]):  # The year 2024 is no more a number than 2024-01 is.
            filled = np.asarray(pc.binary_length(worded[n])) > 0
            columns[n] = Column(np.full(len(array), np.nan), worded[n], filled, numeric=False)
    named = list(entitled([columns[n] for n in range(len(arrays))], titles))
    for n, array in enumerate(arrays):
        if pa.types.is_duration(array.type):
            named[n] = from_seconds(named[n], _A_SECOND[array.type.unit])
    return Table(file, tuple(named), line_noun="row", notes=tuple(notes))


def _is_printed(cells: Any) -> bool:
    """Whether they are pandas' periods or intervals, which Arrow would take apart."""
    kind = getattr(cells, "dtype", "")
    kind = getattr(getattr(kind, "categories", None), "dtype", kind)
    return str(kind).startswith(("period", "interval"))


def _as_arrow(cells: Any) -> Any:
    if _is_printed(cells):
        pairs = zip(cells, cells.isna(), strict=True)
        return strings(["" if unknown else str(cell) for cell, unknown in pairs])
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
    kinds = (pa.types.is_floating, pa.types.is_decimal, pa.types.is_duration)
    return any(is_kind(array.type) for is_kind in kinds)


def _as_text(array: Any) -> Any:
    try:
        text = array.cast(pa.large_string())
    except pa.ArrowException:
        text = strings(["" if cell is None else str(cell) for cell in array.to_pylist()])
    return pc.utf8_trim_whitespace(text.fill_null(""))
