"""The ways in which one design misses a target, each apart from the others."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...base.arrays import Floats, Mask, frozen
from ...data.records import Status
from ...front import RandomFront
from ..designs import designs_of

Kind = Literal["limit", "rule", "infeasible", "unknown"]


@dataclass(frozen=True, eq=False)
class Cause:
    """One limit, one rule, or the want of an outcome."""

    kind: Kind
    missed: Mask
    """(N,)"""
    known: Mask
    """(N,) the samples in which it can be told."""
    place: int | None = None
    """Which objective."""
    limit: float = np.nan


def causes(front: RandomFront, design: int, target: Floats) -> list[Cause]:
    """Those that ever happen, commonest first. Together they are all of the design's misses.

    In the worst case, a limit counts where the design is at least that bad.
    """
    records, designs = front._given._records, designs_of(front.samples)
    counted, total = front.samples._screened.samples, len(records.sample_labels)
    rows = np.flatnonzero(records.design == designs._labelled[design])
    values, status = np.full((total, len(target)), np.nan), np.full(total, -1)
    values[records.sample[rows]] = records.values[rows]
    status[np.bincount(records.sample, minlength=total) == 0] = Status.FAILED
    status[records.sample[rows]] = records.status[rows]
    values, status = values[counted], status[counted]
    values[status == Status.FAILED] = np.nan

    found = []
    for m, objective in enumerate(records.objectives):
        sign, known = -1 if objective.maximised else 1, ~np.isnan(values[:, m])
        costs, rule, limit = sign * values[:, m], float(front.rules[m]), float(target[m])
        found.append(Cause("rule", frozen(costs > sign * rule), known, m, rule))
        if front.worst_case:
            found.append(Cause("limit", frozen(costs >= sign * limit), known, m, limit))
        elif limit != rule:
            found.append(Cause("limit", frozen(costs > sign * limit), known, m, limit))
    infeasible = (status > Status.OK) | np.isinf(values).any(axis=1)
    unknown = np.isnan(values).any(axis=1) & ~infeasible
    found.append(Cause("infeasible", frozen(infeasible), ~unknown))
    if not designs.repeated:  # A repeat that was never made is no miss.
        found.append(Cause("unknown", frozen(unknown), np.ones(len(counted), dtype=bool)))
    return sorted((c for c in found if c.missed.any()), key=lambda each: -int(each.missed.sum()))
