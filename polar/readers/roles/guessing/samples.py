"""Guessing which rows make a sample, which samples make a group, and which rows are one design."""

from datetime import date
from re import Pattern

import numpy as np

from ....base.words import count
from ... import vocabulary
from ...cells import key
from ...errors import ReadError, listed
from ...options import Role
from ...table import Sets
from ...vocabulary import means
from ..file_groups import in_run_folders
from ..plan import Plan
from .hidden_samples import unknown_labels


def guess_samples(plan: Plan) -> None:
    """Fill in the sample and the group. A sample is a combination of both."""
    pool, sample, group = plan.pool, plan.columns[Role.SAMPLE], plan.columns[Role.GROUP]
    parts = _parts(plan)
    for name in plan.columns[Role.DESIGN]:
        if is_setting(plan, name):
            pool.match_by_value(name)
    _guess_instance(plan)
    named = _labelling(plan, vocabulary.GROUP)
    if plan.is_open(Role.GROUP):
        group += _varied(plan, named) or _varied(plan, plan.added("parent") or plan.added("folder"))
    if plan.is_open(Role.SAMPLE):
        sample += _declared_sample(plan) or _named_sample(plan, parts) or _days(plan)
        sample += [] if sample else parts + _sets(plan, parts) or _unnamed_sample(plan)
        # Without groups too, run 1 of one algorithm is not run 1 of another.
        sample[:0] = [] if plan.is_open(Role.GROUP) else _varied(plan, named)
    if pool.time and not sample and plan.is_open(Role.SAMPLE):
        plan.notes.append(f'To make each day a sample, name "{pool.time}" in the "time" option.')
    if pool.added.get("set") in sample:
        sample[:0] = [name for name in parts if name not in sample]
        if plan.is_open(Role.GROUP) and not group:
            group += parts
    if parts and (sample or plan.is_open(Role.SAMPLE)):
        _part_repeats(plan, parts)
    if plan.is_open(Role.GROUP) and sample and not _varied(plan, named):
        _series(plan, parts)
    if plan.is_open(Role.GROUP) and not group:
        days = any(name == pool.added.get("day") or key(name) == "day" for name in sample)
        years = _labelling(plan, vocabulary.YEAR) or plan.added("year") if days else []
        group += _varied(plan, years[:1]) or named[:1]


def is_setting(plan: Plan, name: str) -> bool:
    """Whether a column that the user gives as the design is one of its inputs, and not its name."""
    if name not in plan.pool.columns or plan.is_label(name) or means(vocabulary.DESIGN, name):
        return False
    several = len(plan.columns[Role.DESIGN]) > 1
    return not plan.is_open(Role.DESIGN) and (several or means(vocabulary.INPUT, name))


def _guess_instance(plan: Plan) -> None:
    """A problem that several algorithms were run on is no group of its own.

    Where the user has named both the samples and the groups, nothing divides them further.
    """
    if not plan.is_open(Role.INSTANCE) or not (
        plan.is_open(Role.SAMPLE) or plan.is_open(Role.GROUP)
    ):
        return
    pool, group = plan.pool, plan.columns[Role.GROUP]
    found = _varied(plan, _labelling(plan, vocabulary.INSTANCE))
    if found and plan.is_open(Role.GROUP):
        named = _labelling(plan, vocabulary.GROUP)
        group = [name for name in named if not means(vocabulary.INSTANCE, name)]
    if found and pool.distinct(*group, *found) > pool.distinct(*found):
        plan.columns[Role.INSTANCE] += found


def _declared_sample(plan: Plan) -> list[str]:
    """The scenario comes last, since the last column gives the samples their noun."""
    return sorted(plan.declared(Role.SAMPLE), key=lambda name: means(vocabulary.SCENARIO, name))


def _unnamed_sample(plan: Plan) -> list[str]:
    """What tells the samples apart when only the factors or the design are given."""
    pool, design = plan.pool, plan.columns[Role.DESIGN]
    if plan.columns[Role.FACTOR]:
        return plan.added("scenario")
    if not design or pool.distinct(*plan.above, *design) == pool.real.sum():
        return []
    if not any(name in pool.columns for name in design):
        sizes = np.bincount(pool.labels(*design).codes, pool.real).astype(int)
        if sizes.min() < sizes.max():
            few, many = (pool.labels(*design).names[n] for n in (sizes.argmin(), sizes.argmax()))
            raise ReadError(
                f'"{many}" has {count(sizes.max(), "row")}, but "{few}" has {sizes.min():,}, so a '
                "row may not be the same scenario in both. Give each a row for every scenario, "
                "or add a column that names it.",
                "design",
                ((),),
                kind="which-design",
            )
        return plan.added("row")
    # Where another column tells the repeats apart, their order may not.
    if any(
        pool.distinct(*plan.above, *design, it) == pool.real.sum() for it in unknown_labels(plan)
    ):
        return []
    return plan.added("repeat") if all(is_setting(plan, name) for name in design) else []


