"""Failures, natural bounds, rules, and the one design to count on."""

from dataclasses import replace

import numpy as np
import pytest

import polar
from benchmarks.calibration.surrogate import CASES, share_found, simulate
from polar.data.natural_bounds import natural_bounds
from polar.data.records import Objective
from polar.problems.demonstrations import DEMONSTRATIONS
from polar.surrogate.belief import Belief
from polar.surrogate.improvement import expected_improvement
from polar.surrogate.table import Table

HEAT = np.linspace(0, 1, 16)
GRID = {"heat": np.linspace(0, 1, 101)}


def test_the_claim_holds_and_suggestions_keep_off_a_cliff():
    found = simulate(CASES["failures beyond a cliff"], 12, np.random.default_rng(0))
    assert found.held >= 0.9 and found.made >= 0.9 and found.kept > 0.6
    assert found.failed <= 0.35


def test_the_demonstration_finds_the_peaks_from_a_start_that_hides_them():
    assert share_found(replace(DEMONSTRATIONS["gmm"], seed=6), 50) > 0.9


def test_draws_fail_where_experiments_did():
    values = np.where(HEAT[:, None] > 0.6, np.nan, np.column_stack([-HEAT, -(HEAT**2)]))
    model = polar.Surrogate({"heat": HEAT}, values)
    assert [len(each) for each in model.draw({"heat": [0.8, 0.9]}, 20).sets].count(0) >= 19
    assert [len(each) for each in model.draw({"heat": [0.1, 0.3]}, 20).sets].count(2) >= 19
    assert GRID["heat"][model.suggest(GRID)[0]] < 0.65


def test_a_percentage_stays_within_100():
    values = np.column_stack([HEAT, np.minimum(170 * HEAT, 99.5 + HEAT / 3)])
    options = {"names": ["cost", "out"], "maximise": "out"}
    wide = {"heat": np.linspace(0, 2, 50)}
    assert np.max(polar.Surrogate({"heat": HEAT}, values, **options).draw(wide, 30).sets) > 100
    for bound in {"units": {"out": "%"}}, {"ranges": {"out": (np.nan, 100)}}:
        model = polar.Surrogate({"heat": HEAT}, values, **options, **bound)
        assert np.max(model.draw(wide, 30).sets) == model._expected(wide).max() == 100
    with pytest.raises(polar.InputError, match="never to be above 90, but one result is 90"):
        polar.Surrogate({"heat": HEAT}, values, **options, ranges={"out": (0, 90)})


@pytest.mark.parametrize(
    ("objective", "results", "expected"),
    [
        (Objective("val_accuracy"), [0.2, 0.9], [0, 1]),
        (Objective("yield"), [20, 90], [0, 100]),
        (Objective("yield", "t/ha"), [20, 90], [-np.inf, np.inf]),
        (Objective("growth", "%"), [-2, 9], [-np.inf, np.inf]),
        (Objective("violation"), [0, 0, 3], [0, np.inf]),
    ],
)
def test_natural_bounds_are_guessed_with_care(objective, results, expected):
    assert natural_bounds([objective], np.array(results)[:, None], {})[:, 0].tolist() == expected


def test_a_violation_of_0_can_be_counted_on():
    values = np.column_stack([1 - HEAT, np.maximum(HEAT - 0.55, 0)])
    table = Table.of(polar.Samples([values], inputs={"heat": HEAT})._records, {}, {})
    model, rules = table.fit(), [np.nan, 0]
    belief = Belief.of(table, model, GRID)
    front = polar.RandomFront(belief.draws, bounds=model._frame(None, rules).bounds, rules=rules)
    best = belief.best(front, [1, 1])
    assert best.chance == 0.9 and best.limits[1] == 0
    assert 0.45 < best.inputs["heat"] <= 0.55
    assert 0.5 < GRID["heat"][model.suggest(GRID, rules=rules)[0]] <= 0.56


def test_improvement_under_rules_and_caps_is_that_of_a_simulation():
    mean, deviation, limits = np.array([[1.5, 2.0]]), np.full((1, 2), 0.8), [[1.2, -9], [9, 2.4]]
    drawn = np.random.default_rng(0).normal(mean, deviation, (400_000, 2))
    kept = np.clip(drawn, 0, limits[1]) * (drawn >= limits[0]).all(axis=1, keepdims=True)
    gains = kept.prod(axis=1) - np.minimum(kept, [2, 1]).prod(axis=1)
    front, limits = np.array([[2.0, 1]]), np.array(limits)
    found = expected_improvement(mean, deviation, front, np.zeros(2), limits=limits)
    assert found == pytest.approx(gains.mean(), rel=0.01)
