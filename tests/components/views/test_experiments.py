"""Experiments through its routes."""

import io
import json
import re
import shutil
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polar
from components.settings import Settings
from components.storage import Store
from components.views.experiments import history, tasks
from polar.cli import main
from polar.problems import demonstrations
from polar.surrogate import belief
from tests.awkward import MARKUP
from tests.components.waiting import finished
from tests.surrogate.lab import lab

HEAD = "heat,solvent,cost (£),yield\n"
ROW = {"inputs": ["55.5", "water"], "results": ["7.25", "0.5"]}


@pytest.fixture(autouse=True)
def few_candidates(monkeypatch):
    monkeypatch.setattr(belief, "_CANDIDATES", 128)
    monkeypatch.setattr(demonstrations, "CANDIDATES", 256)


@pytest.fixture
def scene():
    def solved(client, query=""):
        answer = finished(client, f"/_scene/experiments?{query}")
        assert "problem" not in answer
        return answer

    return solved


def post(client, name, body, query=""):
    sent = {"json": body}
    if isinstance(body, str):
        sent = {"data": {"file": (io.BytesIO(body.encode()), "new.csv")}}
    answer = client.post(f"/_experiments/{name}?{query}", headers={"X-Polar": "1"}, **sent)
    return json.loads(answer.text.splitlines()[-1])


def stored(home, answer):
    return Store(Settings(home)).load(answer["stored"]["key"])


def line(answer, uid, plot="belief"):
    (trace,) = (each for each in answer["figures"][plot]["data"] if each["uid"] == uid)
    return np.array([trace["x"], trace["y"]], dtype=float).T


def plan(answer):
    return json.loads(answer["texts"]["plan"])


def test_the_plot_is_of_the_draws_that_open_in_other_views(client_for, scene, tmp_path):
    client = client_for(lab())
    answer = scene(client, "ref=20,0.1&low=1,0.2&high=12,1")
    opened = post(client, "draws", {})
    draws = polar.Samples._from_records(stored(tmp_path, opened))
    front = polar.RandomFront(draws, bounds=[[1, 0.2], [12, 1]], reference=[20, 0.1])
    curve = front.slice([1, 1], draws.names)
    assert_allclose(line(answer, "mean"), curve.mean().points)
    assert_allclose(line(answer, "band")[:201], curve.quantile(0.05).points)
    assert_allclose(line(answer, "band")[:200:-1], curve.quantile(0.95).points)
    found = front._alike(lab()).slice([1, 1], draws.names).mean().points
    assert_allclose(line(answer, "observed"), found)
    assert "solvent" in client.get(f"/_scene/decide?data={opened['stored']['key']}").text


def test_suggestions_keep_to_the_ranges_and_aim_at_the_reference(client_for, scene):
    client = client_for(lab())
    rows = plan(scene(client, "ask=3&kinds=whole&least=60&most=99"))["suggested"]
    assert len(rows) == 3
    assert all(int(each["inputs"][0]) in range(60, 100) for each in rows)
    assert (line(scene(client, "ask=2&ref=5"), "planned")[:, 0] < 5).all()
    assert (line(scene(client, "ask=2&ref=,0.7"), "planned")[:, 1] > 0.7).all()


