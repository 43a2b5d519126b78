import csv
import io
import json
from dataclasses import asdict

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from polar.cli import main
from tests.awkward import DATA, MARKUP
from tests.sessions.making import ships as fleet
from tests.sessions.making import words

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
    assert texts["summary"].endswith("target in 1 of 2 samples (1 unknown, counted as misses).")
    assert texts["verdict"] == (
        "Within reach, but no one fixed design meets it in 100% of samples. 2 designs share the "
        "best chance: your priorities can choose among them. If you could choose "
        "after seeing the sample, some design would meet it in 2 of 2."
    )
    assert (texts["reach-0"], texts["reach-1"]) == ("With hindsight: 1", "With hindsight: 10")
    assert "Ease the target until one design meets it" in json.dumps(answer["parts"]["offer"])


def test_a_less_likely_design_brings_an_offer_of_the_likeliest(client_for):
    answer = scene(client_for(ships()), target="3,10", design="light")
    assert answer["texts"]["summary"] == "Design light meets the target in 1 of 2 samples."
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
    aim = json.loads(scene(client_for(samples), share="0.5", **state)["texts"]["aim"])
    reach = [each["reach"] for each in aim["limits"]]
    assert_allclose(reach, polar.reach(front, [0.15, 0.3], 0.5), rtol=1e-3)


def test_the_worst_case_is_not_passed_off_as_advice(client_for):
    answer = scene(client_for(ships()), target="4,any", worst="1", share="0.5")
    texts = answer["texts"]
    assert texts["summary"] == "Design light is as bad as the limits in 1 of 2 samples."
    assert texts["verdict"] == "Some design is at least this bad in 1 of 2 samples."
    assert (texts["reach-0"], answer["parts"]["offer"]) == ("Gets as bad as 4", [])


@pytest.mark.parametrize("name", DATA)
def test_awkward_data_takes_any_target(client_for, name):
    client = client_for(DATA[name]())
    for target in ("", "any", "0,0", "1e30,-1e30", "0.5"):
        assert "problem" not in scene(client, target=target)
        moves = client.get(f"/_moves/decide?worst=1&target={target}").get_json()
        assert moves["texts"]["summary"]
    for table in ("designs", "held"):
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
    assert (texts["tile-chance"], texts["tile-meaning"]) == ("2", "of 3 designs")
    assert texts["summary"] == "Design 2 missed the target."
    assert texts["inputs"].replace("\xa0", " ") == "rate = 0.5"
    assert "decide?data=bulk-carrier" in json.dumps(answer["parts"]["designs"])


def test_the_page_the_command_the_report_and_python_agree(client_for, tmp_path, capsys):
    rng, path = np.random.default_rng(0), tmp_path / "trials.csv"
    rows = [[n, f"d{p}", *rng.integers(1, 6, 3)] for n in range(8) for p in range(40)]
    path.write_text("scenario,design,a,b,c\n" + "\n".join(",".join(map(str, r)) for r in rows))
    samples, firsts = polar.read(path), set()
    front, client = polar.RandomFront(samples, rules={"c": 4}), client_for(samples)
    for weights in ("", "100,5,5", "5,100,5", "5,5,100"):
        liked = [float(each) for each in weights.split(",")] if weights else None
        ranking = polar.recommend(front, [5, 5, np.nan], score="chance", weights=liked)
        state = {"target": "5,5,any", "rule": ",,4", "w": weights}
        rows, texts = sheet(client, "designs", **state), scene(client, **state)["texts"]
        flags = [str(path), "--target", "a=5,b=5", "--rules", "c=4"]
        flags += ["--weights", weights] * bool(weights)
        assert main(["recommend", *flags, "--count", "40", "--json"]) == 0
        data = json.loads(capsys.readouterr().out)
        assert [row["Design"] for row in rows] == ranking.designs.tolist()
        assert [row["design"] for row in data["designs"]] == ranking.designs.tolist()
        assert float(rows[0]["a, worst regret"]) == ranking.regret[0, 0]
        assert data["outlook"] == asdict(ranking.outlook)
        assert float(texts["tile-chance"][:-1]) == pytest.approx(
            100 * ranking.outlook.estimate, abs=1
        )
        assert main(["report", *flags, "--output", str(tmp_path / "report.html")]) == 0
        capsys.readouterr()
        for paper in ((tmp_path / "report.html").read_bytes(), report_of(client, **state)):
            assert f"yet Design {ranking.designs[0]} In " in words(paper)
            assert f"In a new scenario {texts['tile-chance']} " in words(paper)
            assert f"Next in rank: Design {ranking.designs[1]} " in words(paper)
            assert "Rules that must hold: c ≤ 4." in words(paper)
        firsts.add(ranking.designs[0])
    assert len(firsts) > 1


def report_of(client, **state):
    return client.get("/_session/report", query_string=state).data


def test_a_range_of_an_input_leaves_designs_out_of_the_answer_and_the_report(client_for):
    client, state = client_for(fleet()), {"target": "any,10", "input-high": ",100"}
    assert scene(client, target="any,10")["texts"]["summary"].startswith("Design steady")
    assert scene(client, **state)["texts"]["summary"].startswith("Design light")
    assert [row["Design"] for row in sheet(client, "designs", **state)] == ["light"]
    assert "yet Design light In 3 of 4" in words(report_of(client, **state))
    assert "Inputs allowed length ≤ 100" in words(report_of(client, **state))
    state |= {"input-low": ",95"}
    assert "No design has inputs in these ranges" in scene(client, **state)["texts"]["summary"]
    assert "Nothing to choose" in words(report_of(client, **state))
    assert "problem" not in scene(client, design="large", **state)


def test_priorities_leave_a_typed_target_alone_and_the_target_leaves_them(client_for):
    client = client_for(ships())
    for weights, shown in (("", [50, 50]), ("90,10", [90, 10])):
        answer = scene(client, target="3,10", w=weights)
        assert [each["limit"] for each in json.loads(answer["texts"]["aim"])["limits"]] == [3, 10]
        assert list(answer["controls"]["w"].values()) == shown


def test_a_link_with_priorities_alone_still_aims_at_what_some_design_reaches(client_for):
    samples = polar.example("four-bar-truss")
    aim = json.loads(scene(client_for(samples), w="70,30")["texts"]["aim"])
    expected = polar.RandomFront(samples).slice([70, 30]).attained(0.9).points[0]
    assert_allclose([each["limit"] for each in aim["limits"]], expected, rtol=1e-3)
