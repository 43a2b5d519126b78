"""A generalised extreme value law along each direction."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..base.arrays import Floats, frozen
from ..base.checks import InputError, as_count
from ..base.words import count
from ..section import Section
from ..statistics.source import Source
from .fit import LONGEST, Fit, check_section
from .laws import ExtremeValue
from .tails import LEAST, Tails


class MaximaFit(Fit):
    """What `fit_maxima` gives. It has all that a `Fit` has.

    Attributes:
        location: (K,) in the frame.
    """

    _LAW, _START = "Generalised extreme value", "location"

    def __init__(self, section: Section, tails: Tails) -> None:
        super().__init__(section, tails)
        self.location: Floats = frozen(tails.law.location)

    def _source(self, statistic: Callable[[Tails], Floats]) -> Source | None:
        source = self._section._source
        return source and source.then(partial(_refitted, statistic, self._tails.block))


def fit_maxima(section: Section, *, block: int = 1) -> MaximaFit:
    """Fit a generalised extreme value law along each direction of a `section`, by L-moments.

    It is the law of the greatest length in each `block` of consecutive samples; an incomplete
    last block is left out. A length of 0 is kept out of the law, and counts as passing no level.

    >>> import polar
    >>> section = polar.RandomFront(polar.example("tabu-search")).slice([1, 1])
    >>> fit = fit_maxima(section)
    >>> fit.return_level(200).points.round(-4)
    array([[5730000., 5810000.]])
    """
    check_section(section, "fit_maxima")
    block, samples = as_count(block, "The block", 1, LONGEST), len(section.lengths)
    if samples // block < LEAST:
        made = f", which make {count(samples // block, 'block')} of {block:,}" if block > 1 else ""
        raise InputError(
            f"Too few maxima: a fit needs at least {LEAST}, and has {count(samples, 'sample')}"
            f"{made}. Add samples{', or shorten the block' if block > 1 else ''}."
        )
    tails = _tails(section.lengths, block)
    if tails.counts.max() < LEAST:
        raise InputError(
            f"Too few maxima: a fit needs at least {LEAST} that lie beyond the reference, and has "
            f"{tails.counts.max()}. Add samples, or move the reference back."
        )
    return MaximaFit(section, tails)


def _block_maxima(lengths: Floats, block: int) -> Floats:
    """(N // block, K) the greatest of (N, K) lengths in each whole block."""
    if block == 1:
        return lengths
    blocks = len(lengths) // block
    return np.asarray(lengths[: blocks * block].reshape(blocks, block, -1).max(axis=1))


def _tails(lengths: Floats, block: int) -> Tails:
    descending = np.sort(_block_maxima(lengths, block), axis=0)[::-1]
    return Tails(ExtremeValue, descending, np.zeros(lengths.shape[1]), len(lengths), block)


def _refitted(statistic: Callable[[Tails], Floats], block: int, lengths: Floats) -> Floats:
    return statistic(_tails(lengths, block))
