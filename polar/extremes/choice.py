"""Which fit suits the data: the one rule, for the page, the command and Python."""

import numpy as np

from ..section import Section
from .cautions import FEW
from .excess import ExcessFit, fit_excess
from .fit import check_section
from .maxima import MaximaFit, fit_maxima
from .moments import ROUNDING
from .tails import LEAST

_ENOUGH = 50


def fit_extremes(section: Section) -> MaximaFit | ExcessFit:
    """The fit that suits a `section`, which the view of rare results starts with.

    That is `fit_excess`, given 1,000 samples, or 40 that are single points such as days, which
    are not the maxima of anything. Its threshold leaves 5% or 10% of them beyond it if that
    makes 50, or else 25% or 50% to make 20. Otherwise, or if nearly all tie, it is `fit_maxima`.

    >>> import polar
    >>> fit_extremes(polar.RandomFront(polar.example("tabu-search")).slice([1, 1]))
    <MaximaFit: 1 direction>
    """
    check_section(section, "fit_extremes")
    share = chosen_share(section)
    return fit_excess(section, 1 - share) if share else fit_maxima(section)


def chosen_share(section: Section) -> float:
    """The share of the samples that lie beyond the threshold, or 0 to fit them all as maxima."""
    total = len(section.lengths)
    if total < (2 * FEW if lone(section) else 1_000):
        return 0
    share = usual_share(total)
    beyond = section.lengths > section.quantile(1 - share).lengths * (1 + ROUNDING)
    return share if beyond.sum(axis=0).max() >= LEAST else 0


def usual_share(total: int) -> float:
    """The least that leaves about 50 of so many samples beyond a threshold, within reason."""
    enough = (share for share in (0.05, 0.1) if share * total >= _ENOUGH)
    return next(enough, 0.25 if total >= 4 * FEW else 0.5)


def lone(section: Section) -> bool:
    """Whether a sample is a single point, such as a day, and not the best of many."""
    front = section._front
    return front is not None and bool(np.diff(front._given._screened.offsets).max() <= 1)
