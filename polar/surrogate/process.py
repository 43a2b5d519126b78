"""One objective's Gaussian process. scikit-learn fits it; the posterior is worked out here.

scikit-learn's own draws take a singular value decomposition, and its covariance takes several
copies of a matrix that may hold hundreds of megabytes.
"""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Floats

_MOST_FOR_TUNING = 500
_LEVEL = 1.0
"""The prior variance of the overall level, which the mean of a few results does not settle."""
_JITTER = 1e-11
_BLOCK = 64


class Process:
    """The posterior given (T, W) `points` within a unit cube, and their (T,) `values`."""

    def __init__(self, points: Floats, values: Floats, rng: np.random.Generator) -> None:
        from sklearn.gaussian_process import GaussianProcessRegressor

        self.centre = float(values.mean() if np.ptp(values) else values[0])
        self.scale = float((values - self.centre).std())
        self._targets = (values - self.centre) / (self.scale or 1)
        chosen = rng.permutation(len(values))[:_MOST_FOR_TUNING]
        self.kernel = _tuned(points[chosen], self._targets[chosen])
        fitted = GaussianProcessRegressor(self.kernel, optimizer=None).fit(points, self._targets)
        self._factor, self._weights = fitted.L_, fitted.alpha_
        signal = self.kernel.k1.k1
        self._variance, self._lengths = signal.k1.constant_value, signal.k2.length_scale
        self._points = points

    def predict(self, points: Floats) -> tuple[Floats, Floats]:
        """The (C,) mean and variance of the objective itself, without the noise."""
        means, variances = np.empty((2, len(points)))
        for start in range(0, len(points), 4096):
            part = slice(start, start + 4096)
            means[part], explained = self._conditioned(points[part])
            variances[part] = self._variance + _LEVEL - (explained**2).sum(axis=0)
        return means, np.maximum(variances, 0) * self.scale**2

    def covariance(self, points: Floats, point: Floats) -> Floats:
        """(C,) the covariance of each of `points` with one more, (W,)."""
        from scipy.linalg import cho_solve

        known = cho_solve((self._factor, True), self._prior(self._points, point[None]))
        left = self._prior(points, point[None]) - self._prior(points, self._points) @ known
        return np.asarray(left[:, 0] * self.scale**2)

    def draw(self, points: Floats, normals: Floats) -> Floats:
        """(N, C) joint draws at `points`, from (N, C) independent standard `normals`."""
        from scipy.linalg import blas, lapack

        mean, explained = self._conditioned(points)
        matrix, jitter = np.zeros((len(points),) * 2), _JITTER
        while True:
            # Only one triangle is filled, and LAPACK works on it in place, as the transpose.
            for start in range(0, len(points), _BLOCK):
                rows = slice(start, start + _BLOCK)
                matrix[rows, start:] = self._prior(points[rows], points[start:])
            matrix.flat[:: len(points) + 1] += jitter * (self._variance + _LEVEL)
            left = blas.dsyrk(-1, explained, 1, matrix.T, trans=1, lower=1, overwrite_c=1)
            factor, failed = lapack.dpotrf(left, lower=1, clean=0, overwrite_a=1)
            if not failed:
                return np.asarray(mean + self.scale * blas.dtrmm(1, factor, normals.T, lower=1).T)
            jitter *= 100

    def left_out(self) -> tuple[Floats, Floats]:
        """(T,) the error in predicting each value from the others, and its standard deviation."""
        from scipy.linalg import cho_solve

        precision = np.diag(cho_solve((self._factor, True), np.eye(len(self._weights))))
        return self.scale * self._weights / precision, self.scale / np.sqrt(precision)

    def _conditioned(self, points: Floats) -> tuple[Floats, Floats]:
        """The (C,) mean, and (T, C) V such that the covariance is the prior's less VᵀV."""
        from scipy.linalg import solve_triangular

        cross = self._prior(points, self._points)
        mean = self.centre + self.scale * (cross @ self._weights)
        return mean, solve_triangular(self._factor, cross.T, lower=True, check_finite=False)

    def _prior(self, first: Floats, second: Floats) -> Floats:
        from scipy.spatial.distance import cdist

        stretch = math.sqrt(5) / self._lengths
        apart = cdist(first * stretch, second * stretch)
        # Products of anything smaller would be subnormal numbers, which are very slow.
        np.minimum(apart, 60, out=apart)
        return np.asarray(self._variance * (1 + apart * (1 + apart / 3)) * np.exp(-apart) + _LEVEL)


def _tuned(points: Floats, targets: Floats) -> Any:
    """The kernel with the greatest marginal likelihood, under weak log-normal priors.

    Without them, a few results often give an input no effect at all, with false confidence.
    """
    from scipy.optimize import minimize
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

    width = points.shape[1]
    typical = np.log([1, *[0.4 * math.sqrt(width)] * width, 1e-3])
    spread = np.array([1.5, *[1.2] * width, 4])
    rough = typical + np.log([1, *[0.3] * width, 1])
    noisy = typical + np.log([1, *[1] * width, 200])

    def search(unlikeliness: Callable[[Floats], Any], _: Floats, bounds: Any) -> tuple[Any, float]:
        def loss(logs: Floats) -> tuple[float, Floats]:
            value, slope = unlikeliness(logs)
            away = (logs - typical) / spread
            return value + away @ away / 2, slope + away / spread

        options: Any = {"maxiter": 100, "ftol": 1e-5}
        found = [
            minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
            for start in (rough, noisy)
        ]
        best = min(found, key=lambda each: each.fun)
        return best.x, best.fun

    signal = ConstantKernel(1, (1e-3, 1e3)) * Matern(np.ones(width), (1e-2, 1e2), nu=2.5)
    kernel = signal + ConstantKernel(_LEVEL, "fixed") + WhiteKernel(1e-3, (1e-6, 2))
    with warnings.catch_warnings():
        # It warns of a value at its bound, as the noise is for every exact simulation.
        warnings.simplefilter("ignore", ConvergenceWarning)
        return GaussianProcessRegressor(kernel, optimizer=search).fit(points, targets).kernel_
