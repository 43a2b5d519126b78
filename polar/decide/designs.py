"""The things that can be chosen, and which recorded outcomes belong to each."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.lazy import cached_property
from ..data.records import Records, Status
from ..kernels.by_design import ByDesign
from ..samples import Samples
from ..statistics.distribution import rank

Ranges = tuple[tuple[str, float | None, float | None], ...]
"""The names of some inputs, each with its least and its greatest value, or None."""


class Designs:
    """D designs. Where the data names none, each usable point is a design that was seen once.

    Attributes:
        owners: (P,) the design of each point of the samples' sets, laid end to end.
        sizes: (D,) how many of those points each has.
        seen: (D,) how many outcomes of each are known, infeasible and failed ones included.
        once: whether no design was recorded in two samples.
        repeated: whether the samples are only the first, second and later tries of each design.
    """

    def __init__(self, samples: Samples) -> None:
        # Holding `samples` itself would keep it alive for good, as a key of `_KNOWN`.
        records, rows = samples._records, samples._screened.rows
        self._records, self._values = records, samples._values
        self._offsets = samples._screened.offsets
        self._rows, self._counted = rows, samples._screened.samples
        self._assured: dict[float, Floats] = {}
        self.repeated = records.design is not None and records.sample_noun == "repeat"
        if records.design is None:
            self.owners: Indices = np.arange(len(rows))
            self.sizes: Indices = np.ones(len(rows), dtype=np.intp)
            self.seen, self.once = self.sizes, True
            return
        design, total = records.design, len(records.design_labels)
        known = np.bincount(design, minlength=total)
        self._labelled = np.flatnonzero(known)
        self.owners, self.sizes = design, known
        if samples._values is not records.values or len(self._labelled) < total:
            bad = _bad(records)
            self.owners = (np.cumsum(known > 0) - 1)[design[rows]]
            self.sizes = np.bincount(self.owners, minlength=len(self._labelled))
            known = self.sizes + np.bincount(design[bad], minlength=total)[self._labelled]
        empty = np.bincount(records.sample, minlength=len(records.sample_labels)) == 0
        self.seen = known + int(empty.sum())
        self.once = bool(known.max(initial=0) <= 1)

    def __len__(self) -> int:
        return len(self.seen)

    @cached_property
    def trials(self) -> Indices:
        """(D,) what a chance is a share of: all the samples, or a design's own repeats."""
        return np.maximum(self.seen, 1) if self.repeated else np.full(len(self), len(self._counted))

    def totals(self, values: Floats) -> Floats:
        """(D,) the sum of (P,) values over each design's points."""
        return np.bincount(self.owners, values, len(self)).astype(float, copy=False)

    def standing(self, worst_case: bool) -> Indices:
        """(D,) each design's place by its values alone: above all that it beats in every sample."""
        return self._standings[worst_case]

    @cached_property
    def _standings(self) -> tuple[Indices, Indices]:
        records, sums = self._records, []
        for m, objective in enumerate(records.objectives):
            total = self._values[:, m]
            if records.design is not None:  # Infeasible outcomes too, since some have no other.
                column = np.where(np.isnan(records.values[:, m]), 0, records.values[:, m])
                total = np.bincount(records.design, column)[self._labelled].astype(float)
            sums.append(-total if objective.maximised else total)
        places = np.empty((2, len(self)), dtype=np.intp)
        order = np.lexsort(sums[::-1])
        places[0, order] = np.arange(len(self))
        order = np.lexsort([-each for each in sums[::-1]])
        places[1, order] = np.arange(len(self))
        return places[0], places[1]

    @cached_property
    def regret(self) -> Floats:
        """(D, M) the greatest gap to the best feasible value in the same sample.

        Good and bad keep their meaning here, even for a front of the worst case.
        """
        records, sizes = self._records, np.diff(self._offsets)
        starts, columns = self._offsets[:-1][sizes > 0], []
        for objective, column in zip(records.objectives, self._values.T, strict=True):
            costs, worst = -column if objective.maximised else column, np.full(len(self), -1.0)
            if len(costs):
                best = np.repeat(np.minimum.reduceat(costs, starts), sizes[sizes > 0])
                np.maximum.at(worst, self.owners, costs - best)
            columns.append(np.where(worst < 0, np.nan, worst))
        regret = np.column_stack(columns)
        if records.design is not None:
            lost = _bad(records) & np.isin(records.sample, self._counted[sizes > 0])
            regret[np.isin(self._labelled, records.design[lost])] = np.inf
        return frozen(regret)

    def within(self, ranges: Ranges) -> Mask:
        """(D,) whether each design's inputs are known to lie in these ranges."""
        allowed = np.ones(len(self), dtype=bool)
        for name, low, high in ranges:
            column = self.inputs.get(name)
            if column is not None and column.dtype.kind == "f":
                allowed &= column >= (-np.inf if low is None else low)
                allowed &= column <= (np.inf if high is None else high)
        return allowed

    @cached_property
    def labels(self) -> NDArray[Any]:
        """(D,) the data's labels, or else pairs (n, p) that stand for `samples.sets[n][p]`."""
        records = self._records
        if records.design is not None:
            labels = np.fromiter(records.design_labels, dtype=object)
            return frozen(labels[self._labelled])
        samples = self.samples_of(self.owners)
        pairs = zip(samples.tolist(), (self.owners - self._offsets[samples]).tolist(), strict=True)
        return frozen(np.fromiter(pairs, dtype=object, count=len(self)))

    def name(self, design: int) -> str:
        """Text that stands for one design, whichever objectives or group are in use."""
        records = self._records
        if records.design is not None:
            return str(records.design_labels[self._labelled[design]])
        row = self._rows[design]
        return f"{self._sample_names[records.sample[row]]}, no. {self._places[row] + 1}"

    def find(self, name: str) -> int | None:
        """The design with this `name`, if there is one."""
        candidates: Any = range(len(self))
        if self._records.design is None:
            place = name.rpartition(" ")[2]
            wanted = int(place) - 1 if place.isdecimal() and len(place) < 12 else -1
            candidates = np.flatnonzero(self._places[self._rows] == wanted).tolist()
        return next((design for design in candidates if self.name(design) == name), None)

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        """(D,) each input that belongs to the design, and does not change with the sample."""
        records, inputs = self._records, {}
        for name, column in records.inputs.items():
            if records.design is None:
                inputs[name] = column[self._rows]
                continue
            numeric = column.dtype.kind == "f"
            given = ~np.isnan(column) if numeric else column != ""
            own = np.full(len(records.design_labels), np.nan if numeric else "", column.dtype)
            own[records.design[given]] = column[given]
            if (own[records.design[given]] == column[given]).all():
                inputs[name] = own[self._labelled]
        return inputs

    def points(self, design: int) -> Indices:
        """Where a design's usable outcomes are, among the points of all the sets."""
        return np.flatnonzero(self.owners == design)

    def samples_of(self, points: Indices) -> Indices:
        """The sample of each of these points."""
        return np.searchsorted(self._offsets, points, side="right") - 1

    def assured(self, share: float) -> Floats:
        """(D, M) the value of each objective that a design meets in `share` of its known outcomes.

        An infeasible outcome is worse than any value, and gives NaN. Good and bad keep their
        meaning here, even for a front of the worst case.
        """
        if (known := self._assured.get(share)) is not None:
            return known
        if self._records.design is None:
            return self._values
        counts, which = np.unique(self.seen, return_inverse=True)
        ranks = np.array([rank(share, each) for each in counts.tolist()], dtype=np.intp)[which]
        signs = np.array([1.0 if each.maximised else -1 for each in self._records.objectives])
        assured: Floats = self._by_design.ranked(signs, ranks)[0]
        self._assured = dict([*self._assured.items(), (share, frozen(assured))][-2:])
        return assured

    @cached_property
    def _by_design(self) -> ByDesign:
        return ByDesign(self._values, self.owners, len(self))

    @cached_property
    def _places(self) -> Indices:
        """The position of each record among those of its own sample."""
        sample = self._records.sample
        order, places = np.argsort(sample, kind="stable"), np.empty_like(sample)
        places[order] = np.arange(len(order)) - np.searchsorted(sample[order], sample[order])
        return places

    @cached_property
    def _sample_names(self) -> list[str]:
        records = self._records
        names = [f"{records.sample_noun} {label}" for label in records.sample_labels]
        if not records.sample_groups:
            return names
        rows = zip(names, records.sample_labels, records.sample_groups, strict=True)
        return [
            name if label.startswith(f"{group} / ") else f"{name} ({group})"
            for name, label, group in rows
        ]


def _bad(records: Records) -> Mask:
    """(R,) the rows that are known to attain nothing."""
    return np.asarray((records.status != Status.OK) | np.isinf(records.values).any(axis=1))


_KNOWN: WeakKeyDictionary[Samples, Designs] = WeakKeyDictionary()


def designs_of(samples: Samples) -> Designs:
    """The designs of `samples`, worked out once."""
    if samples not in _KNOWN:
        _KNOWN[samples] = Designs(samples)
    return _KNOWN[samples]
