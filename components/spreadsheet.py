"""Tables as CSV files that are safe to open in a spreadsheet."""

import csv
import io
import math

from .figures.plot import Table


def as_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel would misread it."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(_cell, table.header))
    writer.writerows(map(_cell, row) for row in table.rows)
    return buffer.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    """NaN as a blank, and an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return "" if isinstance(value, float) and math.isnan(value) else value
