"""Groups as one set of samples, their order, and which of their samples belong together."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..base.arrays import Indices, Mask
from ..base.checks import InputError
from ..base.words import count, plural
from ..data.records import Objective, Records
from ..front import RandomFront
from ..samples import Samples

_WORD = re.compile(r"[^\W_]+")
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?(e[-+]?\d+)?")
_DATE = re.compile(r"\d{4}[-_ ]?[wq]?\d+([-_]\d+)?")
_STEP = re.compile(r"(year|quarter|month|week|day|gen|generation|epoch|step|iteration)[-_ ]?\d+")


def pool(groups: Mapping[Any, Samples]) -> Samples:
    """Every row of every group, left out or not, so that `select` can still bring rows back."""
    labels = _labels(groups)
    leader = next(iter(groups.values()))
    parts = [
        _aligned(samples, label, leader, labels[0])
        for label, samples in zip(labels, groups.values(), strict=True)
    ]
    starts = np.cumsum([0, *(len(part.sample_labels) for part in parts)])
    members = [
        (label, name) for label, part in zip(labels, parts, strict=True) for name in _names(part)
    ]
    records = replace(
        leader._records,
        values=np.vstack([part.values for part in parts]),
        sample=np.concatenate([part.sample + at for part, at in zip(parts, starts, strict=False)]),
        status=np.concatenate([part.status for part in parts]),
        sample_labels=tuple(f"{label} / {name}" for label, name in members),
        sample_groups=tuple(label for label, _ in members),
        design=None,
        design_labels=(),
        inputs={},
        factors={},
        unused=(),
        sample_instances=_instances(parts, labels),
    )
    return Samples._from_records(records)


def members(samples: Samples) -> dict[str, Indices]:
    """The positions of each group's samples."""
    groups, found = samples._records.sample_groups, dict[str, list[int]]()
    for position, sample in enumerate(samples._screened.samples.tolist() if groups else []):
        found.setdefault(groups[sample], []).append(position)
    return {label: np.array(rows) for label, rows in found.items()}


def partners(samples: Samples, rows: Mapping[str, Indices]) -> tuple[Indices, Indices]:
    """Those of two groups' `rows` that have the same name within their group, pair by pair."""
    first, second = (
        {_within(samples.labels[row], label): row for row in positions.tolist()}
        for label, positions in rows.items()
    )
    one, other = rows
    if not first.keys() & second.keys():
        bare = _unnamed(first, one), _unnamed(second, other)
        if bare[0].keys() & bare[1].keys() and len(bare[0]) + len(bare[1]) == len(first | second):
            first, second = bare
    shared = [name for name in first if name in second]
    if named := samples._records.sample_instances:
        at = samples._screened.samples
        shared = [name for name in shared if named[at[first[name]]] == named[at[second[name]]]]
    if not shared:
        raise InputError(
            f'The {plural(samples._records.sample_noun)} of "{one}" and "{other}" cannot be '
            f'paired, for they share no label: one starts with "{next(iter(first))}" and the '
            f'other with "{next(iter(second))}". Give partners one label, or do not pair them.'
        )
    return np.array([first[name] for name in shared]), np.array([second[name] for name in shared])


def empty(samples: Samples) -> Mask:
    """(N,) True for each sample that has no feasible point."""
    return np.asarray(np.diff(samples._screened.offsets) == 0)


def single(samples: Samples) -> bool:
    """Whether each sample is at most one point, as a day's readings are."""
    return bool((np.diff(samples._screened.offsets) <= 1).all())


def omissions(front: RandomFront) -> tuple[str, ...]:
    """Warnings of groups that take no part, and that failing flatters one in the worst case."""
    records, present = front.samples._records, {*front.samples._group_labels}
    notes = []
    if absent := [
        f'"{each}"' for each in dict.fromkeys(records.sample_groups) if each not in present
    ]:
        notes.append(
            f"{count(len(absent), 'group')} left out for having no {records.point_noun} with every "
            f"objective: {listed(absent)}."
        )
    if front.worst_case and (failed := int(empty(front.samples).sum())):
        samples = count(failed, f"empty {records.sample_noun}")
        notes.append(f"{samples} counted as reaching nothing bad, which flatters a group.")
    return tuple(notes)


def listed(names: Sequence[str], most: int = 4, word: str = "and") -> str:
    """Some names in a sentence.

    >>> listed(["a", "b", "c"]), listed("abcdef", 3, "or")
    ('a, b and c', 'a, b or 4 others')
    """
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]


def in_order(labels: Sequence[str]) -> list[str] | None:
    """The labels from the earliest on, if they are numbers, dates or numbered steps.

    >>> in_order(["2021", "2019"]), in_order(["gen 10", "gen 9"]), in_order(["alg1", "alg2"])
    (['2019', '2021'], ['gen 9', 'gen 10'], None)
    """

    def all_are(pattern: re.Pattern[str]) -> bool:
        return all(pattern.fullmatch(label.lower()) for label in labels)

    if all_are(_NUMBER):
        return sorted(labels, key=float)
    if all_are(_DATE) or all_are(_STEP):
        return sorted(labels, key=lambda label: [*map(int, re.findall(r"\d+", label))])
    return None


