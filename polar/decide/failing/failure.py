"""Each way in which a design fails, with the box that explains it."""

from collections.abc import Hashable

from numpy.typing import ArrayLike

from ...base.arrays import Floats, Mask
from ...base.checks import InputError
from ...front import RandomFront
from ..designs import designs_of
from ..targets import as_target
from . import words
from .boxes import Box, Factors, inside
from .causes import Cause, causes
from .search import Pattern, search


class Failure:
    """One way in which a design misses a target, and when. `failures` makes it.

    Attributes:
        kind: "limit" or "rule". The misses that are neither are "infeasible", which includes a
            failed run, or "unknown".
        objective: the name of the limit's or the rule's objective; otherwise empty.
        missed: (N,) the samples in which it happens.
        box: for each factor that matters, strongest first, `(low, high)` with an open end
            infinite, or a tuple of labels. It is empty if no pattern beats chance.
        coverage: the share of the misses that lie in the box.
        density: the share of the box's samples that miss.
        p_value: the chance of as clear a box if the factors had no part in the misses; 1 if
            there are too few to tell.
    """

    def __init__(self, front: RandomFront, cause: Cause, found: Pattern) -> None:
        self._front, self._cause = front, cause
        factors, known = front.samples.factors, cause.known
        self.kind: str = cause.kind
        self.objective = "" if cause.place is None else front.samples.names[cause.place]
        self.missed: Mask = cause.missed
        self.box: Box = found.box
        self.p_value: float = found.p_value
        held = cause.missed[inside(found.box, factors, len(known)) & known]
        self.coverage = float(held.sum() / cause.missed.sum())
        self.density = float(held.mean())

    def __str__(self) -> str:
        return words.sentence(self._front, self._cause, self.box)

    def __repr__(self) -> str:
        return f"<Failure: {self}>"


def failures(front: RandomFront, design: Hashable, target: ArrayLike) -> list[Failure]:
    """When a `design` misses each limit of a `target`, (M,), and breaks each rule of the front.

    There is a `Failure` for each that ever happens, commonest first; `str` gives it as a sentence.
    In the worst case, `missed` marks the samples in which the design is as bad as the limit.

    A box is peeled from the samples' factors as in PRIM (Friedman and Fisher 1999), by 5% or one
    label at a time. Of the boxes on the way, that with the best harmonic mean of density and
    coverage is kept, less each limit whose binomial p-value is above 0.05. A second peel starts
    from the best single cut of any depth, and its box is given if the first went astray. A sample
    that lacks a number lies outside any range of it. A factor is left out if it has over 40 labels,
    or under three samples for each.

    Peeling finds boxes in pure noise, so one is given only at a `p_value` of 0.05 or less, for
    each failure apart. That is from 199 shuffles of the misses or, above 400 samples, from finding
    a box in each half and testing it on the other. It takes 5 misses, and 5 successes. A box was
    fitted to these samples, so expect a lower coverage and density on new ones.

    >>> import polar
    >>> ships = RandomFront(polar.example("bulk-carrier"))
    >>> cost = failures(ships, 80, [10, None, None, None])[0]
    >>> int(cost.missed.sum()), list(cost.box), cost.coverage
    (9, ['speed (knots)', 'block coefficient'], 1.0)
    """
    limits = as_target(front, target, "The target")
    return explained(front, place_of(front, design), limits)


def explained(front: RandomFront, design: int, target: Floats) -> list[Failure]:
    """`failures`, for the design at this place. One that was seen once has no "when"."""
    if designs_of(front.samples).once:
        return []
    found = causes(front, design, target)
    pairs = zip(found, patterns(front.samples.factors, found), strict=True)
    return [Failure(front, *each) for each in pairs]


def patterns(factors: Factors, found: list[Cause]) -> list[Pattern]:
    """The slow part, which needs no front."""
    return [
        search(
            {name: each[cause.known] for name, each in factors.items()}, cause.missed[cause.known]
        )
        for cause in found
    ]


def place_of(front: RandomFront, design: Hashable) -> int:
    """Where the design with this label is, in data that can say when it fails."""
    designs, records = designs_of(front.samples), front.samples._records
    point = records.point_noun
    if designs.once:
        raise InputError(
            f"Each {point} was seen once, so there is no telling when it fails. Give the same "
            'designs in several samples, and name their column with "design".'
        )
    place = designs.find(str(design))
    if place is None:
        some = ", ".join(map(designs.name, range(min(len(designs), 8))))
        more = f" and {len(designs) - 8:,} more" * (len(designs) > 8)
        raise InputError(f'No {point} "{design}". Name one of: {some}{more}.')
    return place
