"""Sets of points with named objectives: the data of a random front."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import html_repr
from .base.arrays import Floats, frozen
from .base.checks import positions
from .base.lazy import cached_property
from .base.words import count
from .data.factors import as_factors, sample_words
from .data.from_arrays import Names, describe, stack, with_designs
from .data.records import Records
from .data.screening import screen
from .kernels.by_design import ByDesign
from .kernels.dominance import Leading
from .kernels.frame import Orientation

_Value = TypeVar("_Value")


class Samples:
    """N samples, each a set of points with the same M objectives, in the user's units.

    A sample is one run of an optimiser, or all the designs in one scenario. ``len(samples)`` is N,
    and M is from 2 to 32. An empty sample counts, as one that reached nothing. A point with NaN is
    left out, as is a sample with only such points.

    Args:
        sets: an (N, P, M) array, or N arrays (P_n, M). NaN is unknown. A sample may be empty.
        names: the objectives' names; f1, f2, … by default.
        maximise: the objectives in which higher is better, or True for all.
        log: the objectives to put on a log scale, or True for all.
        designs: P labels, when row p is the same design in every sample.
        units: the unit of each objective that has one, by name.
        inputs: the P values of each input of those designs, by name.
        factors: the N values, numbers or labels, of each thing that sets the samples apart, by
            name. A unit goes in the name, as in "speed (knots)".

    >>> samples = Samples([[[1, 5], [2, 7]], [[1, 6]]], names=["cost", "cargo"], maximise="cargo")
    >>> samples
    <Samples: 2 samples, 3 points, 2 objectives (cost, cargo)>
    >>> samples.sets[1]
    array([[1., 6.]])
    """

    def __init__(
        self,
        sets: Any,
        *,
        names: Iterable[str] | None = None,
        maximise: Names | bool = (),
        log: Names | bool = (),
        designs: Iterable[Hashable] | None = None,
        units: Mapping[str, str] | None = None,
        inputs: Mapping[str, Any] | None = None,
        factors: Mapping[str, Any] | None = None,
    ) -> None:
        records = stack(sets, names, maximise, log, units)
        if factors is not None:
            records = replace(records, factors=as_factors(factors, len(records.sample_labels)))
        inputs = {} if inputs is None else inputs
        if designs is not None or len(inputs):
            records = with_designs(records, designs, inputs)
        self._adopt(records)

    @classmethod
    def _from_records(cls, records: Records) -> Self:
        samples = cls.__new__(cls)
        samples._adopt(records)
        return samples

    def _adopt(self, records: Records) -> None:
        self._records = records
        self._screened = screen(records)
        rows = self._screened.rows
        untouched = len(rows) == len(records.values) and bool((rows[1:] > rows[:-1]).all())
        self._values: Floats = frozen(records.values if untouched else records.values.take(rows, 0))
        self._fronts: dict[bool, Leading] = {}
        """By whether they are those of the worst case."""
        self._derived: dict[str, tuple[object, Any]] = {}

    def __len__(self) -> int:
        return len(self._screened.samples)

    def __repr__(self) -> str:
        return f"<Samples: {self._size} ({', '.join(self.names)})>"

    def _repr_html_(self) -> str:
        values = self._values if len(self._values) else np.full((1, len(self.names)), np.nan)
        least, greatest = np.array([(each.min(), each.max()) for each in values.T]).T
        ends = {"least": least, "greatest": greatest}
        notes = [
            self.description,
            html_repr.names("Groups", self._group_labels),
            html_repr.names("Inputs", list(self._records.inputs)),
            *self._factor_lines,
            *self.notes,
        ]
        columns = html_repr.objective_columns(self._records.objectives, ends)
        return html_repr.table(f"Samples: {self._size}", columns, notes)

    @property
    def names(self) -> tuple[str, ...]:
        """The objectives' names. All values go in and come out in this order."""
        return tuple(objective.name for objective in self._records.objectives)

    @property
    def units(self) -> dict[str, str]:
        """The unit of each objective that has one, by name."""
        return {each.name: each.unit for each in self._records.objectives if each.unit}

    @property
    def maximised(self) -> tuple[str, ...]:
        """The names of the objectives in which higher is better."""
        return tuple(each.name for each in self._records.objectives if each.maximised)

    @property
    def log(self) -> tuple[str, ...]:
        """The names of the objectives on a log scale."""
        return tuple(each.name for each in self._records.objectives if each.log)

    @property
    def description(self) -> str:
        """For an example, what a sample is and what is uncertain."""
        return self._records.description

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences that say what was guessed and what was left out."""
        return self._records.notes + self._screened.notes

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The label of each sample."""
        return tuple(self._records.sample_labels[n] for n in self._screened.samples)

    @cached_property
    def sets(self) -> tuple[Floats, ...]:
        """N arrays (P_n, M): the feasible rows that have every objective, dominated or not."""
        return self._split(self._values)

    @cached_property
    def designs(self) -> tuple[NDArray[Any], ...] | None:
        """N arrays (P_n,): the design of each row of `sets`. None if samples share no designs."""
        if self._records.design is None:
            return None
        labels = np.fromiter(self._records.design_labels, dtype=object)
        return self._split(labels[self._records.design[self._screened.rows]])

    @property
    def inputs(self) -> dict[str, tuple[NDArray[Any], ...]]:
        """For each input, N arrays (P_n,): its value in each row of `sets`."""
        rows = self._screened.rows
        return {name: self._split(column[rows]) for name, column in self._records.inputs.items()}

    @property
    def factors(self) -> dict[str, NDArray[Any]]:
        """For each factor, its (N,) values: floats, or labels. NaN and "" are unknown.

        >>> Samples([[[1, 2]], [[2, 1]]], factors={"speed (knots)": [14, 18]}).factors
        {'speed (knots)': array([14., 18.])}
        """
        kept = self._screened.samples
        return {name: frozen(column[kept]) for name, column in self._records.factors.items()}

    @property
    def groups(self) -> dict[str, "Samples"]:
        """The samples of each group, by label, in order. Empty if the data has no groups."""
        return {label: self._group(label) for label in self._group_labels}

    def select(self, names: Names) -> "Samples":
        """Only these objectives. Rows and samples that lacked only the others come back.

        >>> samples = Samples([[[1, 2, 3]], [[1, 2, np.nan]]])
        >>> len(samples), len(samples.select(["f1", "f2"]))
        (1, 2)
        """
        return Samples._from_records(self._records.with_objectives(positions(names, self.names)))

    @property
    def _size(self) -> str:
        parts = [
            count(len(self), self._records.sample_noun),
            count(len(self._values), "point"),
            count(len(self.names), "objective"),
        ]
        return ", ".join(parts)

    @property
    def _factor_lines(self) -> list[str]:
        names = html_repr.names("Factors", list(self._records.factors))
        return [names, f"For example: {self._sample_words(0)}."] if names else []

    def _sample_words(self, n: int, factors: Iterable[str] | None = None, most: int = 4) -> str:
        return sample_words(self._records, int(self._screened.samples[n]), factors, most)

    @cached_property
    def _group_labels(self) -> tuple[str, ...]:
        groups = self._records.sample_groups
        return tuple(dict.fromkeys(groups[n] for n in self._screened.samples if groups))

    def _group(self, label: str) -> "Samples":
        chosen = np.array([group == label for group in self._records.sample_groups])
        return Samples._from_records(self._records.with_samples(chosen))

    def _with_log(self, log: Names) -> "Samples":
        objectives = describe(self.names, self.maximised, log, self.units)
        if objectives == self._records.objectives:
            return self

        def make() -> Samples:
            logged = Samples._from_records(replace(self._records, objectives=objectives))
            logged._fronts = self._fronts  # A logarithm keeps the order.
            return logged

        return self._latest("log", objectives, make)

    def _leading(self, orientation: Orientation) -> Leading:
        if orientation.worst_case not in self._fronts:
            found = Leading.of(self._values, self._screened.offsets, orientation.signs > 0)
            self._fronts[orientation.worst_case] = found
        return self._fronts[orientation.worst_case]

    @cached_property
    def _by_design(self) -> ByDesign:
        records = self._records
        assert records.design is not None
        whole = self._values is records.values
        owners = records.design if whole else records.design[self._screened.rows]
        return ByDesign(self._values, owners, len(records.design_labels))

    def _latest(self, kind: str, key: object, make: Callable[[], _Value]) -> _Value:
        """What `make` gives for `key`. Of each `kind`, only the latest is kept: they are large."""
        known = self._derived.get(kind)
        if known is None or known[0] != key:
            known = self._derived[kind] = key, make()
        value: _Value = known[1]
        return value

    def _split(self, rows: NDArray[Any]) -> tuple[NDArray[Any], ...]:
        return tuple(frozen(rows[start:stop]) for start, stop in pairwise(self._screened.offsets))
