"""The Extremes view through its routes, without a browser."""

import csv
import io
import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from polar.cli import main
from polar.problems import weibull
from tests import awkward
from tests.components.waiting import finished

DAYS = polar.Samples(
    np.random.default_rng(0).gumbel(50, 5, size=(1_000, 1, 2)), names=["smoke", "noise"]
)
RUNS = "data=tabu-search"


def scene(client, query):
    return finished(client, f"/_scene/extremes?{query}")


def text(answer, name):
    return answer["texts"][name].replace("\N{NO-BREAK SPACE}", " ")


def points(answer, plot, uid):
    (trace,) = (each for each in answer["figures"][plot]["data"] if each["uid"] == uid)
    return np.array([trace["x"], trace["y"]], dtype=float).T


def checks(answer):
    """Whether each check is a doubt, by its title."""
    cards = (each["props"] for each in answer["parts"]["checks"])
    return {e["children"][0]["props"]["children"]: "doubt" in e["className"] for e in cards}


def test_it_says_what_a_hundred_more_runs_would_find(client_for):
    answer = scene(client_for(), RUNS)
    front = polar.RandomFront(polar.example("tabu-search"))
    fit = polar.fit_maxima(front.slice([1, 1]))
    first, second = fit.return_level(1 / (1 - 0.5**0.01)).points[0].round(-3)
    assert text(answer, "answer") == (
        "On the good side, 100 more runs are as likely as not to find a solution "
        "as good as all of: "
        f"cost 1 ≤ {first:,.0f}, cost 2 ≤ {second:,.0f}."
    )
    xi, record = fit.shape[0], front.slice([1, 1]).lengths.max()
    missed = np.exp(-100 * (1 + xi * (record - fit.location[0]) / fit.scale[0]) ** (-1 / xi))
    assert f"is about {1 - missed:.0%}." in text(answer, "detail")


@pytest.mark.parametrize(
    ("query", "sign", "words", "banned"),
    [("worst=1", "≥", "bad", "best|good as|better"), ("rare=once", "≤", "good", "worst|bad|worse")],
)
def test_every_word_is_about_the_side_that_is_studied(client_for, query, sign, words, banned):
    client = client_for(DAYS)
    answer = scene(client, f"{query}&rare-map=1")
    pattern = rf"On the {words} side, about once in 1,000 samples, expect one as {words} as "
    pattern += rf"all of: smoke {sign} (.+), "
    smoke = float(re.match(pattern, text(answer, "answer"))[1])
    assert smoke > 60 if words == "bad" else smoke < 48
    names = [each.get("name", "") for plot in answer["figures"].values() for each in plot["data"]]
    edges = {side: points(answer, "levels", side)[100, 0] for side in ("better", "worse")}
    assert edges["better"] < smoke < edges["worse"]
    names = [name for name in names if not name.endswith(" edge")]
    other = scene(client, f"{query.replace('once', 'more')}&rare=more&rare-fit=mean&rare-map=1")
    said = [*answer["texts"].values(), *other["texts"].values(), *names]
    assert not re.search(banned, " ".join(said), re.IGNORECASE)


def test_the_figures_hold_the_numbers_of_the_engine(client_for):
    answer = scene(
        client_for(DAYS), "worst=1&w=30,60&rare-n=500&rare-fit=top10&rare-map=1&rare-check=1"
    )
    front = polar.RandomFront(DAYS, worst_case=True)
    curve, ray = front.slice([30, 60], DAYS.names), front.slice([30, 60])
    fit, here = polar.fit_excess(curve, 0.9), polar.fit_excess(ray, 0.9).return_level(500)
    low, high = fit.band(500)
    expected = {
        "level0": fit.return_level(500).points,
        "level1": fit.return_level(50).points,
        "seen0": curve.attained(1 / 500).points,
        "record": curve.quantile(1).points,
        "band0": np.vstack([low.points, high.points[::-1]]),
        "here": here.points,
    }
    for uid, values in expected.items():
        assert_allclose(points(answer, "levels", uid), values)
    assert_allclose(points(answer, "excess", "threshold"), curve.quantile(0.9).points)
    assert_allclose(fit.excess_probability(points(answer, "excess", "here")), 0.5)
    assert len(points(answer, "rarity", "values")) == 100
    times = sum((day >= here.points[0]).all() for day in DAYS.sets)
    assert f". {times} of your 1,000 samples" in text(answer, "detail")


