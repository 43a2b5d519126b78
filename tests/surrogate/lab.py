"""A small table of experiments."""

import numpy as np

import polar


def lab(size=12, solvents=("oil", "water")):
    heat, second = np.random.default_rng(3).uniform(20, 90, size).round(1), np.arange(size) % 2
    values = np.column_stack([heat / 10 + second, np.sin(heat / 70) * (0.9 + 0.1 * second)])
    inputs = {"heat": heat, "solvent": np.take(solvents, second)}
    names = ["cost", "yield"]
    return polar.Samples(
        [values], names=names, maximise="yield", units={"cost": "£"}, inputs=inputs
    )
