"""How well N samples fix the mean front: Student's t band, which holds at each place alone.

The Bayesian bootstrap's band is too narrow for few samples. Student's is exact for normal lengths.
Where lengths are very skewed, as when a rare sample reaches nothing, it too needs many samples.
"""

from typing import NamedTuple, Self

import numpy as np

from ..base.arrays import Floats

_ENOUGH = 60
"""With so many samples, something that happens once in 20 is among them 95% of the time."""


def caveat(total: int, nouns: str) -> str:
    """What the band cannot allow for, where there are few enough samples for it to matter."""
    if total >= _ENOUGH:
        return ""
    return f"So few {nouns} can miss a rare failure, and then the band is too narrow."


def reach(total: int | Floats, confidence: float = 0.95) -> Floats:
    """The band of the mean of `total` samples is the mean ± so many standard deviations.

    >>> round(float(reach(5)), 3)
    1.242
    """
    from scipy.special import stdtrit  # Slow to import.

    quantile = stdtrit(total - 1, min((1 + confidence) / 2, 1 - 1e-16))
    return np.asarray(quantile / np.sqrt(total))


class Narrowing(NamedTuple):
    """How the 95% band of the mean narrows as samples are added."""

    total: int
    width: float
    """The band's mean width over the directions, in the frame: 1 is the bounds' width."""

    @classmethod
    def of(cls, deviations: Floats, total: int) -> Self:
        """From the (K,) standard deviations of `total` samples."""
        return cls(total, float(2 * reach(total) * deviations.mean()))

    def projected(self, sizes: Floats) -> Floats:
        """How wide the band would be with so many samples, if they vary as these do."""
        return np.asarray(self.width * (reach(sizes) / reach(self.total)))

    def needed(self, width: float) -> int:
        """The fewest samples that would give a band of this `width`."""
        low, high = 1, 2**53
        while high - low > 1:
            middle = (low + high) // 2
            wide = self.projected(np.array(float(middle))) > width
            low, high = (middle, high) if wide else (low, middle)
        return high
