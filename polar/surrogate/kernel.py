"""The Matérn 5/2 kernel, its likeliest settings, and others that the results also allow."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats

_LEVEL = 1.0
"""The prior variance of the overall level, which the mean of a few results does not settle."""
_STRIDE = 20


@dataclass(frozen=True, eq=False)
class Kernel:
    """For points within a unit cube, and targets with variance 1."""

    logs: Floats
    """(W + 2,) the logarithms of the signal's variance, each length scale and the noise's."""

    @property
    def variance(self) -> float:
        return math.exp(self.logs[0]) + _LEVEL

    @property
    def noise(self) -> float:
        return math.exp(self.logs[-1])

    def __call__(self, first: Floats, second: Floats) -> Floats:
        """The prior covariances, without noise."""
        from scipy.spatial.distance import cdist

        stretch = math.sqrt(5) * np.exp(-self.logs[1:-1])
        apart = cdist(first * stretch, second * stretch)
        # Products of anything smaller would be subnormal numbers, which are very slow.
        np.minimum(apart, 60, out=apart)
        return np.asarray((1 + apart * (1 + apart / 3)) * np.exp(self.logs[0] - apart) + _LEVEL)

    def factor(self, points: Floats) -> Floats:
        """The Cholesky factor of the covariance of results at `points`."""
        return np.asarray(
            np.linalg.cholesky(self(points, points) + self.noise * np.eye(len(points)))
        )

    def slopes(self, points: Floats) -> Floats:
        """(W + 2, T, T) the derivatives of that covariance by each of `logs`."""
        stretched = (points * math.sqrt(5) * np.exp(-self.logs[1:-1])).T
        slopes = np.empty((len(self.logs), len(points), len(points)))
        squares = np.subtract(stretched[:, None], stretched[..., None], out=slopes[1:-1])
        squares **= 2
        apart = np.minimum(np.sqrt(squares.sum(axis=0)), 60)
        decay = np.exp(self.logs[0] - apart)
        squares *= (1 + apart) / 3 * decay
        slopes[0] = (1 + apart * (1 + apart / 3)) * decay
        slopes[-1] = self.noise * np.eye(len(points))
        return slopes


def unlikeliness(logs: Floats, points: Floats, targets: Floats) -> tuple[float, Floats]:
    """Minus the log marginal likelihood, up to a constant, and its gradient."""
    from scipy.linalg import cho_solve

    kernel = Kernel(logs)
    factor = kernel.factor(points)
    inverse = cho_solve((factor, True), np.eye(len(points)), check_finite=False)
    weights = inverse @ targets
    slope = np.tensordot(kernel.slopes(points), inverse - np.outer(weights, weights)) / 2
    return float(np.log(factor.diagonal()).sum() + targets @ weights / 2), slope


def likeliest(points: Floats, targets: Floats) -> Kernel:
    """The kernel with the greatest marginal likelihood, under the priors, from two starts."""
    from scipy.optimize import minimize

    width = points.shape[1]
    typical, spread = _priors(width)
    rough = typical + np.log([1, *[0.3] * width, 1])
    noisy = typical + np.log([1, *[1] * width, 200])

    def loss(logs: Floats) -> tuple[float, Floats]:
        value, slope = unlikeliness(logs, points, targets)
        away = (logs - typical) / spread
        return value + float(away @ away) / 2, slope + away / spread

    search: Any = {"bounds": _bounds(width).T, "options": {"maxiter": 100, "ftol": 1e-5}}
    found = [minimize(loss, each, jac=True, method="L-BFGS-B", **search) for each in (rough, noisy)]
    return Kernel(min(found, key=lambda each: each.fun).x)


def plausible(
    best: Kernel, points: Floats, targets: Floats, count: int, rng: np.random.Generator
) -> list[Kernel]:
    """Kernels from their posterior, by a Metropolis walk shaped by the Fisher information."""
    from scipy.linalg import solve_triangular

    typical, spread = _priors(points.shape[1])
    low, high = _bounds(points.shape[1])

    def loss(logs: Floats) -> float:
        if (logs < low - 1e-9).any() or (logs > high + 1e-9).any():
            return math.inf
        factor = Kernel(logs).factor(points)
        white = solve_triangular(factor, targets, lower=True, check_finite=False)
        away = (logs - typical) / spread
        return float(np.log(factor.diagonal()).sum() + (white @ white + away @ away) / 2)

    covariance = best(points, points) + best.noise * np.eye(len(points))
    scaled = np.linalg.inv(covariance) @ best.slopes(points)
    information = np.einsum("iab,jba->ij", scaled, scaled) / 2 + np.diag(spread**-2)
    shape = np.linalg.cholesky(np.linalg.inv(information)) * 2 / math.sqrt(len(spread))
    logs, current, walk = best.logs, loss(best.logs), []
    for _ in range(count * _STRIDE):
        proposal = logs + shape @ rng.standard_normal(len(logs))
        if (found := loss(proposal)) < current + rng.exponential():
            logs, current = proposal, found
        walk.append(logs)
    return [Kernel(each) for each in walk[::-_STRIDE]]


def _bounds(width: int) -> Floats:
    """(2, W + 2) the least and the greatest `logs`."""
    return np.log([[1e-3, *[1e-2] * width, 1e-6], [1e3, *[1e2] * width, 2]])


def _priors(width: int) -> tuple[Floats, Floats]:
    """The means and the standard deviations of weak normal priors on `logs`.

    Without them, a few results often give an input no effect at all, with false confidence.
    """
    typical = np.log([1, *[0.4 * math.sqrt(width)] * width, 1e-3])
    return typical, np.array([1.5, *[1.2] * width, 4])
