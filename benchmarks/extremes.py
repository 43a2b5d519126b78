"""Fitting 201 directions at once, against a loop over scipy's maximum likelihood."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import stats

import polar
from polar.base.arrays import Floats

from .measure import Result, seconds, versus

_PERIOD = 100


def run() -> Iterator[Result]:
    front = polar.RandomFront(polar.example("weibull"))
    section = front.slice([1, 1], front.samples.names)
    fitted: list[Floats] = []

    def maxima() -> None:
        laws = (stats.genextreme.fit(each) for each in section.lengths.T)
        fitted.append(np.array([stats.genextreme.isf(1 / _PERIOD, *law) for law in laws]))

    def excess() -> None:
        levels = []
        for each, threshold in zip(section.lengths.T, section.quantile(0.75).lengths, strict=True):
            beyond = each[each > threshold]
            law = stats.genpareto.fit(beyond, floc=threshold)
            levels.append(stats.genpareto.isf(len(each) / len(beyond) / _PERIOD, *law))
        fitted.append(np.array(levels))

    def fresh() -> polar.Section:
        """A section keeps its sorted lengths, and the sort is part of the work."""
        return polar.Section(section._frame, section.directions, section.lengths)

    cases: dict[str, tuple[Callable[[], None], Callable[[], polar.Surface]]] = {
        "genextreme": (maxima, lambda: polar.fit_maxima(fresh()).return_level(_PERIOD)),
        "genpareto": (excess, lambda: polar.fit_excess(fresh(), 0.75).return_level(_PERIOD)),
    }
    for name, (rival, own) in cases.items():
        slow, quick = seconds(rival, 1), seconds(own, 15)
        gaps = abs(own().lengths / fitted[-1] - 1)
        # Now and then scipy's search goes astray, so a few directions may disagree.
        assert np.quantile(gaps, 0.95) < 0.02
        yield Result(
            f"scipy's {name}.fit / Polar, 400 samples × 201 directions",
            slow / quick,
            f"{versus(slow, quick)}; levels differ by {np.median(gaps):.2%} (median)",
            at_least=20,
        )
