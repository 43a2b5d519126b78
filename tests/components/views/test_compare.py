"""Compare through its routes, without a browser."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import polar
from components.theme import DARK, GROUP_COLOURS, LIGHT, faded
from components.views.compare.group_plots import looks
from polar.base.words import percent
from polar.comparing.groups import pool
from tests import awkward
from tests.comparing.test_changes import FALLS, RISES
from tests.components.waiting import finished


def scene(client, query=""):
    answer = finished(client, f"/_scene/compare?{query}")
    assert "problem" not in answer
    return answer


def traces(answer, plot):
    return {trace["uid"]: trace for trace in answer["figures"][plot]["data"]}


def rows(client, name, query):
    text = client.get(f"/_table/compare/{name}?{query}").data.decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text)))


def years(levels):
    """Twelve days a year, around each year's level of pollution."""
    rng = np.random.default_rng(0)
    days = {year: level + rng.uniform(size=(12, 1, 2)) for year, level in levels.items()}
    return pool({year: polar.Samples(each, names=["smoke", "soot"]) for year, each in days.items()})


def test_the_figures_and_sentences_hold_the_numbers_of_the_engine(client_for):
    client, query = client_for(), "data=flow-shop&w=20,70&first=double&second=anytime&duel=1"
    answer = scene(client, f"{query}&group=2to1")
    comparison = polar.compare(polar.example("flow-shop").groups)
    section = comparison.fronts["anytime"].slice([20, 70], ("makespan", "weighted tardiness"))
    drawn = traces(answer, "trade-off")
    assert drawn["mean4"]["name"] == "anytime"
    assert_allclose(np.c_[drawn["mean4"]["x"], drawn["mean4"]["y"]], section.mean().points)
    assert_allclose(drawn["band1"]["x"][:201], section.quantile(0.25).points[:, 0])
    assert_allclose(traces(answer, "ranking")["means"]["x"], comparison.ranking.hypervolume)
    test, chance = (
        comparison.test("double", "anytime"),
        comparison.chance("anytime", "double", [2, 7]),
    )
    assert (answer["texts"]["verdict"], answer["texts"]["duel"]) == (
        comparison.verdict,
        test.verdict,
    )
    assert "one run of double beats one of anytime" in answer["texts"]["chance"]
    assert f"{percent(1 - chance)} at your priorities" in answer["texts"]["chance"]
    assert traces(answer, "edge")["here"]["y"] == [pytest.approx(chance)]
    assert answer["texts"]["size"].startswith("7 groups: 105 runs")
    moved = {
        each["uid"]: each
        for each in client.get(f"/_moves/compare?{query}").json["moves"]["trade-off"]
    }
    assert moved["here4"]["x"] == drawn["here4"]["x"]


def test_the_clear_leads_lie_on_the_curve_whichever_objective_is_across(client_for):
    client = client_for()
    one, other = (
        traces(scene(client, f"data=flow-shop&duel=1&{axes}"), "edge")
        for axes in ("x=makespan", "y=makespan")
    )
    assert one["clear2"]["name"] == "1to2 clearly better"
    assert max(one["clear2"]["x"]) < 0.5 < min(other["clear2"]["x"])
    assert_allclose(one["clear2"]["y"], other["clear2"]["y"][::-1])


@pytest.mark.parametrize("worst", ["", "1"])
def test_nothing_calls_the_dirtier_year_better(client_for, worst):
    client = client_for(years({2021: 2, 2019: 8, 2020: 5}))
    answer = scene(client, f"worst={worst}&duel=1&time=1")
    texts, green = answer["texts"], faded(GROUP_COLOURS[LIGHT].better, 1)
    assert texts["verdict"].startswith("2021 ranks best of 3 and 2019 worst")
    assert texts["duel"].startswith("2021 is better than 2019, whatever")
    assert "of 2021 beats one of 2019 is 100% on the whole, and 100%" in texts["chance"]
    assert texts["difference-finding"].startswith("2021 leads most at")
    assert "2019" not in texts["difference-finding"]
    assert "0.0000 (worse)" in texts["latest-finding"]
    for plot, uid in [("difference", "cells"), ("latest", "cells"), ("changes", "tile0")]:
        heat = traces(answer, plot)[uid]
        assert (np.min(heat["z"]), np.max(heat["z"]), heat["colorscale"][-1][1]) == (0, 1, green)
        assert heat["colorbar"]["ticktext"][-1].startswith(("2021", "better"))
    ranking = answer["figures"]["ranking"]["layout"]
    assert ranking["yaxis"]["ticktext"][0] == "1. 2021"
    assert ("lower" if worst else "higher") in ranking["xaxis"]["title"]["text"]
    assert traces(answer, "edge")["clear0"]["name"] == "2021 clearly better"
    profile = traces(answer, "profile")
    assert min(profile["mean2"]["y"]) > max(profile["mean0"]["y"])
    header, *steps = rows(client, "steps", f"worst={worst}&time=1")
    worse = next(n for n, name in enumerate(header) if "worse" in name)
    assert [(*row[:2], float(row[worse])) for row in steps] == [
        ("2019", "2020", 0),
        ("2020", "2021", 0),
    ]


