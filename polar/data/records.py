"""The long table behind `Samples`: what readers produce, and what is stored."""

import hashlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, Mask
from ..base.checks import InputError
from ..base.lazy import cached_property

MOST_OBJECTIVES = 32


@dataclass(frozen=True)
class Objective:
    """A quantity to make as low, or as high, as possible."""

    name: str
    unit: str = ""
    maximised: bool = False
    log: bool = False

    @property
    def title(self) -> str:
        """The name with its unit, as on an axis."""
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def sense(self) -> str:
        """Which way is good, in words."""
        return "higher is better" if self.maximised else "lower is better"


class Status(IntEnum):
    """What is known of a row. One that is not `OK` attains nothing, but its sample counts."""

    OK = 0
    INFEASIBLE = 1
    FAILED = 2


@dataclass(frozen=True, eq=False)
class Records:
    """R rows in any order, each a point of one of N samples. Nothing has been left out yet."""

    objectives: tuple[Objective, ...]
    values: Floats
    """(R, M), in the user's units. NaN is unknown."""
    sample: Indices
    """(R,) positions in `sample_labels`. A sample that no row names is empty, and counts."""
    sample_labels: tuple[str, ...]
    status: NDArray[np.uint8]
    """(R,) values of `Status`."""
    sample_groups: tuple[str, ...] = ()
    """The group of each sample, or nothing."""
    design: Indices | None = None
    """(R,) positions in `design_labels`, when samples share designs."""
    design_labels: tuple[Hashable, ...] = ()
    inputs: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """(R,) arrays, of floats or of numpy strings."""
    notes: tuple[str, ...] = ()
    """What was guessed. `Samples` adds what it leaves out."""
    description: str = ""
    sample_noun: str = "sample"
    point_noun: str = "point"

    def __post_init__(self) -> None:
        names = [objective.name for objective in self.objectives]
        if not 2 <= len(names) <= MOST_OBJECTIVES:
            raise InputError(
                f"Polar takes 2 to {MOST_OBJECTIVES} objectives, but was given {len(names)}"
                f"{': ' if names else ''}{', '.join(names)}. "
                f"Choose {'more' if len(names) < 2 else 'fewer'}."
            )
        for name in names:
            if names.count(name) > 1:
                raise InputError(f'Two objectives are named "{name}". Give each its own name.')

    def with_objectives(self, columns: Sequence[int]) -> Self:
        """The same rows, with only these objectives, in this order."""
        objectives = tuple(self.objectives[column] for column in columns)
        return replace(self, objectives=objectives, values=self.values[:, list(columns)])

    def with_samples(self, chosen: Mask) -> Self:
        """Only the samples marked in `chosen`, (N,), with their rows."""
        rows = chosen[self.sample]
        kept = np.flatnonzero(chosen)
        return replace(
            self,
            values=self.values[rows],
            sample=(np.cumsum(chosen) - 1)[self.sample[rows]],
            sample_labels=tuple(self.sample_labels[n] for n in kept),
            status=self.status[rows],
            sample_groups=tuple(self.sample_groups[n] for n in kept if self.sample_groups),
            design=None if self.design is None else self.design[rows],
            inputs={name: column[rows] for name, column in self.inputs.items()},
        )

    def place(self, row: int) -> str:
        """Where a row is, for an error message."""
        within = np.count_nonzero(self.sample[: row + 1] == self.sample[row])
        return f"{self.sample_noun} {self.sample_labels[self.sample[row]]}, row {within}"

    @property
    def nbytes(self) -> int:
        """The memory that the arrays take."""
        return sum(part.nbytes for part in self._parts() if isinstance(part, np.ndarray))

    @cached_property
    def digest(self) -> str:
        """A hash of the whole content, on which every process agrees."""
        digest = hashlib.sha256()
        for part in self._parts():
            if isinstance(part, np.ndarray):
                digest.update(f"{part.dtype.str}{part.shape}".encode())
                digest.update(np.ascontiguousarray(part).reshape(-1).view(np.uint8).data)
            else:
                digest.update(ascii(part).encode())
        return digest.hexdigest()

    def _parts(self) -> list[object]:
        plain = [getattr(self, entry.name) for entry in fields(self) if entry.name != "inputs"]
        return [*plain, tuple(self.inputs), *self.inputs.values()]
