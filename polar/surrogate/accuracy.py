"""How well a model predicts results that it has not seen, and when not to trust it."""

from dataclasses import dataclass

import numpy as np

from ..base.words import count, percent
from .process import Process

_NINETY = 1.6448536269514722
_LEAST_EXPLAINED = 0.5


@dataclass(frozen=True)
class Accuracy:
    """Each result of one objective, predicted from the others with the kernel as fitted to all."""

    results: int
    """How many results there are."""
    explained: float
    """R²: 1 is perfect, and 0 is no better than the average. NaN if the results never vary."""
    error: float
    """The root mean square error, in the objective's units or in their natural logarithm."""
    coverage: float
    """The share of the results that fall within their 90% intervals."""

    @property
    def poor(self) -> bool:
        """Whether under half of the variation is explained."""
        return self.explained < _LEAST_EXPLAINED

    @property
    def overconfident(self) -> bool:
        """Whether so few intervals hold that chance is an unlikely cause."""
        return self.coverage < 0.9 - max(0.05, 2 * 0.3 / self.results**0.5)


def accuracy_of(process: Process, results: int) -> Accuracy:
    errors, deviations = process.left_out()
    error = float(np.sqrt(np.mean(errors**2)))
    explained = 1 - (error / process.scale) ** 2 if process.scale else np.nan
    return Accuracy(results, explained, error, float(np.mean(abs(errors) <= _NINETY * deviations)))


def cautions(accuracy: dict[str, Accuracy], inputs: int) -> tuple[str, ...]:
    """Sentences on why the model should not be trusted."""
    found = []
    fewest, enough = min(each.results for each in accuracy.values()), max(10, 3 * inputs)
    if fewest < enough:
        found.append(
            f"{count(fewest, 'result')} are few for {count(inputs, 'input')}: the band and the "
            f"checks on it are rough until there are about {enough}."
        )
    if poor := [name for name, each in accuracy.items() if each.poor]:
        found.append(
            f"The model explains under {percent(_LEAST_EXPLAINED)} of the variation in "
            f"{', '.join(poor)}, so do not rely on its front yet. More experiments, a missing "
            "input or a log scale may help."
        )
    found += [
        f"The band of {name} is too narrow: its 90% intervals hold only "
        f"{percent(round(each.coverage, 2))} of the results."
        for name, each in accuracy.items()
        if each.overconfident
    ]
    return tuple(found)
