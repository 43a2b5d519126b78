"""Signs that what was taken as one sample is several."""

import numpy as np

from . import vocabulary
from .cells import key
from .errors import ReadError, listed
from .options import Role
from .plan import Plan


def check_merges(plan: Plan) -> None:
    """Ask before rows that seem to be from different samples are put in one."""
    _check_trial_numbers(plan)
    _check_unknown_labels(plan)


def _check_trial_numbers(plan: Plan) -> None:
    """Optuna numbers the trials of a study once, so repeats are studies joined end to end."""
    pool = plan.pool
    keys = plan.columns[Role.GROUP] + plan.columns[Role.SAMPLE]
    rows = int(pool.real.sum())
    for name in pool.columns if plan.is_open(Role.SAMPLE) else ():
        if key(name) != "number" or not pool.declared(name) or pool.distinct(*keys, name) == rows:
            continue
        others = [each for each in pool.columns if pool.distinct(each) <= rows / 2]
        raise ReadError(
            f'{pool.tables[0].file}: the trial numbers in "{name}" repeat, so the rows seem to be '
            'from several studies. Name the column that tells them apart in the "sample" option, '
            "or set that to none.",
            "sample",
            (*(each for each in others if pool.distinct(*keys, each, name) == rows), ()),
        )


def _check_unknown_labels(plan: Plan) -> None:
    """A column of words that cuts the samples into blocks may well mean that they are several."""
    pool = plan.pool
    keys = plan.columns[Role.GROUP] + plan.columns[Role.SAMPLE]
    option = Role.GROUP if plan.columns[Role.SAMPLE] else Role.SAMPLE
    if not plan.is_open(option) or any(table.mixed for table in pool.tables):
        return
    for name in plan.free():
        if pool.is_numeric(name) or vocabulary.means(vocabulary.NOT_A_KEY, name):
            continue
        labels, pairs = pool.labels(name), pool.labels(*keys, name)
        if "" in labels.names or len(pairs.names) < 1.5 * pool.distinct(*keys):
            continue
        if any(
            np.count_nonzero(np.diff(each.codes)) + 1 == len(each.names) <= pool.size / 2
            for each in (labels, pairs)
        ):
            raise ReadError(
                f'The column "{name}" ({listed(labels.names, 3)}) parts the rows into blocks, '
                f'which may be separate {option}s. If they are, name it in the "{option}" option; '
                'if not, in "inputs" or "ignore".',
                option.value,
                ((*plan.columns[option], name), tuple(plan.columns[option])),
            )