@pytest.mark.parametrize(("size", "width"), [(30, 1), (60, 1), (1_000, 1), (1_000, 3)])
def test_the_page_the_command_and_python_agree(client_for, tmp_path, capsys, size, width):
    values = np.random.default_rng(0).gamma(3, size=(size, width, 2)).round(6)
    rows = [f"{n},{a},{b}" for n, each in enumerate(values) for a, b in each]
    (tmp_path / "runs.csv").write_text("\n".join(["run,f1,f2", *rows]))
    section = polar.RandomFront(polar.Samples(values), worst_case=True, rules={"f2": 12}).slice(
        [1, 1]
    )
    level = polar.fit_extremes(section).return_level(500).points
    answer = scene(client_for(polar.Samples(values)), "worst=1&rare-n=500&rule=,12")
    assert_allclose(points(answer, "levels", "here"), level)

    def printed(*flags):
        asked = ["--worst-case", "--periods=500", "--rules=f2=12", "--json", *flags]
        assert main(["extremes", str(tmp_path / "runs.csv"), *asked]) == 0
        return json.loads(capsys.readouterr().out)

    found = printed()
    if width > 1:
        found = printed(*re.search(r"--threshold \S+", found["notes"][-1])[0].split())
    assert_allclose(found["levels"][0]["points"], level)


@pytest.mark.parametrize("query", ["", "rare=once", "w=9,9,9,99", "worst=1&w=99,50,50,2"])
def test_no_violation_below_0_is_printed(client_for, query):
    answer = scene(client_for(), f"{query}&y=violation&rare-map=1")
    said = " ".join(answer["texts"].values())
    assert answer["figures"]["levels"]["layout"]["yaxis"]["range"][0] > -1
    assert "violation" in said and not re.search(r"-\d", said)


def test_the_axes_hold_a_distant_level_and_ignore_the_sliders(client_for):
    client = client_for(DAYS)
    first, second = (
        scene(client, f"worst=1&rare-n=1e6&rare-fit=all&w={w}") for w in ("9,1", "1,9")
    )
    ranges = [each["figures"]["levels"]["layout"]["xaxis"]["range"] for each in (first, second)]
    assert ranges[0] == ranges[1]
    assert np.max(DAYS.sets) < points(first, "levels", "level0")[0, 0] < ranges[0][1]


def test_a_drag_moves_every_plot_and_starts_no_band(client_for):
    moves = (
        client_for().get(f"/_moves/extremes?{RUNS}&w=20,70&rare-map=1&rare-check=1").json["moves"]
    )
    levels = {trace["uid"]: trace for trace in moves["levels"]}
    assert len(levels["level0"]["x"]) == 201 and levels["band0"]["x"] == []
    assert moves["rarity"] and moves["excess"]


def test_each_doubt_shows_in_the_checks_and_in_the_answer(client_for):
    client = client_for()
    assert not any(checks(scene(client, RUNS)).values())
    answer = scene(client, f"{RUNS}&rare-fit=top5&rare-n=5000")
    doubts = [title for title, doubt in checks(answer).items() if doubt]
    assert doubts == ["Too few extremes", "Far beyond the data", "An uneven front"]
    assert text(answer, "answer").endswith("a guess: too few extremes, far beyond the data.")
    assert len(points(answer, "levels", "invalid"))
    lumps = polar.Samples(np.array(DAYS.sets[:100]) + 90 * (np.arange(100) < 40)[:, None, None])
    answer = scene(client_for(lumps), "rare-fit=all")
    assert checks(answer)["Poor fit"] and text(answer, "answer").endswith("a guess: poor fit.")


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("rare-fit=top1", "Too few extremes"),
        ("rare=once&rare-n=5&rare-fit=block7", "than 7 runs"),
    ],
)
def test_a_fit_that_cannot_be_made_offers_another(client_for, query, sentence):
    answer = scene(client_for(), f"{RUNS}&{query}")
    assert sentence in text(answer, "answer")
    assert (answer["shown"], answer["figures"]) == (["remedy"], {})


def test_a_bad_link_is_explained(client_for):
    assert "Make it one of: all, block7" in scene(client_for(), "rare-fit=x")["problem"]


