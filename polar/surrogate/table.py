"""A data set as one table of experiments."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from ..base.words import count
from ..data.natural_bounds import in_words, natural_bounds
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
    limits: Floats
    """(2, M) the natural bounds of the objectives."""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, records: Records, kinds: Mapping[str, str], ranges: Mapping[str, Any]) -> Self:
        check_shape(records)
        names = {each.name for each in records.objectives} - set(records.inputs)
        own = {name: ends for name, ends in ranges.items() if name not in names}
        space = Space.of(dict(records.inputs), kinds, own)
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
        if failed := int(np.isnan(values).all(axis=1).sum()):
            notes.append(
                f"{count(failed, 'experiment')} gave no usable result. The model learns where "
                "that happens, and steers away. Remove any row that has simply not been run yet."
            )
        given = {name: ends for name, ends in ranges.items() if name in names}
        limits = natural_bounds(records.objectives, values, given)
        notes += [
            f'The model takes "{each.name}" to be {words}.'
            for each, ends in zip(records.objectives, limits.T, strict=True)
            if (words := in_words(*ends))
        ]
        inputs = {each.name: records.inputs[each.name][known] for each in space.used}
        return cls(space, inputs, values, records.objectives, limits, tuple(notes))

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
            ranges={each.name: self.limits[:, m] for m, each in enumerate(objectives)}
            | {each.name: np.array([each.low, each.high]) for each in self.space.used},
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
