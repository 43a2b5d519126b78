"""A data set as one table of experiments."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from ..base.words import count
from ..data.records import Objective, Records, Status
from .model import Progress, Surrogate, check_results
from .space import Columns, Space


@dataclass(frozen=True, eq=False)
class Table:
    """T experiments in the order of the data. One that failed, or is infeasible, has NaN."""

    space: Space
    inputs: Columns
    values: Floats
    objectives: tuple[Objective, ...]
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, records: Records, kinds: Mapping[str, str], ranges: Mapping[str, Any]) -> Self:
        check_shape(records)
        space = Space.of(dict(records.inputs), kinds, ranges)
        space.check()
        known = np.ones(len(records.values), dtype=bool)
        for each in space.used:
            if records.inputs[each.name].dtype.kind == "f":
                known &= np.isfinite(records.inputs[each.name])
        good = (records.status == Status.OK)[:, None] & np.isfinite(records.values)
        values = np.where(good, records.values, np.nan)[known]
        check_results(values, records.objectives)
        notes = []
        if not known.all():
            notes.append(f"{count(int((~known).sum()), 'row')} left out for lacking an input.")
        if (records.status != Status.OK).any():
            notes.append(
                "The model learns nothing from failed or infeasible experiments, so it may "
                "suggest inputs near them."
            )
        inputs = {each.name: records.inputs[each.name][known] for each in space.used}
        return cls(space, inputs, values, records.objectives, tuple(notes))

    def __len__(self) -> int:
        return len(self.values)

    def first(self, rows: int) -> Self:
        """The table as it was after so many experiments."""
        inputs = {name: column[:rows] for name, column in self.inputs.items()}
        return replace(self, inputs=inputs, values=self.values[:rows])

    def extended(self, inputs: Columns, values: Floats) -> Self:
        """The table after some more."""
        joined = {name: np.append(column, inputs[name]) for name, column in self.inputs.items()}
        return replace(self, inputs=joined, values=np.vstack([self.values, values]))

    def fit(self, seed: int = 0, progress: Progress | None = None) -> Surrogate:
        objectives = self.objectives
        return Surrogate(
            self.inputs,
            self.values,
            names=[each.name for each in objectives],
            maximise=[each.name for each in objectives if each.maximised],
            log=[each.name for each in objectives if each.log],
            units={each.name: each.unit for each in objectives},
            kinds={each.name: each.kind for each in self.space.used},
            ranges={each.name: (each.low, each.high) for each in self.space.used},
            seed=seed,
            progress=progress,
        )


def check_shape(records: Records) -> None:
    """Refuse data that is not one table with inputs."""
    if (samples := len(records.sample_labels)) > 1:
        raise InputError(
            f"This data has {count(samples, records.sample_noun)}, not one table of experiments."
        )
    if not records.inputs:
        raise InputError("This data has no inputs: no column gives an experiment’s settings.")
