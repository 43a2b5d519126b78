"""The four-bar truss (RE21 of Tanabe and Ishibuchi), made with imperfect bars."""

import numpy as np

from ..base.arrays import Floats
from ..samples import Samples
from .sobol import sobol

_ROOT_2 = 2**0.5
BARS = {
    "bar 1 (cm²)": (1.0, 3.0),
    "bar 2 (cm²)": (_ROOT_2, 3.0),
    "bar 3 (cm²)": (_ROOT_2, 3.0),
    "bar 4 (cm²)": (1.0, 3.0),
}


def evaluate(bars: Floats) -> Floats:
    """(..., 2) the volume and the displacement of trusses with these cross-sections, (..., 4)."""
    first, second, third, fourth = np.moveaxis(bars, -1, 0)
    volume = 200 * (2 * first + _ROOT_2 * second + np.sqrt(third) + fourth)
    displacement = 0.01 * (2 / first + 2 * _ROOT_2 / second - 2 * _ROOT_2 / third + 2 / fourth)
    return np.stack([volume, displacement], axis=-1)


def make(seed: int) -> Samples:
    """1,024 designs in 128 scenarios, each of which scales every bar by its own error."""
    designs = sobol(BARS, 1024, seed)
    scales = np.random.default_rng(seed + 1).normal(1, 0.05, size=(128, 1, 4))
    return Samples(
        evaluate(np.column_stack(list(designs.values())) * scales),
        names=["volume", "displacement"],
        units={"volume": "cm³", "displacement": "cm"},
        inputs=designs,
        factors={f"bar {n + 1} error (%)": 100 * (scales[:, 0, n] - 1) for n in range(4)},
    )
