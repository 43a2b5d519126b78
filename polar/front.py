"""The random Pareto front of some samples."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from . import html_repr
from .base.arrays import Floats, Mask
from .base.checks import InputError, as_count, as_row, as_rows, positions
from .base.lazy import cached_property
from .base.side_words import Side
from .base.words import count, plural
from .kernels.cloud import Cloud
from .kernels.committed import Outcomes
from .kernels.frame import Frame, Orientation
from .kernels.frame_notes import Crowding, crowding, remarks
from .kernels.slices import measure, turn, unit_directions
from .rules import as_rules, ruled
from .samples import Samples
from .section import Section
from .statistics import geometry, integrals
from .statistics.brisk import Rays, brisk
from .statistics.geometry import Coordinates
from .statistics.hypervolume import hypervolumes
from .statistics.probability import Attainment, as_axes
from .statistics.sampling import Effort, Estimate
from .statistics.scoring import Transform
from .statistics.source import Source
from .statistics.vorobev import Vorobev, vorobev
from .surface import Surface

_MOST_LENGTHS = 500_000_000


class RandomFront:
    """The Pareto fronts of `samples`, each described by its length along rays from a reference.

    Lengths are measured in the frame. It maps each point y to z = (y − reference) / (high − low),
    after taking logarithms and negating what is minimised. Along a unit direction λ with no
    negative component, a point's length is the least zₘ / λₘ among the objectives with λₘ > 0. A
    sample's length is the greatest among its points. A constant objective takes no part.

    Fronts that are to be compared need the same bounds and reference.

    Args:
        samples: the data.
        bounds: (2, M), low then high, which set each objective's scale. By default, the least
            and greatest value among the non-dominated points of every sample.
        reference: (M,), where the rays start. By default, a fifth of the bounds' width behind
            the worst bound. A point that does not beat it in every objective has length 0.
        worst_case: study the bad side of the data, by reversing every objective.
        rules: (M,) limits that must hold, or a mapping from some names to them; NaN is no rule.
            An outcome that breaks one is infeasible: it attains nothing, its sample still
            counts, and the frame is taken from what is left. `samples` then lacks it.

    NaN in `bounds` or `reference` keeps the default for that entry. The slow step, which finds each
    sample's non-dominated points, is done once for one `Samples`, whatever the frame.

    >>> front = RandomFront(Samples([[[0, 10], [5, 0]], [[1, 5]]]))
    >>> front.bounds
    array([[ 0.,  0.],
           [ 5., 10.]])
    >>> front.reference
    array([ 6., 12.])
    """

    def __init__(
        self,
        samples: Samples,
        *,
        bounds: ArrayLike | None = None,
        reference: ArrayLike | None = None,
        worst_case: bool = False,
        rules: ArrayLike | Mapping[str, float] | None = None,
    ) -> None:
        if not isinstance(samples, Samples):
            raise InputError(
                f"RandomFront takes Samples, not a {type(samples).__name__}. "
                "Make them with polar.Samples or polar.read."
            )
        self._rules, self._given = as_rules(rules, samples.names), samples
        self.samples = samples = ruled(samples, self._rules)
        values, offsets = samples._values, samples._screened.offsets
        orientation = Orientation(samples._records.objectives, bool(worst_case))
        self._leading = samples._leading(orientation)
        self._kept = self._leading.rows
        self._frame = Frame.around(orientation, self._extent(), bounds, reference)
        self._cloud = Cloud.of(self._frame, values, self._kept, offsets)
        self._source = Source.of(self._cloud)
        self._volumes: tuple[Effort, Estimate[Floats]] | None = None

    def __repr__(self) -> str:
        return f"<RandomFront: {self.samples._size}{self._side.suffix}>"

    def _repr_html_(self) -> str:
        ends = {"low": self.bounds[0], "high": self.bounds[1], "reference": self.reference}
        columns = html_repr.objective_columns(self._frame.objectives, ends)
        columns += self.slice(np.ones(len(self._frame.names)))._typical()
        title = f"Random front: {self.samples._size}; {len(self._kept):,} non-dominated"
        return html_repr.table(title, columns, ["The fronts are at equal weights.", *self.notes])

    @property
    def bounds(self) -> Floats:
        """(2, M) the low and the high bound of each objective. NaN if there are no points."""
        return self._frame.bounds

    @property
    def reference(self) -> Floats:
        """(M,) the point that the rays start from."""
        return self._frame.reference

    @property
    def worst_case(self) -> bool:
        """Whether fronts are made of the worst points, and reaching a value is being as bad."""
        return self._frame.orientation.worst_case

    @property
    def rules(self) -> Floats:
        """(M,) the limit that each objective must keep; NaN where there is none."""
        return self._rules

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what shapes the results: constant objectives, diverged values, and so on."""
        return self._remarks + tuple(each.note for each in self._crowded)

    def slice(
        self, weights: ArrayLike, objectives: Iterable[str] = (), *, resolution: int = 201
    ) -> Section:
        """The section along `weights`, (M,), or along a slice through them.

        With two `objectives`, their joint weight moves from the first to the second in
        `resolution` steps. With three, there are `resolution` such curves, one after another,
        as weight moves to the third. The other objectives keep their weights, not their values.

        It is exact. A curve of K steps costs P + K log K for a sample of P points, and `along`
        costs P K.

        >>> front = RandomFront(Samples([[[0, 10], [5, 0]]]))
        >>> front.slice([1, 1], ("f1", "f2"), resolution=3).mean().points.round(6)
        array([[ 0., 12.],
               [ 5., 10.],
               [ 6.,  0.]])
        """
        names = self._frame.names
        row = as_row(weights, names, "The weights")
        direction = unit_directions(row[None], self._frame, "The weights")[0]
        chosen = positions(() if objectives is None else objectives, names)
        if len(chosen) not in (0, 2, 3):
            raise InputError(f"A slice takes two or three objectives, not {len(chosen)}.")
        resolution = as_count(resolution, "The resolution", 2, 1_000_000)
        self._check_size(resolution ** max(len(chosen) - 1, 0), "Lower the resolution.")
        directions, lengths = turn(self._cloud, self._frame, direction, chosen, resolution)
        return self._section(directions, lengths)

    def along(self, directions: ArrayLike) -> Section:
        """The section along any `directions`, (K, M), in the frame. Each is scaled to length 1.

        >>> front = RandomFront(Samples([[[0, 10], [5, 0]]]))
        >>> front.along([[1, 0], [0, 1]]).lengths
        array([[1.2, 1.2]])
        """
        rows = as_rows(directions, self._frame.names, "The directions")
        self._check_size(len(rows), "Take the directions in batches.")
        unit = unit_directions(rows, self._frame, "The directions")
        return self._section(unit, measure(self._cloud, unit))

    def coordinates(self, points: ArrayLike) -> Coordinates:
        """The polar coordinates of (T, M) `points`: `directions`, z / ‖z‖, and `lengths`, ‖z‖.

        A value that is NaN, or behind the reference, has z = 0.

        >>> front = RandomFront(Samples([[[0, 0]], [[1, 1]]], maximise=True), reference=[0, 0])
        >>> front.coordinates([3, 4])
        Coordinates(directions=array([[0.6, 0.8]]), lengths=array([5.]))
        """
        return Coordinates(*geometry.probes(self._frame, points, "The points")[:2])

    def probability(self, targets: ArrayLike) -> Floats:
        """(T,) the share of samples with a point at least as good as each of the (T, M) targets.

        NaN leaves an objective free. Ties count, and the reference plays no part.

        >>> front = RandomFront(Samples([[[1, 4], [4, 1]], [[2, 2]]]))
        >>> front.probability([[2, 4], [2, 2], [1, np.nan]])
        array([1. , 0.5, 0.5])
        """
        return self._attainment.marginal(as_rows(targets, self._frame.names, "The targets"))

    def joint_probability(self, targets: ArrayLike) -> float:
        """The share of samples that attain every one of the (T, M) targets, each by any point.

        >>> RandomFront(Samples([[[1, 4], [4, 1]], [[2, 2]]])).joint_probability([[1, 5], [5, 1]])
        0.5
        """
        return self._attainment.joint(as_rows(targets, self._frame.names, "The targets"))

    def grid_probability(
        self,
        objectives: Iterable[str],
        grid: Sequence[ArrayLike],
        *,
        limits: ArrayLike | None = None,
    ) -> Floats:
        """(X, Y) `probability` for each pair of values of two `objectives`; `grid` is (xs, ys).

        The other objectives are free, or held at their `limits`, (M,).

        >>> front = RandomFront(Samples([[[1, 4], [4, 1]], [[2, 2]]]))
        >>> front.grid_probability(("f1", "f2"), ([1, 2], [1, 2, 4]))
        array([[0. , 0. , 0.5],
               [0. , 0.5, 1. ]])
        """
        names = self._frame.names
        pair = positions(objectives, names)
        if len(pair) != 2:
            raise InputError(f"A grid takes two objectives, not {len(pair)}.")
        held = as_row([np.nan] * len(names) if limits is None else limits, names, "The limits")
        return self._attainment.grid(pair, as_axes(grid), held)

    def deviation_probability(self, targets: ArrayLike, other: "Surface | RandomFront") -> Floats:
        """(T,) the share of samples whose front and `other` lie on either side of the `targets`.

        That is, with ‖z‖ strictly between the two lengths along a target's direction. `other` is
        a surface, or a random front in the same frame whose samples pair with these in order.

        >>> front = RandomFront(Samples([[[1, 1]], [[2, 2]], [[3, 3]], [[6, 6]]]))
        >>> front.deviation_probability([[1.5, 1.5], [2.5, 2.5]], front.slice([1, 1]).mean())
        array([0.25, 0.5 ])
        """
        return np.concatenate([each.mean(axis=0) for each in self._between(targets, other)])

    def joint_deviation_probability(
        self, targets: ArrayLike, other: "Surface | RandomFront"
    ) -> float:
        """The share of samples with every one of the targets between their front and `other`.

        >>> front = RandomFront(Samples([[[1, 1]], [[2, 2]], [[3, 3]], [[6, 6]]]))
        >>> front.joint_deviation_probability([[1.5, 1.5], [2.5, 2.5]], front.slice([1, 1]).mean())
        0.25
        """
        every = [each.all(axis=1) for each in self._between(targets, other)]
        return float(np.all(every, axis=0).mean())

    def hypervolumes(self, *, rays: int | None = None, seed: int = 0) -> Floats:
        """(N,) the volume between the reference and each sample's front, in the user's units.

        Exact where that is quick, and otherwise estimated, as it always is when a number of
        `rays` is given; `Surface` says how, and what `seed` does. Constant objectives are left out,
        and one on a log scale counts in natural logarithms. A volume beyond about 1e±278 raises
        `InputError`.

        >>> RandomFront(Samples([[[1, 4], [4, 1]], [[2, 2]]]), reference=[5, 5]).hypervolumes()
        array([7., 9.])
        """
        return self._hypervolumes(Effort(rays, seed)).value.copy()

    def hypervolume_errors(self, *, rays: int | None = None, seed: int = 0) -> Floats:
        """(N,) half the width of the 95% interval of each of `hypervolumes`; 0 if it is exact.

        Give the same `rays` and `seed` as there.

        >>> RandomFront(Samples([[[1, 4], [4, 1]], [[2, 2]]])).hypervolume_errors()
        array([0., 0.])
        """
        return self._hypervolumes(Effort(rays, seed)).error.copy()

    def utilities(
        self, *, transform: Transform | None = None, rays: int | None = None, seed: int = 0
    ) -> Estimate[Floats]:
        """Each sample's R2 utility, as `Surface.utility` gives it: `value` and `error`, each (N,).

        `transform`, `rays` and `seed` are as there.

        >>> RandomFront(Samples([[[0, 0]], [[1, 1]]])).utilities().value.round(3)
        array([1.347, 0.224])
        """
        return integrals.utility(self._frame, self._source, transform, Effort(rays, seed))

    def vorobev(self, *, rays: int | None = None, seed: int = 0) -> Vorobev:
        """The Vorob'ev mean and deviation; exact where that is quick, unless `rays` is given.

        The mean is the front attained by k of N samples, for the greatest k whose hypervolume is
        at least the samples' mean. The deviation is its mean hypervolume distance to them.
        moocore's bisection can stop one level higher. Two objectives are exact up to about 2e8
        points × samples, and more only on small data. `seed` picks the rays of an estimate.

        >>> front = RandomFront(Samples([[[1, 1]], [[2, 2]], [[5, 5]]]), reference=[6, 6])
        >>> mean = front.vorobev()
        >>> round(mean.share, 3), round(mean.hypervolume, 6), round(mean.deviation, 6)
        (0.667, 16.0, 8.0)
        """
        effort = Effort(rays, seed)
        return self._vorobev if effort == Effort() else vorobev(self._frame, self._cloud, effort)

    @property
    def _side(self) -> Side:
        return Side(self.worst_case)

    def _alike(self, samples: Samples) -> "RandomFront":
        """The front of other samples of the same objectives, in this frame."""
        frame = {"bounds": self.bounds, "reference": self.reference}
        return RandomFront(samples, worst_case=self.worst_case, rules=self.rules, **frame)

    def _section(self, directions: Floats, lengths: Floats) -> Section:
        outcomes = partial(getattr, self, "_outcomes")
        section = Section(self._frame, directions, lengths, self._source, outcomes)
        section._front = self
        return section

    @cached_property
    def _outcomes(self) -> Outcomes:
        samples, records = self.samples, self.samples._records
        if records.design is None:
            raise InputError(
                f"These {plural(records.sample_noun)} share no designs, so no one design can be "
                'counted on. Name the designs with the "design" option of polar.read, or '
                '"designs" of Samples; or use the front that some point attains.'
            )
        labels = np.fromiter(records.design_labels, dtype=object)
        return Outcomes(self._frame, samples._by_design, labels, len(samples))

    def _between(self, targets: ArrayLike, other: "Surface | RandomFront") -> Iterator[Mask]:
        """(N, T) whether each target lies between a sample's front and `other`, in batches."""
        if not isinstance(other, Surface | RandomFront):
            raise InputError(
                f"The other front must be a Surface or a RandomFront, not a {type(other).__name__}."
            )
        if isinstance(other, RandomFront) and len(other.samples) != len(self.samples):
            raise InputError(
                f"The fronts have {len(self.samples):,} and {len(other.samples):,} samples, which "
                "cannot be paired. Give both the same number, or compare with a surface."
            )
        geometry.check_same_frame(self._frame, other._frame)
        probes = geometry.probes(self._frame, targets, "The targets")
        return geometry.between(probes, self._source, other._source)

    def _hypervolumes(self, effort: Effort) -> Estimate[Floats]:
        """The latest are kept, since their errors are asked for next."""
        known = self._volumes
        if known is None or known[0] != effort:
            known = self._volumes = effort, hypervolumes(self._frame, self._cloud, effort)
        return known[1]

    @cached_property
    def _vorobev(self) -> Vorobev:
        return vorobev(self._frame, self._cloud, Effort())

    @cached_property
    def _attainment(self) -> Attainment:
        values, offsets = self.samples._values, self.samples._screened.offsets
        make = partial(Attainment, values, self._kept, offsets, self._frame.orientation.signs)
        return self.samples._latest("attainment", self.worst_case, make)

    @property
    def _brisk(self) -> Rays:
        return brisk(self._cloud, int(self._frame.live.sum()))

    @cached_property
    def _crowded(self) -> list[Crowding]:
        values, columns = self.samples._values, range(len(self._frame.names))
        found = (crowding(self._frame, m, values[self._kept, m]) for m in columns)
        return [each for each in found if each]

    @cached_property
    def _remarks(self) -> tuple[str, ...]:
        return remarks(self._frame, len(self._kept) - len(self._cloud.owners))

    def _extent(self) -> Floats:
        """(2, M) the least and the greatest value among the non-dominated points."""
        return self._leading.extent

    def _check_size(self, directions: int, remedy: str) -> None:
        if directions * (len(self.samples) + len(self.samples.names)) > _MOST_LENGTHS:
            raise InputError(
                f"{count(directions, 'direction')} for {count(len(self.samples), 'sample')} "
                f"would take over {_MOST_LENGTHS * 8 // 10**9} GB. {remedy}"
            )
