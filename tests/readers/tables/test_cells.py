"""Cells as people and programs write them: money, tolerances, durations, and pandas' own types."""

import numpy as np
import pandas as pd
import pytest

import polar
from tests.readers.looking import noted, points, refusal


def column(read, cells, title="value", **options):
    rows = "".join(f"d{n}|{cell}|{n}.5|{9 - n}.5\n" for n, cell in enumerate(cells))
    samples = read(f"design|{title}|a|b\n{rows}", **options)
    name = samples.names[0]
    return samples.sets[0][:, 0].tolist(), samples.units.get(name, "")


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        (["CHF 1'250.50", "CHF -3.25", "-CHF 4"], [1250.5, -3.25, -4], "CHF"),
        (["R$ 1.250,50", "R$ 3,25"], [1250.5, 3.25], "R$"),
        (["12,50 zł", "3zł"], [12.5, 3], "zł"),
        ([" $ (1,250.50)", "$   3.25 ", " $ -   ", "($4.00)"], [-1250.5, 3.25, 0, -4], "$"),
        (["(12,50 €)", "3,25 €", "-  €"], [-12.5, 3.25, 0], "€"),
        (
            ["6.5 ± 0.3", "7.25+/-0.5", "8", "$9.5 \\pm 0.1$", "1.5 (0.2)"],
            [6.5, 7.25, 8, 9.5, 1.5],
            "",
        ),
        (["(6,5 ± 0,3) kg", "7,25 kg ± 2%", "-8±1 kg"], [6.5, 7.25, -8], "kg"),
        (["450ms", "1.5min", "2h 1m 3s", "7s"], [0.45, 90, 7263, 7], "s"),
        (["0 days 00:00:03.500000", "1 days 00:01:00"], [3.5, 86460], "s"),
        (["PT1M30S", "PT2H"], [90, 7200], "s"),
        (["5 min", "7 min"], [5, 7], "min"),
        (["5 m", "7 m"], [5, 7], "m"),
    ],
)
def test_a_column_is_read_as_its_writer_meant(read, cells, values, unit):
    assert column(read, cells) == (values, unit)


def test_a_tolerance_is_owned_up_to(read):
    assert noted(read("a,b\n1.5 ± 0.2,2\n"), "tolerance")


def test_two_currencies_are_not_compared(read):
    assert "USD 5" in str(refusal(read, "cost,b\nUSD 5,1\nEUR 6,2\n"))


def test_a_duration_takes_the_unit_of_its_heading(read):
    assert column(read, ["1:30", "0:45"], "time (h)") == ([1.5, 0.75], "h")
    assert column(read, ["1:30", "0:45"], "lap (mm:ss)") == ([1.5, 0.75], "min")
    assert column(read, ["90 s", "30 s"], "time (min)") == ([1.5, 0.5], "min")
    assert column(read, ["0:01:30", "1:00:00"], "Laufzeit") == ([90, 3600], "s")


def test_a_time_of_day_is_a_number_only_on_request(read):
    content = "time,a,b\n10:05:00,1,2\n10:06:00,2,1\n"
    assert read(content).names == ("a", "b")
    assert points(read(content, objectives=["time", "a"])) == [[[36300, 1], [36360, 2]]]


@pytest.mark.parametrize("resolution", ["s", "us", "ns"])
def test_a_timedelta_is_in_seconds(tmp_path, resolution):
    frame = pd.DataFrame({"wait": pd.to_timedelta([3, 90], "s").as_unit(resolution), "a": [2, 1]})
    frame.to_parquet(tmp_path / "a.parquet")
    frame.to_csv(tmp_path / "a.csv", index=False)
    for source in (frame, tmp_path / "a.parquet", tmp_path / "a.csv"):
        samples = polar.read(source)
        assert (points(samples), samples.units) == ([[[3, 2], [90, 1]]], {"wait": "s"})


@pytest.mark.parametrize(("name", "freq"), [("month", "M"), ("year", "Y")])
def test_periods_are_labels(tmp_path, name, freq):
    periods = pd.period_range("2024-01", periods=2, freq=freq).repeat(2)
    frame = pd.DataFrame({"a": [1.5, 2, 3, 4], "b": [4.5, 3, 2, 1]})
    frame.assign(**{name: periods}).to_parquet(tmp_path / "a.parquet")
    for source in (
        frame.assign(**{name: periods}),
        frame.set_axis(periods),
        tmp_path / "a.parquet",
    ):
        samples = polar.read(source)
        assert (samples.names, samples.labels) == (("a", "b"), tuple(map(str, periods.unique())))


def test_intervals_are_labelled_as_pandas_prints_them():
    bands = pd.cut(np.arange(4), 2)
    frame = pd.DataFrame({"band": bands, "a": [1, 2, 3, 4], "b": [4, 3, 2, 1]})
    assert polar.read(frame, sample="band").labels == tuple(map(str, bands.categories))
