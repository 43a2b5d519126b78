"""Explore through its routes, without a browser."""

import csv
import io
import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from tests import awkward

LADDER = polar.Samples(
    np.arange(1, 11).reshape(10, 1, 1) * [1, 1000],
    names=["cost", "mass"],
    units={"mass": "kg"},
)


def traces(answer, plot):
    return {trace["uid"]: trace for trace in answer["figures"][plot]["data"]}


def rows(client, path):
    return list(csv.reader(io.StringIO(client.get(path).data.decode("utf-8-sig"))))


def test_the_sentence_states_what_the_share_reaches(client_for):
    sentence = client_for(LADDER).get("/_moves/explore?share=0.8").json["texts"]["summary"]
    expected = "In 8 of 10 samples, some point reaches all of: cost ≤ 8, mass ≤ 8,000 kg."
    assert sentence.replace("\N{NO-BREAK SPACE}", " ") == expected


def test_few_runs_say_what_they_promise_of_a_new_one(client_for):
    answer = client_for(LADDER).get("/_scene/explore").json
    assert "about 82% of the time; at least 60%" in answer["texts"]["outlook"]
    drawn = traces(answer, "trade-off")
    assert drawn["sure"]["name"] == "Reached in 9 of 10"
    assert drawn["band1"]["name"].endswith("at each place")
    assert "committed" not in drawn


def test_the_band_for_whole_curves_is_on_offer_where_the_samples_are_enough(client_for):
    answer = client_for().get("/_scene/explore?data=tabu-search&levels=whole").json
    section = polar.RandomFront(polar.example("tabu-search")).slice([1, 1], ("cost 1", "cost 2"))
    inner, outer = np.split(np.array(traces(answer, "trade-off")["band0"]["x"]), 2)
    own = np.array([section.sample(n).points[:, 0] for n in range(100)])
    assert 0.9 <= ((own <= inner + 1e-6) & (own >= outer[::-1] - 1e-6)).all(axis=1).mean() < 1
    few = client_for(polar.Samples(LADDER.sets[:5])).get("/_scene/explore?levels=whole").json
    assert "too few" in few["texts"]["trade-off-guide"]
    assert "band0" not in traces(few, "trade-off")


def test_the_figures_hold_the_numbers_of_the_engine(client_for):
    answer = client_for().get("/_scene/explore?w=10,20,70,40&x=cargo&y=weight&levels=0.2,0.6").json
    section = polar.RandomFront(polar.example()).slice([10, 20, 70, 40], ("cargo", "weight"))
    drawn = traces(answer, "trade-off")
    band = np.vstack([section.quantile(0.2).points, section.quantile(0.6).points[::-1]])
    for uid, points in (("sure", section.attained(0.9).points), ("band0", band)):
        assert_allclose([drawn[uid]["x"], drawn[uid]["y"]], points[:, [2, 1]].T)


def test_better_is_always_up_in_the_profile(client_for):
    client = client_for()
    for column in range(4):
        heights = [
            traces(client.get(f"/_scene/explore?w={',' * column}{weight}").json, "profile")["mean"]
            for weight in (20, 90)
        ]
        assert heights[0]["y"][column] < heights[1]["y"][column]


def test_a_drag_gets_the_coordinates_of_the_whole_figure_and_nothing_else(client_for):
    client = client_for()
    whole, moved = (
        client.get(f"/{kind}/explore?w=80&each=1").json for kind in ("_scene", "_moves")
    )
    assert set(moved["moves"]) == {"profile", "trade-off", "hidden"}
    for plot, moves in moved["moves"].items():
        for move in moves:
            assert set(move) <= {"uid", "x", "y", "text", "textposition", "name"}
            assert move.items() <= traces(whole, plot)[move["uid"]].items()


def test_a_download_holds_the_unrounded_numbers(client_for):
    header, *body = rows(client_for(LADDER), "/_table/explore/profile?levels=0.3")
    assert header == ["front", "cost", "mass (kg)"]
    assert [row[0] for row in body] == ["mean", "reached in 90%", "quantile 0.3"]
    assert_allclose(np.array(body)[:, 1:].astype(float), [[5.5, 5500], [9, 9000], [8, 8000]])


def test_names_stay_text_in_figures_and_spreadsheets(client_for):
    client = client_for(awkward.DATA["markup"]())
    for query in ("points=1&each=1", "deep=1&points=1"):
        figures = json.dumps(client.get(f"/_scene/explore?{query}").json["figures"])
        figures = re.sub(r'"uirevision": "(\\.|[^"])*"', "", figures)  # Compared, never shown.
        assert "&lt;img" in figures
        assert not any(tag in figures for tag in ("<img", "<a ", "<b>kg"))
    for name in ("profile", "trade-off", "hidden", "solutions"):
        cells = [cell for row in rows(client, f"/_table/explore/{name}") for cell in row]
        assert "'=1+1 (<b>kg</b>)" in cells
        assert not any(cell.startswith(("=", "@")) for cell in cells)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("w=-1", '"-1" for "w". Make it a number from 0 to 100.'),
        ("share=nan", '"nan" for "share"'),
        ("levels=" + "0.5," * 22, "Give 21 at most"),
        ("low=20", 'The bounds of "cost" are 20 and 10'),
        ("log=1&ref=-1", "must be above 0 on a log scale"),
        ("use=1,0", "2 to 32"),
        ("group=B", 'No group "B"'),
    ],
)
def test_a_bad_link_is_explained(client_for, query, message):
    assert message in client_for(LADDER).get(f"/_scene/explore?{query}").json["problem"]


def test_every_route_moves_under_a_prefix(client_for):
    client = client_for(LADDER, url_prefix="/polar/")
    for path in (
        "",
        "healthz",
        "explore",
        "_scene/explore",
        "_theme.css",
        "assets/js/core/scene.js",
    ):
        assert client.get(f"/polar/{path}").status_code == 200
        assert client.get(f"/{path}").status_code == 404


def test_the_worst_case_reverses_the_fronts_but_not_what_is_better(client_for):
    answer = client_for(LADDER).get("/_scene/explore?worst=1&share=0.8").json
    expected = "In 8 of 10 samples, some point is as bad as all of: cost ≥ 3, mass ≥ 3,000 kg."
    assert answer["texts"]["summary"].replace("\N{NO-BREAK SPACE}", " ") == expected
    profile = traces(answer, "profile")
    assert profile["sure"]["y"][0] > profile["mean"]["y"][0]  # A cost of 3 is better than 5.5.
    (hint,) = answer["figures"]["trade-off"]["layout"]["annotations"]
    assert (hint["x"], hint["y"]) == (0, 0)


def test_a_group_keeps_the_worst_case(client_for):
    samples = awkward.groups()
    answer = client_for(samples).get("/_scene/explore?worst=1&group=NSGA-II").json
    pooled = polar.RandomFront(samples, worst_case=True)
    lengths = pooled.slice([1, 1, 1]).lengths[:6]
    expected = pooled.reference + lengths.mean() * np.ptp(pooled.bounds, axis=0) / 3**0.5
    assert_allclose(traces(answer, "trade-off")["here"]["x"], expected[0])