def test_the_air_pollution_study(client_for, shared_data):
    client = client_for(polar.read(shared_data / "air"))
    query = "worst=1&low=0,0,0&high=120,120,6.5&time=1&at=8"
    answer = scene(client, query)
    assert answer["texts"]["moment-finding"].startswith("2021 has 362 days")
    assert (
        "falls by 0.0256 (better) and rises by 0.0012 (worse)" in answer["texts"]["latest-finding"]
    )
    assert [len(answer["figures"][plot]["data"]) for plot in ("maps", "changes")] == [11, 10]
    table = np.array(rows(client, "steps", query)[1:], dtype=float).round(4)
    assert table.shape == (10, 8)
    assert table[:, 2:4].T.tolist() == [FALLS, RISES]


def test_the_air_got_better_after_2020_but_for_its_ozone(client_for, shared_data):
    client = client_for(polar.read(shared_data / "air"))
    answer = scene(client, "after=2020&paired=1&duel=1")
    assert answer["texts"]["verdict"].startswith(
        "2021–2023 is better than 2013–2020 on the whole, though 2013–2020 is better when ozone"
    )
    assert answer["texts"]["chance"].endswith("which come down to ozone.")
    assert (answer["controls"]["after"], answer["shown"]) == ("2020", [])
    days = {int(each.stem): pd.read_csv(each).dropna() for each in (shared_data / "air").iterdir()}
    after, before = (
        pd.concat(each for year, each in days.items() if (year > 2020) == late)
        for late in (True, False)
    )
    before = before[before.day.isin(after.day)]
    alone = [row for row in rows(client, "where", "after=2020") if row[1] == "alone"]
    assert len(alone) == 3
    for name, _, chance, _, _, *means in alone:
        wins = np.sign(before[name].to_numpy() - after[name].to_numpy()[:, None]).mean()
        expected = [(1 + wins) / 2, after[name].mean(), before[name].mean()]
        assert_allclose(np.array([chance, *means], dtype=float), expected, rtol=1e-4)


def test_with_hidden_objectives_the_difference_lies_on_the_slice(client_for):
    samples = awkward.groups()
    query = "duel=1&w=50,30,70"
    cells = np.array(
        [
            row[1:]
            for row in rows(client_for(samples), "difference", query)[1::97]
            if row[0] == "cell"
        ],
        dtype=float,
    )
    first, second = (
        polar.RandomFront(each).probability(cells[:, :3]) for each in samples.groups.values()
    )
    assert cells[:, 3].any()
    assert_allclose(cells[:, 3], second - first, atol=1e-9)


def test_a_hundred_groups_share_a_trace_and_show_the_maps_near_the_slider(client_for):
    answer = scene(client_for(years({n: n / 10 for n in range(100)})), "time=1&at=50")
    named = [each["name"] for each in traces(answer, "trade-off").values() if each["showlegend"]]
    assert named == ["98 others", "0", "99"]
    assert len(traces(answer, "ranking")["means"]["x"]) == 100
    titles = [each["text"] for each in answer["figures"]["maps"]["layout"]["annotations"][2:]]
    assert titles == [f"<b>{n}</b>" for n in range(44, 56)]


@pytest.mark.parametrize("palette", [LIGHT, DARK])
@pytest.mark.parametrize(("size", "ordered"), [(2, False), (7, False), (12, False), (11, True)])
def test_every_group_has_its_own_look_and_neighbours_differ_in_dashes(palette, size, ordered):
    labels = [*map(str, range(size))]
    found = [*looks(labels, labels[:2], palette, ordered=ordered).values()]
    assert len({(look.colour, look.dash) for look in found}) == size
    assert all(found[n].dash != found[n - 1].dash for n in range(1, size))


@pytest.mark.parametrize("name", awkward.DATA)
def test_awkward_data_in_groups_is_drawn_with_its_text_escaped(client_for, name):
    samples = awkward.DATA[name]()
    client = client_for(pool(dict.fromkeys([awkward.MARKUP, "=1+1", awkward.LINK], samples)))
    answer = scene(client, "duel=1&time=1&paired=1")
    for figure in answer["figures"].values():
        del figure["layout"]["uirevision"]  # A key, which is never drawn.
    assert not any(tag in str(answer["figures"]) for tag in ("<img", "<a "))
    assert not any("nan" in text.split() for text in answer["texts"].values())
    assert bool(answer["figures"]) == bool(len(samples._values))
    assert "problem" not in client.get("/_moves/compare?duel=1&time=1&paired=1&w=0,0").json
    for plot in {"profile", "ranking", "edge"} & {*answer["figures"]}:
        assert len(rows(client, plot, "duel=1&paired=1")) > 1


def test_data_without_groups_is_told_what_it_needs(client_for):
    assert "needs at least two groups" in scene(client_for())["texts"]["verdict"]
