"""EMA Workbench's table of experiments: the settings, then scenario, policy and model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Indices
from .. import vocabulary
from ..cells import key
from ..labels import codes_of, combined, count_distinct, is_fixed, occurrences
from ..options import Role
from ..table import Column, Table, entitled
from ..vocabulary import means

_KEYS = {"scenario": "scenario", "scenario_id": "scenario", "policy": "policy", "model": "model"}
_VERDICTS = (vocabulary.CONSTRAINT, vocabulary.FEASIBLE, vocabulary.INFEASIBLE, vocabulary.STATE)


def has_keys(table: Table) -> bool:
    """Whether the table names each row's policy and model, as one of experiments does."""
    return {"policy", "model"} <= _keys(table.columns).keys()


def as_joined(table: Table) -> Table | None:
    """The table as experiments, if it has their columns and then the outcomes."""
    places = sorted(_keys(table.columns).values())
    if len(places) < 3 or places[2] - places[0] > 2:
        return None
    start, stop = places[0], places[2] + 1
    settings = [each for each in table.columns[:start] if not _is_index(each)]
    if not settings or not any(map(_is_outcome, table.columns[stop:])):
        return None
    scenario, policy, model = (codes_of(table.columns[n]) for n in _keys(table.columns).values())
    if count_distinct(combined([scenario, policy, model], table.size)) < table.size:
        return None
    # Columns that follow neither the scenario nor the policy may be outcomes, wherever they stand.
    varying = [codes for codes in map(codes_of, settings) if codes.any()]
    if varying and not any(is_fixed(it, scenario) or is_fixed(it, policy) for it in varying):
        return None
    return with_outcomes(replace(table, columns=table.columns[:stop]), table.columns[stop:])


def with_outcomes(experiments: Table, outcomes: Sequence[Column]) -> Table:
    """One table of both. Every setting is a factor until it is found to vary within a scenario."""
    columns, keys = list(experiments.columns), _keys(experiments.columns)
    settings = [n for n, it in enumerate(columns) if n not in keys.values() and not _is_index(it)]
    for n in settings:
        columns[n] = replace(columns[n], role=Role.FACTOR)
    notes = ["The columns are read as EMA Workbench writes them."]
    codes = {name: codes_of(columns[n]) for name, n in keys.items()}
    policy, model = (
        codes.get(it, np.zeros(experiments.size, np.intp)) for it in ("policy", "model")
    )
    given = codes.get("scenario")
    if given is not None and not columns[keys["scenario"]].empty and _is_shared(given, policy):
        found = None
    else:
        found = _scenarios([columns[n] for n in settings], policy, model)
    if "scenario" in keys:
        # Policies that were run one after another have other numbers for the same scenarios.
        if found is not None and (_is_shared(found, policy) or columns[keys["scenario"]].empty):
            old = replace(columns[keys["scenario"]], role=Role.IGNORED)
            (columns[keys["scenario"]],) = entitled([old], ["scenario as saved"])
        else:
            columns[keys["scenario"]] = replace(columns[keys["scenario"]], role=Role.SAMPLE)
            found = None
    if found is not None:
        numbers = found.astype(np.float64) + 1
        columns.append(Column(numbers, title="scenario", name="scenario", role=Role.SAMPLE))
        notes.append("Experiments with the same factors are numbered as one scenario.")
    if "model" in keys:
        role = Role.SAMPLE if model.any() else Role.IGNORED
        columns[keys["model"]] = replace(columns[keys["model"]], role=role)
    columns += [replace(it, role=Role.OBJECTIVE) if _is_outcome(it) else it for it in outcomes]
    table = replace(experiments, columns=uniquely_named(columns), sets=None)
    return table.noting(*notes)


def uniquely_named(columns: Sequence[Column]) -> tuple[Column, ...]:
    """Where two columns have one name, the later keeps it: that is the outcome."""
    if len({key(each.name) for each in columns}) == len(columns):
        return tuple(columns)
    return entitled(columns[::-1], [each.name for each in columns[::-1]])[::-1]


def _keys(columns: Sequence[Column]) -> dict[str, int]:
    """The places of the scenario, the policy and the model, in that order."""
    found = {_KEYS.get(key(each.title)): n for n, each in enumerate(columns)}
    return {name: found[name] for name in ("scenario", "policy", "model") if name in found}


def _is_index(column: Column) -> bool:
    return column.name == "index" or key(column.name).startswith("unnamed:")


def _is_outcome(column: Column) -> bool:
    if column.role or not column.numeric or column.empty or _is_index(column):
        return False
    labels = (vocabulary.INDEX, vocabulary.SAMPLE)
    return not any(means(each, column.name) for each in _VERDICTS) and (
        column.fractional or not any(means(each, column.name) for each in labels)
    )


def _is_shared(scenario: Indices, policy: Indices) -> bool:
    return not policy.any() or not is_fixed(policy, scenario)


def _scenarios(settings: Sequence[Column], policy: Indices, model: Indices) -> Indices:
    """A number for each combination of the settings that are not a policy's own."""
    varying = [codes for codes in map(codes_of, settings) if not is_fixed(codes, policy)]
    alike = combined(varying, len(policy))
    again = occurrences(combined([alike, policy, model], len(policy)))
    return combined([alike, again], len(policy))
