"""Problems whose true front is known, on which to watch a surrogate learn."""

import re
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
_LINKED_SEED = 4
"""That of a link which names none."""


@dataclass(frozen=True)
class Demonstration:
    """Two objectives of some inputs in [0, 1]."""

    name: str
    title: str
    description: str
    inputs: int
    evaluate: Callable[[Floats], Floats]
    maximised: bool
    bounds: tuple[float, float]
    """Of both objectives."""
    seed: int = 0
    """Picks the candidates, and so the start."""

    @property
    def key(self) -> str:
        """The name of its data set, before any step."""
        return f"try-{self.name}_{self.seed}"

    def candidates(self) -> dict[str, Floats]:
        return sobol({f"x{d + 1}": (0.0, 1.0) for d in range(self.inputs)}, CANDIDATES, self.seed)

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
        "gmm",
        "Gaussian mixture",
        "A test problem with two inputs. Each objective has three peaks, some of them narrow and "
        "easy to miss.",
        inputs=2,
        evaluate=gmm.evaluate,
        maximised=True,
        bounds=(0.1, 0.75),
    ),
    "dtlz2": Demonstration(
        "dtlz2",
        "DTLZ2",
        "A smooth test problem with four inputs, whose best trade-offs lie on a quarter circle.",
        inputs=4,
        evaluate=partial(dtlz2.evaluate, objectives=2),
        maximised=False,
        bounds=(0.0, 1.1),
    ),
}


def named(name: str) -> Demonstration | None:
    """The demonstration for a name such as "gmm_7", which ends in its seed."""
    found = re.fullmatch(r"([a-z0-9]+)(?:_([0-9]{1,6}))?", name)
    if not found or found[1] not in DEMONSTRATIONS:
        return None
    return replace(DEMONSTRATIONS[found[1]], seed=int(found[2] or _LINKED_SEED))
