"""One objective's Gaussian process. scikit-learn fits the kernel; the posterior is found here.

scikit-learn's own draws take a singular value decomposition, and its covariance takes several
copies of a matrix that may hold hundreds of megabytes.
"""

from typing import Self

import numpy as np

from ..base.arrays import Floats
from .kernel import Kernel, likeliest, plausible

_MOST_FOR_TUNING = 500
_MOST_IN_DOUBT = 200
"""Beyond this many results, the kernel is taken to be known."""
_KERNELS = 16
_JITTER = 1e-11
_BLOCK = 64


class Process:
    """The posterior given (T, W) `points` within a unit cube, and their (T,) `values`."""

    def __init__(self, points: Floats, values: Floats, kernel: Kernel) -> None:
        from scipy.linalg import cho_solve

        self.kernel, self._points, self._values = kernel, points, values
        self._centre, self.scale, self._targets = _standardised(values)
        self._factor = kernel.factor(points)
        self._weights = cho_solve((self._factor, True), self._targets)

    @classmethod
    def fitted(cls, points: Floats, values: Floats, rng: np.random.Generator) -> Self:
        chosen = rng.permutation(len(values))[:_MOST_FOR_TUNING]
        return cls(points, values, likeliest(points[chosen], _standardised(values)[2][chosen]))

    def predict(self, points: Floats) -> tuple[Floats, Floats]:
        """The (C,) mean and variance of the objective itself, without the noise."""
        means, variances = np.empty((2, len(points)))
        for start in range(0, len(points), 4096):
            part = slice(start, start + 4096)
            means[part], explained = self._conditioned(points[part])
            variances[part] = self.kernel.variance - (explained**2).sum(axis=0)
        return means, np.maximum(variances, _JITTER * self.kernel.variance) * self.scale**2

    def covariance(self, points: Floats, point: Floats) -> Floats:
        """(C,) the covariance of each of `points` with one more, (W,)."""
        from scipy.linalg import cho_solve

        known = cho_solve((self._factor, True), self.kernel(self._points, point[None]))
        left = self.kernel(points, point[None]) - self.kernel(points, self._points) @ known
        return np.asarray(left[:, 0] * self.scale**2)

    def draw(self, points: Floats, n: int, rng: np.random.Generator) -> Floats:
        """(N, C) joint draws at `points`.

        Taking the kernel as known makes a 90% band hold only about 82% of the time. So each draw
        has the means and variances of one plausible kernel. All have the correlations of the
        likeliest, which takes only one factorisation.
        """
        mean, variance = self.predict(points)
        strays = self.strays(points, rng.standard_normal((n, len(points))))
        if len(self._points) > _MOST_IN_DOUBT or not self.scale:
            return mean + strays
        for k, kernel in enumerate(
            plausible(self.kernel, self._points, self._targets, _KERNELS, rng)[:n]
        ):
            centre, spread = Process(self._points, self._values, kernel).predict(points)
            strays[k::_KERNELS] = centre + strays[k::_KERNELS] * np.sqrt(spread / variance)
        return strays

    def strays(self, points: Floats, normals: Floats) -> Floats:
        """(N, C) joint departures from the mean, from (N, C) independent standard `normals`."""
        from scipy.linalg import blas, lapack

        explained = self._conditioned(points)[1]
        matrix, jitter = np.zeros((len(points),) * 2), _JITTER
        while True:
            # Only one triangle is filled, and LAPACK works on it in place, as the transpose.
            for start in range(0, len(points), _BLOCK):
                rows = slice(start, start + _BLOCK)
                matrix[rows, start:] = self.kernel(points[rows], points[start:])
            matrix.flat[:: len(points) + 1] += jitter * self.kernel.variance
            left = blas.dsyrk(-1, explained, beta=1, c=matrix.T, trans=1, lower=1, overwrite_c=1)
            factor, failed = lapack.dpotrf(left, lower=1, clean=0, overwrite_a=1)
            if not failed:
                return np.asarray(blas.dtrmm(self.scale, factor, normals.T, lower=1).T)
            jitter *= 100

    def left_out(self) -> tuple[Floats, Floats]:
        """(T,) the error in predicting each value from the others, and its standard deviation."""
        from scipy.linalg import cho_solve

        precision = np.diag(cho_solve((self._factor, True), np.eye(len(self._weights))))
        return self.scale * self._weights / precision, self.scale / np.sqrt(precision)

    def _conditioned(self, points: Floats) -> tuple[Floats, Floats]:
        """The (C,) mean, and (T, C) V such that the covariance is the prior's less VᵀV."""
        from scipy.linalg import solve_triangular

        cross = self.kernel(points, self._points)
        mean = self._centre + self.scale * (cross @ self._weights)
        return mean, solve_triangular(self._factor, cross.T, lower=True, check_finite=False)


def _standardised(values: Floats) -> tuple[float, float, Floats]:
    """The centre, the scale, and the values in those terms. A constant has scale 0."""
    centre = float(values.mean() if np.ptp(values) else values[0])
    scale = float((values - centre).std())
    return centre, scale, (values - centre) / (scale or 1)
