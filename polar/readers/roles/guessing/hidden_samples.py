"""Signs that what was taken as one sample is several."""

import re

import numpy as np

from ... import vocabulary
from ...cells import key
from ...errors import ReadError, listed
from ...labels import Labels
from ...options import Role
from ..plan import Plan


def check_merges(plan: Plan) -> None:
    """Ask before rows that seem to be from different samples are put in one."""
    _check_trial_numbers(plan)
    _check_unknown_labels(plan)


def _check_trial_numbers(plan: Plan) -> None:
    """Optuna numbers the trials of a study once, so repeats are studies joined end to end."""
    pool = plan.pool
    keys = plan.keys
    rows = int(pool.real.sum())
    for name in pool.columns if plan.is_open(Role.SAMPLE) else ():
        if key(name) != "number" or not pool.declared(name) or pool.distinct(*keys, name) == rows:
            continue
        others = [each for each in pool.columns if pool.distinct(each) <= rows / 2]
        raise ReadError(
            f'{pool.tables[0].file}: the trial numbers in "{name}" repeat, so the rows seem to be '
            "from several studies.",
            "sample",
            (*(each for each in others if pool.distinct(*keys, each, name) == rows), ()),
            kind="which-sample",
            column=name,
            advice='Name the column that tells them apart in the "sample" option, '
            "or set that to none.",
        )


def unknown_labels(plan: Plan) -> list[str]:
    """The columns that sort the rows into kinds, under names that say nothing of their role."""
    pool = plan.pool
    if any(table.mixed for table in pool.tables):
        return []
    return [
        name
        for name in plan.free()
        if (not pool.is_numeric(name) or (key(name).endswith("_id") and pool.is_whole(name)))
        and not vocabulary.means(vocabulary.NOT_A_KEY, name)
        and not vocabulary.means(vocabulary.INPUT, name)
        and 1 < len(names := pool.labels(name).names) <= pool.size / 2
        and "" not in names
        and not {each.lower() for each in names} <= {"true", "false", "yes", "no"}
    ]


def _check_unknown_labels(plan: Plan) -> None:
    """A column that cuts the samples into blocks may mean that they are several, or be a trait."""
    pool = plan.pool
    keys = plan.keys
    option = Role.GROUP if plan.columns[Role.SAMPLE] else Role.SAMPLE
    # Beside a temperature, a solvent is one more setting.
    lab = any(vocabulary.mentions(vocabulary.SETTING, name) for name in pool.columns)
    for name in unknown_labels(plan) if plan.is_open(option) else ():
        if option is Role.SAMPLE and vocabulary.mentions(vocabulary.CHOICE, name) and lab:
            continue
        labels, kinds = pool.labels(name), pool.distinct(*keys, name)
        if kinds < 1.5 * pool.distinct(*keys):
            continue
        pairs = pool.labels(*keys, name)
        if not (_in_blocks(labels) or _in_blocks(pairs)):
            continue
        shown = f'The column "{name}" ({listed(labels.names, 3)}) parts the rows into blocks'
        sizes = np.bincount(pairs.codes)
        if option is Role.GROUP:  # The samples start again in each block, or each has every block.
            planned = _in_blocks(labels) or kinds == pool.distinct(*keys) * len(labels.names)
        else:
            numbered = len({re.sub(r"\d+", "0", each) for each in labels.names}) == 1
            planned = numbered or (len(sizes) > 2 and sizes.min() == sizes.max())
        if planned and not plan.columns[Role.DESIGN]:  # Merged samples would repeat a design.
            raise ReadError(
                f"{shown}, which may be separate {option}s.",
                option.value,
                ((*plan.columns[option], name), tuple(plan.columns[option])),
                kind="which-sample",
                column=name,
                advice=f'If they are, name it in the "{option}" '
                'option; if not, in "inputs" or "ignore".',
            )
        plan.notes.append(f'{shown}. If they are {option}s, name it in the "{option}" option.')
        if plan.is_open(Role.INPUT):
            plan.columns[Role.INPUT].append(name)


def _in_blocks(labels: Labels) -> bool:
    return int(np.count_nonzero(np.diff(labels.codes))) + 1 == len(labels.names)
