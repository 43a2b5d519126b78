"""The bulk carrier of Sen and Yang, as stated by Parsons and Scott."""

import numpy as np

from ..base.arrays import Floats
from ..samples import Samples
from .sobol import sobol

HULL = {
    "length (m)": (150.0, 274.32),
    "beam (m)": (20.0, 32.31),
    "depth (m)": (13.0, 25.0),
    "draught (m)": (10.0, 11.71),
}
SCENARIO = {"speed (knots)": (14.0, 18.0), "block coefficient": (0.63, 0.75)}


def evaluate(
    length: Floats,
    beam: Floats,
    depth: Floats,
    draught: Floats,
    speed: Floats,
    block: Floats,
    *,
    re42: bool = False,
) -> Floats:
    """(..., 4) transport cost, light ship weight, annual cargo and constraint violation.

    `re42` multiplies the distance by the speed where it should divide, as that benchmark does.
    """
    displacement = 1.025 * length * beam * draught * block
    froude = 0.5144 * speed / np.sqrt(9.8065 * length)
    admiralty = (4977.06 * block**2 - 8105.61 * block + 4456.51) + froude * (
        -10847.2 * block**2 + 12817 * block - 6960.32
    )
    power = displacement ** (2 / 3) * speed**3 / admiralty
    steel = 0.034 * length**1.7 * beam**0.7 * depth**0.4 * block**0.5
    outfit = length**0.8 * beam**0.6 * depth**0.3 * block**0.1
    weight = steel + outfit + 0.17 * power**0.9
    deadweight = displacement - weight

    sea_days = 5000 / 24 * speed if re42 else 5000 / (24 * speed)
    daily_fuel = 0.19 * 24 * power / 1000 + 0.2
    load = deadweight - daily_fuel * (sea_days + 5) - 2 * np.sqrt(deadweight)
    trips = 350 / (sea_days + 2 * (load / 8000 + 0.5))
    ship_cost = 1.3 * (2000 * steel**0.85 + 3500 * outfit + 2400 * power**0.8)
    voyage_cost = 1.05 * 100 * daily_fuel * sea_days + 6.3 * deadweight**0.8
    annual_cost = 0.2 * ship_cost + 40000 * deadweight**0.3 + trips * voyage_cost
    cargo = load * trips

    metacentre = 0.53 * draught + (0.085 * block - 0.002) * beam**2 / (draught * block)
    slacks = [
        length / beam - 6,
        15 - length / depth,
        19 - length / draught,
        0.45 * deadweight**0.31 - draught,
        0.7 * depth + 0.7 - draught,
        deadweight - 3000,
        500000 - deadweight,
        0.32 - froude,
        metacentre - 1 - 0.52 * depth - 0.07 * beam,
    ]
    violation = sum(np.maximum(-slack, 0) for slack in slacks)
    return np.stack([annual_cost / cargo, weight, cargo, violation], axis=-1)


def make(seed: int, *, re42: bool = False) -> Samples:
    """1,024 hulls, each in the same 128 scenarios."""
    hulls = sobol(HULL, 1024, seed)
    scenarios = sobol(SCENARIO, 128, seed + 1)
    return Samples(
        evaluate(*hulls.values(), *(each[:, None] for each in scenarios.values()), re42=re42),
        names=["cost", "weight", "cargo", "violation"],
        maximise="cargo",
        units={"cost": "£/t", "weight": "t", "cargo": "t/year"},
        inputs=hulls,
        factors=scenarios,
    )