def guess_design(plan: Plan) -> None:
    """Fill in the design: a label that no sample has twice, and that samples share."""
    pool = plan.pool
    keys = plan.keys
    if not plan.is_open(Role.DESIGN):
        return
    rows = int(pool.real.sum())
    # Scenarios share their designs, but the runs of an optimiser do not.
    runs = any(key(name).startswith("run") for name in plan.columns[Role.SAMPLE])
    for name in _labelling(plan, vocabulary.DESIGN) + ([] if runs else unknown_labels(plan)):
        if pool.distinct(*keys, name) < rows:
            if (
                not plan.columns[Role.SAMPLE]
                and plan.is_open(Role.SAMPLE)
                and "design" in key(name)
            ):
                raise ReadError(
                    f'The values of "{name}" repeat, so the rows seem to be from several samples.',
                    "sample",
                    (*(each for each in plan.free() if each != name and pool.is_whole(each)), ()),
                    kind="which-sample",
                    column=name,
                    advice='Name the column that tells them apart in the "sample" option, '
                    "or set that to none.",
                )
        elif _is_filled(plan, name) and (pool.distinct(name) < rows or pool.distinct(*keys) == 1):
            plan.columns[Role.DESIGN].append(name)
            return
    # An optimiser's own numbers name the trials of one run. Trial 7 of another is something else.
    for name in plan.declared(Role.DESIGN)[:1] if pool.distinct(*keys) == 1 else ():
        if pool.distinct(name) == rows and _is_filled(plan, name):
            plan.columns[Role.DESIGN].append(name)


def _is_filled(plan: Plan, name: str) -> bool:
    labels = plan.pool.labels(name)
    return "" not in labels.names or labels.names.index("") not in labels.codes[plan.pool.real]


def _labelling(plan: Plan, pattern: Pattern[str]) -> list[str]:
    pool = plan.pool

    def labels(name: str) -> bool:
        if pool.is_whole(name) or not pool.is_numeric(name):
            return True
        # Scenarios are often named for a setting, such as 8.5. A "draw" of 8.5 is a measurement.
        return pattern is vocabulary.SAMPLE and key(name).startswith(("scenario", "run", "seed"))

    return list(filter(labels, plan.free(pattern)))


def _varied(plan: Plan, names: list[str]) -> list[str]:
    """Those of the columns that each tell more rows apart than the ones before."""
    kept: list[str] = []
    for name in names:
        if plan.pool.distinct(*kept, name) > plan.pool.distinct(*kept):
            kept.append(name)
    return kept


def _parts(plan: Plan) -> list[str]:
    """The added columns that tell one file, sheet, study or array from another."""
    if len(plan.pool.tables) == 1:
        return []
    kept: list[str] = []
    for name in plan.added("sheet", "study", "array", "file"):
        if len(plan.pool.labels(*kept, name).names) > len(plan.pool.labels(*kept).names):
            kept.insert(0, name)
    return (
        kept[:1]
        if len(plan.pool.labels(*kept[:1]).names) == len(plan.pool.labels(*kept).names)
        else kept
    )


def _named_sample(plan: Plan, parts: list[str]) -> list[str]:
    pool, group = plan.pool, plan.above
    names = _labelling(plan, vocabulary.SAMPLE)
    if not names and not pool.time and (days := _labelling(plan, vocabulary.DAY)):
        return [*_labelling(plan, vocabulary.MONTH)[:1], days[0]]
    if not names and not _days(plan):
        repeated = _labelling(plan, vocabulary.REPEATED_SAMPLE)
        names = [it for it in repeated if pool.distinct(*parts, *group, it) < pool.real.sum()]
    if len(names) > 1:
        sizes = {name: pool.distinct(*group, name) for name in names}
        names = [name for name in names if sizes[name] > pool.distinct(*group)] or names[:1]
        if pool.distinct(*group, *names) > min(sizes[name] for name in names):
            raise ReadError(
                f"Each of the columns {listed(names)} may name the sample.",
                "sample",
                (*names, tuple(names)),
                kind="which-sample",
                advice="Name one in the "
                '"sample" option, or several if each combination is a sample.',
            )
    return names[:1]


