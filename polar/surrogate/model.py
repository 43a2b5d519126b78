"""A Gaussian process for each objective."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import html_repr
from ..base import words
from ..base.arrays import Floats, Indices
from ..base.checks import InputError, as_count, as_floats, as_row, as_seed
from ..data.from_arrays import Names, stack, with_designs
from ..data.natural_bounds import natural_bounds
from ..data.records import Objective, Records, Status
from ..data.screening import screen
from ..kernels.dominance import non_dominated
from ..kernels.frame import Frame, Orientation
from ..kernels.slices import unit_directions
from ..rules import as_rules
from ..samples import Samples
from .accuracy import Accuracy, accuracy_of, cautions
from .improvement import chance_of_passing
from .process import Process
from .search import Aim, choices
from .space import Columns, Space, as_columns

LEAST_RESULTS = 3
MOST_RESULTS = 2_000
MOST_DRAWN = 8_192
MOST_CANDIDATES = 65_536
MOST_SUGGESTED = 100
_MOST_VALUES = 100_000_000
_BLUR = 0.4
Progress = Callable[[float], None]


class Surrogate:
    """What T experiments say of the objectives at settings that have not been tried.

    Each objective has a Gaussian process: Matérn 5/2 with a length scale for each input, a
    constant and learned noise, by marginal likelihood under weak priors, on at most 500 rows.
    If any experiment failed, one more process, fitted to ±1, gives the chance of a result.
    Objectives are modelled independently, each with the same noise everywhere.

    It takes from 3 results of each objective up to 2,000 experiments, and up to 64 inputs, counting
    each value of a category. It chooses among up to 65,536 candidates, and draws over up to 8,192.
    With many inputs that is sparse, so finer tuning could do better than the best candidate.

    Args:
        inputs: a (T, D) array, a data frame, or the T values of each input by name.
        outputs: (T, M) results. NaN is unknown; a row of them is an experiment that failed.
        names, maximise, log, units: as for `Samples`. The model of a `log` objective is of its
            logarithm.
        kinds: by input: number, log, whole, whole-log, category or unused. By default, text is a
            category, or unused if it has over 8 values and more values than half the rows. Whole
            numbers are whole. Positive values are on a log scale if they span a factor of 20 and
            are clearly more even as logarithms.
        ranges: by input, (low, high) for `candidates`. By default, those of the experiments.
            By objective, the values that it can take at all; guessed for percentages and shares.
        seed: for the candidates and the draws.
        progress: called with the share of the fit that is done.

    >>> x = np.linspace(0, 1, 12)
    >>> model = Surrogate({"x": x}, np.column_stack([x**2, (1 - x) ** 2]))
    >>> model.draw(model.candidates(count=64), 10)
    <Samples: 10 draws, 640 points, 2 objectives (f1, f2)>
    >>> model.suggest({"x": [0.0, 0.5, 1.0]})
    array([1])
    """

    def __init__(
        self,
        inputs: Any,
        outputs: Any,
        *,
        names: Iterable[str] | None = None,
        maximise: Names | bool = (),
        log: Names | bool = (),
        units: Mapping[str, str] | None = None,
        kinds: Mapping[str, str] | None = None,
        ranges: Mapping[str, ArrayLike] | None = None,
        seed: int = 0,
        progress: Progress | None = None,
    ) -> None:
        self._seed = as_seed(seed)
        columns = as_columns(inputs, "The inputs")
        rows, shape = len(next(iter(columns.values()))), as_floats(outputs, "The outputs").shape
        if len(shape) != 2 or shape[0] != rows:
            raise InputError(
                f"The outputs must have a row for each of the {rows:,} rows of inputs, and a "
                f"column for each objective, but the shape is {shape}."
            )
        records = stack([outputs], names, maximise, log, units)
        check_results(records.values, records.objectives)
        screen(records)
        self._orientation = Orientation(records.objectives)
        ranges = ranges or {}
        natural = {k: v for k, v in ranges.items() if k in self.names and k not in columns}
        self._limits = natural_bounds(records.objectives, records.values, natural)
        self._ends = np.sort(self._orientation.scores(self._limits), axis=0)
        own = {name: ends for name, ends in ranges.items() if name not in natural}
        self._space = Space.of(columns, kinds or {}, own)
        self._space.check()
        encoded = self._space.encoded(columns, "The inputs")
        self._origin, self._widths = encoded.min(axis=0), self._space.widths(encoded)
        self._tried = (encoded - self._origin) / self._widths
        self._scores = self._orientation.scores(records.values)
        self._processes: list[Process] = []
        self.accuracy: dict[str, Accuracy] = {}
        """The leave-one-out `explained`, `error` and `coverage` of each objective, by name."""
        rng = np.random.default_rng(self._seed)
        for m, (name, scores) in enumerate(zip(self.names, self._scores.T, strict=True)):
            known = ~np.isnan(scores)
            process = Process.censored(self._tried[known], scores[known], self._ends[:, m], rng)
            self._processes.append(process)
            self.accuracy[name] = accuracy_of(process, int(known.sum()))
            if not process.scale:  # A logarithm must not change the last figure of a constant.
                self._limits[:, m] = records.values[known, m][0]
            if progress:
                progress((m + 1) / len(self.names))
        failed = np.isnan(self._scores).all(axis=1)
        signs = np.where(failed, -1.0, 1.0)
        self._success = Process.fitted(self._tried, signs, rng) if failed.any() else None

    def __repr__(self) -> str:
        return f"<Surrogate: {self._size} ({', '.join(self.names)})>"

    def _repr_html_(self) -> str:
        checks = self.accuracy.values()
        columns = [
            html_repr.Column("objective", [each.title for each in self._orientation.objectives]),
            html_repr.Column("results", [each.results for each in checks], "{:,}".format),
            html_repr.Column("R²", [round(each.explained, 3) for each in checks], words.number),
            html_repr.Column("error", [each.error for each in checks], words.number),
            html_repr.Column("in the 90% band", [each.coverage for each in checks], words.percent),
        ]
        notes = [
            "Each result is predicted from the others.",
            html_repr.names("Inputs", [f"{name} ({kind})" for name, kind in self.kinds.items()]),
            *self.cautions,
        ]
        return html_repr.table(f"Surrogate: {self._size}", columns, notes)

    @property
    def names(self) -> tuple[str, ...]:
        """The objectives' names."""
        return self._orientation.names

    @property
    def kinds(self) -> dict[str, str]:
        """What each input is taken to be, by name."""
        return {each.name: each.kind for each in self._space.inputs}

    @property
    def cautions(self) -> tuple[str, ...]:
        """Sentences on why the model should not be trusted. Empty if the checks find no cause."""
        return cautions(self.accuracy, len(self._space.used))

    def candidates(self, *, count: int = 4096) -> Columns:
        """Up to `count` distinct Sobol points within the inputs' ranges, as an array by input."""
        count = as_count(count, "The number of candidates", 1, MOST_CANDIDATES)
        return self._space.spread(count, self._seed)

    def draw(self, candidates: Any, n: int, *, progress: Progress | None = None) -> Samples:
        """`n` joint draws from the posterior, without noise. Design p is row p of `candidates`.

        A candidate that fails in a draw is infeasible there. Up to 200 results, each draw takes
        its means and variances from one of 16 plausible kernels. `progress` is called with the
        share that is done.
        """
        return Samples._from_records(self._drawn(candidates, n, progress))

    def improvement(self, candidates: Any, *, reference: ArrayLike | None = None) -> Floats:
        """(C,) the hypervolume that each of the `candidates` is expected to add to the front.

        That front is of the model's means at the experiments, so a lucky result does not hide its
        neighbours. A failure adds nothing. The sum is exact, unless it takes over 10,000 boxes.
        `reference` is as for `suggest`.
        """
        points = self._points(candidates, MOST_CANDIDATES, "to choose from")[1]
        means, variances = self._predict(points)
        live = [m for m, each in enumerate(self._processes) if each.scale]
        gains = self._aim(reference).gains(means, np.sqrt(variances), live, self._seed)
        return gains * self._works(points)

    def suggest(
        self,
        candidates: Any,
        *,
        count: int = 1,
        reference: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        rules: ArrayLike | Mapping[str, float] | None = None,
        progress: Progress | None = None,
    ) -> Indices:
        """The rows of `candidates` to try next, by `improvement`. Those already tried come last.

        Each choice is taken to turn out as predicted before the next is made, so a batch varies.
        Once little gain is expected, and without `weights`, every other experiment fills a gap
        between those tried instead, in case a narrow peak hides there.

        Args:
            count: how many to suggest, up to 100.
            reference: (M,) only what beats it counts. By default, or where it is NaN, it lies
                behind the experiments' front by a fifth of that front's width, or of the
                results' standard deviation if that is more.
            weights: (M,) priorities, which aim at one part of the front instead of all of it.
            rules: as for `RandomFront`. An outcome that breaks one adds nothing.
            progress: called with the share that is done.
        """
        points = self._points(candidates, MOST_CANDIDATES, "to choose from")[1]
        count = as_count(count, "The number of suggestions", 1, min(len(points), MOST_SUGGESTED))
        aim, works, chosen = self._aim(reference, weights, rules), self._works(points), []
        for row in islice(
            choices(self._processes, points, self._tried, works, aim, self._seed), count
        ):
            chosen.append(row)
            if progress:
                progress(len(chosen) / count)
        return np.array(chosen)

    @property
    def _size(self) -> str:
        sizes = len(self._tried), len(self.kinds), len(self.names)
        return ", ".join(map(words.count, sizes, ("experiment", "input", "objective")))

    def _points(self, candidates: Any, most: int, purpose: str) -> tuple[Columns, Floats]:
        columns = as_columns(candidates, "The candidates", tuple(self.kinds))
        encoded = self._space.encoded(columns, "The candidates")
        if not 1 <= len(encoded) <= most:
            raise InputError(
                f"There are {len(encoded):,} candidates {purpose}. Give from 1 to {most:,}."
            )
        return columns, (encoded - self._origin) / self._widths

    def _predict(self, points: Floats) -> tuple[Floats, Floats]:
        """The (C, M) means and variances, as scores."""
        means, variances = np.stack([each.predict(points) for each in self._processes], axis=-1)
        return means, variances

    def _expected(self, candidates: Any) -> Floats:
        """(3, C, M) the 5%, 50% and 95% quantiles of each objective, in the user's units."""
        means, variances = self._predict(self._points(candidates, MOST_CANDIDATES, "")[1])
        reach = np.multiply.outer([-1.645, 0, 1.645], np.sqrt(variances))
        return np.sort(self._values(means + reach), axis=0)

    def _chances(self, candidates: Any) -> Floats:
        """(C,) the chance that each candidate gives a result."""
        return self._works(self._points(candidates, MOST_CANDIDATES, "")[1])

    def _works(self, points: Floats) -> Floats:
        if not self._success:
            return np.ones(len(points))
        mean, variance = self._success.predict(points)
        return chance_of_passing(mean, np.sqrt(variance + self._fickleness**2), np.zeros(1))

    @property
    def _fickleness(self) -> float:
        """The noise in success. Some failures are random, and a smooth model blurs a sharp edge."""
        return max(self._success.noise if self._success else 0, _BLUR)

    def _values(self, scores: Floats) -> Floats:
        return np.asarray(np.clip(self._orientation.values(scores), *self._limits))

    def _drawn(self, candidates: Any, n: int, progress: Progress | None) -> Records:
        columns, points = self._points(candidates, MOST_DRAWN, "to draw over")
        most = _MOST_VALUES // (len(points) * (len(self.names) + len(columns)))
        shape = as_count(n, "The number of draws", 1, most), len(points)
        rng, scores = np.random.default_rng([self._seed, 1]), np.empty((*shape, len(self.names)))
        for m, process in enumerate(self._processes):
            scores[..., m] = process.draw(points, n, rng)
            if progress:
                progress((m + 1) / len(self.names))
        failed = np.zeros(shape, dtype=bool)
        if success := self._success:
            failed = success.draw(points, n, rng) < rng.normal(0, self._fickleness, shape)
        return replace(
            with_designs(stack(self._values(scores)), None, columns),
            objectives=self._orientation.objectives,
            status=np.where(failed.ravel(), Status.INFEASIBLE, Status.OK).astype(np.uint8),
            sample_noun="draw",
            description="Each sample is one way that every candidate design might turn out, drawn "
            "from a model of the experiments. These are beliefs, not measurements.",
        )

    def _floors(self, rules: Any) -> Floats:
        """(M,) the least score that each rule allows."""
        return np.fmax(self._orientation.scores(as_rules(rules, self.names)), -np.inf)

    def _front(self, floors: Floats) -> Floats:
        """(P, M) the best of the model's means at the experiments that keep the rules."""
        known = ~np.isnan(self._scores)
        rows = known.all(axis=1) if known.all(axis=1).any() else known.any(axis=1)
        means = np.clip(self._predict(self._tried[rows])[0], *self._ends)
        means = means[(means >= floors).all(axis=1)]
        return means[non_dominated(means, np.array([0, len(means)]), np.ones(len(floors), bool))]

    def _frame(self, reference: ArrayLike | None = None, rules: Any = None) -> Frame:
        """What priorities are measured in. A front of one point has no width, so spread counts."""
        front = self._front(self._floors(rules))
        front = front if len(front) else self._front(self._floors(None))
        width = np.maximum(np.ptp(front, axis=0), [each.scale for each in self._processes])
        ends = self._orientation.values(front.min(axis=0) + np.outer([0, 1], width))
        extent = np.where(width > 0, np.sort(ends, axis=0), self._limits)
        return Frame.around(self._orientation, extent, reference=reference)

    def _aim(
        self, reference: ArrayLike | None, weights: ArrayLike | None = None, rules: Any = None
    ) -> Aim:
        frame, floors = self._frame(reference, rules), self._floors(rules)
        wanted = np.maximum(floors, self._floors(reference))
        aim = Aim(self._front(floors), frame.origin, floors, self._ends[1], wanted)
        if weights is None:
            return aim
        row = as_row(weights, self.names, "The weights")
        return aim.towards(unit_directions(row[None], frame, "The weights")[0] * frame.width)


def check_results(values: Floats, objectives: tuple[Objective, ...]) -> None:
    """Refuse (T, M) results that are too few, too many or infinite."""
    if len(values) > MOST_RESULTS:
        raise InputError(
            f"The model takes up to {MOST_RESULTS:,} experiments, but there are {len(values):,}. "
            "Keep the latest, or the best."
        )
    for objective, column in zip(objectives, values.T, strict=True):
        for row in np.flatnonzero(np.isinf(column))[:1]:
            raise InputError(
                f'Row {row + 1}: "{objective.name}" is infinite. Make it NaN if it failed.'
            )
        if (known := np.count_nonzero(~np.isnan(column))) < LEAST_RESULTS:
            raise InputError(
                f'The model needs at least {LEAST_RESULTS} results for "{objective.name}", but '
                f"has {known}. Run a few experiments with varied inputs first."
            )
