"""What a model believes, and the one design that can be counted on."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..decide.promise import Promise
from ..front import RandomFront
from ..samples import Samples
from .model import Progress, Surrogate
from .space import Columns, written
from .table import Table

DRAWS = 128
_CANDIDATES = 2048
_SHARES = {0.9: 0.99, 0.75: 0.87, 0.5: 0.65}
"""For each chance that is stated, the share of the draws that must bear it out. The margin is for
choosing the best of thousands, and for a model that is never quite right."""


class Best(NamedTuple):
    """One design, and the values that it reaches all together, with at least this chance."""

    inputs: dict[str, float | str]
    limits: Floats
    chance: float

    @property
    def settings(self) -> dict[str, str]:
        """The inputs as they would be typed."""
        return {name: written(value) for name, value in self.inputs.items()}


@dataclass(frozen=True, eq=False)
class Belief:
    """A model, and its draws over some candidates."""

    model: Surrogate
    candidates: Columns
    draws: Samples
    """Without their inputs, which would be repeated for every draw."""

    @classmethod
    def of(
        cls,
        table: Table,
        model: Surrogate,
        candidates: Columns | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """The experiments are among the usual candidates, so no draw's front lies behind theirs."""
        if candidates is None:
            spread, tried = model.candidates(count=_CANDIDATES), table.inputs
            candidates = table.space.distinct({k: np.append(tried[k], spread[k]) for k in tried})
        drawn = model._drawn(candidates, DRAWS, progress)
        return cls(model, candidates, Samples._from_records(replace(drawn, inputs={})))

    @property
    def nbytes(self) -> int:
        factors = sum(each.results**2 for each in self.model.accuracy.values())
        return 2 * self.draws._records.nbytes + 8 * factors

    def with_inputs(self) -> Samples:
        """The draws as `Surrogate.draw` gives them."""
        inputs = {name: np.tile(column, DRAWS) for name, column in self.candidates.items()}
        return Samples._from_records(replace(self.draws._records, inputs=inputs))

    def best(self, front: RandomFront, weights: ArrayLike) -> Best | None:
        """The committed design of a `front` of the draws. None if none is even likely to do.

        The best point of each draw would promise more, but it is another design in every draw.
        """
        ray = front.slice(weights)
        for chance, share in _SHARES.items():
            if promise := Promise.of(front, ray.committed(share)):
                row = int(promise.name)
                inputs = {name: column[row].item() for name, column in self.candidates.items()}
                return Best(inputs, promise.limits, chance)
        return None
