"""Problems whose true front is known, on which to watch a surrogate learn."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..base.arrays import Floats
from ..samples import Samples
from . import dtlz2, gmm
from .sobol import sobol

CANDIDATES = 4096
START = 10
"""The first candidates, which are evenly spread, are the experiments to start from."""
MOST_RUN = 140
_SEED = 4
"""A typical start. From some others, the mixture’s narrow peaks stay hidden for 40 steps."""


@dataclass(frozen=True)
class Demonstration:
    """Two objectives of some inputs in [0, 1]."""

    title: str
    description: str
    inputs: int
    evaluate: Callable[[Floats], Floats]
    maximised: bool
    bounds: tuple[float, float]
    """Of both objectives."""

    def candidates(self, seed: int = _SEED) -> dict[str, Floats]:
        return sobol({f"x{d + 1}": (0.0, 1.0) for d in range(self.inputs)}, CANDIDATES, seed)

    def results(self, rows: list[int] | slice) -> Samples:
        """The table of experiments at these rows of the candidates."""
        inputs = {name: column[rows] for name, column in self.candidates().items()}
        values = self.evaluate(np.column_stack(list(inputs.values())))
        records = replace(
            Samples([values], maximise=self.maximised)._records,
            inputs=inputs,
            description=self.description,
            sample_noun="table",
            point_noun="experiment",
        )
        return Samples._from_records(records)


DEMONSTRATIONS = {
    "gmm": Demonstration(
        "Gaussian mixture",
        "A test problem with two inputs. Each objective has three peaks, some of them narrow and "
        "easy to miss.",
        inputs=2,
        evaluate=gmm.evaluate,
        maximised=True,
        bounds=(0.1, 0.75),
    ),
    "dtlz2": Demonstration(
        "DTLZ2",
        "A smooth test problem with four inputs, whose best trade-offs lie on a quarter circle.",
        inputs=4,
        evaluate=partial(dtlz2.evaluate, objectives=2),
        maximised=False,
        bounds=(0.0, 1.1),
    ),
}
