"""Numbers that only count rows, steps or processes, and so are neither objectives nor inputs."""

import numpy as np

from ....base.arrays import Floats
from ... import vocabulary
from ...errors import ReadError
from ...options import Role
from ...vocabulary import means
from ..plan import Plan


def is_bookkeeping(plan: Plan, name: str) -> bool:
    """Whether a column is no setting. An "epoch" or a "trial" may be one, unless it counts."""
    pool = plan.pool
    if means(vocabulary.INDEX, name) or means(vocabulary.PROCESS, name):
        return True
    if not pool.is_numeric(name) or not pool.is_whole(name):
        return False
    if means(vocabulary.PROGRESS, name):
        return True
    numbers = pool.values(name)
    if means(vocabulary.COUNTER, name):
        return _counts(numbers)
    if means(vocabulary.SAMPLE, name):
        return numbers_the_rows(plan, name)
    entry = means(vocabulary.ENTRY, name) or means(vocabulary.TRIAL, name)
    return entry and pool.distinct(name) == pool.size


def numbers_the_rows(plan: Plan, name: str) -> bool:
    """Whether it goes 1, 2, 3 from top to bottom. So may a setting that is tried in turn."""
    pool = plan.pool
    if not pool.is_plain(name) or pool.size < 6 or pool.parts(name)[0].unit:
        return False
    return _counts(pool.values(name)) and bool((np.diff(pool.values(name)) == 1).all())


def check_counters(plan: Plan) -> None:
    """Numbers that count 1, 2, 3 are more likely to name rows or runs than to be an objective."""
    pool, table = plan.pool, plan.pool.tables[0]
    objectives = (*plan.columns[Role.OBJECTIVE],)
    # An array has no index. It may have moocore's last column of sets, unless it comes in sets.
    array = not table.named and table.lines is None
    if array and table.sets is not None:
        return
    for name in objectives[-1 if array else 0 :]:
        column = pool.parts(name)[0]
        named = table.named and (
            means(vocabulary.OBJECTIVE, name) or means(vocabulary.AMOUNT, name)
        )
        if named or column.unit or column.fractional or len(column.numbers) < 6:
            continue
        if not _counts(column.numbers):
            continue
        # A sample's number stays the same for a while. One that never does counts its rows.
        rows = bool(np.diff(column.numbers).all())
        others = tuple(each for each in objectives if each != name)
        raise ReadError(
            f'{table.file}: the column "{name}" counts up from {column.cell(0)}, so it may number '
            f"the {'rows' if rows else 'samples or the rows'}.",
            "objectives" if rows else "sample",
            (others, objectives) if rows else (name,),
            kind="counter",
            at=table.file,
            column=name,
            advice='Name the objectives in the "objectives" option.'
            if rows
            else 'Name it in the "sample" option, in "ignore", or with the others in "objectives".',
        )


def _counts(numbers: Floats) -> bool:
    """Whether they go up by ones from 0 or 1, perhaps with stops and new starts."""
    if numbers[0] not in (0, 1) or not np.isfinite(numbers).all():
        return False
    steps = np.diff(numbers)
    rising = np.isin(steps, (0, 1)) | ((numbers[1:] == numbers[0]) & (steps < -1))
    return bool(steps.any() and rising.all())
