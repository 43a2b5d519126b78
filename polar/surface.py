"""One front: a length along each of some directions."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import html_repr
from .base.arrays import Floats, Indices, Mask, frozen
from .base.checks import InputError, as_number, as_rows
from .base.lazy import cached_property
from .base.words import count
from .kernels.cloud import Cloud
from .kernels.committed import Commitment, Outcomes
from .kernels.frame import Frame
from .kernels.slices import unit_directions
from .statistics import geometry, integrals
from .statistics.sampling import Effort, Estimate
from .statistics.scoring import Score, Transform
from .statistics.source import Source


class Surface:
    """A front in polar form. The statistics of a `Section` make them.

    It shows K directions but stands for the whole front: `along`, `side` and the integrals work
    out the same statistic along whatever directions they need.

    `a | b` is the union, `a + b` the sum and `2 * a` a multiple: along each direction of `a`,
    the greater length, the sum of the lengths, and a multiple of the length. Two surfaces must
    share their objectives, bounds and reference.

    An integral gives `value` and `error`, half the width of its 95% interval. It uses as many
    directions as its precision takes, or `rays` of them; `seed` picks them. They come from 16
    scrambles of a Sobol sequence, whose disagreement gives the error. By default a hypervolume
    comes within about 0.2% of the truth, or 1% with five to eight objectives. Larger data and more
    objectives can stop short of that, so read the error. `rays` is from 256 to 262,144, and is
    rounded up to a power of two.

    Attributes:
        directions: (K, M) unit vectors, in the frame.
        lengths: (K,) the distance from the reference along each, in the frame.

    >>> from polar import RandomFront, Samples
    >>> front = RandomFront(Samples([[[1, 1]], [[3, 3]]], maximise=True), reference=[0, 0])
    >>> a, b = front.slice([1, 1]).sample(0), front.slice([1, 1]).sample(1)
    >>> (a | b).points.round(6), (a + 0.5 * b).points.round(6)
    (array([[3., 3.]]), array([[2.5, 2.5]]))
    """

    __array_ufunc__ = None  # So that a numpy number times a surface comes to `__rmul__`.

    def __init__(
        self, frame: Frame, directions: Floats, lengths: Floats, source: Source | None = None
    ) -> None:
        self._frame = frame
        self._given = source
        self._commitment: Commitment | None = None
        self.directions = frozen(directions)
        self.lengths = frozen(lengths)

    @classmethod
    def _committed(cls, commitment: Commitment, clouds: tuple[Cloud, ...]) -> "Surface":
        outcomes, needed = commitment.outcomes, commitment.needed
        function = partial(_committed_lengths, outcomes, needed)
        cost = len(outcomes.frame.names) * (len(outcomes.labels) + 20 * outcomes.total)
        source = Source(function, clouds, 1, cost)
        surface = cls(outcomes.frame, commitment.directions, commitment.lengths, source)
        surface._commitment = commitment
        return surface

    def __repr__(self) -> str:
        return f"<Surface: {len(self.lengths):,} × ({', '.join(self._frame.names)})>"

    def _repr_html_(self) -> str:
        return self._table(f"Surface: {count(len(self.lengths), 'point')}")

    @cached_property
    def points(self) -> Floats:
        """(K, M) the front's points in the user's units; the reference where not `reached`."""
        return frozen(self._frame.outward(self.lengths[:, None] * self.directions))

    @property
    def reached(self) -> Mask:
        """(K,) False where the length is 0: nothing beats the reference there."""
        return self.lengths > 0

    @cached_property
    def designs(self) -> NDArray[Any] | None:
        """(K,) the label of each direction's design, or None where nothing is reached.

        Only a front from `Section.committed` is made of designs. For any other, this is None.
        """
        if not self._commitment:
            return None
        return frozen(np.append(self._commitment.outcomes.labels, [None])[self._commitment.chosen])

    @property
    def delivered(self) -> Floats | None:
        """(K, M) what each of `designs` gives, all together; NaN where nothing is reached.

        A point on a ray has slack in every objective but one. These are the design's worst values
        among the samples in which it reaches that point. Like `designs`, it may be None.
        """
        return frozen(self._commitment.delivered) if self._commitment else None

    @cached_property
    def dominated(self) -> Mask:
        """(K,) True where another of the points is better in every objective that has weight.

        Better means by more than a relative 1e-9, so the points of a flat step tie.

        >>> from polar import RandomFront, Samples
        >>> front = RandomFront(Samples([[[9, 1]], [[1, 9]]], maximise=True), reference=[0, 0])
        >>> front.along([[1, 1], [2, 1]]).deviation(2).dominated
        array([ True, False])
        """
        return frozen(geometry.dominated(self.directions, self.lengths))

    @property
    def valid(self) -> bool:
        """Whether the points are a Pareto front: all are `reached`, and none is `dominated`.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 9]], [[1, 1]]])).along([[1, 2], [2, 1]])
        >>> section.mean().valid
        True
        """
        return bool(self.reached.all() and not self.dominated.any())

    def along(self, directions: ArrayLike) -> "Surface":
        """The same front along other `directions`, (K, M), in the frame.

        >>> from polar import RandomFront, Samples
        >>> mean = RandomFront(Samples([[[1, 1]], [[3, 3]]])).slice([1, 1]).mean()
        >>> mean.along([1, 0]).points.round(6)
        array([[2. , 3.4]])
        """
        rows = as_rows(directions, self._frame.names, "The directions")
        unit = unit_directions(rows, self._frame, "The directions")
        if own := self._commitment:
            return Surface._committed(own.outcomes.commit(own.needed, unit), self._source.clouds)
        return Surface(self._frame, unit, self._source(unit), self._source)

    def side(self, points: ArrayLike) -> Indices:
        """(T,) -1 for each of the (T, M) `points` that the front beats, 0 on it, and 1 beyond it.

        The sign of ‖z‖ − ℓ, along the point's own direction. NaN leaves an objective free.

        >>> from polar import RandomFront, Samples
        >>> mean = RandomFront(Samples([[[1, 1]], [[3, 3]]])).slice([1, 1]).mean()
        >>> mean.side([[3, 3], [2, 3], [1, 3]])
        array([-1,  0,  1])
        """
        probes = geometry.probes(self._frame, points, "The points")
        return probes.sides(self._source(probes.directions))

    def hypervolume(self, *, rays: int | None = None, seed: int = 0) -> Estimate[float]:
        """The volume between the reference and the front: the mean of c_M ℓ^M, in user units.

        Here c_M = π^(M/2) / (2^M Γ(M/2 + 1)). Above four objectives, uniform directions would miss
        most of a volume, so the rays are drawn where the points are, and weighted to match.

        >>> from polar import RandomFront, Samples
        >>> front = RandomFront(Samples([[[1, 1]], [[3, 3]]]), reference=[5, 5])
        >>> round(front.slice([1, 1]).mean().hypervolume().value, 2)
        9.0
        """
        return integrals.scalar(integrals.volume(self._frame, self._source, Effort(rays, seed)))

    def distance(
        self, other: "Surface", *, rays: int | None = None, seed: int = 0
    ) -> Estimate[float]:
        """The hypervolume distance to `other`, 2 HV(A ∪ B) − HV(A) − HV(B), in the user's units.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[1, 1]], [[3, 3]]]), reference=[5, 5]).slice([1, 1])
        >>> round(section.sample(0).distance(section.sample(1)).value, 2)
        12.0
        """
        both = self._source, self._partner(other)
        return integrals.scalar(integrals.distance(self._frame, *both, Effort(rays, seed)))

    def utility(
        self, *, transform: Transform | None = None, rays: int | None = None, seed: int = 0
    ) -> Estimate[float]:
        """The R2 utility: the mean of transform(ℓ) over uniform directions; by default, of ℓ.

        >>> from polar import RandomFront, Samples
        >>> mean = RandomFront(Samples([[[0, 0]], [[1, 1]]])).slice([1, 1]).mean()
        >>> round(mean.utility().value, 3)
        0.786
        """
        effort = Effort(rays, seed)
        return integrals.scalar(integrals.utility(self._frame, self._source, transform, effort))

    def loss(
        self, other: "Surface", score: Score, *, rays: int | None = None, seed: int = 0
    ) -> Estimate[float]:
        """The frontier loss: the mean of score(ℓ, the other's ℓ) over uniform directions.

        >>> from polar import RandomFront, Samples
        >>> section = RandomFront(Samples([[[0, 0]], [[1, 1]]])).slice([1, 1])
        >>> round(section.sample(0).loss(section.sample(1), lambda x, y: (x - y) ** 2).value, 3)
        1.273
        """
        both = self._source, self._partner(other)
        return integrals.scalar(integrals.loss(self._frame, *both, score, Effort(rays, seed)))

    def __or__(self, other: "Surface") -> "Surface":
        return self._combined(other, np.maximum)

    def __add__(self, other: "Surface") -> "Surface":
        return self._combined(other, np.add)

    def __mul__(self, factor: float) -> "Surface":
        if as_number(factor, "A surface's multiplier") <= 0:
            raise InputError(f"A surface's multiplier must be above 0, not {factor}.")
        scale = partial(np.multiply, float(factor))
        return Surface(self._frame, self.directions, scale(self.lengths), self._source.then(scale))

    __rmul__ = __mul__

    def _part(self, span: slice) -> "Surface":
        """Some of its directions, with what is worked out for them all."""
        part = Surface(self._frame, self.directions[span], self.lengths[span], self._given)
        part.points, part._known = self.points[span], self._known[span]
        part._commitment = self._commitment and self._commitment.part(span)
        return part

    @cached_property
    def _known(self) -> Floats:
        """(K, M) the points, with NaN where the reference would pass for a result."""
        if self.lengths.all():
            return self.points
        return frozen(np.where(self.reached[:, None], self.points, np.nan))

    @property
    def _asked(self) -> Mask:
        """(M,) False for an objective that can be anything, because no direction asks for it."""
        return np.asarray(self.directions.any(axis=0) | ~self._frame.live)

    def _column(self, heading: str, *, sure: bool = False) -> html_repr.Column:
        """The first point, with a row for each objective."""
        pairs = zip(
            html_repr.writers(self._frame, self._asked, sure=sure), self._known[0], strict=True
        )
        return html_repr.Column(heading, [write(value) for write, value in pairs], str)

    def _table(self, title: str) -> str:
        total = len(self.lengths)
        titles = [each.title for each in self._frame.objectives]
        writers = html_repr.writers(self._frame, self._asked)
        columns = list(map(html_repr.Column, titles, self._known.T, writers))
        if self.designs is not None:
            names = ["–" if each is None else str(each) for each in self.designs]
            columns.insert(0, html_repr.Column("design", names))
        nothing = [] if self.reached.all() else ["– marks where nothing beats the reference."]
        index = html_repr.Column("", range(total))
        return html_repr.table(title, [index, *columns], nothing, rows=html_repr.spread(total))

    @cached_property
    def _source(self) -> Source:
        """Lengths that came with no source stand for the front of their own points."""
        return self._given or Source.through(self.lengths[:, None] * self.directions)

    def _partner(self, other: "Surface") -> Source:
        if not isinstance(other, Surface):
            raise InputError(
                f"The other front must be a Surface, not a {type(other).__name__}. "
                "Take one from a section, such as section.mean()."
            )
        geometry.check_same_frame(self._frame, other._frame)
        return other._source

    def _combined(self, other: "Surface", step: Callable[[Floats, Floats], Floats]) -> "Surface":
        source = self._partner(other)
        aligned = np.array_equal(self.directions, other.directions)
        lengths = step(self.lengths, other.lengths if aligned else source(self.directions))
        return Surface(self._frame, self.directions, lengths, self._source.join(source, step))


def _committed_lengths(outcomes: Outcomes, needed: int, directions: Floats) -> Floats:
    return outcomes.commit(needed, directions).lengths
