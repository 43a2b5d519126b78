"""How fast suggestions find a front, how often the band holds, and what draws cost."""

import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import moocore
import numpy as np
import optuna
from scipy.linalg import cholesky
from sklearn.gaussian_process.kernels import Matern

import polar
from polar.base.arrays import Floats
from polar.problems.demonstrations import CANDIDATES, DEMONSTRATIONS, START, Demonstration

from .measure import Result, seconds, versus

_EVALUATIONS = 50
_SEEDS = 10


def run() -> Iterator[Result]:
    yield _drawing()
    yield _first_fit()
    share = coverage(200)
    detail = "200 pairs of functions from the prior, 40 results, 5 directions"
    yield Result("true fronts within the 5–95% band", share, detail, at_least=0.85, at_most=0.95)
    for problem in DEMONSTRATIONS.values():
        ours, random, rival = np.median([_shortfalls(problem, s) for s in range(_SEEDS)], axis=0)
        case = f"{problem.title}: hypervolume shortfall after {_EVALUATIONS}"
        yield Result(f"{case} / random search", ours / random, _shares(ours, random), at_most=0.5)
        yield Result(f"{case} / Optuna’s default", ours / rival, _shares(ours, rival))


def coverage(trials: int) -> float:
    """How often the band holds the true length, with the kernel learnt from noisy results."""
    rng, angles = np.random.default_rng(0), np.linspace(0.15, np.pi / 2 - 0.15, 5)
    directions, held = np.column_stack([np.cos(angles), np.sin(angles)]), []
    for trial in range(trials):
        points = rng.random((200, 2))
        prior = Matern([0.3, 0.5], nu=2.5)(points) + 1e-9 * np.eye(len(points))
        truth = np.linalg.cholesky(prior) @ rng.standard_normal((len(points), 2))
        noisy = truth[:40] + rng.normal(0, 0.05, (40, 2))
        model = polar.Surrogate(points[:40], noisy, maximise=True, seed=trial)
        front = polar.RandomFront(model.draw(points, 200), bounds=[[-3, -3], [3, 3]])
        believed = front.along(directions)
        true = front._alike(polar.Samples([truth], maximise=True)).along(directions).lengths[0]
        low, high = (believed.quantile(level).lengths for level in (0.05, 0.95))
        held.append((low <= true) & (true <= high))
    return float(np.mean(held))


def _drawing() -> Result:
    problem = DEMONSTRATIONS["dtlz2"]
    points = np.column_stack(list(problem.candidates().values()))
    truth = problem.evaluate(points)
    model = polar.Surrogate(points[:_EVALUATIONS], truth[:_EVALUATIONS])
    draws = np.array(model.draw(points, 128).sets)
    assert abs(draws[:, :_EVALUATIONS] - truth[:_EVALUATIONS]).mean() < 0.01
    assert abs(draws.mean(axis=0) - truth).mean() < 0.03
    matrix = np.asfortranarray(Matern(nu=2.5)(points) + 1e-6 * np.eye(CANDIDATES))
    one = seconds(lambda: cholesky(matrix, lower=True, check_finite=False), 3)
    each = seconds(lambda: model.draw(points, 128), 3) / 2
    case = "128 draws over 4,096 candidates, for each objective / one Cholesky factorisation"
    return Result(case, each / one, versus(each, one), at_most=1)


def _first_fit() -> Result:
    """In new interpreters, imports and all, against what scikit-learn alone needs for a start."""
    start = (
        "import numpy as np; from polar.problems.demonstrations import DEMONSTRATIONS as all;"
        "problem = all['gmm']; data = problem.results(slice(10)); where = problem.candidates();"
    )
    ours = start + (
        "import polar; from polar.surrogate.belief import Belief;"
        "from polar.surrogate.table import Table; table = Table.of(data._records, {}, {});"
        "belief = Belief.of(table, table.fit(), where);"
        "assert belief.best(polar.RandomFront(belief.draws), [1, 1])"
    )
    rival = start + (
        "from sklearn.gaussian_process import GaussianProcessRegressor, kernels;"
        "x = np.column_stack(list(where.values())); kernel = kernels.Matern(0.3, 'fixed', 2.5);"
        "fits = [GaussianProcessRegressor(kernel).fit(x[:10], y) for y in data.sets[0].T];"
        "[np.linalg.cholesky(f.predict(x, return_cov=True)[1] + np.eye(len(x))) for f in fits]"
    )

    def spent(code: str) -> float:
        before = os.times()
        subprocess.run([sys.executable, "-c", code], check=True)
        return sum(os.times()[2:4]) - sum(before[2:4])

    first, second = spent(ours), spent(rival)
    case = "first fit, draws and answer / scikit-learn’s fit and two factorisations"
    return Result(case, first / second, versus(first, second), at_most=0.5)


def _shortfalls(problem: Demonstration, seed: int) -> Floats:
    """The share of the candidates' hypervolume that Polar, random search and Optuna each miss."""
    points = np.column_stack(list(replace(problem, seed=seed).candidates().values()))
    truth, rows = problem.evaluate(points), list(range(START))
    reference = [problem.bounds[not problem.maximised]] * 2
    while len(rows) < _EVALUATIONS:
        model = polar.Surrogate(points[rows], truth[rows], maximise=problem.maximised, seed=seed)
        rows.append(int(model.suggest(points, reference=reference)[0]))
    random = np.random.default_rng(seed).choice(CANDIDATES, _EVALUATIONS, replace=False)
    volumes = [
        moocore.hypervolume(values, ref=reference, maximise=problem.maximised)
        for values in (truth, truth[rows], truth[random], _optuna(problem, seed))
    ]
    return np.asarray(1 - np.array(volumes[1:]) / volumes[0])


def _optuna(problem: Demonstration, seed: int) -> Floats:
    """It searches the whole cube, and so may beat the best of the candidates."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    directions: Any = ["maximize" if problem.maximised else "minimize"] * 2
    default = type(optuna.create_study(directions=directions).sampler)
    study = optuna.create_study(directions=directions, sampler=default(seed=seed))  # type: ignore[call-arg]

    def evaluate(trial: optuna.Trial) -> list[float]:
        inputs = [trial.suggest_float(f"x{d}", 0, 1) for d in range(problem.inputs)]
        return list(problem.evaluate(np.array(inputs)))

    study.optimize(evaluate, n_trials=_EVALUATIONS)
    return np.array([trial.values for trial in study.trials])


def _shares(first: float, second: float) -> str:
    return f"{first:.2%} / {second:.2%}, medians of {_SEEDS} seeds"