def periods(order: Sequence[str], last: str) -> tuple[str, str]:
    """Names for the groups up to `last`, and for those after it.

    >>> periods(["2019", "2020", "2021"], "2020")
    ('2019–2020', '2021')
    """
    cut, dash = order.index(last) + 1, "–" if last.isalnum() else " – "
    before, after = (
        dash.join(dict.fromkeys([each[0], each[-1]])) for each in (order[:cut], order[cut:])
    )
    return before, after


def timeline(samples: Samples) -> list[str]:
    """Every group from the earliest on, with those that have no usable point."""
    order = in_order([*dict.fromkeys(samples._records.sample_groups)])
    if not order:
        raise InputError(
            "Before and after need groups that are named by years, dates or numbers. "
            'Name such a column with "group".'
        )
    check_several(order)
    return order


def split(front: RandomFront, last: str) -> RandomFront:
    """The same samples in two groups: those of the groups up to `last`, and the later ones."""
    records, order = front.samples._records, timeline(front.samples)
    if last not in order[:-1]:
        cause = "No group comes after" if last in order else "No group"
        raise InputError(f'{cause} "{last}". Choose one of {listed(order[:-1], 12, "or")}.')
    names, early = periods(order, last), {*order[: order.index(last) + 1]}
    groups = tuple(names[group not in early] for group in records.sample_groups)
    return front._alike(Samples._from_records(replace(records, sample_groups=groups)))


def _labels(groups: Mapping[Any, Samples]) -> list[str]:
    if not isinstance(groups, Mapping):
        raise InputError(
            f"The groups must be a mapping from labels to Samples, not a {type(groups).__name__}. "
            'Give samples.groups, or {"old": old, "new": new}.'
        )
    labels = [str(label) for label in groups]
    check_several(labels)
    for label, samples in zip(labels, groups.values(), strict=True):
        if labels.count(label) > 1:
            raise InputError(f'Two groups are labelled "{label}". Give each its own label.')
        if not isinstance(samples, Samples):
            raise InputError(
                f'"{label}" must be Samples, not a {type(samples).__name__}. '
                "Make them with polar.Samples or polar.read."
            )
    return labels


def check_several(labels: Sequence[str]) -> None:
    if len(labels) < 2:
        found = f'only "{labels[0]}"' if labels else "none"
        raise InputError(
            f"A comparison needs at least two groups, but the data has {found}. Name the column "
            'that tells them apart with "group", which is "file" when each file is a group.'
        )


def _aligned(samples: Samples, label: str, leader: Samples, leading: str) -> Records:
    """A group's records, with the objectives in the order of the first group's."""
    if {*samples.names} != {*leader.names}:
        raise InputError(
            f'"{label}" has the objectives {", ".join(samples.names)}, but "{leading}" has '
            f"{', '.join(leader.names)}. Give both the same ones."
        )
    records = samples._records.with_objectives([samples.names.index(n) for n in leader.names])
    for own, other in zip(records.objectives, leader._records.objectives, strict=True):
        if own != other:
            raise InputError(
                f'"{own.name}" differs between "{label}" ({_traits(own)}) and "{leading}" '
                f"({_traits(other)}). Give it the same goal, unit and scale in both."
            )
    return records


def _instances(parts: Sequence[Records], labels: Sequence[str]) -> tuple[str, ...] | None:
    lacking = [
        label for label, part in zip(labels, parts, strict=True) if not part.sample_instances
    ]
    if lacking and len(lacking) < len(parts):
        raise InputError(
            f'"{lacking[0]}" names no instances, but other groups do. '
            'Read every group with the same "instance" option.'
        )
    return tuple(name for part in parts for name in part.sample_instances or ()) or None


def _traits(objective: Objective) -> str:
    traits = [objective.sense, objective.unit, "log scale" if objective.log else ""]
    return ", ".join(filter(None, traits))


def _names(records: Records) -> list[str]:
    if len({*records.sample_groups}) != 1:
        return list(records.sample_labels)
    return [_within(label, records.sample_groups[0]) for label in records.sample_labels]


def _within(label: str, group: str) -> str:
    """A sample's label without the group's, which readers put before it."""
    for mark in (" / ", "/", "\\"):
        if label.startswith(group + mark):
            return label.removeprefix(group + mark)
    return label


def _unnamed(rows: Mapping[str, int], group: str) -> dict[str, int]:
    """The labels without the words of their group's, so that a_seed3 can meet b_seed3."""
    words = Counter(_WORD.findall(group))
    return {
        " ".join((Counter(_WORD.findall(name)) - words).elements()): row
        for name, row in rows.items()
    }
