import numpy as np
import pandas as pd
import pytest
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

import polar
from benchmarks.surrogate import coverage
from polar.problems import dtlz2
from polar.surrogate.kernel import unlikeliness
from polar.surrogate.process import Process

POINTS = np.random.default_rng(0).random((330, 3))
X, CANDIDATES = POINTS[:30], POINTS[30:]
Y = dtlz2.evaluate(X, 2)


@pytest.fixture(scope="module")
def model():
    return polar.Surrogate(X, Y)


def test_the_posterior_and_the_left_out_errors_are_those_of_scikit_learn():
    values = 50 + 7 * Y[:, 0] + np.random.default_rng(0).normal(0, 0.3, 30)
    process, points = Process.fitted(X, values, np.random.default_rng(0)), CANDIDATES[:150]
    scaled, spread = (values - values.mean()) / values.std(), values.std()
    kernel = ConstantKernel() * Matern(np.ones(3), nu=2.5) + ConstantKernel(1, "fixed")
    kernel = (kernel + WhiteKernel()).clone_with_theta(process.kernel.logs)
    rival = GaussianProcessRegressor(kernel, optimizer=None)
    mean, covariance = rival.fit(X, scaled).predict(points, return_cov=True)
    likelihood, slope = rival.log_marginal_likelihood(kernel.theta + 0.5, eval_gradient=True)
    ours = unlikeliness(kernel.theta + 0.5, X, scaled)
    assert np.allclose(np.append(*ours), -np.append(likelihood + 15 * np.log(2 * np.pi), slope))
    mean = values.mean() + spread * mean
    covariance = spread**2 * (covariance - process.kernel.noise * np.eye(150))
    assert np.allclose(process.predict(points), [mean, np.diag(covariance)])
    assert np.allclose(process.covariance(points, points[3]), covariance[3])
    factor = process.strays(points, np.eye(150))
    assert np.allclose(factor.T @ factor, covariance, atol=1e-7)
    guess, deviation = rival.fit(X[1:], scaled[1:]).predict(X[:1], return_std=True)
    expected = spread * np.array([scaled[0] - guess[0], deviation[0]])
    assert np.allclose(np.array(process.left_out())[:, 0], expected)


def test_draws_in_patches_keep_the_variances_and_nearly_the_correlations(model):
    points, process = np.random.default_rng(1).random((1500, 3)), model._processes[0]
    factor = process.strays(points, np.eye(1500))
    deviations = np.sqrt(process.predict(points)[1])
    assert np.allclose(np.linalg.norm(factor, axis=0), deviations, rtol=1e-3)
    exact = np.array([process.covariance(points, each) for each in points[:30]])
    errors = (factor.T[:30] @ factor - exact) / np.outer(deviations[:30], deviations)
    assert abs(errors).mean() < 0.001


def test_the_band_holds_the_true_front_about_nine_times_in_ten():
    assert 0.8 <= coverage(20) <= 0.97


def test_draws_are_repeatable_samples_whose_designs_are_the_candidates(model):
    draws = model.draw(CANDIDATES, 20)
    assert np.array_equal(draws.sets, polar.Surrogate(X, Y).draw(CANDIDATES, 20).sets)
    assert not np.allclose(draws.sets, polar.Surrogate(X, Y, seed=1).draw(CANDIDATES, 20).sets)
    assert np.array_equal(draws.inputs["x2"][7], CANDIDATES[:, 1])
    best = polar.recommend(polar.RandomFront(draws), [0.72, 0.72]).designs[0]
    assert dtlz2.evaluate(CANDIDATES[best], 2) == pytest.approx([0.72, 0.72], abs=0.06)


def test_units_and_directions_change_nothing(model):
    other = polar.Surrogate(X * [1e6, 1, 1e-6] + 3, Y * [-1e9, 1e-9], maximise="f1")
    chosen = other.suggest(CANDIDATES * [1e6, 1, 1e-6] + 3, count=3)
    assert chosen.tolist() == model.suggest(CANDIDATES, count=3).tolist()


def test_a_batch_starts_with_the_greatest_improvement_and_varies(model):
    twins = np.vstack([X, CANDIDATES, CANDIDATES + 1e-4])
    rows = model.suggest(twins, count=5)
    assert rows[0] == 30 + model.improvement(twins)[30:].argmax()
    assert np.diff(np.sort(twins[rows, 0])).min() > 0.01
    assert sorted(model.suggest(X[:4], count=4)) == [0, 1, 2, 3]


