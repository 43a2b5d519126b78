"""One objective's Gaussian process.

scikit-learn's gives the same posterior, as the tests check, but takes longer to import than this
takes to fit, and its draws take a singular value decomposition.
"""

from typing import Self

import numpy as np

from ..base.arrays import Floats, Indices
from .kernel import Kernel, likeliest, plausible

_MOST_FOR_TUNING = 500
_MOST_IN_DOUBT = 200
"""Beyond this many results, the kernel is taken to be known."""
_KERNELS = 16
_JITTER = 1e-11
_PATCH = 512
"""Up to twice this many points are drawn with their exact covariance."""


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

    @classmethod
    def censored(
        cls, points: Floats, values: Floats, ends: Floats, rng: np.random.Generator
    ) -> Self:
        """The same, where a value at one of the two `ends` stands for some value beyond it.

        A violation that is 0 over a whole region is then surely 0 there, not half of the time.
        """
        from scipy.special import erfcx

        side = (values >= ends[1]).astype(float) - (values <= ends[0])
        inside, spread = side == 0, values.std()
        if np.count_nonzero(side) < 2 or not spread:
            return cls.fitted(points, values, rng)
        beyond = np.full(len(values), spread)
        if np.count_nonzero(inside) > 2:
            mean, variance = cls.fitted(points[inside], values[inside], rng).predict(points)
            deviation = np.sqrt(variance) + 1e-6 * spread
            ahead = side * (mean - values) / deviation
            # The mean of a normal law's part beyond the end.
            beyond = deviation * (ahead + np.sqrt(2 / np.pi) / erfcx(-ahead / np.sqrt(2)))
        return cls.fitted(points, values + side * np.maximum(beyond, spread / 20), rng)

    @property
    def noise(self) -> float:
        """The standard deviation of repeats at one point."""
        return float(self.scale * self.kernel.noise**0.5)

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
        """(N, C) joint departures from the mean, from (N, C) independent standard `normals`.

        Of many points, some anchors are drawn first, and then each patch of neighbours given
        those. Every variance is exact, as is every covariance within a patch or with an anchor.
        """
        from scipy.linalg import solve_triangular

        explained = self._conditioned(points)[1]

        def covariance(first: Indices, second: Indices) -> Floats:
            prior = self.kernel(points[first], points[second])
            return np.asarray(prior - _product(explained[:, first].T, explained[:, second]))

        anchors, strays = np.arange(len(points)), np.empty_like(normals)
        if len(points) > 2 * _PATCH:
            anchors = np.random.default_rng(0).permutation(anchors)[:_PATCH]
        factor = self._factorised(covariance(anchors, anchors))
        strays[:, anchors] = _product(normals[:, anchors], factor.T)
        for patch in _patches(points, np.setdiff1d(np.arange(len(points)), anchors)):
            tied = solve_triangular(factor, covariance(anchors, patch), lower=True)
            own = self._factorised(covariance(patch, patch) - _product(tied.T, tied))
            strays[:, patch] = _product(normals[:, anchors], tied)
            strays[:, patch] += _product(normals[:, patch], own.T)
        return strays * self.scale

    def _factorised(self, covariance: Floats) -> Floats:
        """The Cholesky factor, with as little added to the diagonal as will do."""
        from scipy.linalg import cholesky

        jitter = _JITTER * self.kernel.variance
        while True:
            try:
                raised = covariance + jitter * np.eye(len(covariance))
                return np.asarray(cholesky(raised, lower=True, check_finite=False))
            except np.linalg.LinAlgError:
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
        mean = self._centre + self.scale * np.einsum("ct,t->c", cross, self._weights)
        return mean, solve_triangular(self._factor, cross.T, lower=True, check_finite=False)


def _product(first: Floats, second: Floats) -> Floats:
    """By scipy. It and numpy each have their own threads, which fight when used by turns."""
    from scipy.linalg.blas import dgemm

    return np.asarray(dgemm(1.0, first, second), dtype=float)


def _patches(points: Floats, rows: Indices) -> list[Indices]:
    """These rows, halved along their widest input until the parts are small."""
    if len(rows) <= _PATCH:
        return [rows] if len(rows) else []
    widest = points[rows].std(axis=0).argmax()
    halves = np.array_split(rows[np.argsort(points[rows, widest], kind="stable")], 2)
    return [patch for half in halves for patch in _patches(points, half)]


def _standardised(values: Floats) -> tuple[float, float, Floats]:
    """The centre, the scale, and the values in those terms. A constant has scale 0."""
    centre = float(values.mean() if np.ptp(values) else values[0])
    scale = float((values - centre).std())
    return centre, scale, (values - centre) / (scale or 1)