@pytest.mark.parametrize(
    ("query", "flags", "options"),
    [
        ("", [], {}),
        (
            "w=20,80&rule=7.5&ceiling=,0.99",
            ["--weights=20,80", "--rules=cost=7.5", "--range=yield=any,0.99"],
            {"weights": [20, 80], "rules": {"cost": 7.5}},
        ),
        ("w=20,80&focus=whole&ref=9", ["--reference=cost=9"], {"reference": [9, np.nan]}),
    ],
)
def test_the_page_the_command_and_python_agree(
    client_for, scene, tmp_path, capsys, query, flags, options
):
    records, file = lab()._records, tmp_path / "lab.csv"
    rows = zip(*records.inputs.values(), *records.values.T, strict=True)
    file.write_text(HEAD + "\n".join(",".join(map(str, row)) for row in rows))
    command = ["suggest", str(file), "--inputs=heat,solvent", "--maximise=yield", *flags]
    assert main([*command, "--count=3", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    answer = scene(client_for(lab()), f"ask=3&{query}")
    ranges = {"yield": (np.nan, 0.99)} if "ceiling" in query else {}
    model = polar.Surrogate(
        records.inputs, records.values, names=["cost", "yield"], maximise="yield", ranges=ranges
    )
    candidates = model.candidates()
    heats = candidates["heat"][model.suggest(candidates, count=3, **options)].tolist()
    assert [float(each["inputs"][0]) for each in plan(answer)["suggested"]] == heats
    assert [each["inputs"]["heat"] for each in printed["suggestions"]] == heats
    if "focus" not in query:
        said = re.search(r"heat.=.([\d.]+), solvent.=.(\w+)\.", answer["texts"]["summary"])
        assert [float(said[1]), said[2]] == list(printed["best"]["inputs"].values())
        assert line(answer, "here")[0].tolist() == printed["best"]["limits"]


def test_priorities_and_rules_aim_the_suggestions_and_the_design(client_for, scene):
    client = client_for(lab())
    cheap, rich = (line(scene(client, f"ask=2&w={w}"), "planned") for w in ("90,20", "20,90"))
    assert cheap[:, 0].max() + 2 < rich[:, 0].min()
    ruled = scene(client, "ask=2&w=20,90&rule=5")
    assert max(line(ruled, "planned")[:, 0].max(), line(ruled, "here")[0, 0]) <= 5
    unmet = scene(client, "ask=1&rule=2.4&least=5")
    assert line(unmet, "planned")[0, 0] < 2.4 < lab().sets[0][:, 0].min()
    assert "Ease it" in client.get("/_scene/explore?rule=2.4").json["problem"]
    hopeless = scene(client, "ask=1&rule=-9&history=1")
    assert "no design that is likely to keep the rules" in hopeless["texts"]["summary"]


def test_a_sure_model_is_no_reason_to_stop():
    def finding(*found):
        stages = [tasks.Stage(10 * (n + 1), None, 0.001, each) for n, each in enumerate(found)]
        return history.finding(stages)

    assert finding(1).startswith("Not yet")
    assert finding(0.5, 1).startswith("Not yet: the last 10 experiments brought 50%")
    assert finding(1, 1).startswith("Perhaps") and "narrow peak" in finding(1, 1)


def test_a_link_without_a_seed_keeps_its_start():
    assert [demonstrations.named(each).seed for each in ("gmm", "gmm_0", "dtlz2_7")] == [4, 0, 7]


def test_the_history_ends_with_the_present_belief_and_its_deviation(client_for, scene, tmp_path):
    client, query = client_for(lab()), "history=1&ref=20,0.1"
    answer = scene(client, query)
    doubts = line(answer, "deviation", "doubt")
    assert doubts[:, 0].tolist() == [6, 8, 10, 12]
    draws = polar.Samples._from_records(stored(tmp_path, post(client, "draws", {})))
    mean = polar.RandomFront(draws, reference=[20, 0.1]).vorobev()
    assert doubts[-1, 1] == pytest.approx(mean.deviation / mean.hypervolume)
    assert doubts[-1, 1] < doubts[0, 1]
    assert_allclose(line(answer, "mean", "earlier"), line(answer, "mean"))
    assert len(line(scene(client, f"{query}&stage=1"), "results", "earlier")) == 6


@pytest.mark.parametrize("name", demonstrations.DEMONSTRATIONS)
def test_a_demonstration_runs_on_towards_its_true_front(client_for, scene, name):
    client = client_for()
    start = scene(client, f"data=try-{name}&run=8")
    key = plan(start)["next"]
    assert key.count(".") == 8
    after = client.get(f"/_scene/experiments?data={key}").json
    assert not after["waiting"]
    assert_allclose(line(after, "true"), line(start, "true"))
    gaps = [abs(line(each, "observed") - line(each, "true")).mean() for each in (start, after)]
    assert gaps[1] < gaps[0]
    assert "not on this server" in client.get(f"/_scene/explore?data=try-{name}.4096").text


def test_objectives_in_use_logs_and_the_worst_case(client_for, scene):
    records = lab()._records
    wait = polar.Samples([np.exp(records.inputs["heat"][:, None] / [7, 1])], names=[MARKUP, "_"])
    objectives = (wait._records.objectives[0], *records.objectives)
    values = np.column_stack([wait._values[:, 0], records.values])
    client = client_for(
        polar.Samples._from_records(replace(records, objectives=objectives, values=values))
    )
    two = scene(client, "use=0&w=5,20,80&ask=1")
    assert_allclose(line(two, "here"), line(scene(client_for(lab()), "w=20,80"), "here"))
    assert plan(two)["suggested"][0]["expected"][0] == ""
    assert line(scene(client, "log=1"), "band")[:, 0].min() > 0
    worst = scene(client, "use=0&w=5,20,80&worst=1&ref=,1,9")
    assert_allclose(line(worst, "mean"), line(two, "mean"))
    assert "worst points are not shown" in str(worst["parts"]["cautions"])


def test_other_data_is_told_what_it_lacks(client_for, scene):
    assert "128 scenarios, not one table" in scene(client_for())["texts"]["summary"]
    client = client_for(polar.Samples([[[1, 2], [2, 1]]]))
    assert "no inputs" in scene(client)["texts"]["summary"]
    assert "no inputs" in post(client, "save", [ROW])["problem"]


def test_results_are_stored_though_no_model_can_be_fitted(client_for, scene, tmp_path):
    client = client_for(lab(1))
    assert "at least 3 results" in scene(client)["texts"]["summary"]
    waiting = {"inputs": ["60", "oil"], "results": ["", ""]}
    first = post(client, "save", [ROW, waiting, waiting | {"failed": True}])
    assert first["stored"]["title"] == "Test data (3 experiments)"
    query = f"data={first['stored']['key']}"
    second = post(client_for(), "save", [ROW], query)
    assert second["stored"]["title"] == "Test data (4 experiments)"
    records = stored(tmp_path, second)
    assert_array_equal(records.values[1:], [[7.25, 0.5], [np.nan] * 2, [7.25, 0.5]])
    assert records.status.tolist() == [0, 0, 2, 0]
    assert records.inputs["solvent"][1:].tolist() == ["water", "oil", "water"]
    assert (
        "After 4 experiments"
        in scene(client, f"data={second['stored']['key']}")["texts"]["summary"]
    )


def test_results_stored_in_version_1_still_open(tmp_path):
    shutil.copy(Path(__file__).with_name("experiments-1.sqlite"), tmp_path / "polar.sqlite")
    records = Store(Settings(tmp_path)).load("ef9b5a34481da22d27fd716d0995f347")
    assert_array_equal(records.values[12:], [[7.25, 0.5], [np.nan] * 2])
    assert records.status[12:].tolist() == [0, 2]
    assert [each[12] for each in records.inputs.values()] == [55.5, "water"]


def test_a_downloaded_sheet_can_be_uploaded_as_it_fills(client_for, tmp_path):
    client = client_for(lab(solvents=("=oil", "01")))
    rows = [{"inputs": each, "results": ["", ""]} for each in (["30", "01"], ["1e-05", "=oil"])]
    head, first, second = post(client, "sheet", rows)["csv"].splitlines()
    assert [head, first, second] == ["\ufeff" + HEAD.strip(), "30,01,,", "1e-05,'=oil,,"]
    half = post(client, "save", f"{head}\n30,01,3,0.25\n{second}\n")
    assert half["said"] == "1 result saved."
    query, full = f"data={half['stored']['key']}", f"{head}\n30,01,3,0.25\n1e-05,'=oil,4,\n"
    whole = post(client, "save", full, query)
    assert whole["said"] == "1 result saved. 1 already there."
    records = stored(tmp_path, whole)
    assert records.inputs["solvent"][12:].tolist() == ["01", "=oil"]
    assert_array_equal(records.values[12:], [[3, 0.25], [4, np.nan]])
    assert (
        "saved already" in post(client, "save", full, f"data={whole['stored']['key']}")["problem"]
    )


@pytest.mark.parametrize(
    "text",
    [
        "Yield;note;Cost;Solvent;Heat\n0,5;fine;7,25;water;55,5\n",
        f"{HEAD}55.5,water,7.25,0.5\n,,,\n",
        f"{HEAD}55.5,water,7.25,0.5\n60,oil,,\n61,oil,,\n",
    ],
)
def test_an_upload_is_read_by_its_headings(client_for, tmp_path, text):
    records = stored(tmp_path, post(client_for(lab()), "save", text))
    assert records.values[12:].tolist() == [[7.25, 0.5]]
    assert [each[12] for each in records.inputs.values()] == [55.5, "water"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ([ROW | {"results": ["7,25", "1"]}], 'Experiment 1: "7,25" for "cost" is not a number'),
        ([ROW, ROW | {"inputs": ["", "oil"]}], 'Experiment 2 has no value for "heat"'),
        ([ROW | {"results": ["", ""]}], "no result to save"),
        ([ROW | {"results": ["1"]}], "does not match"),
        ({"rows": 1}, "does not match"),
        ("heat,cost,yield\n1,2,3\n", 'no column "solvent"'),
        ("heat,solvent,cost ($),yield\n1,oil,2,3\n", "Convert it to £"),
        (f"{HEAD}1,oil,2,3\n2,oil,3 kg,4\n", "line 3"),
        (f"{HEAD}warm,oil,2,3\n", '"warm" for "heat" is not a number'),
        (f"{HEAD}1,,2,3\n", 'no value for "solvent"'),
        (f"{HEAD}1,oil,,\n", "no result to save"),
    ],
)
def test_bad_results_are_refused_with_their_place(client_for, body, message):
    assert message in post(client_for(lab()), "save", body)["problem"]


def table(values, **inputs):
    return polar.Samples([values], inputs=inputs)


RISING = np.arange(8.0)
AWKWARD = {
    "constant": table(np.column_stack([RISING, 0 * RISING + 7]), x=RISING),
    "all constant": table(np.ones((8, 2)), x=RISING),
    "one setting": table(np.column_stack([RISING, -RISING]), x=0 * RISING),
    "one best": table(np.column_stack([RISING, RISING]), x=RISING / 3),
    "tiny and huge": table(np.outer(RISING, [1e-12, -1e12]), x=RISING * 1e-9 + 1e-3),
    "gaps": table(
        np.where(np.eye(8, 2), np.nan, np.outer(RISING, [1, -1])),
        x=np.where(RISING == 4, np.nan, RISING),
    ),
    "markup": table(np.outer(RISING, [1, -1]), **{MARKUP: [MARKUP, "=1"] * 4}),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_tables_get_a_model_a_history_and_suggestions(client_for, scene, name):
    answer = scene(client_for(AWKWARD[name]), "ask=2&history=1")
    assert answer["shown"] == ["ready"]
    assert plan(answer)["suggested"]
    assert "nan" not in " ".join(answer["texts"].values()).lower()


def test_too_many_experiments_are_refused_but_still_drawn(client_for, scene):
    rising = np.arange(2001.0)
    answer = scene(client_for(table(np.outer(rising, [1, -1]), x=rising)))
    assert "up to 2,000 experiments" in answer["texts"]["summary"]
    assert len(line(answer, "observed"))


@pytest.mark.parametrize(
    "key",
    ["ask", "stage", "kinds", "least", "most", "ref", "low", "high", "floor", "ceiling", "rule"],
)
def test_no_value_in_a_link_breaks_a_task(client_for, key):
    client = client_for(lab(5))
    for value in ("1e100,1e100", "-1e100", "0", "2.5", "log", "category,unused"):
        query = {"ask": "1", "history": "1", key: value}
        assert "work failed" not in str(finished(client, f"/_scene/experiments?{urlencode(query)}"))
        assert client.get("/_moves/experiments", query_string=query).status_code == 200


def test_results_that_bunch_above_0_get_a_log_scale_unless_the_state_says_otherwise(
    client_for, scene
):
    rate = np.linspace(0, 1, 12)
    results = np.column_stack([np.exp(-8 * rate), 1 + rate])
    client = client_for(polar.Samples([results], names=["loss", "time"], inputs={"rate": rate}))
    answer = scene(client)
    assert answer["controls"]["log"] == {"0": True, "1": False}
    assert line(answer, "band")[:, 0].min() > 0
    assert 'takes "loss" on a log scale' in str(answer["parts"]["notes"])
    for query in ("log=0", "low=0"):
        assert scene(client, query)["controls"]["log"] == {"0": False, "1": False}
