"""The long table behind `Samples`: what readers produce, and what is stored."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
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
class Unused:
    """A column that is no objective, input or factor, kept so that it can become one."""

    title: str
    """The heading as written, with its unit."""
    cells: NDArray[Any]
    """(R,) floats, or positions in `labels`."""
    labels: tuple[str, ...] = ()
    role: str = "ignored"
    """What it was read as, such as "sample" or "constraint"."""

    def extended(self, rows: int) -> Self:
        """With more rows, which are unknown, but for being in the first row's sample."""
        if self.cells.dtype.kind == "f":
            return replace(self, cells=np.append(self.cells, np.full(rows, np.nan)))
        labels = self.labels if "" in self.labels else (*self.labels, "")
        code = self.cells[0] if self.role in ("sample", "group", "instance") else labels.index("")
        more = np.full(rows, code, self.cells.dtype)
        return replace(self, cells=np.append(self.cells, more), labels=labels)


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
    factors: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """(N,) arrays, of floats or of numpy strings. NaN and "" are unknown."""
    sample_instances: tuple[str, ...] | None = None
    """The problem instance of each sample, if the samples are runs on several."""
    unused: tuple[Unused, ...] = ()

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
        kept, instances = np.flatnonzero(chosen), self.sample_instances
        return replace(
            self,
            values=self.values[rows],
            sample=(np.cumsum(chosen) - 1)[self.sample[rows]],
            sample_labels=tuple(self.sample_labels[n] for n in kept),
            status=self.status[rows],
            sample_groups=tuple(self.sample_groups[n] for n in kept if self.sample_groups),
            design=None if self.design is None else self.design[rows],
            inputs={name: column[rows] for name, column in self.inputs.items()},
            factors={name: column[kept] for name, column in self.factors.items()},
            sample_instances=instances and tuple(instances[n] for n in kept),
            unused=tuple(replace(each, cells=each.cells[rows]) for each in self.unused),
        )

    def without_unused(self) -> Self:
        """What may be shared. A column that plays no part may well be private."""
        return replace(self, unused=()) if self.unused else self

    def place(self, row: int) -> str:
        """Where a row is, for an error message."""
        within = np.count_nonzero(self.sample[: row + 1] == self.sample[row])
        return f"{self.sample_noun} {self.sample_labels[self.sample[row]]}, row {within}"

    @property
    def nbytes(self) -> int:
        """The memory that the arrays take."""
        parts = (*self._outcomes(), *self._extras())
        return sum(part.nbytes for part in parts if isinstance(part, np.ndarray))

    @cached_property
    def digest(self) -> str:
        """A hash of the whole content, on which every process agrees."""
        extras = self._extras()
        return _hashed([self.fingerprint, *extras]) if extras else self.fingerprint

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all but the factors, instances and unused columns, which reports quote.

        It must never change for the same data. Key a cache on `digest`, which leaves nothing out.
        """
        return _hashed(self._outcomes())

    def _outcomes(self) -> list[object]:
        return [
            *(self.objectives, self.values, self.sample, self.sample_labels, self.status),
            *(self.sample_groups, self.design, self.design_labels, self.notes, self.description),
            *(self.sample_noun, self.point_noun, tuple(self.inputs), *self.inputs.values()),
        ]

    def _extras(self) -> list[object]:
        if not self.factors and self.sample_instances is None and not self.unused:
            return []
        return [
            tuple(self.factors),
            *self.factors.values(),
            self.sample_instances,
            *(part for it in self.unused for part in ((it.title, it.role, it.labels), it.cells)),
        ]


def _hashed(parts: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            digest.update(f"{part.dtype.str}{part.shape}".encode())
            digest.update(np.ascontiguousarray(part).reshape(-1).view(np.uint8).data)
        else:
            digest.update(ascii(part).encode())
    return digest.hexdigest()
