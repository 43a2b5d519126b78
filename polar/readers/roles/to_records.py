"""From a plan to the records that `Samples` is made of."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Indices, Mask
from ...base.words import count
from ...data.records import Objective, Records, Status
from .. import vocabulary
from ..cells import key
from ..errors import ReadError, listed, quoted
from ..labels import Labels, count_distinct, factorised
from ..layouts.wide import SIDES
from ..options import Role
from .dates import PERIODS
from .feasibility import judge
from .objectives import direction_notes, read_values, unit_of
from .plan import Plan
from .pool import Pool
from .reduction import reduced
from .unused import unused

_MADE: dict[str, str] = {
    "row": "Each design’s first row is taken as the same scenario, and so on",
    "repeat": "Each design’s first row is taken as one sample, its second as the next, and so on",
    "scenario": "Rows with the same factors are taken as one sample",
}
"""How the samples are found when no column of the data names them."""


def assemble(plan: Plan, objectives: tuple[Objective, ...]) -> Records:
    """The rows under their roles, with a note for each guess."""
    pool, roles = plan.pool, plan.columns
    point_noun = pool.tables[0].point_noun
    verdicts = judge(plan, point_noun)
    counted = (verdicts.status == Status.OK) & ~verdicts.unfinished
    values = read_values(pool, objectives, counted, verdicts.excused)
    values[verdicts.unfinished] = np.nan
    keys = plan.keys
    labelled = _labelled(plan, keys, values)
    everything = bool(labelled.all() and pool.real.all())
    rows = slice(None) if everything else np.flatnonzero(labelled & pool.real)
    sample, labels, groups, instances = _samples(plan, keys, labelled)
    records = Records(
        objectives,
        values=values[rows],
        sample=sample[rows],
        sample_labels=labels,
        status=verdicts.status[rows],
        sample_groups=groups,
        inputs={name: _as_input(pool, name)[rows] for name in roles[Role.INPUT]},
        sample_noun=_sample_noun(plan),
        point_noun=point_noun,
        factors=dict(_factor(plan, name, sample, labelled, labels) for name in roles[Role.FACTOR]),
        sample_instances=instances or None,
        unused=tuple(unused(plan, rows)),
    )
    if roles[Role.DESIGN]:
        design, designs = _designs(plan, sample, labelled & pool.real)
        noun = "design" if point_noun == "point" else point_noun
        records = replace(records, design=design, design_labels=designs, point_noun=noun)
    elif _is_one_design(plan, records):
        design = np.zeros(len(records.values), np.intp)
        records = replace(records, design=design, design_labels=(1,), point_noun="design")
    notes = [*_guesses(plan, records), *direction_notes(plan, objectives), *plan.notes]
    for name in roles[Role.OBJECTIVE]:
        if lacking := [table.source for table in pool.lacking(name)]:
            notes.append(
                f'"{name}" is unknown in {count(len(lacking), "table")}: {listed(lacking, 3)}.'
            )
    for left, noun in ((pool.real, "row"), (~pool.real, "empty file")):
        if total := int((left & ~labelled).sum()):
            notes.append(f"{count(total, noun)} with no values and no sample left out.")
    records = replace(records, notes=(*notes, *verdicts.notes))
    how = None if pool.has_series else plan.options.reduce
    return reduced(records, how) if how else records


def _is_one_design(plan: Plan, records: Records) -> bool:
    """Whether each row is a scenario, with factors, and no input tells two rows apart."""
    samples, pool = len(records.sample_labels), plan.pool
    settings = (
        pool.distinct(name) > 1 and not (pool.is_whole(name) and pool.distinct(name) == samples)
        for name in records.inputs
        if not plan.is_open(Role.INPUT)
        or pool.declared(name)
        or vocabulary.means(vocabulary.INPUT, name)
    )
    return bool(
        records.factors
        and plan.is_open(Role.DESIGN)
        and len(records.values) == count_distinct(records.sample) == samples
        and not any(settings)
    )


def _factor(
    plan: Plan, name: str, sample: Indices, labelled: Mask, labels: tuple[str, ...]
) -> tuple[str, NDArray[Any]]:
    """A factor's name with its unit, and its value in each sample. One row a sample may give it."""
    pool = plan.pool
    cells = _as_input(pool, name)
    if cells.dtype.kind == "U" or np.isinf(cells).any():
        cells = np.array(pool.labels(name).names, dtype=np.str_)[pool.labels(name).codes]
    worded = cells.dtype.kind == "U"
    rows = np.flatnonzero(labelled & (cells != "" if worded else ~np.isnan(cells)))
    values = np.full(len(labels), "" if worded else np.nan, cells.dtype)
    values[sample[rows[::-1]]] = cells[rows[::-1]]
    for row in rows[cells[rows] != values[sample[rows]]][:1]:
        raise ReadError(
            f'{pool.place(row)}: column "{name}" has {cells[row]}, but an earlier row of the same '
            f"sample ({labels[sample[row]]}) has {values[sample[row]]}. A factor is fixed within "
            "each sample.",
            "factors",
            kind="factor",
            at=pool.place(row),
            column=name,
            advice='Name the column in the "inputs" option, or choose another sample.',
        )
    unit = unit_of(pool, name)
    return f"{name} ({unit})" if unit else name, values


