"""The lengths of every sample along some directions, and their statistics."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import methodcaller
from typing import TYPE_CHECKING

import numpy as np

from . import html_repr
from .base.arrays import Floats, frozen
from .base.checks import InputError, as_count, as_fraction, as_number, as_seed
from .base.words import count
from .kernels.committed import Outcomes
from .kernels.frame import Frame
from .statistics import bootstrap
from .statistics.distribution import Distribution, Reweighted, apply, rank
from .statistics.levels import share_of
from .statistics.scoring import Score
from .statistics.source import Source
from .surface import Surface

if TYPE_CHECKING:
    from .front import RandomFront

_MOST_NUMBERS = 250_000_000


class Section:
    """A random front seen along K directions. `RandomFront.slice` and `along` make them.

    `mean`, `quantile`, `attained`, `committed` and `sample` give fronts in which no point beats
    another. For the other statistics, check `Surface.valid`. `deviation`, `sd`, `covariance`,
    `correlation` and `bootstrap` need two samples.

    Attributes:
        directions: (K, M) unit vectors, in the frame.
        lengths: (N, K) the length of each sample along each, in the frame.
    """

    def __init__(
        self,
        frame: Frame,
        directions: Floats,
        lengths: Floats,
        source: Source | None = None,
        outcomes: Callable[[], Outcomes] | None = None,
    ) -> None:
        self._outcomes = outcomes
        self._front: RandomFront | None = None
        self._frame = frame
        self._source = source
        self._distribution = Distribution(lengths)
        self.directions = frozen(directions)
        self.lengths = frozen(lengths)

    def __repr__(self) -> str:
        samples, directions = self.lengths.shape
        return f"<Section: {samples:,} × {directions:,} lengths>"

    def _repr_html_(self) -> str:
        samples, directions = self.lengths.shape
        title = f"Section: {count(samples, 'sample')} along {count(directions, 'direction')}"
        if directions > 1:
            return self.mean()._table(f"{title}. Its mean front:")
        columns = html_repr.objective_columns(self._frame.objectives, {})
        return html_repr.table(title, columns + self._typical())

    def mean(self) -> Surface:
        """The mean front: along each direction, the mean length.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.mean().points.round(6)
        array([[3., 3.]])
        """
        return self._reduce("mean")

    def quantile(self, level: float) -> Surface:
        """The quantile front. A higher `level` is more optimistic, for minimised objectives too.

        Along each direction, the ceil(level * N)-th smallest length; the smallest for 0.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.quantile(0.1).points.round(6)
        array([[6., 6.]])
        """
        return self._reduce("quantile", as_fraction(level, "The level"))

    def attained(self, share: float) -> Surface:
        """The front that at least `share` of the samples reach.

        Along each direction, the ceil(share * N)-th largest length; the largest for 0.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.attained(0.5).points.round(6)
        array([[2., 2.]])
        """
        return self._reduce("attained", as_fraction(share, "The share"))

    def committed(self, share: float) -> Surface:
        """The front that one fixed design reaches in at least `share` of the samples.

        `attained` lets the design change from sample to sample; this is for someone who must
        choose first. Along each direction, take each design's ceil(share * N)-th largest length,
        with 0 for an outcome that is infeasible or unknown, and then the greatest of those. Ties
        go to the greater mean length, and then to the values themselves. The surface's `designs`
        names the design of each direction, and `delivered` says what it gives.

        >>> from polar import RandomFront, Samples
        >>> samples = Samples([[[1, 1], [3, 2]], [[6, 6], [2, 3]]], designs=["bold", "safe"])
        >>> surface = RandomFront(samples, reference=[7, 7]).slice([1, 1]).committed(1)
        >>> surface.designs, surface.delivered
        (array(['safe'], dtype=object), array([[3., 3.]]))
        """
        needed = rank(as_fraction(share, "The share"), len(self.lengths))
        if self._outcomes is None or self._source is None:
            raise InputError(
                "These lengths are not those of recorded designs, so no one design can be counted "
                "on. Call committed on a section of a RandomFront."
            )
        commitment = self._outcomes().commit(needed, self.directions)
        return Surface._committed(commitment, self._source.clouds)

    def sample(self, index: int) -> Surface:
        """One sample's own front: row `index` of the lengths.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.sample(2).points.round(6)
        array([[6., 6.]])
        """
        total = len(self.lengths)
        index = as_count(index, "The sample's index", -total, total - 1) % total
        source = self._source and self._source.row(index)
        return Surface(self._frame, self.directions, self.lengths[index].copy(), source)

    def expectile(self, level: float) -> Surface:
        """The expectile front: the mean at `level` 0.5, and more optimistic above it.

        Along each direction, the a with level * mean(max(ℓ − a, 0)) equal to
        (1 − level) * mean(max(a − ℓ, 0)).

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.expectile(0.25).points.round(6)
        array([[4.2, 4.2]])
        """
        return self._reduce("expectile", as_fraction(level, "The level"))

    def minimiser(self, score: Score) -> Surface:
        """The front of a scoring function: the a ≥ 0 with the least mean of score(a, ℓ).

        `score` takes two arrays of one shape. The result need not be `valid`. It is found on a grid
        and refined to about seven figures, so it can miss a narrow basin of a score with several.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[6, 6]]])).slice([1, 1])
        >>> section.minimiser(lambda a, length: abs(a - length)).points.round(6)
        array([[2., 2.]])
        """
        return self._reduce("minimiser", score)

    def deviation(self, beta: float) -> Surface:
        """The surface max(mean + beta * sd, 0), pessimistic for beta < 0. It need not be `valid`.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[2, 2]], [[3, 3]]])).slice([1, 1])
        >>> section.deviation(-1).points.round(6)
        array([[3., 3.]])
        """
        return self._reduce("deviation", as_number(beta, "Beta"))

    def sd(self) -> Floats:
        """(K,) the standard deviation of the lengths, with N − 1, in the frame.

        >>> from polar import RandomFront, Samples
        >>> RandomFront(Samples([[[1, 1]], [[2, 2]], [[3, 3]]])).slice([1, 0]).sd().round(6)
        array([0.5])
        """
        return self._distribution.sd()

    def covariance(self, first: int, second: int) -> Floats:
        """(M, M) the covariance of the front's points along the directions `first` and `second`.

        For those indices i and j, it is λ_i λ_jᵀ cov(ℓ_i, ℓ_j) in the user's units; on a log
        scale, those of the logarithm.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 10]], [[2, 20]], [[3, 30]]])).slice([1, 1])
        >>> section.covariance(0, 0).round(6)
        array([[  1.,  10.],
               [ 10., 100.]])
        """
        total = len(self.directions)
        pair = [
            as_count(each, "A direction's index", -total, total - 1) for each in (first, second)
        ]
        steps = self.directions[pair] * self._frame.width * self._frame.orientation.signs
        return np.asarray(np.outer(steps[0], steps[1]) * self._distribution.covariance(*pair) + 0.0)

    def correlation(self) -> Floats:
        """(K, K) cov(ℓ_i, ℓ_j) / (sd_i sd_j). NaN where a direction's length never varies.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 3]], [[3, 1]]])).along([[1, 0], [0, 1]])
        >>> section.correlation().round(6)
        array([[ 1., -1.],
               [-1.,  1.]])
        """
        self._check_size(len(self.directions), "correlations", "Take fewer directions.")
        return self._distribution.correlation()

    def bootstrap(
        self,
        *,
        statistic: Callable[["Section"], Surface] | None = None,
        draws: int = bootstrap.DRAWS,
        seed: int = 0,
    ) -> "Section":
        """The Bayesian bootstrap of a `statistic`, by default the mean: a section of its draws.

        Each draw weights the samples by Dirichlet(1, …, 1), the same in every direction. The
        result's quantiles bound a band, and its `sd` is the statistic's standard error. `seed`
        picks the weights.

        The band is too narrow below about 30 samples. So for the mean, the dashboard and the
        commands use Student's t: ``deviation(-c)`` to ``deviation(c)``, with c = t / √N.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[n, n]] for n in range(101)])).slice([1, 1])
        >>> section.bootstrap().quantile(0.025).points.round()
        array([[56., 56.]])
        >>> section.bootstrap(statistic=lambda each: each.quantile(0.9), draws=200)
        <Section: 200 × 1 lengths>
        """
        self._distribution.need_two("A bootstrap")
        draws = as_count(draws, "The number of draws", 2, 1_000_000)
        self._check_size(draws, "draws", "Take fewer draws or directions.")
        redraw = partial(_redraw, self._frame, statistic, draws, as_seed(seed))
        source = self._source
        if source:
            function, rows = partial(_redraw_along, redraw, source), max(source.rows, draws)
            cost = source.cost + draws * source.rows * (1 if statistic is None else 10)
            source = replace(source, function=function, rows=rows, cost=cost, raw=False)
        return Section(self._frame, self.directions, redraw(self.directions, self.lengths), source)

    def _typical(self) -> list[html_repr.Column]:
        """What is typical along the first direction, and what can be counted on."""
        if len(self.lengths) == 1:
            return [self.mean()._column("front")]
        return [
            self.mean()._column("mean"),
            self.attained(0.9)._column(f"reached in {share_of(0.9, len(self.lengths))}", sure=True),
        ]

    def _reduce(self, name: str, *arguments: object) -> Surface:
        statistic = methodcaller(name, *arguments)
        source = self._source and self._source.then(partial(apply, statistic))
        return Surface(self._frame, self.directions, statistic(self._distribution), source)

    def _check_size(self, rows: int, what: str, remedy: str) -> None:
        if rows * len(self.directions) > _MOST_NUMBERS:
            raise InputError(
                f"{rows:,} × {len(self.directions):,} {what} would take over "
                f"{_MOST_NUMBERS * 8 // 10**9} GB. {remedy}"
            )


def _redraw(
    frame: Frame,
    statistic: Callable[[Section], Surface] | None,
    draws: int,
    seed: int,
    directions: Floats,
    lengths: Floats,
) -> Floats:
    """(draws, K) the lengths of `statistic` under each draw of weights."""
    if statistic is None:
        return bootstrap.means(lengths, draws, seed)
    plain, drawn = Distribution(lengths), np.empty((draws, len(directions)))
    rows = (row for batch in bootstrap.weights(len(lengths), draws, seed) for row in batch)
    for draw, weights in enumerate(rows):
        section = Section(frame, directions, lengths)
        section._distribution = Reweighted(plain, weights)
        surface = statistic(section) if callable(statistic) else None
        if not isinstance(surface, Surface) or surface.lengths.shape != drawn[draw].shape:
            raise InputError(
                "The statistic must be a function from a section to one of its surfaces, "
                "such as lambda section: section.quantile(0.9)."
            )
        drawn[draw] = surface.lengths
    return drawn


def _redraw_along(
    redraw: Callable[[Floats, Floats], Floats], source: Source, directions: Floats
) -> Floats:
    return redraw(directions, source(directions))
