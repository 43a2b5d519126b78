"""Tables in which a "run" is one trial: MLflow, W&B, Ray Tune, DeepHyper and jEPlus."""

import re
from collections.abc import Callable, Sequence

from ... import vocabulary
from ...cells import key
from ...options import Role
from ...table import Column, Table

Place = tuple[Role | None, str]
"""A column's role and its title."""

_TRACKED = re.compile(
    r"(start|end)_time|created|updated|duration|runtime|user|source_(type|name)|artifact_uri|notes"
    r"|experiment_(id|name)|tags([./].*)?|sweep|hostname|description|commit|github|gpu_(count|type)"
    r"|datasets?|models|version|job_type|_.+"
)
_WANDB = {"created", "runtime", "sweep", "user", "tags", "notes"}
_RAY = re.compile(
    r"timestamp|done|training_iteration|date|time_(this_iter_s|total_s|since_restore)|pid|hostname"
    r"|node_ip|(iterations|timesteps)_since_restore|(timesteps|episodes)_total|experiment_(id|tag)"
    r"|warmup_time|checkpoint_dir_name|should_checkpoint|logdir|trial_log_path"
)
_JEPLUS = re.compile(r"index|#|message|warnings|errors|hours|minutes|seconds|reserved")


def tracker(table: Table) -> tuple[str, list[Place]] | None:
    """The tool that wrote the table, and what each column is, if it is one of these."""
    keys = [key(column.title) for column in table.columns]
    place: Callable[[Column], Place]
    if is_ray(keys):
        tool, place = "Ray Tune", _ray
    elif "job_id" in keys and any(each.startswith("p:") for each in keys):
        tool, place = "DeepHyper", _deephyper
    elif any(re.fullmatch("@@.+@@", each) for each in keys):
        goals = "t" if sum(bool(re.match(r"t\d+:", each)) for each in keys) > 1 else "c"
        return "jEPlus", [_jeplus(column, goals) for column in table.columns]
    elif _is_mlflow(table, keys):
        tool, place = "MLflow", _tracked
    elif {"name", "state"} <= {*keys} and len({*keys} & _WANDB) > 2:
        tool, place = "Weights & Biases", _tracked
    else:
        return None
    return tool, list(map(place, table.columns))


def is_ray(keys: Sequence[str]) -> bool:
    return "training_iteration" in keys and ("trial_id" in keys or "time_total_s" in keys)


def _is_mlflow(table: Table, keys: list[str]) -> bool:
    """It has one row for each run, whose id is no number."""
    if not {"run_id", "status"} <= {*keys} or not {"start_time", "artifact_uri"} & {*keys}:
        return False
    runs = table.columns[keys.index("run_id")]
    return runs.text is not None and not runs.numeric and len(runs.text.unique()) == table.size


def _tracked(column: Column) -> Place:
    name = key(column.title)
    kind, _, rest = column.title.partition(".")
    if kind in ("metrics", "params") and rest:
        return (Role.INPUT if kind == "params" else _measured(column)), rest
    if name in ("run_id", "run_uuid", "id"):
        return Role.DESIGN, column.title
    if name in ("status", "state"):
        return Role.CONSTRAINT, column.title
    if name == "optimizer":  # Here it is a setting, such as Adam.
        return Role.INPUT, column.title
    return (Role.IGNORED if _TRACKED.fullmatch(name) else None), column.title


def _ray(column: Column) -> Place:
    name = key(column.title)
    if name.startswith("config/"):
        return Role.INPUT, column.title[len("config/") :]
    if name in ("trial_id", "status"):
        return (Role.DESIGN if name == "trial_id" else Role.CONSTRAINT), column.title
    return (Role.IGNORED if _RAY.fullmatch(name) else _measured(column)), column.title


def _deephyper(column: Column) -> Place:
    name = key(column.title)
    if name.startswith("p:"):
        return Role.INPUT, column.title[2:]
    if re.fullmatch(r"objective(_\d+)?", name):
        return Role.OBJECTIVE, column.title
    if name in ("job_id", "job_status"):
        return (Role.DESIGN if name == "job_id" else Role.CONSTRAINT), column.title
    return (Role.IGNORED if re.match("m:|pareto_|sol[._]", name) else None), column.title


def _jeplus(column: Column, goals: str) -> Place:
    name = key(column.name)
    if found := re.fullmatch("@@(.+)@@", column.title):
        return Role.INPUT, found[1]
    if found := re.fullmatch(r"([cvts])\d+: ?(.+)", column.title):
        return (Role.OBJECTIVE if found[1] == goals else Role.IGNORED), found[2]
    if name == "job_id":
        return Role.DESIGN, column.title
    return (Role.IGNORED if _JEPLUS.fullmatch(name) else None), column.title


def _measured(column: Column) -> Role | None:
    labels = any(vocabulary.means(it, column.name.rpartition(".")[2]) for it in vocabulary.LABELS)
    return Role.OBJECTIVE if column.numeric and (column.fractional or not labels) else None
