"""The designs ranked for a target."""

from typing import Any

from numpy.typing import ArrayLike, NDArray

from .. import html_repr
from ..base.arrays import Floats, Indices, frozen
from ..base.checks import as_row
from ..base.lazy import cached_property
from ..base.words import count, number, percent
from ..front import RandomFront
from ..statistics.scoring import Score
from .merits import RANKINGS, Merits, in_order, merits
from .outlook import Outlook
from .promise import outlook_of
from .targets import as_target

__all__ = ["RANKINGS", "Recommendation", "recommend"]


class Recommendation:
    """Every design, best first. `recommend` makes it.

    Attributes:
        loss: (D,) the mean score over a design's known outcomes; NaN if none is known.
        probability: (D,) the share of all samples in which this one design is known to meet the
            target. It is never above `RandomFront.probability`, which may change the design from
            sample to sample. Where the samples are repeats, it is a share of the design's own.
        missing: (D,) the number of samples in which the design's outcome is unknown.
    """

    def __init__(
        self, front: RandomFront, target: Floats, weights: Floats | None, merits: Merits
    ) -> None:
        self._front, self._target, self._weights, self._merits = front, target, weights, merits
        self._designs = designs = merits.designs
        self._order = order = in_order(merits.keys())
        self.loss: Floats = frozen(merits.loss[order])
        self.probability: Floats = frozen(merits.hits[order] / designs.trials[order])
        self.missing: Indices = frozen(len(front.samples) - designs.seen[order])

    def __repr__(self) -> str:
        return f"<Recommendation: {len(self.loss):,} ranked{'. ' * bool(self._how)}{self._how}>"

    def _repr_html_(self) -> str:
        designs, total = self._designs, len(self.loss)
        noun = designs._records.point_noun
        columns = [
            html_repr.Column(noun, self._order, designs.name),
            html_repr.Column("loss", self.loss, number),
            html_repr.Column("chance", self.probability, percent),
            *(html_repr.Column(name, each, _written) for name, each in self.inputs.items()),
        ]
        once = f"Each {noun} was seen once, so its chance is not known." if designs.once else ""
        title = f"Recommendation: {count(total, noun)}, in order"
        return html_repr.table(title, columns, [self._how, once], rows=html_repr.first(total))

    @cached_property
    def designs(self) -> NDArray[Any]:
        """(D,) the designs' labels. If the data has none, (n, p) for `samples.sets[n][p]`."""
        return frozen(self._designs.labels[self._order])

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        """(D,) each input's values, unless they change from sample to sample."""
        return {name: frozen(each[self._order]) for name, each in self._designs.inputs.items()}

    @cached_property
    def regret(self) -> Floats:
        """(D, M) the most by which a design trails the best feasible value of the same sample.

        It is in the user's units, and infinite for a design that is ever infeasible where another
        is not. Unknown outcomes are left out; with no other, it is NaN.
        """
        return frozen(self._designs.regret[self._order])

    @cached_property
    def outlook(self) -> Outlook | None:
        """The first design's chance on new samples: `estimate`, and a 95% `low` and `high`.

        Its `probability` flatters it, because it was picked on the same samples. So the choice is
        made again on resamples, and scored on the samples left out. None if each design was seen
        once.
        """
        if not len(self._order):
            return None
        first = int(self._order[0])
        return outlook_of(self._front, self._target, self._weights, self._merits, first)

    @property
    def _how(self) -> str:
        """The default score is not the dashboard's, and may put an unlikely design first."""
        if self._merits.score != "squared" or not len(self.loss):
            return ""
        first, most = self.probability[0], self.probability.max()
        behind = first < most and not self._designs.once
        gap = f" The first meets it in {percent(first)}, another in {percent(most)}." * bool(behind)
        return (
            f'The order is by closeness to the target, over or under.{gap} With score="chance", '
            "the likeliest to meet it is first, as in the dashboard."
        )


def recommend(
    front: RandomFront,
    target: ArrayLike,
    *,
    score: str | Score = "squared",
    weights: ArrayLike | None = None,
    rays: int | None = None,
) -> Recommendation:
    """Rank the designs of `front` for a `target`, (M,), in which NaN leaves an objective free.

    Let s be an outcome's length along the target's direction, and t the target's own. An
    infeasible outcome has s = 0, and an unknown one is left out of the loss.

    Args:
        score: "chance" ranks as the dashboard and the commands do: by the chance of meeting the
            target, and then by shortfall. "shortfall" ranks by the mean of max(t − s, 0)².
            Neither puts a design above one that beats it in every objective and sample.
            "squared", the mean of (t − s)², seeks the closest design and not the best, for it
            punishes beating the target too. Or give your own function of the arrays s and t.
        weights: (M,) priorities. Among designs that are equally likely to meet the target, the
            one with the greater mean length along them comes first. Those that never meet it stay
            in order of shortfall. With another score, they settle ties in the loss.
        rays: with a number, the loss is the whole frontier loss between an outcome and the
            target: the mean score over so many uniform directions, in the limited objectives.

    Other ties go to the greater mean s, and then to the values themselves.

    >>> from polar import Samples
    >>> sets = [[[1, 1], [3, 3], [4, 4]], [[6, 6], [3, 3], [4, 4]]]
    >>> front = RandomFront(Samples(sets, designs=["bold", "steady", "poor"]), reference=[7, 7])
    >>> ranking = recommend(front, [3, 3], score="chance")
    >>> ranking.designs.tolist(), ranking.probability
    (['steady', 'bold', 'poor'], array([1. , 0.5, 0. ]))
    """
    limits = as_target(front, target, "The target").copy()
    liked = None if weights is None else as_row(weights, front.samples.names, "The weights").copy()
    return Recommendation(front, limits, liked, merits(front, limits, score, liked, rays))


def _written(value: float | str) -> str:
    return value if isinstance(value, str) else number(value)
