"""What the dashboard may know of the engine's public objects, beyond their public attributes.

None of this is public. It is the whole of what `components` reads from behind an underscore, so
any other private attribute can change without a look at the dashboard.
"""

from collections.abc import Iterable, Sequence

from .base.arrays import Floats, Indices, Mask
from .comparing.comparison import Comparison, Difference
from .comparing.instances import Row
from .data.records import Objective, Records
from .data.screening import Screened
from .extremes.excess import ExcessFit
from .extremes.fit import Fit
from .extremes.tails import Tails
from .front import RandomFront
from .kernels.frame import Frame
from .kernels.frame_notes import Crowding
from .samples import Samples
from .section import Section
from .statistics.brisk import Rays
from .surface import Surface
from .surrogate import Surrogate


def records(samples: Samples) -> Records:
    """Every row as it was read."""
    return samples._records


def from_records(records: Records) -> Samples:
    return Samples._from_records(records)


def screened(samples: Samples) -> Screened:
    """Which of the records count, and where each sample starts among them."""
    return samples._screened


def points(samples: Samples) -> Floats:
    """(P, M) the points of all the sets, laid end to end."""
    return samples._values


def size(samples: Samples) -> str:
    """As in "30 runs, 2,914 points, 2 objectives"."""
    return samples._size


def sample_words(
    samples: Samples, n: int, factors: Iterable[str] | None = None, most: int = 4
) -> str:
    """Sample `n`, from 0, as in "scenario 118 (speed 17.5 knots, block coefficient 0.71)".

    It gives the first `most` of these factors, or of all, and counts the rest.
    """
    return samples._sample_words(n, factors, most)


def group_labels(samples: Samples) -> tuple[str, ...]:
    return samples._group_labels


def group(samples: Samples, label: str) -> Samples:
    return samples._group(label)


def with_log(samples: Samples, names: Iterable[str]) -> Samples:
    """The same samples, with just these objectives on a log scale."""
    return samples._with_log(names)


def frame(owner: RandomFront | Section | Surface) -> Frame:
    return owner._frame


def alike(front: RandomFront, samples: Samples) -> RandomFront:
    """The front of other samples of the same objectives, in the frame of `front`."""
    return front._alike(samples)


def given(front: RandomFront) -> Samples:
    """The samples as they were before the front's rules were applied."""
    return front._given


def non_dominated(front: RandomFront) -> Indices:
    """Where the points that nothing in their own sample beats are, among `points`."""
    return front._kept


def extent(front: RandomFront) -> Floats:
    """(2, M) the least and the greatest value among those."""
    return front._extent()


def remarks(front: RandomFront) -> tuple[str, ...]:
    """The front's notes, less those on crowded axes."""
    return front._remarks


def brisk(front: RandomFront) -> Rays:
    """The `rays` for its slow statistics, when somebody is waiting for them."""
    return front._brisk


def crowded(front: RandomFront) -> list[Crowding]:
    return front._crowded


def known(surface: Surface) -> Floats:
    """(K, M) the points, with NaN where nothing is reached."""
    return surface._known


def asked(surface: Surface) -> Mask:
    """(M,) False for an objective that can be anything, because no direction asks for it."""
    return surface._asked


def compared(comparison: Comparison) -> RandomFront:
    """The front that it was made of, before any instances were scaled."""
    return comparison._given


def pooled(comparison: Comparison) -> RandomFront:
    """The front of all the groups together."""
    return comparison._pooled


def ranked(comparison: Comparison) -> str:
    """The ranking of the groups, as a sentence."""
    return comparison._ranked


def sections(comparison: Comparison, section: Section, labels: Sequence[str]) -> dict[str, Section]:
    """Each group's part of a section of the pooled front."""
    return comparison._sections(section, labels)


def chances(comparison: Comparison, first: str, second: str, section: Section) -> Floats:
    """(K,) the chance that a sample of `first` beats one of `second`, along a section."""
    return comparison._chances(first, second, section)


def instances(comparison: Comparison) -> dict[str, RandomFront]:
    """Each instance's samples in its own frame; empty unless there are several."""
    return comparison._instances


def pairable(comparison: Comparison, first: str, second: str) -> bool:
    """Whether the samples of two groups share labels."""
    return comparison._pairable(first, second)


def praised(test: Difference) -> tuple[str, ...]:
    """The groups that are clearly better somewhere."""
    return test._praised


def by_instance(test: Difference) -> tuple[Row, ...]:
    return test._instances


def tails(fit: Fit) -> Tails:
    """The law that is fitted along each direction."""
    return fit._tails


def threshold(fit: ExcessFit) -> Surface:
    return fit._threshold


def objectives(model: Surrogate) -> tuple[Objective, ...]:
    return model._orientation.objectives


def expected(model: Surrogate, candidates: object) -> Floats:
    """(3, C, M) the 5%, 50% and 95% quantiles of each objective at some candidates."""
    return model._expected(candidates)


def success(model: Surrogate, candidates: object) -> Floats:
    """(C,) the chance that each candidate gives a result."""
    return model._chances(candidates)


def model_frame(model: Surrogate, rules: Sequence[float]) -> Frame:
    """The frame in which the model takes priorities."""
    return model._frame(None, rules)
