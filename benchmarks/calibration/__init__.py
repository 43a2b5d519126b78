"""Every stated chance, band and verdict, simulated against a known truth.

Each module's `run(rng)` gives `Claim`s. Each run has a new seed, or else CALIBRATION_SEED.
"""

import importlib
import os
import pkgutil
import secrets

import numpy as np


def report(topics: list[str]) -> int:
    """Print the table for these modules, or for all. Gives the number of claims that fail."""
    seed = int(os.environ.get("CALIBRATION_SEED") or secrets.randbits(32))
    print(f"Seed {seed}\n\n| case | claimed | measured | detail |\n|---|---|---|---|")
    missed = 0
    every = [each.name for each in pkgutil.iter_modules(__path__)]
    for topic in topics or [name for name in every if name != "claim"]:
        module = importlib.import_module(f"{__name__}.{topic}")
        for claim in module.run(np.random.default_rng([seed, *topic.encode()])):
            print(claim.row, flush=True)
            missed += not claim.met
    return missed
