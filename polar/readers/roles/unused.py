"""The columns that a read keeps beside its objectives, so that their roles can change later."""

from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from ...base.arrays import Indices
from ...data.records import Unused
from ..options import Role
from .objectives import unit_of
from .plan import Plan

_MOST_LABELS = 100_000
_KEYS = (Role.SAMPLE, Role.GROUP, Role.INSTANCE, Role.DESIGN)


def unused(plan: Plan, rows: Indices | slice) -> Iterator[Unused]:
    """All but empty columns, and text with so many values that it can only be ids or remarks.

    An input is among them if it has a unit, for which its own name has no room.
    """
    pool = plan.pool
    for name in (*pool.columns, *pool.added.values()):
        role, unit = (
            plan.role(name) or Role.IGNORED,
            unit_of(pool, name) if pool.is_numeric(name) else "",
        )
        title = f"{name} ({unit})" if unit else name
        if role in (Role.OBJECTIVE, Role.FACTOR) or (role is Role.INPUT and not unit):
            continue
        if role in _KEYS:
            labels = pool.labels(name)
        elif name not in pool.columns:
            if name != pool.added["file"] or len(pool.tables) < 2:
                continue
            labels = pool.labels(name)
        elif pool.is_empty(name):
            continue
        elif pool.is_plain(name) and all(each.doubt is None for each in pool.parts(name)):
            yield Unused(title, pool.values(name)[rows].copy(), role=role.value)
            continue
        elif _is_endless(plan, name):
            continue
        else:
            labels = pool.cells(name)
        yield Unused(title, labels.codes[rows].astype(np.int32), tuple(labels.names), role.value)


def _is_endless(plan: Plan, name: str) -> bool:
    texts = (each.text for each in plan.pool.parts(name) if each.text is not None)
    return plan.pool.size > _MOST_LABELS and (
        sum(pc.count_distinct(text[: 2 * _MOST_LABELS]).as_py() for text in texts) > _MOST_LABELS
    )