def _days(plan: Plan) -> list[str]:
    """Readings have their date before them, or come daily. Other dates say when a result came."""
    pool = plan.pool
    if not pool.time or plan.options.time:
        return plan.added("day")
    before = list(pool.columns)[: list(pool.columns).index(pool.time)]
    leads = key(pool.time) != "timestamp" and all(
        name == "index" or means(vocabulary.GROUP, name) for name in before
    )
    return plan.added("day") if leads or _is_daily(plan) else []


def _is_daily(plan: Plan) -> bool:
    """Whether the rows come day after day for a week or more, mostly as many each day."""
    if any(map(plan.pool.declared, plan.pool.columns)) or plan.free(vocabulary.INPUT):
        return False
    try:
        days = plan.pool.labels(plan.pool.added["day"])
    except ReadError:
        return False
    if len(days.names) < 7 or "" in days.names:
        return False
    span = date.fromisoformat(max(days.names)) - date.fromisoformat(min(days.names))
    usual = int(np.bincount(np.bincount(days.codes)).max())
    return 2 * usual > span.days


def _sets(plan: Plan, parts: list[str]) -> list[str]:
    sets = plan.added("set")
    broken = [table for table in plan.pool.tables if table.sets is not None]
    for table in broken if sets else ():
        if table.sets_mean is Sets.UNCLEAR:
            row = int(np.argmax(np.asarray(table.sets) > 0))
            raise ReadError(
                f"{table.place(row)} follows a break in the table, which may start a new run.",
                "sample",
                (sets[0], tuple(parts)),
                kind="which-sample",
                at=table.place(row),
                advice=f'Set the "sample" option to "{sets[0]}" if it does, or to '
                f"{listed(parts) or 'none'} if it does not.",
            )
    return [] if broken and all(table.sets_mean is Sets.NOTHING for table in broken) else sets


def _series(plan: Plan, parts: list[str]) -> None:
    """Where each file is one sample, its name may hold its group."""
    pool, sample, group = plan.pool, plan.columns[Role.SAMPLE], plan.columns[Role.GROUP]
    series = plan.added("series")
    if not series or plan.role(series[0]) or {*parts} & {*group}:
        return
    if pool.distinct(*parts, *sample) == pool.distinct(*parts) == pool.distinct(*plan.keys):
        if in_run_folders([table.file for table in pool.tables]):
            group[:] = series
        elif len(pool.labels(*group, *series).names) > len(pool.labels(*group).names):
            group += series


def _part_repeats(plan: Plan, parts: list[str]) -> None:
    """Run 1 of one file is not run 1 of another."""
    pool, sample, group = plan.pool, plan.columns[Role.SAMPLE], plan.columns[Role.GROUP]
    if set(parts) <= {*sample, *group}:
        return
    within = pool.distinct(*parts, *plan.keys)
    repeats = within > pool.distinct(*plan.keys)
    # Files that hold other designs under the same scenarios are pieces of one study.
    if repeats and any(means(vocabulary.SCENARIO, name) for name in sample):
        design = plan.columns[Role.DESIGN] or _labelling(plan, vocabulary.DESIGN)[:1]
        alone = within == pool.size or pool.declared(sample[-1])
        if design and alone and pool.distinct(*plan.keys, *design) == pool.size:
            return
    if plan.is_open(Role.SAMPLE) and within == pool.distinct(*parts):
        if repeats or not pool.real.all():
            plan.columns[Role.IGNORED] += sample
            sample[:] = parts
    elif repeats and plan.is_open(Role.GROUP) and not group:
        group += parts
    elif repeats and plan.is_open(Role.SAMPLE):
        raise ReadError(
            f"The same values of {listed(sample)} occur under more than one {parts[-1]}.",
            "sample",
            ((*parts, *sample), tuple(sample)),
            kind="which-sample",
            advice=f"Set the "
            f'"sample" option to {listed([*parts, *sample])} if these are different samples, or to '
            f"{listed(sample)} if they are pieces of the same ones.",
        )
