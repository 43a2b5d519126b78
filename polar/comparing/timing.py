"""Samples in time: their order, their place in the year, and how long they resemble each other."""

import math
import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..samples import Samples
from .permutation import ranks

_SLOTS = {"day": 366, "week": 53, "month": 12}
_DATED = re.compile(r"(\d{4})-(?:W(\d\d)|(\d\d)(?:-(\d\d)(?:[T ][\d:.]+)?)?)$")
_YEAR = re.compile(r"(?<!\d)(?:1[89]|2[01])\d\d(?!\d)")
_WEEK = 7
_SHORTEST = 10
"""A series with fewer values says nothing of their dependence."""
_REACH = 9
"""Blocks this many times 2 Σ k r(k) / (1 + 2 Σ r(k)) long miss a ninth of a mean's variance."""
_EVIDENCE = {"time": 0.0, "unknown": 2.4, "none": 3.5}
"""The standard errors of correlation that it takes to use blocks, by what the samples are."""


class Times(NamedTuple):
    """What the labels of N samples say of time."""

    kind: str
    """"time" for days and the like, "unknown" for nameless samples, and else "none"."""
    order: Indices
    """(N,) each one's rank in time: by date or number if all have one, and else as given."""
    slot: Indices | None = None
    """(N,) the day, week or month of the year, if known and far enough apart to have seasons."""
    year: Indices | None = None


def times(samples: Samples) -> Times:
    records, given = samples._records, np.arange(len(samples))
    noun, parts = records.sample_noun, [label.split(" / ") for label in samples.labels]
    kind = "time" if noun in (*_SLOTS, "year") else "unknown" if noun == "sample" else "none"
    if dated := _dated([each[-1] for each in parts]):
        places, period = dated
        return _seasonal(places, _rank([each[-1] for each in parts]), period)
    if not all(each[-1].isdecimal() and len(each[-1]) < 16 for each in parts):
        return Times(kind, given)
    numbers = [int(each[-1]) for each in parts]
    if noun == "day" and max(numbers) <= 31 and all(len(each) > 1 for each in parts):
        months = [int(each[-2]) if each[-2].isdecimal() else 0 for each in parts]
        if all(1 <= month <= 12 for month in months):
            numbers = [31 * month + day - 31 for month, day in zip(months, numbers, strict=True)]
    # What comes before the number, such as a year, keeps the order in which it first appears.
    series: dict[tuple[str, ...], int] = {}
    starts = [series.setdefault(tuple(each[:-1]), len(series)) for each in parts]
    order = _rank([*zip(starts, numbers, strict=True)])
    if noun not in _SLOTS or max(numbers) > _SLOTS[noun] + 6 * (noun == "day"):
        return Times(kind, order)
    groups = [records.sample_groups[n] for n in samples._screened.samples]
    found = [
        _YEAR.search(f"{' '.join(each[:-1])} {group}")
        for each, group in zip(parts, groups, strict=True)
    ]
    if not all(found) and max(numbers) < 0.9 * _SLOTS[noun]:
        return Times(kind, order)
    years = [int(each[0]) if each else 0 for each in found]
    places = [*zip(years, numbers, strict=True)]
    return _seasonal(places, _rank(places), noun)


def memory(series: Sequence[Floats], kind: str) -> int:
    """How many consecutive samples a block needs, for blocks to be as good as independent.

    Each series is (n, C): some measures of one group's samples, in order. The measure whose ranks
    stay correlated for longest decides. Its correlations r(k) are taken both as far as they stay
    clear of 0 (Geyer's initial positive sequence), and as those of an AR(1) series.

    >>> noise = np.random.default_rng(0).normal(size=(400, 1))
    >>> memory([noise], "unknown"), memory([noise.cumsum(axis=0)], "unknown") > 50
    (1, True)
    """
    levels = [ranks(each) / (len(each) + 1) - 0.5 for each in series if len(each) >= _SHORTEST]
    if not levels:
        return 1
    total, lags = sum(map(len, levels)), 2 * min(max(map(len, levels)) // 8, 100)
    sums = np.zeros((lags, levels[0].shape[1]))
    for each in levels:
        power = abs(np.fft.rfft(each, len(each) + lags, axis=0)) ** 2
        sums += np.fft.irfft(power, len(each) + lags, axis=0)[:lags]
    correlations = sums / np.maximum(sums[0], 1e-9)
    # Taking out each series' own mean pulls its correlations down.
    bias = len(levels) / total
    if (correlations[1].max() + bias) * math.sqrt(total) <= _EVIDENCE[kind]:
        return 1
    pairs = correlations[::2] + correlations[1::2]
    lasting = np.logical_and.accumulate(pairs > 1 / math.sqrt(total))
    spans = np.maximum(2 * (pairs * lasting).sum(axis=0) - 1, 1)
    rho = max(correlations[1].max(), ((spans - 1) / (spans + 1)).max())
    rho = min(rho + (1 + 3 * rho) * bias, 0.99)
    slow = (4 * np.arange(len(pairs)) @ (pairs * lasting) / spans).max()
    return max(1, round(_REACH * max(2 * rho / (1 - rho**2), slow)))


def _dated(labels: Sequence[str]) -> tuple[list[tuple[int, int]], str] | None:
    """The year and the place in it of each label, and the kind of place, if all are dates."""
    places, periods = [], set()
    for label in labels:
        if not (match := _DATED.match(label)):
            return None
        year, week, month, day = match.groups()
        try:  # In a leap year, so that a date has one place in every year.
            slot = date(2000, int(month), int(day)).timetuple().tm_yday if day else week or month
        except ValueError:
            return None
        places.append((int(year), int(slot)))
        periods.add("day" if day else "week" if week else "month")
    return (places, periods.pop()) if len(periods) == 1 else None


def _seasonal(places: Sequence[tuple[int, int]], order: Indices, period: str) -> Times:
    year, slot = np.array(places).T
    if np.ptp(slot) < min(_SLOTS[period] / 13, _WEEK):
        return Times("time", order)
    # Readings that come every few days seldom fall on the same days of two years.
    steps = np.diff(slot[np.argsort(order)])
    step = int(np.median(steps[steps > 0])) if (steps > 0).any() else 1
    return Times("time", order, slot // step, year)


def _rank(keys: Sequence[str] | Sequence[tuple[int, int]]) -> Indices:
    return np.argsort(sorted(range(len(keys)), key=keys.__getitem__))
