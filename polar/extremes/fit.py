"""What the two fits share: levels, their bands, and how far to trust them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from .. import html_repr
from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.checks import InputError, as_count, as_fraction, as_number, as_seed
from ..base.words import count, number
from ..section import Section
from ..statistics.bootstrap import DRAWS
from ..statistics.source import Source
from ..surface import Surface
from .band import edge
from .cautions import FEW, Evidence, findings
from .possible import corner, furthest, stopped
from .tails import Tails

LONGEST = 10**12


class Band(NamedTuple):
    """Two surfaces around a level: `low`, the nearer to the reference, and `high`."""

    low: Surface
    high: Surface


class Fit(ABC):
    """A law for the greatest lengths along each of a section's K directions.

    Further from the reference is better, or worse if the front was made with `worst_case`.

    Attributes:
        shape: (K,) ξ: above 0 the tail is heavy, and below 0 it has an end. scipy's
            ``genextreme`` takes c = −ξ.
        scale: (K,) in the frame; 0 where the lengths never vary.
        counts: (K,) how many values each law was fitted to.
    """

    _LAW: ClassVar[str]
    _START: ClassVar[str]
    """The attribute that says where the law lies."""

    def __init__(self, section: Section, tails: Tails) -> None:
        self._section, self._tails = section, tails
        self.shape: Floats = frozen(tails.law.shape)
        self.scale: Floats = frozen(tails.law.scale)
        self.counts: Indices = frozen(tails.counts)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {count(len(self.shape), 'direction')}>"

    def _repr_html_(self) -> str:
        total = len(self.shape)
        doubts = np.where(self.poor, "poor", np.where(self.few, "few values", "sound"))
        columns = [
            html_repr.Column("", range(total)),
            *(
                html_repr.Column(name, getattr(self, name), number)
                for name in ("shape", self._START, "scale")
            ),
            html_repr.Column("values", self.counts, "{:,}".format),
            html_repr.Column("fit", doubts),
        ]
        title = f"{self._LAW} fit along {count(total, 'direction')}"
        note = "The parameters are in the frame. return_level(period) gives a front in your units."
        return html_repr.table(title, columns, [note], rows=html_repr.spread(total))

    def return_level(self, period: float) -> Surface:
        """The level that is passed once in `period` samples, on average. It need not be `valid`.

        It never breaks a rule, passes 100% in a percentage, or crosses 0 if no value does.
        """
        return self._surface(partial(Tails.level, chance=self._chance(period)))

    def period_for(self, samples: float, *, chance: float = 0.5) -> float:
        """The period of the level that the furthest of so many new `samples` passes with `chance`.

        So `return_level(period_for(100))` is what 100 more samples are as likely as not to find.
        """
        if not 1 <= as_number(samples, "The number of samples") <= LONGEST:
            raise InputError(f"The number of samples must be from 1 to 1e12, not {samples}.")
        if as_fraction(chance, "The chance") in (0, 1):
            raise InputError(f"The chance must lie between 0 and 1, such as 0.5, not {chance}.")
        block = self._tails.block
        return -block / math.expm1(math.log1p(-chance) * block / samples)

    def band(
        self, period: float, *, confidence: float = 0.95, draws: int = DRAWS, seed: int = 0
    ) -> Band:
        """An interval for the true `return_level` of this `period`, along each direction alone.

        It is read from the errors of the `draws` fits to simulated values whose shape is nearest
        to this one's. Samples that pass a threshold in spells count for fewer. A level short of
        the threshold takes its interval from the ranks of the data. It is meant to hold the
        truth with the given `confidence`, and `seed` picks the simulated values.
        """
        tail = (1 - as_fraction(confidence, "The confidence")) / 2
        draws = as_count(draws, "The number of draws", 2, 1_000_000)
        self._section._check_size(draws, "draws", "Take fewer draws or directions.")
        each = partial(edge, chance=self._chance(period), draws=draws, seed=as_seed(seed))
        return Band(*(self._surface(partial(each, share=share)) for share in (tail, 1 - tail)))

    @property
    def few(self) -> Mask:
        """(K,) True where the lengths vary, and fewer than 20 values were fitted."""
        return (self.counts < FEW) & ~self._tails.constant

    @property
    def poor(self) -> Mask:
        """(K,) True where the values that were fitted contradict their law."""
        return self._tails.poor

    def cautions(self, period: float) -> tuple[str, ...]:
        """A sentence for each reason to doubt `return_level(period)`; none if there is none."""
        level = self.return_level(period)
        found = [
            it.sentence for it in findings(Evidence(self._tails, level, period)) if not it.sound
        ]
        return tuple(filter(None, [*found, stopped(self._section, level.lengths)]))

    def _chance(self, period: float) -> float:
        """The chance that one block passes the level of this period."""
        block = self._tails.block
        if not block < as_number(period, "The period") <= 1e6 * LONGEST:
            whole = "1 sample" if block == 1 else f"the block of {block:,} samples"
            raise InputError(
                f"The period must be longer than {whole}, and at most 1e18, not {period:g}."
            )
        return block / period

    def _surface(self, statistic: Callable[[Tails], Floats]) -> Surface:
        section = self._section
        limit, source = corner(section), self._source(statistic)
        lengths = np.minimum(statistic(self._tails), furthest(limit, section.directions))
        source = source and replace(source, function=partial(_limited, source.function, limit))
        return Surface(section._frame, section.directions, lengths, source)

    @abstractmethod
    def _source(self, statistic: Callable[[Tails], Floats]) -> Source | None:
        """`statistic` of the same fit along any other directions."""


def _limited(lengths: Callable[[Floats], Floats], limit: Floats, directions: Floats) -> Floats:
    return np.asarray(np.minimum(lengths(directions), furthest(limit, directions)))


def check_section(section: object, caller: str) -> None:
    if not isinstance(section, Section):
        raise InputError(
            f"{caller} takes a Section, not a {type(section).__name__}. "
            "Take one from a front, such as front.slice(weights)."
        )
