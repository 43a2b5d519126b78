"""A Gaussian process for each objective."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import html_repr
from ..base import words
from ..base.arrays import Floats, Indices
from ..base.checks import InputError, as_count, as_floats, as_row, as_seed
from ..data.from_arrays import Names, stack, with_designs
from ..data.records import Objective
from ..data.screening import screen
from ..kernels.cloud import non_dominated
from ..kernels.frame import MARGIN, Frame, Orientation
from ..samples import Samples
from .accuracy import Accuracy, accuracy_of, cautions
from .improvement import expected_improvement
from .process import Process
from .space import Columns, Space, as_columns

LEAST_RESULTS = 3
MOST_RESULTS = 2_000
MOST_DRAWN = 8_192
MOST_CANDIDATES = 65_536
MOST_SUGGESTED = 100
_MOST_VALUES = 100_000_000
Progress = Callable[[float], None]


class Surrogate:
    """What T experiments say of the objectives at settings that have not been tried.

    Args:
        inputs: a (T, D) array, a data frame, or the T values of each input by name.
        outputs: (T, M) results. NaN is unknown; a row of them is an experiment that failed.
        names, maximise, log, units: as for `Samples`. The model of a `log` objective is of its
            logarithm.
        kinds: by input: number, log, whole, whole-log, category or unused. Guessed by default.
        ranges: by input, (low, high) for `candidates`. By default, those of the experiments.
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
        self._space = Space.of(columns, kinds or {}, ranges or {})
        self._space.check()
        encoded = self._space.encoded(columns, "The inputs")
        self._origin, self._widths = encoded.min(axis=0), self._space.widths(encoded)
        self._tried = (encoded - self._origin) / self._widths
        self._scores = self._orientation.scores(records.values)
        self._processes: list[Process] = []
        self.accuracy: dict[str, Accuracy] = {}
        """The leave-one-out `explained`, `error` and `coverage` of each objective, by name."""
        rng = np.random.default_rng(self._seed)
        for name, scores in zip(self.names, self._scores.T, strict=True):
            known = ~np.isnan(scores)
            self._processes.append(Process.fitted(self._tried[known], scores[known], rng))
            self.accuracy[name] = accuracy_of(self._processes[-1], int(known.sum()))
            if progress:
                progress(len(self._processes) / len(self.names))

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
        """`n` joint draws from the posterior, without noise. Design p is row p of `candidates`."""
        columns, points = self._points(candidates, MOST_DRAWN, "to draw over")
        most = _MOST_VALUES // (len(points) * (len(self.names) + len(columns)))
        shape = as_count(n, "The number of draws", 1, most), len(points)
        rng, scores = np.random.default_rng([self._seed, 1]), np.empty((*shape, len(self.names)))
        for m, process in enumerate(self._processes):
            scores[..., m] = process.draw(points, n, rng)
            if progress:
                progress((m + 1) / len(self.names))
        return as_draws(self._orientation.values(scores), self._orientation.objectives, columns)

    def improvement(self, candidates: Any, *, reference: ArrayLike | None = None) -> Floats:
        """(C,) the hypervolume that each candidate is expected to add to the experiments' front.

        That front is of the model's means, so a lucky result does not hide its neighbours.
        """
        points = self._points(candidates, MOST_CANDIDATES, "to choose from")[1]
        means, variances = self._predict(points)
        front, origin = self._front(), self._reference(reference)
        return self._gains(means, np.sqrt(variances), front, origin)

    def suggest(
        self,
        candidates: Any,
        *,
        count: int = 1,
        reference: ArrayLike | None = None,
        progress: Progress | None = None,
    ) -> Indices:
        """The rows of `candidates` to try next, by `improvement`. Those already tried come last.

        Each choice is taken to turn out as predicted before the next is made, so a batch varies.
        Only what beats `reference`, (M,), counts; NaN keeps the default for that objective.
        """
        from scipy.special import log_ndtr

        points = self._points(candidates, MOST_CANDIDATES, "to choose from")[1]
        count = as_count(count, "The number of suggestions", 1, min(len(points), MOST_SUGGESTED))
        means, variances = self._predict(points)
        front, origin = self._front(), self._reference(reference)
        alike = np.unique(np.vstack([points, self._tried]), axis=0, return_inverse=True)[1].ravel()
        fresh = np.where(np.isin(alike[: len(points)], alike[len(points) :]), 0, 1)
        chosen: list[int] = []
        learnt = np.zeros((count, *means.shape))
        for turn in range(count):
            deviations = np.sqrt(np.maximum(variances - (learnt[:turn] ** 2).sum(axis=0), 0))
            gains = self._gains(means, deviations, front, origin)
            # Where no gain is big enough for a float, come as near to the reference as may be.
            hope = log_ndtr((means - origin) / (deviations + 1e-150))[:, self._live].sum(axis=1)
            best = int(np.lexsort((hope, gains, fresh))[-1])
            chosen.append(best)
            fresh[(alike[: len(points)] == alike[best]) & (fresh > 0)] = 0
            fresh[best] = -1
            if turn + 1 < count:
                front = np.vstack([front, means[best]])
                shared = np.array(
                    [each.covariance(points, points[best]) for each in self._processes]
                )
                left = shared.T - (learnt[:turn] * learnt[:turn, [best]]).sum(axis=0)
                floor = [1e-6 * each.scale**2 or 1 for each in self._processes]
                learnt[turn] = left / np.sqrt(np.maximum(left[best], 0) + floor)
            if progress:
                progress((turn + 1) / count)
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
        return np.sort(self._orientation.values(means + reach), axis=0)

    @property
    def _live(self) -> list[int]:
        return [m for m, each in enumerate(self._processes) if each.scale]

    def _gains(self, means: Floats, deviations: Floats, front: Floats, origin: Floats) -> Floats:
        live = self._live
        if not live:
            return np.zeros(len(means))
        return expected_improvement(
            means[:, live], deviations[:, live], front[:, live], origin[live], seed=self._seed
        )

    def _front(self) -> Floats:
        means = self._predict(self._tried[~np.isnan(self._scores).any(axis=1)])[0]
        return means[non_dominated(means, np.array([0, len(means)]), np.ones(len(means.T), bool))]

    def _reference(self, given: ArrayLike | None) -> Floats:
        """(M,) as scores. A front of one point has no width, so the results' spread counts too."""
        front, spread = self._front(), [each.scale for each in self._processes]
        default = front.min(axis=0) - MARGIN * np.maximum(np.ptp(front, axis=0), spread)
        if given is None:
            return np.asarray(default)
        row = as_row(given, self.names, "The reference")
        extent = np.sort(self._orientation.values(np.array([default, front.max(axis=0)])), axis=0)
        origin = Frame.around(self._orientation, extent, reference=row).origin
        return np.where(np.isnan(row), default, origin)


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


def as_draws(values: Floats, objectives: tuple[Objective, ...], candidates: Columns) -> Samples:
    """(N, C, M) values as samples whose designs are the candidates."""
    records = replace(
        with_designs(stack(values), None, candidates),
        objectives=objectives,
        sample_noun="draw",
        description="Each sample is one way that every candidate design might turn out, drawn "
        "from a model of the experiments. These are beliefs, not measurements.",
    )
    return Samples._from_records(records)
