"""A generalised Pareto law for the excess over a threshold surface."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, frozen
from ..base.checks import InputError
from ..base.words import count
from ..section import Section
from ..statistics import geometry
from ..statistics.source import Source, batches
from ..surface import Surface
from .fit import Fit, check_section
from .laws import Pareto
from .tails import LEAST, Tails


class ExcessFit(Fit):
    """What `fit_excess` gives. It has all that a `Fit` has.

    Attributes:
        threshold: (K,) lengths, in the frame.
        share: (K,) ζ, the share of the samples that pass it.
    """

    _LAW, _START = "Generalised Pareto", "threshold"

    def __init__(self, section: Section, threshold: Surface, tails: Tails) -> None:
        super().__init__(section, tails)
        self._threshold = threshold
        self.threshold: Floats = frozen(tails.threshold)
        self.share: Floats = frozen(tails.counts / tails.samples)

    def excess_probability(self, points: ArrayLike) -> Floats:
        """(T,) the chance that a sample which passes the threshold stops short of each point.

        That is the fitted distribution function at ‖z‖ − u, along the own direction of each of
        the (T, M) `points`. It is 0 up to the threshold, and NaN where no sample passes that.
        """
        source = self._section._source
        if source is None:
            raise InputError("This section has no other directions. Take one from a RandomFront.")
        probes = geometry.probes(self._section._frame, points, "The points")
        found = np.empty(len(probes.lengths))
        for part in batches(len(found), source.rows):
            directions = probes.directions[part]
            tails = _tails(source(directions), self._threshold._source(directions))
            found[part] = np.where(tails.counts, 1 - tails.law.chance(probes.lengths[part]), np.nan)
        return np.where(probes.beyond, 1.0, found)

    def _source(self, statistic: Callable[[Tails], Floats]) -> Source | None:
        source = self._section._source
        return source and source.join(self._threshold._source, partial(_refitted, statistic))


def fit_excess(section: Section, level: float | Surface) -> ExcessFit:
    """Fit a generalised Pareto law above a threshold, by L-moments, along a `section`.

    The threshold is the quantile front at `level`, or any surface in the same frame. A sample
    that ties with it does not pass it. A return level below it is read from the data.

    >>> import polar
    >>> section = polar.RandomFront(polar.example("tabu-search")).slice([1, 1])
    >>> fit = fit_excess(section, 0.75)
    >>> fit.counts, fit.return_level(200).points.round(-4)
    (array([25]), array([[5720000., 5800000.]]))
    """
    check_section(section, "fit_excess")
    if isinstance(level, Surface):
        geometry.check_same_frame(section._frame, level._frame)
        aligned = np.array_equal(level.directions, section.directions)
        threshold, lengths = level, level.lengths if aligned else level._source(section.directions)
    else:
        threshold = section.quantile(level)
        lengths = threshold.lengths
    descending, total = section._distribution.sorted[::-1], len(section.lengths)
    tails = Tails(Pareto, descending, lengths, total, in_order=section.lengths)
    settled = tails.samples >= LEAST and tails.constant.all() and section.lengths.any()
    if tails.counts.max() < LEAST and not settled:
        raise InputError(
            f"Too few extremes: a fit needs at least {LEAST}, and the threshold is passed by "
            f"{tails.counts.max()} of {count(tails.samples, 'sample')} at most. "
            "Take a milder threshold, or add samples."
        )
    return ExcessFit(section, threshold, tails)


def _tails(lengths: Floats, threshold: Floats) -> Tails:
    return Tails(Pareto, np.sort(lengths, axis=0)[::-1], threshold, len(lengths), in_order=lengths)


def _refitted(statistic: Callable[[Tails], Floats], lengths: Floats, threshold: Floats) -> Floats:
    return statistic(_tails(lengths, threshold))
