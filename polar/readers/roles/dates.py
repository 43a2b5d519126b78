"""Days from dates, however they are spelled.

The time of day is passed over, so 24:00:00 belongs to the stated day, and no time zone moves it.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta

from ..errors import ReadError, quoted

PERIODS: dict[str, Callable[[date], str]] = {
    "day": date.isoformat,
    "week": lambda day: "{}-W{:02}".format(*day.isocalendar()),
    "month": lambda day: day.isoformat()[:7],
    "year": lambda day: str(day.year),
}
_CLOCK = re.compile(r"(?:T|,? +)\d{1,2}:\d\d.*")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|([12]\d{3})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_SERIAL = re.compile(r"([2-6]\d{4})(?:[.,]\d*)?")
_WORDED = [
    f"{start} {year}"
    for month in ("%b", "%B")
    for start in (
        f"%d {month}",
        f"{month} %d",
        f"%A %d {month}",
        f"%A {month} %d",
        f"%a %d {month}",
    )
    for year in ("%Y", "%y")
]


def is_date(cell: str, *, numbers: bool) -> bool:
    """Whether a cell is a date. With `numbers`, 20240131 and a spreadsheet's 45322 count."""
    text = _CLOCK.sub("", cell)
    if not numbers and re.fullmatch(r"[\d]+([.,]\d*)?", text):
        return False
    return any(_as_date(text, order) for order in ("dmy", "mdy"))


def as_dates(
    cells: Sequence[str], order: str | None, where: Callable[[int], str]
) -> list[date | None]:
    """The day of each cell, or None for an empty one. `where` places a cell for an error."""
    texts = [_CLOCK.sub("", cell) for cell in cells]
    order = order or _order(texts, where)
    days = {text: _as_date(text, order) for text in set(texts)}
    for n, text in enumerate(texts):
        if text and days[text] is None:
            swapped = _as_date(text, "mdy" if order == "dmy" else "dmy")
            how = f" with the {'day' if order == 'dmy' else 'month'} first" if swapped else ""
            raise ReadError(
                f"{where(n)}: {quoted(cells[n])} is not a date{how}. Write it like 2024-01-31.",
                "date_order" if swapped else "time",
                kind="date",
                at=where(n),
            )
    return [days[text] for text in texts]


def _order(texts: Sequence[str], where: Callable[[int], str]) -> str:
    unclear = None
    for n, text in enumerate(texts):
        if found := _YEAR_LAST.fullmatch(text):
            first, second = int(found[1]), int(found[3])
            if max(first, second) > 12:
                return "dmy" if first > second else "mdy"
            if unclear is None and first != second and found[2] != ".":
                unclear = n
    if unclear is not None:
        raise ReadError(
            f"{where(unclear)}: {quoted(texts[unclear])} may have the day or the month first.",
            "date_order",
            ("dmy", "mdy"),
            kind="date-order",
            at=where(unclear),
            advice='Set the "date_order" option to dmy or mdy.',
        )
    return "dmy"


def _as_date(text: str, order: str) -> date | None:
    with suppress(ValueError):
        if found := _YEAR_FIRST.fullmatch(text):
            return date(*(int(part) for part in found.groups() if part))
        if found := _YEAR_LAST.fullmatch(text):
            form = f"%{order[0]} %{order[1]} %{'Y' if len(found[4]) == 4 else 'y'}"
            return datetime.strptime(" ".join(found.group(1, 3, 4)), form).date()
        if found := _SERIAL.fullmatch(text):
            return date(1899, 12, 30) + timedelta(int(found[1]))
    words = re.sub(r"(?<=\d)(st|nd|rd|th)\b|[-/.,]", " ", text)
    for form in _WORDED if re.search(r"[A-Za-z]{3}.*\d\d$", words) else ():
        with suppress(ValueError):
            return datetime.strptime(words, form).date()
    return None
