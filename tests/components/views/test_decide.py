import csv
import io
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from tests.awkward import DATA, MARKUP

SETS = [[[1, 10], [3, 30], [np.nan, 1]], [[4, 10], [3, 30], [1, 40]]]


def ships():
    return polar.Samples(
        SETS,
        names=["cost", "cargo"],
        maximise="cargo",
        designs=["light", "steady", "unsure"],
        inputs={"hull": ["b", "c", "a"]},
    )


def scene(client, **state):
    return client.get("/_scene/decide", query_string=state).get_json()


def sheet(client, name, **state):
    text = client.get(f"/_table/decide/{name}", query_string=state).data.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def drawn(answer, plot, uid):
    return next(trace for trace in answer["figures"][plot]["data"] if trace["uid"] == uid)


def test_the_two_chances_are_told_apart(client_for):
    answer = scene(client_for(ships()), target="1,any", share="1")
    texts = answer["texts"]
    assert (texts["some-chance"], texts["fixed-chance"]) == ("100%", "50%")
    assert texts["summary"] == "Within reach, but no one fixed design meets it in 100% of samples."
    assert texts["fixed-detail"].endswith("1 unknown, counted as misses")
    assert (texts["reach-0"], texts["reach-1"]) == ("Can go down to 1", "Can go up to 10")
    assert "Ease it until one design does" in json.dumps(answer["parts"]["offer"])


def test_a_less_likely_design_brings_an_offer_of_the_likeliest(client_for):
    answer = scene(client_for(ships()), target="3,10", design="light")
    assert answer["texts"]["fixed-chance"] == "50%"
    assert "Select design steady" in json.dumps(answer["parts"]["offer"])
    assert [drawn(answer, "held", uid)["x"] for uid in ("meets", "misses")] == [[1], [4]]


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        ({}, ["steady", "unsure", "light"]),
        ({"score": "shortfall"}, ["unsure", "steady", "light"]),
        ({"sort": "bad1"}, ["unsure", "steady", "light"]),
        ({"sort": "-input0"}, ["steady", "light", "unsure"]),
        ({"sort": "gone"}, ["steady", "unsure", "light"]),
    ],
)
def test_the_download_is_in_the_tables_order(client_for, state, expected):
    rows = sheet(client_for(ships()), "designs", target="3,10", **state)
    assert [row["Design"] for row in rows] == expected
    light = rows[expected.index("light")]
    assert (light["cost, typical"], light["cost, bad day"], light["hull"]) == ("1.0", "4.0", "b")


def test_limits_keep_their_places_in_a_group_with_fewer_objectives_on_a_log_scale(client_for):
    samples = DATA["groups"]()
    state = {"group": MARKUP, "use": "1,0,1", "log": "1", "target": "0.15,0.001,0.3"}
    front = polar.RandomFront(samples.groups[MARKUP].select(["f1", "f3"]))
    rows = sheet(client_for(samples), "reach", share="0.5", **state)
    reach = [float(row["reach in 50%"]) for row in rows]
    assert_allclose(reach, polar.reach(front, [0.15, 0.3], 0.5))


def test_the_worst_case_is_not_passed_off_as_advice(client_for):
    answer = scene(client_for(ships()), target="4,any", worst="1", share="0.5")
    texts = answer["texts"]
    assert texts["summary"] == "Some design is at least this bad in 1 of 2 samples."
    assert (texts["fixed-title"], texts["reach-0"]) == (
        "One fixed design: light",
        "Gets as bad as 4",
    )
    assert (answer["parts"]["offer"], drawn(answer, "reach", "bars")["y"][0]) == ([], 1)


@pytest.mark.parametrize("name", DATA)
def test_awkward_data_takes_any_target(client_for, name):
    client = client_for(DATA[name]())
    for target in ("", "any", "0,0", "1e30,-1e30", "0.5"):
        assert "problem" not in scene(client, target=target)
        moves = client.get(f"/_moves/decide?worst=1&target={target}").get_json()
        assert moves["texts"]["summary"]
    for table in ("designs", "reach", "held"):
        assert client.get(f"/_table/decide/{table}").status_code == 200


@pytest.mark.parametrize(
    ("state", "message"),
    [
        ({"target": "cheap"}, '"cheap" for "target"'),
        ({"score": "luck"}, "one of: chance, squared, shortfall"),
        ({"target": "0", "log": "1"}, "above 0, as its scale is logarithmic"),
    ],
)
def test_a_bad_link_is_explained(client_for, state, message):
    assert message in scene(client_for(ships()), **state)["problem"]


def test_one_sample_gives_a_count_and_the_inputs_but_no_chance(client_for):
    trials = polar.Samples([[[1, 4], [2, 2], [3, 1]]], inputs={"rate": [0.1, 0.25, 0.5]})
    answer = scene(client_for(trials), target="2,4", design="2")
    texts = answer["texts"]
    assert (texts["some-chance"], texts["some-meaning"]) == ("2", "of 3 designs")
    assert (texts["fixed-chance"], texts["fixed-meaning"]) == ("No", "it missed the target")
    assert "rate = 0.5" in answer["parts"]["offer"][0]["props"]["children"].replace("\xa0", " ")
    assert "decide?data=bulk-carrier" in json.dumps(answer["parts"]["designs"])


def test_no_tick_is_written_under_a_limits_ring(client_for):
    client = client_for(ships())
    free, limited = (
        drawn(scene(client, target=each), "reach", "ticks")["text"] for each in ("any", "any,20")
    )
    assert limited == ["" if each == "20" else each for each in free] != free
