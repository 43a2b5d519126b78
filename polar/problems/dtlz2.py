"""DTLZ2 (Deb, Thiele, Laumanns and Zitzler), whose front is a part of the unit sphere."""

import numpy as np

from ..base.arrays import Floats
from ..samples import Samples
from .sobol import sobol


def evaluate(inputs: Floats, objectives: int) -> Floats:
    """(..., M) values of inputs in [0, 1]: M - 1 place a point, and the rest set its distance."""
    angles = inputs[..., : objectives - 1] * np.pi / 2
    radius = 1 + ((inputs[..., objectives - 1 :] - 0.5) ** 2).sum(axis=-1, keepdims=True)
    ones = np.ones_like(radius)
    cosines = np.cumprod(np.concatenate([ones, np.cos(angles)], axis=-1), axis=-1)
    sines = np.concatenate([np.sin(angles), ones], axis=-1)
    values: Floats = (radius * cosines * sines)[..., ::-1]
    return values


def make(seed: int, objectives: int = 12) -> Samples:
    """256 designs in 64 scenarios, each of which shifts every input by its own error."""
    designs = sobol({f"x{d + 1}": (0.0, 1.0) for d in range(objectives + 3)}, 256, seed)
    errors = np.random.default_rng(seed + 1).normal(0, 0.1, size=(64, 1, len(designs)))
    inputs = np.clip(np.column_stack(list(designs.values())) + errors, 0, 1)
    factors = {f"{name} error": errors[:, 0, d] for d, name in enumerate(designs)}
    return Samples(evaluate(inputs, objectives), inputs=designs, factors=factors)