def test_a_reference_aims_the_suggestions_even_out_of_reach(model):
    for m in (0, 1):
        reference = np.where(np.arange(2) == m, 0.3, np.nan)
        rows = model.suggest(CANDIDATES, count=3, reference=reference)
        assert (dtlz2.evaluate(CANDIDATES[rows], 2)[:, m] < 0.33).all()
    assert len(set(model.suggest(CANDIDATES, count=2, reference=[-50, -50]))) == 2


def test_kinds_are_guessed_and_candidates_keep_to_them():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "rate": 10 ** rng.uniform(-5, -1, 40),
            "layers": rng.integers(1, 5, 40),
            "share": rng.random(40),
            "solver": rng.choice(["adam", "sgd"], 40),
            "fixed": 0.25,
            "label": [f"run {n}" for n in range(40)],
        }
    )
    table = pd.concat([table, table[:5]])
    loss = np.exp((np.log10(table.rate) + 3) ** 2 / 4 + (table.solver == "sgd"))
    outputs = pd.DataFrame({"loss": loss, "time": table.layers + table.share})
    model = polar.Surrogate(table, outputs, log="loss", ranges={"layers": (1, 6)})
    kinds = ["log", "whole", "number", "category", "number", "unused"]
    assert list(model.kinds.values()) == kinds
    assert min(each.explained for each in model.accuracy.values()) > 0.95
    assert not model.cautions
    candidates = model.candidates(count=600)
    assert np.bincount(candidates["layers"].astype(int))[1:] == pytest.approx([100] * 6, abs=3)
    assert np.median(np.log10(candidates["rate"])) == pytest.approx(-3, abs=0.2)
    assert set(candidates["fixed"]) == {0.25}
    assert np.min(model.draw(candidates, 5).sets, axis=(0, 1))[0] > 0
    assert candidates["solver"][model.suggest(candidates)] == ["adam"]


def test_noise_and_few_results_are_warned_of():
    noise = np.random.default_rng(1).normal(size=30)
    (caution,) = polar.Surrogate(X, np.column_stack([Y[:, 0], noise])).cautions
    assert "variation in f2," in caution
    assert "5 results are few" in polar.Surrogate(X[:5], Y[:5]).cautions[0]


def test_failures_gaps_constants_and_many_objectives():
    values = dtlz2.evaluate(np.random.default_rng(0).random((30, 9)), 9)
    values[0], values[1, 2], values[:, 4] = np.nan, np.nan, 0.1
    model = polar.Surrogate(X, values)
    assert [model.accuracy[name].results for name in ("f1", "f3")] == [29, 28]
    assert {*np.vstack(model.draw(CANDIDATES[:9], 3).sets)[:, 4]} == {0.1}
    assert set(model.suggest(POINTS[:33], count=3)) == {30, 31, 32}
    assert (
        len(polar.Surrogate(X, np.column_stack([Y[:, 0], 0 * Y[:, 0]])).suggest(POINTS, count=2))
        == 2
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: polar.Surrogate(X[:2], Y[:2]), "at least 3 results"),
        (lambda _: polar.Surrogate(X, Y[:9]), "each of the 30 rows"),
        (lambda _: polar.Surrogate(np.ones((2001, 1)), np.ones((2001, 2))), "up to 2,000"),
        (lambda _: polar.Surrogate(np.ones((30, 65)), Y), "takes 64 inputs"),
        (lambda _: polar.Surrogate(X, Y * [1, np.inf]), 'Row 1: "f2" is infinite'),
        (lambda _: polar.Surrogate(X, -Y, log=True), "log scale needs"),
        (lambda _: polar.Surrogate({"a": [1, np.nan, 2]}, Y[:3]), 'row 2: "a" is nan'),
        (lambda _: polar.Surrogate({"a": [1, None, 2]}, Y[:3]), 'row 2: "a" is nan'),
        (lambda _: polar.Surrogate(X - 1, Y, kinds={"x1": "log"}), "log scale needs"),
        (lambda _: polar.Surrogate(X, Y, ranges={"x1": (2, 1)}), "is empty"),
        (lambda _: polar.Surrogate(X, Y, kinds={"x9": "log"}), 'No input "x9"'),
        (lambda model: model.draw(np.ones((8193, 3)), 1), "1 to 8,192"),
        (lambda model: model.draw(X[:, :2], 1), "each of the 3 inputs"),
        (lambda model: model.suggest({"x1": [1]}), 'lack the input "x2"'),
        (lambda model: model.suggest(X, count=31), "from 1 to 30"),
        (lambda model: model.suggest(X, reference=[1, np.inf]), "cannot be infinite"),
    ],
)
def test_bad_input_is_refused_with_its_cause(model, call, message):
    with pytest.raises(polar.InputError, match=message):
        call(model)
