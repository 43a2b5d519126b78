"""Dates that define samples and groups."""

import numpy as np
import pandas as pd
import pytest

import polar
from tests.readers.looking import noted, points, refusal

UK_AIR = """Hourly measurement data supplied by UK-air on 17/11/2016
All Data GMT hour ending
Status: V=Verified P=Provisionaly Verified N=Not Verified S=Suspect
,,"London N. Kensington",,,,,
Date,Time,"Ozone",Status,"Nitrogen dioxide",Status,"Lead",Status

31-12-2015,23:00:00,10,V ugm-3,40,V ugm-3,No data,
31-12-2015,24:00:00,30,V ugm-3,No data,,No data,
01-01-2016,01:00:00,5,P ugm-3,6,V ugm-3,No data,
02-01-2016,01:00:00,No data,,No data,,No data,

End
"""


def test_each_day_is_a_sample_and_each_year_a_group(read):
    samples = read(UK_AIR)
    assert (samples.labels, list(samples.groups)) == (
        ("2015-12-31", "2016-01-01"),
        ["2015", "2016"],
    )
    assert samples.units == {"Ozone": "ugm-3", "Nitrogen dioxide": "ugm-3"}
    assert points(samples) == [[[10, 40]], [[5, 6]]]
    assert noted(samples, '1 empty column not used: "Lead"')
    assert noted(samples, "1 day left out")


@pytest.mark.parametrize(("how", "ozone"), [("max", 30), ("min", 10), ("mean", 20)])
def test_a_day_can_be_reduced_to_one_point(read, how, ozone):
    assert points(read(UK_AIR, reduce=how)) == [[[ozone, 40]], [[5, 6]]]


def test_other_periods(read):
    assert read(UK_AIR, sample="week", group=()).labels == ("2015-W53",)
    assert read(UK_AIR, sample="month").labels == ("2015-12", "2016-01")


def test_sites_tell_repeated_pollutants_apart(read):
    content = ",Leeds,,York,\nDate,Ozone,Status,Ozone,Status\n2020-01-01,1,V ugm-3,2,V ugm-3\n"
    assert read(content).names == ("Leeds Ozone", "York Ozone")


@pytest.mark.parametrize(
    "dates",
    [
        ("2024-01-31", "2024-01-02"),
        ("2024-01-31T23:30:00-05:00", "2024-01-02 24:00:00"),
        ("31/01/2024", "02/01/2024"),
        ("1/31/24 5:00 PM", "1/2/24 9:00 AM"),
        ("31.01.2024", "2.1.2024"),
        ("2024/1/31", "2024/1/2"),
        ("31-Jan-24", "2 January 2024"),
        ('"Jan 31, 2024"', '"Tuesday, January 2nd, 2024"'),
        ("45322", "45293.5"),
        ("20240131", "20240102"),
    ],
)
def test_spellings_of_dates(read, dates):
    samples = read("Date,a,b\n{},1,2\n{},3,4\n".format(*dates))
    assert samples.labels == ("2024-01-02", "2024-01-31")
    assert points(samples) == [[[3, 4]], [[1, 2]]]


def test_an_unclear_order_is_asked_about_only_if_it_matters(read):
    content = "Date,a,b\n01/02/2024,1,2\n"
    assert refusal(read, content).choices == ("dmy", "mdy")
    assert read(content, date_order="mdy").labels == ("2024-01-02",)
    assert len(read(content, sample=())) == 1
    assert read("Data supplied by UK-air\n" + content).labels == ("2024-02-01",)


def test_a_wrong_date_is_placed(read):
    error = refusal(read, "Date,a,b\n2024-01-01,1,2\n2024-02-30,1,2\n")
    assert 'line 3, column "Date": "2024-02-30" is not a date' in str(error)


def test_a_date_of_finding_is_no_sample_unless_it_is_named(read):
    content = "a,b,date\n1,2,2024-01-01\n3,4,2024-01-02\n"
    assert (len(read(content)), len(read(content, time="date"))) == (1, 2)


def test_a_day_of_the_month_is_not_merged_across_months(read):
    samples = read("year,month,day,a,b\n2020,1,1,1,2\n2020,2,1,3,4\n2021,1,1,5,6\n")
    assert (len(samples), list(samples.groups)) == (3, ["2020", "2021"])


def test_a_frame_indexed_by_time():
    index = pd.date_range("2024-01-01 22:00", periods=3, freq="h", tz="Asia/Tokyo")
    samples = polar.read(pd.DataFrame({"a": [1, 2, 3], "b": [6, 5, 4]}, index), reduce="max")
    assert points(samples) == [[[2, 6]], [[3, 4]]]


@pytest.mark.parametrize("options", [{}, {"sample": "day", "group": "file"}])
def test_a_file_for_each_year(shared_data, options):
    pair = ["nitrogen_dioxide", "ozone"]
    years = polar.read(*sorted((shared_data / "air").glob("*.csv")), **options).select(pair).groups
    assert list(years) == [str(year) for year in range(2013, 2024)]
    for year, samples in years.items():
        days = pd.read_csv(shared_data / "air" / f"{year}.csv")
        np.testing.assert_allclose(
            samples.sets, days[pair].dropna().to_numpy()[:, None], rtol=1e-14
        )


def test_a_monitor_that_starts_late(read):
    gap = "30-12-2015,01:00:00,No data,,No data,,No data,\n" * 400
    assert points(read(UK_AIR.replace("Status\n\n", "Status\n" + gap))) == [[[10, 40]], [[5, 6]]]


@pytest.mark.parametrize("order", [["site", "date", "a", "b"], ["b", "a", "date"]])
def test_daily_readings_in_any_order_of_columns(order):
    dates = pd.date_range("2024-01-01", periods=16, freq="12h")
    frame = pd.DataFrame({"site": "Leeds", "date": dates, "a": 1.5, "b": 2.5})
    assert len(polar.read(frame[order])) == 8
    assert len(polar.read(frame[order].rename(columns={"date": "timestamp"}))) == 8