def _labelled(plan: Plan, keys: list[str], values: NDArray[Any]) -> Mask:
    """The rows that belong to a sample. One that has values must."""
    pool = plan.pool
    labelled = np.ones(pool.size, bool)
    for name in keys:
        labels = pool.labels(name)
        if "" not in labels.names:
            continue
        blank = labels.codes == labels.names.index("")
        for row in np.flatnonzero(blank & ~np.isnan(values).all(axis=1))[:1]:
            roles = (Role.SAMPLE, Role.GROUP, Role.INSTANCE)
            role = next(each for each in roles if name in plan.columns[each])
            shown = name if name in pool.columns else pool.time
            raise ReadError(
                f'{pool.place(row)} has no value in column "{shown}", so its {role} is unknown. '
                f"Fill it in, or remove the row.",
                role.value,
                kind="blank",
                at=pool.place(row),
                column=shown,
                advice=f'Or choose another column in the "{role}" option.',
            )
        labelled &= ~blank
    if not labelled.any():
        raise ReadError(
            f"No row has a value in {listed(keys)}. Choose another column.", "sample", kind="blank"
        )
    return labelled


def _samples(
    plan: Plan, keys: list[str], labelled: Mask
) -> tuple[Indices, tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
    """Each row's sample, then each sample's label, its group and its instance."""
    pool = plan.pool
    whole = pool.labels(*keys)
    first = whole.first_rows()
    kept = np.flatnonzero(labelled[first])
    if keys and {*keys} <= {pool.added.get(period) for period in PERIODS}:
        kept = kept[np.argsort(np.array(whole.names)[kept])]
    position = np.zeros(len(first), np.intp)
    position[kept] = np.arange(len(kept))

    def names(labels: Labels) -> tuple[str, ...]:
        return tuple(labels.names[code] for code in labels.codes[first[kept]])

    labels = names(pool.labels(*plan.columns[Role.SAMPLE] or keys))
    groups, instances = (
        names(pool.labels(*plan.columns[role])) if plan.columns[role] else ()
        for role in (Role.GROUP, Role.INSTANCE)
    )
    labels = labels if len({*labels}) == len(kept) else names(whole)
    return position[whole.codes], labels, groups, instances


def _designs(plan: Plan, sample: Indices, kept: Mask) -> tuple[Indices, tuple[Hashable, ...]]:
    pool, columns = plan.pool, plan.columns[Role.DESIGN]
    labels, rows = pool.labels(*columns), np.flatnonzero(kept)
    design, used = factorised(labels.codes[rows])
    names = [labels.names[code] for code in used]
    pairs = sample[rows] * len(names) + design
    order = np.arange(len(rows))
    firsts = order if count_distinct(pairs) == len(rows) else factorised(pairs)[0]
    faults = (
        (design == (names.index("") if "" in names else -1), "has no design"),
        (firsts != order, "repeats the design {} within one sample"),
    )
    for faulty, fault in faults:
        for row in np.flatnonzero(faulty)[:1]:
            raise ReadError(
                f"{pool.place(rows[row])} {fault.format(quoted(names[design[row]]))}, in column "
                f"{listed(columns)}. Give each sample one row for each design.",
                "design",
                kind="repeated",
                at=pool.place(rows[row]),
                column=columns[0],
                advice='Or choose other columns in the "sample" and "design" options.',
            )
    return design, design_labels(names)


def design_labels(names: list[str]) -> tuple[Hashable, ...]:
    """Whole numbers, if they all are."""
    whole = all(re.fullmatch(r"0|-?[1-9]\d{0,14}", name, re.ASCII) for name in names)
    return tuple(map(int, names)) if whole else tuple(names)


def noun_of(column: str) -> str:
    """What to call the samples that a column of this name tells apart."""
    noun = re.split(r"[_.#-]|(?:id|number)$", key(column))[0]
    noun = "run" if "seed" in key(column) else noun
    noun = "scenario" if noun in SIDES else noun
    return noun if vocabulary.means(vocabulary.NOUNS, noun) else "sample"


def _as_input(pool: Pool, name: str) -> NDArray[Any]:
    if pool.is_plain(name):
        return pool.numbers(name).copy()
    labels = pool.cells(name) if name in pool.columns else pool.labels(name)
    return np.array(labels.names, dtype=np.str_)[labels.codes]


def _sample_noun(plan: Plan) -> str:
    pool, sample = plan.pool, plan.columns[Role.SAMPLE]
    if sample and sample[-1] in pool.columns:
        return noun_of(sample[-1])
    kind = next((kind for kind, name in pool.added.items() if [name] == sample[-1:]), "")
    table = next(table for table in pool.tables if table.size)
    if kind in (*PERIODS, "repeat", "scenario", "row"):
        return "scenario" if kind == "row" else kind
    runs = table.line_noun == "line" or "series" in pool.added
    return table.sample_noun or ("run" if sample and runs else "sample")


def _guesses(plan: Plan, records: Records) -> list[str]:
    roles, notes = plan.columns, []
    totals = {
        Role.SAMPLE: count(len(records.sample_labels), records.sample_noun),
        Role.GROUP: count(len(set(records.sample_groups)), "group"),
        Role.INSTANCE: count(len(set(records.sample_instances or ())), "instance"),
        Role.DESIGN: count(len(records.design_labels), records.point_noun),
    }
    made: dict[object, str] = {(plan.pool.added.get(kind),): how for kind, how in _MADE.items()}
    for role, total in totals.items():
        if plan.is_open(role) and plan.pool.added.get("series") in roles[role]:
            groups = listed(dict.fromkeys(records.sample_groups), 5)
            notes.append(f"The files’ names give {total}: {groups}.")
        elif plan.is_open(role) and (how := made.get(tuple(roles[role]))):
            notes.append(f"{how}: {total}.")
        elif plan.is_open(role) and roles[role]:
            own = [name for name in roles[role] if name not in roles[Role.GROUP]] or roles[role]
            each = " and ".join(map(quoted, own))
            within = " within its group" if role is Role.SAMPLE and roles[Role.GROUP] else ""
            within += " and instance" if within and roles[Role.INSTANCE] else ""
            article = "an" if role is Role.INSTANCE else "a"
            notes.append(f"Each {each}{within} is taken as {article} {role}: {total}.")
        elif role is Role.DESIGN and not roles[role] and records.design_labels:
            notes.append("No column names the design, so all the rows are taken as the same one.")
        elif plan.is_open(role) and role is Role.SAMPLE:
            rows = "each group is" if roles[Role.GROUP] else "all the rows are"
            if roles[Role.INSTANCE]:
                rows = f"each {'group on each ' if roles[Role.GROUP] else ''}instance is"
            notes.append(f"No column names the sample, so {rows} taken as one.")
    if records.design is not None and roles[Role.SAMPLE] == [plan.pool.added.get("repeat")]:
        repeats = np.bincount(records.design)
        if not plan.above and repeats.min() < repeats.max():
            notes.append(
                f"The designs have from {repeats.min():,} to {repeats.max():,} repeats. A design "
                "reaches nothing in a repeat that it lacks, so its chance is understated."
            )
    for name in plan.above + roles[Role.SAMPLE] + roles[Role.DESIGN]:
        written = plan.pool.cells(name).names if name in plan.pool.columns else []
        if len(written) > len(kept := plan.pool.labels(name).names):
            others = listed(sorted({*written} - {*kept}), 3)
            notes.append(
                f'In "{name}", other spellings of a label are read as that label: {others}.'
            )
    if plan.is_open(Role.OBJECTIVE):
        names = roles[Role.OBJECTIVE]
        notes.append(f"{count(len(names), 'column')} taken as objectives: {listed(names, 32)}.")
    return notes
