"""Lengths of time, such as "1h 5min", "0:01:30" and "0 days 00:00:03", as numbers."""

import re
from dataclasses import replace

import numpy as np

from . import vocabulary
from .cells import MISSING, numeral
from .states import instead_of_a_number
from .table import Column

_SECONDS = {
    word: seconds
    for seconds, words in {
        1e-9: "ns",
        1e-6: "us µs μs",
        1e-3: "ms msec",
        1: "s sec secs second seconds sek 秒",
        60: "m min mins minute minutes minuten 分 分钟",
        3600: "h hr hrs hour hours std stunden heures horas 時間 小时",
        86400: "d day days tag tage jour jours días",
    }.items()
    for word in words.split()
}
_PART = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\W\d_]+)\.?,? ?")
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?")
_GLANCE = 20


def with_durations(column: Column) -> Column:
    """A column of durations in its heading's unit of time, or else in seconds.

    "10:05:00" may be a time of day. Unless its heading says otherwise, such a column is not
    guessed to hold numbers, but it gives them when it is named as an objective.
    """
    if column.text is None or (column.bad is None and not column.unit):
        return column
    unit = column.unit.lower()
    if ":" in unit:  # As in "time (h:mm)".
        unit = {"h": "h", "m": "min"}.get(unit[0], "")
    if unit and (unit == "m" or unit not in _SECONDS):
        return column
    scale = _SECONDS.get(unit, 1)
    glance = [it for it in column.text[:_GLANCE].to_pylist() if it.lower() not in MISSING]
    if glance and all(_seconds(it, scale) is None and not instead_of_a_number(it) for it in glance):
        return column
    encoded = column.text.dictionary_encode()
    cells, codes = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
    found = [_seconds(cell, scale) for cell in cells]
    timed = [cell for cell, seconds in zip(cells, found, strict=True) if seconds is not None]
    units = {it.unit.lower() if (it := numeral(cell)) else None for cell in timed}
    if units <= {"m"} or (
        column.bad is None and [_SECONDS.get(it or "") for it in units] == [scale]
    ):
        return column  # Metres, or already in the right unit.
    numbers = np.array([np.nan if it is None else float(f"{it / scale:.13g}") for it in found])
    bad = (np.isnan(numbers) & np.array([it.lower() not in MISSING for it in cells]))[codes]
    excused = np.array([bool(instead_of_a_number(it)) for it in cells])[codes]
    if np.count_nonzero(bad & ~excused) > np.count_nonzero(~np.isnan(numbers[codes])):
        return column
    sure = bool(unit) or vocabulary.mentions(vocabulary.ELAPSED, column.name)
    return replace(
        column,
        numbers=numbers[codes],
        bad=bad if bad.any() else None,
        numeric=sure or not all(map(_CLOCK.fullmatch, timed)),
        unit=unit or "s",
        doubt=None,
    )


def from_seconds(column: Column, ticks: float) -> Column:
    """A column that counts `ticks` a second, in its heading's unit of time or else in seconds."""
    unit = column.unit if column.unit.lower() in _SECONDS else "s"
    return replace(column, numbers=column.numbers / (ticks * _SECONDS[unit.lower()]), unit=unit)


def _seconds(cell: str, scale: float) -> float | None:
    """Only a heading in hours or in minutes tells what "1:30" is.

    >>> [_seconds(it, 1) for it in ("1h 2m 3s", "1 day, 0:00:01.5", "PT2M", "1:30", "7 kg")]
    [3723.0, 86401.5, 120.0, None, None]
    """
    text, total = re.sub(r"^pt?(?=\d)|(?<=\dd)t", "", cell.lower()), 0.0
    if not text[:1].isdigit():
        return None
    while part := _PART.match(text):
        if part[2] not in _SECONDS or re.fullmatch(r"[1-9]\d{0,2},\d{3}", part[1]):
            return None
        total += float(part[1].replace(",", ".")) * _SECONDS[part[2]]
        text = text[part.end() :]
    if not text:
        return total
    clock = _CLOCK.fullmatch(text)
    if not clock or not (clock[3] or scale in (60, 3600)):
        return None
    fraction = float((clock[4] or "0").replace(",", "."))
    if clock[3]:
        return total + float(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3]) + fraction
    return total + float(clock[1]) * scale + (int(clock[2]) + fraction) * scale / 60
