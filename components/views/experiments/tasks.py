"""The slow work behind the view. Each task runs as a job."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from functools import partial
from typing import Any, Generic, NamedTuple, Self, TypeVar

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.base.progress import report
from polar.data.from_arrays import stack
from polar.problems.demonstrations import Demonstration
from polar.surrogate.belief import Belief
from polar.surrogate.space import Columns
from polar.surrogate.table import Table

from ...services.outcomes import within

Progress = Callable[[float, str], None]
_Result = TypeVar("_Result")
_RAYS = 2048


class Task(ABC, Generic[_Result]):
    @property
    @abstractmethod
    def key(self) -> object:
        """All that the result depends on, as plain values."""

    @abstractmethod
    def run(self, progress: Progress) -> _Result: ...

    def job(
        self, progress: Progress = report
    ) -> tuple[object, Callable[[], _Result], Callable[[_Result], int]]:
        """The arguments of `View.job`."""
        return [type(self).__name__, self.key], partial(self.run, progress), _size


def _size(result: object) -> int:
    return getattr(result, "nbytes", 0)


@dataclass(frozen=True, eq=False)
class Study:
    """The experiments, and the problem that they are of if it is a demonstration."""

    table: Table
    problem: Demonstration | None = None

    @cached_property
    def key(self) -> list[object]:
        table, content = self.table, hashlib.sha256()
        for column in (table.values, table.limits, *table.inputs.values()):
            content.update(column.tobytes())
        parts = [astuple(it) for it in table.space.inputs] + [
            astuple(it) for it in table.objectives
        ]
        return [content.hexdigest(), parts, self.problem and self.problem.key]

    def first(self, rows: int) -> Self:
        return replace(self, table=self.table.first(rows))

    def believed(self, progress: Progress) -> Belief:
        model = self.table.fit(progress=_part(progress, 0, 0.4, "Fitting the model"))
        drawing = _part(progress, 0.4, 1, "Drawing possible fronts")
        candidates = self.problem.candidates() if self.problem else None
        return Belief.of(self.table, model, candidates, drawing)


@dataclass(frozen=True)
class Believe(Task[Belief]):
    """Fit the model, and draw from it."""

    study: Study

    @property
    def key(self) -> object:
        return self.study.key

    def run(self, progress: Progress) -> Belief:
        return self.study.believed(progress)


class Suggestions(NamedTuple):
    inputs: Columns
    expected: Floats
    """(3, K, M) the 5%, 50% and 95% quantiles of each outcome."""
    success: Floats
    """(K,) the chance that each gives a result."""


@dataclass(frozen=True)
class Choosing:
    """So many experiments, with the `reference`, `weights` and `rules` of `Surrogate.suggest`."""

    study: Study
    count: int
    aim: dict[str, Any]

    @property
    def key(self) -> object:
        return [self.study.key, self.count, self.aim]


class Suggest(Choosing, Task[Suggestions]):
    def run(self, progress: Progress) -> Suggestions:
        model = within(*Believe(self.study).job(progress)).model
        problem = self.study.problem
        candidates = problem.candidates() if problem else model.candidates()
        count = min(self.count, len(next(iter(candidates.values()))))
        choosing = _part(progress, 0, 1, "Choosing experiments")
        rows = model.suggest(candidates, count=count, progress=choosing, **self.aim)
        chosen = {name: column[rows] for name, column in candidates.items()}
        return Suggestions(
            chosen, internal.expected(model, chosen), internal.success(model, chosen)
        )


class RunOn(Choosing, Task[list[int]]):
    """The candidates that a demonstration tries next, each chosen knowing the last's result."""

    def run(self, progress: Progress) -> list[int]:
        table, problem, rows = self.study.table, self.study.problem, []
        assert problem
        candidates, share = problem.candidates(), self.count / (self.count + 6)
        for step in range(self.count):
            progress(share * step / self.count, f"Choosing experiment {len(table) + 1}")
            rows.append(int(table.fit().suggest(candidates, **self.aim)[0]))
            result = internal.records(problem.results(rows[-1:]))
            table = table.extended(dict(result.inputs), result.values)
        # So that the page which opens next has its band at once.
        within(*Believe(Study(table, problem)).job(_between(progress, share, 1)))
        return rows


class Stage(NamedTuple):
    """The belief after some of the experiments."""

    experiments: int
    fronts: polar.Samples
    deviation: float
    """The Vorob'ev deviation, as a share of the hypervolume of the Vorob'ev mean."""
    found: float
    """The hypervolume of the experiments themselves."""


class Stages(list[Stage]):
    @property
    def nbytes(self) -> int:
        return sum(internal.records(stage.fronts).nbytes for stage in self)


@dataclass(frozen=True)
class Recall(Task[Stages]):
    """The belief after each of some numbers of experiments, measured in one frame."""

    study: Study
    sizes: list[int]
    frame: dict[str, Any]

    @property
    def key(self) -> object:
        return [self.study.key, self.sizes, self.frame]

    def run(self, progress: Progress) -> Stages:
        stages, total = Stages(), len(self.sizes)
        for n, size in enumerate(self.sizes):
            step = _between(progress, n / total, (n + 1) / total, f" after {size} experiments")
            study = self.study.first(size)
            front = polar.RandomFront(within(*Believe(study).job(step)).draws, **self.frame)
            mean = front.vorobev(rays=_RAYS if len(front.samples.names) > 2 else None)
            share = mean.deviation / mean.hypervolume if mean.hypervolume else np.nan
            found = internal.alike(front, observed(study.table)).hypervolumes()[0]
            stages.append(Stage(size, _thinned(front), share, float(found)))
        return stages


def observed(table: Table) -> polar.Samples:
    """The complete experiments, of which there may be none."""
    records = stack([table.values[~np.isnan(table.values).any(axis=1)]])
    return internal.from_records(replace(records, objectives=table.objectives))


def _thinned(front: polar.RandomFront) -> polar.Samples:
    """The draws, with only the points that are on their fronts."""
    kept, draws = internal.non_dominated(front), front.samples
    starts = np.searchsorted(kept, internal.screened(draws).offsets[1:-1])
    records = stack(np.split(internal.points(draws)[kept], starts))
    objectives = internal.records(draws).objectives
    return internal.from_records(replace(records, objectives=objectives, sample_noun="draw"))


def _between(progress: Progress, start: float, end: float, suffix: str = "") -> Progress:
    return lambda done, text: progress(start + done * (end - start), text + suffix)


def _part(progress: Progress, start: float, end: float, text: str) -> Callable[[float], None]:
    """Announces a step of the engine's, and follows it."""
    progress(start, text)
    return lambda done: _between(progress, start, end)(done, text)
