"""The hypervolume of each sample: exact where that is quick, and estimated where it is not."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.progress import counted
from ..kernels.cloud import Cloud
from ..kernels.frame import Frame
from ..kernels.lengths import lengths_along
from .integrals import Box
from .rays import Guide, power
from .sampling import BUDGET, FEWEST_RAYS, Effort, Estimate, Sampler, summarise
from .source import Source, one_sample

_MOOCORE_OBJECTIVES = 31
_MOOCORE_SUBSETS = 12
"""Up to this many points, moocore uses inclusion and exclusion, whatever the objectives."""
_EXACT: WeakKeyDictionary[Cloud, Estimate[Floats]] = WeakKeyDictionary()
"""The shares of clouds that needed no estimate. The Vorob'ev statistics ask for them again."""


def hypervolumes(frame: Frame, cloud: Cloud, effort: Effort) -> Estimate[Floats]:
    """(N,) in the user's units."""
    box = Box(frame, Source.of(cloud))
    value, error = box.in_units(sample_shares(box.columns, cloud, effort))
    return Estimate(frozen(value), frozen(error))


def sample_shares(columns: Floats, cloud: Cloud, effort: Effort) -> Estimate[Floats]:
    """(N,) the volume under each sample's points, given as (M, P) in the unit cube."""
    import moocore

    if effort.rays is None and cloud in _EXACT:
        return _EXACT[cloud]
    objectives, sizes = len(columns), np.bincount(cloud.owners, minlength=cloud.samples)
    starts = np.cumsum(sizes) - sizes
    values, errors = np.zeros((2, cloud.samples))
    values[sizes == 1] = columns[:, starts[sizes == 1]].prod(axis=0)
    exact = quick(sizes, objectives) & (effort.rays is None)
    sampler, estimated = Sampler(objectives, effort), sizes[~exact].sum()
    for sample in counted(np.flatnonzero(sizes > 1).tolist()):
        points = columns[:, starts[sample] : starts[sample] + sizes[sample]]
        if exact[sample]:
            values[sample] = moocore.hypervolume(points.T, ref=0, maximise=True)
        else:
            budget = BUDGET * sizes[sample] / estimated
            values[sample], errors[sample] = _estimate(points, sampler, budget)
    if exact.all():
        _EXACT[cloud] = Estimate(frozen(values), frozen(errors))
    return Estimate(values, errors)


def quick(sizes: Indices, objectives: int) -> Mask:
    """(N,) whether samples with so many points can afford their exact hypervolume.

    It goes by a count of operations, never by the clock, so that results repeat.
    """
    distinct, which = np.unique(sizes, return_inverse=True)
    costs = np.array([_exact_cost(size, objectives) for size in distinct.tolist()])
    allowance = np.maximum(BUDGET / max(len(sizes), 10), 4.0 * FEWEST_RAYS * objectives * distinct)
    return np.asarray(costs <= allowance)[which]


def _exact_cost(points: int, objectives: int) -> float:
    """The growth of moocore's algorithms, in the operations that `BUDGET` counts."""
    if points <= 1 or objectives <= 3:
        return 0
    if objectives > _MOOCORE_OBJECTIVES:
        return math.inf
    if points <= _MOOCORE_SUBSETS:
        return 0
    if objectives == 4:
        return points**2
    return 25.0 * math.comb(points + objectives - 5, objectives - 3)


def _estimate(points: Floats, sampler: Sampler, budget: float) -> tuple[float, float]:
    sides = points.max(axis=1)
    points = points / sides[:, None]
    cloud = one_sample(points.T)
    guide = Guide(cloud)

    def integrand(cube: Floats) -> Floats:
        vectors, weights, reach = guide.rays(cube)
        if reach is None:
            reach = lengths_along(cloud, vectors)
        return weights * power(reach[0], len(points))

    cost = max(guide.cost, points.size)
    means = sampler.means(integrand, cost=cost, budget=budget, promised=True)
    value, error = summarise(means * sides.prod())
    return float(value), float(error)
