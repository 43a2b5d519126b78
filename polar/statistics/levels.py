"""What a level that is read off N samples promises of a new one."""

from typing import NamedTuple, Self

from ..base.words import percent
from .distribution import rank

_MANY = 100
"""From this many samples, a share of them is within a point of its chance on a new one."""


class Level(NamedTuple):
    """The level that `needed` of `total` independent samples reach, along one direction."""

    needed: int
    total: int

    @classmethod
    def of(cls, share: float, total: int) -> Self:
        return cls(rank(share, total), total)

    @property
    def chance(self) -> float:
        """The chance that a new sample reaches it, on average: k / (N + 1)."""
        return self.needed / (self.total + 1)

    @property
    def least(self) -> float:
        """The chance is at least this, with 95% confidence: the 5% point of Beta(k, N − k + 1).

        >>> round(Level(9, 10).least, 2)
        0.61
        """
        from scipy.special import betaincinv  # Slow to import.

        return float(betaincinv(self.needed, self.total - self.needed + 1, 0.05))

    @property
    def text(self) -> str:
        return f"{self.needed:,} of {self.total:,}"

    def promise(self, noun: str, does: str = "reaches it") -> str:
        """The two chances, as a sentence.

        >>> Level(9, 10).promise("run")
        'A new run reaches it about 82% of the time; at least 60%, with 95% confidence.'
        """
        return (
            f"A new {noun} {does} about {whole_percent(self.chance)} of the time; at least "
            f"{whole_percent(self.least, lean=-1)}, with 95% confidence."
        )


def share_of(share: float, total: int) -> str:
    """A share as a percentage, or as a count where the samples are too few to bear one out.

    >>> share_of(0.9, 128), share_of(0.9, 5)
    ('90%', '5 of 5')
    """
    return percent(share) if total >= _MANY else Level.of(share, total).text


def whole_percent(chance: float, *, lean: int = 0) -> str:
    """An estimated chance, with no more figures than it deserves; `lean` is as for `number`."""
    rounded = round(chance * 100 + lean * 0.4999999) / 100
    return percent(rounded if 0 < rounded < 1 or lean else chance)