def test_the_weibull_example_draws_its_laws_on_either_side(client_for):
    client = client_for()
    first = np.array(polar.example("weibull").sets)[:, :16]
    for query in "", "&worst=1":
        answer = scene(client, f"data=weibull&rare-law=0.9{query}")
        exact = points(answer, "law", "exact16")
        assert_allclose((1 - np.exp(-((exact * weibull.RATES) ** 2).sum(axis=1))) ** 16, 0.9)
        strongest = np.sort(first[..., 0].max(axis=1))[359]
        assert points(answer, "law", "empirical16")[0, 0] == pytest.approx(strongest)
        assert all(len(points(answer, "law", f"gumbel{n}")) for n in (4, 16, 64, 256))
        assert not any("meta" in trace for trace in answer["figures"]["law"]["data"])


def test_each_plot_downloads(client_for):
    client = client_for()
    scene(client, f"{RUNS}&rare-map=1&rare-check=1")
    for name, first, least in (
        ("levels", "front", 1_206),
        ("rarity", "run", 101),
        ("excess", "mark", 16_384),
    ):
        body = client.get(f"/_table/extremes/{name}?{RUNS}&rare-map=1&rare-check=1").data.decode(
            "utf-8-sig"
        )
        rows = list(csv.reader(io.StringIO(body)))
        assert rows[0][:3] == [first, "cost 1", "cost 2"] and len(rows) >= least


def repeated(samples):
    """An awkward set with enough samples to fit, all tied with others."""
    maximise, units = samples.maximised, samples.units
    sets = samples.sets * -(-40 // len(samples))
    return polar.Samples(sets, names=samples.names, maximise=maximise, units=units)


@pytest.mark.parametrize("name", awkward.DATA)
def test_awkward_data_gets_an_answer_or_a_reason(client_for, name):
    samples = awkward.DATA[name]()
    answer = scene(client_for(samples), "")
    if len(samples) < 10:
        assert "needs at least 10" in text(answer, "answer")
        assert answer["shown"] == ["no-points" if name == "no-points" else "few"]
    client = client_for(repeated(samples))
    for query in "rare-close=1", "worst=1&rare-fit=mean", "w=0,0&rare-fit=block7&rare-n=1e9":
        answer = scene(client, f"rare-map=1&rare-check=1&{query}")
        assert text(answer, "answer")
        assert not re.search(r"\bnan\b|∞", json.dumps(answer["texts"], ensure_ascii=False), re.I)
        for figure in answer["figures"].values():
            figure["layout"].pop("uirevision")  # It holds the names, but is never drawn.
            assert "<img" not in json.dumps(figure)


def test_a_log_scale_survives_a_heavy_tail(client_for):
    heavy = polar.Samples(np.exp(np.random.default_rng(0).pareto(1.5, (300, 1, 2))), log=True)
    answer = scene(client_for(heavy), "worst=1&rare-n=1e9&rare-map=1&rare-close=1")
    assert "far beyond the data" in text(answer, "answer")
    assert None not in answer["figures"]["levels"]["layout"]["xaxis"]["range"]


def test_the_record_is_not_rounded_beyond_what_was_seen(client_for):
    days = polar.Samples([[[each, each]] for each in [*range(10, 30), 47.006]], names=["a", "b"])
    answer = scene(client_for(days), "worst=1&rare=more")
    assert "so far (a ≥ 47, b ≥ 47)" in text(answer, "detail")


def test_a_session_on_the_weibull_example_keeps_its_known_law(client_for):
    client, body = client_for(), {"owner": "0" * 32, "state": {"data": "weibull"}}
    key = client.post("/_session/start", json=body).json["key"]
    figures = scene(client, f"data={key}")["figures"]
    assert figures.keys() == scene(client, "data=weibull")["figures"].keys()
    assert figures.keys() != scene(client, RUNS)["figures"].keys()


@pytest.mark.parametrize("tied", [1, 4])
def test_an_optimum_that_several_runs_found_may_be_a_limit(client_for, tied):
    runs = polar.Samples([[[each, each]] for each in [-1] * tied + [*range(29)]])
    detail = text(scene(client_for(runs), "rare=more"), "detail")
    assert re.findall(r"But (\d+) samples tie there", detail) == (["4"] if tied > 1 else [])
