"""The recorded points behind a front: where each came from, and which suit a direction best."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.lazy import cached_property
from ..front import RandomFront
from ..kernels.lengths import least_ratios, reciprocal


@dataclass(frozen=True, eq=False)
class Recorded:
    """Some of the points of `front.samples`."""

    front: RandomFront
    rows: Indices
    """(P,) positions among the points of all its sets, laid end to end."""

    @classmethod
    def furthest(cls, front: RandomFront, direction: Floats, most: int) -> Self:
        """The non-dominated points with the greatest lengths along a unit direction, best first."""
        frame = front._frame
        scaled = frame.inward(front.samples._values[front._kept])[:, frame.live]
        ahead = np.flatnonzero((scaled > 0).all(axis=1))
        if frame.live.any():
            lengths = least_ratios(scaled[ahead].T, reciprocal(direction[None, frame.live]))[0]
            ahead = ahead[np.argsort(-lengths, kind="stable")]
        return cls(front, front._kept[ahead[:most]])

    @cached_property
    def values(self) -> Floats:
        """(P, M) in the user's units."""
        return self.front.samples._values[self.rows]

    @property
    def directions(self) -> Floats:
        """(P, M) weights that point at each; 0 in an objective that is behind the reference."""
        return np.maximum(self.front._frame.inward(self.values), 0)

    @property
    def origins(self) -> dict[str, list[str]]:
        """The labels of each point's group, sample and design, where the data has them."""
        records = self.front.samples._records
        samples = records.sample[self._places].tolist()
        origins = {}
        if records.sample_groups:
            origins["group"] = [records.sample_groups[n] for n in samples]
        origins[records.sample_noun] = [records.sample_labels[n] for n in samples]
        if records.design is not None:
            designs = records.design[self._places].tolist()
            origins["design"] = [str(records.design_labels[p]) for p in designs]
        return origins

    @property
    def factors(self) -> dict[str, list[Any]]:
        """Each factor's value in each point's sample: floats, or text."""
        records = self.front.samples._records
        samples = records.sample[self._places]
        return {name: column[samples].tolist() for name, column in records.factors.items()}

    @property
    def inputs(self) -> dict[str, list[Any]]:
        """Each input's value at each point: floats, or text."""
        inputs = self.front.samples._records.inputs
        return {name: column[self._places].tolist() for name, column in inputs.items()}

    @property
    def _places(self) -> Indices:
        return self.front.samples._screened.rows[self.rows]
