"""The examples."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..base.checks import InputError, as_count, as_seed
from ..data.records import MOST_OBJECTIVES
from ..samples import Samples
from . import bulk_carrier, dtlz2, four_bar_truss, weibull
from .moocore_runs import flow_shop, moocore_runs


@dataclass(frozen=True)
class Example:
    """How to make an example from a seed, and what to say about it."""

    title: str
    description: str
    make: Callable[[int], Samples]
    sample_noun: str = "scenario"
    point_noun: str = "design"
    pair: tuple[str, ...] = ()
    """The trade-off to show first, if not that of the first two objectives."""


DEFAULT_EXAMPLE = "bulk-carrier"
EXAMPLES = {
    "bulk-carrier": Example(
        "Bulk carrier",
        "Each sample is the same 1,024 ship hulls in one scenario; the speed and the block "
        "coefficient (how full the hull is) are uncertain.",
        bulk_carrier.make,
        pair=("cost", "cargo"),
    ),
    "bulk-carrier-re42": Example(
        "Bulk carrier (RE42)",
        "Each sample is 1,024 hulls at one uncertain speed and block coefficient, by the RE42 "
        "benchmark's formula, whose 3,000-day voyages make cost and cargo negative.",
        lambda seed: bulk_carrier.make(seed, re42=True),
    ),
    "four-bar-truss": Example(
        "Four-bar truss",
        "Each sample is the same 1,024 trusses in one scenario of manufacture; the "
        "cross-section of each bar is uncertain by 5%.",
        four_bar_truss.make,
    ),
    "dtlz2": Example(
        "DTLZ2",
        "Each sample is the same 256 designs of the DTLZ2 test problem in one scenario; every "
        "input is uncertain by a tenth of its range.",
        dtlz2.make,
    ),
    "tabu-search": Example(
        "Tabu search runs",
        "Each sample is one run of a tabu search on a two-objective quadratic assignment "
        "problem (data from moocore); what a run finds is uncertain.",
        lambda _: moocore_runs("wrots_l100w10_dat.xz", ["cost 1", "cost 2"]),
        sample_noun="run",
        point_noun="solution",
    ),
    "flow-shop": Example(
        "Flow-shop algorithms",
        "Each sample is one run of one of seven local searches that schedule 50 jobs on 20 "
        "machines (data from moocore); what a run finds is uncertain.",
        lambda _: flow_shop(),
        sample_noun="run",
        point_noun="schedule",
    ),
    "weibull": Example(
        "Weibull parts",
        "Each sample is a batch of 256 parts, whose strength and life are uncertain, with "
        "independent Weibull laws; so the law of a batch's front is known exactly.",
        weibull.make,
        sample_noun="batch",
        point_noun="part",
    ),
}


def example(
    name: str = DEFAULT_EXAMPLE, *, seed: int = 0, objectives: int | None = None
) -> Samples:
    """A built-in data set; its `description` says what a sample is and what is uncertain.

    ``"bulk-carrier"``
        1,024 hulls in 128 scenarios of speed and block coefficient, with four objectives. The
        model is that of Sen and Yang, and of Parsons and Scott.
    ``"bulk-carrier-re42"``
        The same, as RE42 of Tanabe and Ishibuchi has it. That multiplies the distance by the speed
        where it should divide, which makes cost and cargo negative.
    ``"four-bar-truss"``
        1,024 trusses in 128 scenarios, each bar uncertain by 5%: RE21 of Tanabe and Ishibuchi.
    ``"dtlz2"``
        256 designs in 64 scenarios, each input uncertain by a tenth of its range. The problem is
        that of Deb, Thiele, Laumanns and Zitzler.
    ``"tabu-search"``
        100 runs of an optimiser: moocore's ``wrots_l100w10_dat.xz``.
    ``"flow-shop"``
        15 runs of each of seven algorithms, as groups: moocore's ``tpls50x20_1_MWT.csv``.
    ``"weibull"``
        400 batches of 256 parts, after Tu, Kantas, Lee and Shafei. Strength and life are
        independent Weibull variables with shape α = 2 and rates β = (1, 0.5). From the origin,
        with k = (Σ (βₘ λₘ)^α)^(1/α), the length of the front of n parts has the law
        (1 − exp(−(kt)^α))ⁿ, which tends to a Gumbel law. The view of rare results draws both.

    The simulated designs come from a Sobol sequence, and keep their inputs.

    Args:
        name: one of those above.
        seed: picks the designs and the scenarios of a simulated example.
        objectives: how many dtlz2 has; 12 by default.

    >>> example("four-bar-truss")
    <Samples: 128 scenarios, 131,072 points, 2 objectives (volume, displacement)>
    """
    if name not in EXAMPLES:
        raise InputError(f'No example "{name}". The examples are: {", ".join(EXAMPLES)}.')
    entry, seed = EXAMPLES[name], as_seed(seed)
    if objectives is None:
        samples = entry.make(seed)
    elif name == "dtlz2":
        objectives = as_count(objectives, "The number of objectives", 2, MOST_OBJECTIVES)
        samples = dtlz2.make(seed, objectives)
    else:
        raise InputError(f'"{name}" has fixed objectives. Use select() to keep some of them.')
    records = replace(
        samples._records,
        description=entry.description,
        sample_noun=entry.sample_noun,
        point_noun=entry.point_noun,
    )
    return Samples._from_records(records)
