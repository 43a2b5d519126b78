import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import polar
from benchmarks.calibration.failures import factors as mixed
from polar.cli import main
from polar.decide.failing import words
from polar.decide.failing.boxes import inside, pruned, strengths
from polar.decide.failing.peeling import Peeler
from polar.decide.failing.search import search

NAN, INF = np.nan, np.inf


def front_of(missed, factors, **options):
    """One design, whose cost is 2 where it misses and 0 elsewhere."""
    sets = np.stack([2.0 * missed, np.arange(len(missed))], axis=1)[:, None]
    samples = polar.Samples(sets, names=["cost", "time"], designs=["a"], factors=factors)
    return polar.RandomFront(samples, **options)


def explain(missed, factors):
    (failure,) = polar.failures(front_of(missed, factors), "a", [1, NAN])
    return failure


def plain_path(factors, missed):
    """The samples of each box, from the definition."""
    held, used = np.ones(len(missed), dtype=bool), set()
    least = min(np.ceil(0.05 * len(missed)), missed.sum())
    while True:
        yield held
        names, cuts = [], []
        for name, sign in product([each for each in factors if each != "soil"], (-1, 1)):
            column = sign * factors[name]
            if len(known := np.sort(column[held & ~np.isnan(column)])):
                names.append(name)
                cuts.append(held & (column > known[(len(known) - 1) // 20]))
        cuts += [held & (factors["soil"] != label) for label in np.unique(factors["soil"])]
        names += ["soil"] * (len(cuts) - len(names))
        size, hits = held.sum(), missed[held].sum()
        gains = [
            (missed[cut].sum() * size - hits * cut.sum()) / (cut.sum() * (size - cut.sum()))
            if least <= cut.sum() < size
            else 0
            for cut in cuts
        ]
        if max(gains) <= 0:
            return
        best = max(range(len(cuts)), key=lambda n: (gains[n], names[n] in used))
        held = cuts[best]
        used.add(names[best])


@pytest.mark.parametrize("total", [20, 127, 128, 300])
def test_the_peel_is_that_of_the_definition_alone_and_in_a_batch(total):
    rng = np.random.default_rng(total)
    factors = mixed(rng, total, 5)
    sets = np.column_stack([rng.permutation(total) < total // 4 for _ in range(6)])
    peeler = Peeler(factors, total)
    for missed, score in zip(sets.T, peeler.scores(sets), strict=True):
        plain = list(plain_path(factors, missed))
        for (box, size, hits), held in zip(peeler.path(missed), plain, strict=True):
            assert np.array_equal(inside(box, factors, total), held)
            assert (size, hits) == (held.sum(), missed[held].sum())
        assert score == max(2 * missed[h].sum() / (h.sum() + missed.sum()) for h in plain)


def test_the_published_box_of_bryant_and_lempert(shared_data):
    table = pd.read_csv(shared_data / "scenarios" / "bryant_2010.csv")
    factors = {name: table[name].to_numpy(float) for name in table.columns[2:11]}
    costly = table.iloc[:, 15].to_numpy() == 1
    box, size, hits = list(Peeler(factors, len(table), 0.1).path(costly))[21]
    assert (size, hits, costly.sum()) == (87, 67, 89)
    assert box == {
        "Demand elasticity": pytest.approx((-0.422, INF), abs=1e-4),
        "Biomass backstop price": pytest.approx((150.05, INF), abs=1e-4),
        "Total biomass": pytest.approx((-INF, 755.8), abs=1e-4),
        "Cellulosic cost": pytest.approx((72.65, INF), abs=1e-4),
    }
    assert strengths(box, factors, costly)[-1][:2] == (
        pytest.approx(0.157, abs=5e-4),
        "Cellulosic cost",
    )
    assert {*explain(costly, factors).box} == {*box} - {"Cellulosic cost"}


def test_a_limit_that_chance_could_explain_is_dropped():
    factors = dict(zip("xy", np.random.default_rng(0).random((2, 200)), strict=True))
    missed = factors["x"] > 0.7
    box = {"y": (0.1, INF), "x": (0.6, 0.99)}
    held, wider = (missed[inside(b, factors, 200)] for b in (box, {"x": box["x"]}))
    expected = stats.binomtest(held.sum(), len(held), wider.mean(), alternative="greater").pvalue
    found = {name: p for p, name, _ in strengths(box, factors, missed)}
    assert found["y"] == pytest.approx(expected)
    assert pruned(box, factors, missed) == {"x": (0.6, INF)}


@pytest.mark.parametrize("total", [200, 2_000])
def test_a_planted_label_and_tied_number_are_found(total):
    factors = mixed(np.random.default_rng(total), total, 6)
    missed = np.isin(factors["soil"], ["clay", "peat"]) & (factors["rate"] > 2)
    failure = explain(missed, factors)
    assert failure.box == {"soil": ("clay", "peat"), "rate": (2.5, INF)}
    assert (failure.coverage, failure.density, failure.objective) == (1, 1, "cost")
    assert "soil is clay or peat" in str(failure)
    assert "rate is above 2.5" in str(failure)
    assert np.array_equal(failure.missed, missed)


def test_a_band_is_found_and_an_unknown_value_is_outside_it():
    x = np.append(np.linspace(0, 10, 190), [NAN] * 10)
    failure = explain(np.isnan(x) & (np.arange(200) % 2 == 0) | (abs(x - 5) < 1), {"rain (mm)": x})
    assert failure.box["rain (mm)"] == pytest.approx((4, 6), abs=0.2)
    assert "rain is between" in str(failure)
    assert failure.coverage < 1


def test_one_plain_cause_is_not_lost_among_many_factors():
    rng = np.random.default_rng(1)
    for _ in range(4):
        factors = mixed(rng, 100, 21)
        missed = (factors["x7"] < 0.2) | (rng.random(100) < 0.2)
        assert next(iter(search(factors, missed).box)) == "x7"


@pytest.mark.parametrize(("total", "repeats"), [(40, 120), (420, 60)])
def test_noise_is_seldom_given_a_box(total, repeats):
    rng = np.random.default_rng(2)
    found = [search(mixed(rng, total, 4), rng.random(total) < 0.3) for _ in range(repeats)]
    assert sum(bool(each.box) for each in found) <= stats.binom.ppf(0.99, repeats, 0.05)
    assert all(bool(each.box) == (each.p_value <= 0.05) for each in found)


def test_with_no_box_the_sentence_says_why():
    n = np.arange(60)
    factors = {"x": n * 1.0}
    for missed, ending in [
        (n < 4, "in 4 of 60 samples: too few to show a pattern."),
        (n > 2, "in 57 of 60 samples: too nearly all to show a pattern."),
        (n >= 0, "in all 60 samples."),
        (n % 3 == 0, "in 20 of 60 samples, with no pattern in the factors that beats chance."),
    ]:
        failure = explain(missed, factors)
        assert (str(failure), failure.box) == (f"Cost exceeds 1 {ending}", {})
    assert "--factors" in words.advice(front_of(n < 9, {}))
    named = {"name": n.astype(str), "same": np.ones(60), "none": np.full(60, NAN)}
    assert explain(n < 20, named).box == {}
    assert words.advice(front_of(n < 9, named)).endswith("samples: name.")


def test_the_failures_are_apart_and_add_up_to_the_misses():
    outcomes = [[1, 5, 0], [3, 5, 0], [1, 1, 0], [1, 5, 2], [NAN, 5, 0], [INF, 5, 0], [2, 4, 0]]
    sets = [[each, [9, 9, 0]] for each in outcomes]
    samples = polar.Samples(sets, names=["cost", "cargo", "risk"], maximise="cargo", designs="ab")
    front = polar.RandomFront(samples, rules={"risk": 0})
    found = polar.failures(front, "a", [2, 4, 0])
    assert {(f.kind, f.objective): np.flatnonzero(f.missed).tolist() for f in found} == {
        ("limit", "cost"): [1, 5],
        ("limit", "cargo"): [2],
        ("rule", "risk"): [3],
        ("unknown", ""): [4],
        ("infeasible", ""): [5],
    }
    chance = polar.recommend(front, [2, 4, 0], score="chance").probability[0]
    assert 1 - np.any([each.missed for each in found], axis=0).mean() == pytest.approx(chance)
    assert polar.failures(front, "b", [9, 9, NAN]) == []


def test_the_worst_case_explains_being_that_bad():
    x = np.linspace(0, 1, 60)
    (failure,) = polar.failures(front_of(x > 0.7, {"x": x}, worst_case=True), "a", [2, NAN])
    assert str(failure).startswith("Cost is at least 2 when x is above 0.7: that is all 18 cases")


def test_bad_input_names_the_remedy():
    with pytest.raises(polar.InputError, match=r'No design "b"\. Name one of: a\.'):
        polar.failures(front_of(np.arange(3) < 1, {}), "b", [1, 1])
    with pytest.raises(polar.InputError, match="seen once"):
        polar.failures(polar.RandomFront(polar.Samples([[[1, 2]], [[2, 1]]])), 0, [1, 1])


def test_the_command_and_the_report_say_what_python_does(capsys, tmp_path):
    flags = ["--example=bulk-carrier", "--rules=violation=0", "--target=cost=10,cargo=535000"]
    front = polar.RandomFront(polar.example(), rules={"violation": 0})
    cost, cargo = polar.failures(front, 80, [10, NAN, 535_000, NAN])
    assert main(["failures", *flags]) == 0
    assert main(["report", *flags, "--output", str(tmp_path / "r.html")]) == 0
    report = (tmp_path / "r.html").read_text("utf-8")
    for text in (capsys.readouterr().out, report):
        assert str(cost) in text
        assert str(cargo) in text
        assert "scenario 13 (speed 14.49 knots, block coefficient 0.6337)" in text
    assert report.index("In a new") < report.index(str(cost)) < report.index("Next in rank")
    assert report.count('<path class="cross"') == 9
    assert main(["failures", *flags, "--choose", "624", "--json"]) == 0
    first = json.loads(capsys.readouterr().out)["failures"][0]
    assert (first["box"]["speed (knots)"], first["best_inside"]) == ([17.2, None], "80")
