"""A draft, or a revision, in the terms that `draft-form.js` draws. Its text is plain text."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import polar
from polar import internal
from polar.base.words import count, number
from polar.readers import ColumnPreview, Preview, Role
from polar.readers.remedies import VALUES
from polar.readers.roles.dates import PERIODS

from .draft import Draft
from .questions import ROLES, doubt, question
from .revision import Revision

_NEED_CELLS = (Role.OBJECTIVE, Role.CONSTRAINT, Role.TIME)
_REDUCTIONS = {
    None: "Each is a point",
    "max": "Only their maximum",
    "min": "Only their minimum",
    "mean": "Only their mean",
    "last": "Only the last",
}
_LONGEST_CELL = 80
_MOST_BY_HAND = 200
"""A longer table is more likely an optimiser's output than a list of experiments."""


def form(draft: Draft | Revision) -> dict[str, Any]:
    """The columns, the settings, and either what will be loaded or the question in the way."""
    preview, names = draft.preview, draft.names
    own = _of_files(draft) if isinstance(draft, Draft) else _of_stored(draft)
    roles = draft.roles if isinstance(draft, Revision) else {}
    return own | {
        "title": draft.title,
        "columns": [_column(each, names, roles.get(each.name)) for each in preview.columns],
        "roles": [[role, *words] for role, words in ROLES.items()],
        "sentence": "" if preview.samples is None else sentence(preview.samples),
        "views": _views(preview.samples),
        "question": preview.error and question(preview, preview.error),
        "doubt": doubt(preview),
    }


def signature(draft: Draft | Revision) -> str:
    """The same for files with the same headings, in any order."""
    titles = sorted(each.title or each.name for each in draft.preview.columns if not each.added)
    return hashlib.sha256(json.dumps(titles).encode()).hexdigest()[:16]


def _of_files(draft: Draft) -> dict[str, Any]:
    preview, files = draft.preview, draft.files
    dated = _date_settings(preview) or ([_reduction(preview)] if preview.series else [])
    return {
        "heading": f"Preview of {files[0] if len(files) == 1 else count(len(files), 'file')}",
        "guide": "Check the objectives, and which way each is better. Some may be guesses.",
        "settings": [*_part_settings(preview), *_file_settings(preview), *dated],
        "rare": _rare_settings(preview, dated=bool(dated)),
        "notes": [] if preview.samples is None else draft.records().notes,
        "edited": len(draft.history) > 1,
        "correctable": None if draft.corrections else signature(draft),
        "ready": not preview.error,
    }


def _of_stored(revision: Revision) -> dict[str, Any]:
    return {
        "heading": f"The columns of {revision.source.title}",
        "guide": "Your changes make a new data set. Links and sessions keep to the old one.",
        "settings": [],
        "rare": [],
        "notes": [],
        "edited": bool(revision.edits),
        "correctable": None,
        "ready": bool(revision.changes) and not revision.preview.error,
    }


def _views(samples: polar.Samples | None) -> list[str]:
    """Where the data can be opened. The first is the likeliest."""
    if samples is None:
        return ["Explore"]
    if internal.group_labels(samples)[1:]:
        return ["Compare"]
    records = internal.records(samples)
    by_hand = len(records.values) <= _MOST_BY_HAND and records.point_noun != "trial"
    table = len(records.sample_labels) == 1 and records.inputs
    return ["Experiments", "Explore"] if table and by_hand else ["Explore"]


def sentence(samples: polar.Samples) -> str:
    """What is loaded, and what is left out.

    >>> sentence(polar.Samples([[[1, 2], [2, float("inf")]], [[3, 1]]]))
    '2 samples, 2 points, 2 objectives; 1 point with an infinitely bad value left out'
    """
    groups = internal.group_labels(samples)
    size = (
        f"{count(len(groups), 'group')}, {internal.size(samples)}"
        if groups
        else internal.size(samples)
    )
    return "; ".join([size, *(note.removesuffix(".") for note in internal.screened(samples).notes)])


def _column(
    column: ColumnPreview, names: Mapping[str, str], roles: Sequence[Role] | None
) -> dict[str, Any]:
    objective = column.role is Role.OBJECTIVE
    return {
        "column": column.name,
        "name": names.get(column.name, column.name) if objective else column.name,
        "role": column.role,
        "roles": roles or [it for it in ROLES if not (column.added and it in _NEED_CELLS)],
        "maximised": column.maximised,
        "unit": column.unit,
        "log": column.log,
        "added": column.added,
        "cells": [(_brief(cell), cell[:_LONGEST_CELL]) for cell in column.values],
    }


def _brief(cell: str) -> str:
    """A long number is rounded, since one that was cut short could lose its exponent.

    >>> _brief("1.5933675685285177e-05"), _brief("1.234"), _brief("20240131")
    ('1.593e-5', '1.234', '20240131')
    """
    if len(cell) > 8 and re.fullmatch(r"[-+]?\d+\.\d+(e[-+]?\d+)?", cell, re.IGNORECASE):
        return number(float(cell))
    return cell[:_LONGEST_CELL]


def _choice(
    option: str, label: str, value: object, choices: Iterable[tuple[object, str]]
) -> dict[str, Any]:
    return {"kind": "one", "option": option, "label": label, "value": value, "choices": [*choices]}


def _part_settings(preview: Preview) -> list[dict[str, Any]]:
    parts = (("sheet", "Sheets", preview.sheets), ("study", "Studies", preview.studies))
    settings = []
    for option, label, names in parts:
        if len(names) > 1:
            chosen = getattr(preview.options, option)
            value = names if chosen is True else chosen
            settings.append(_choice(option, label, value, zip(names, names, strict=True)))
    return [each | {"kind": "some"} for each in settings]


def _file_settings(preview: Preview) -> list[dict[str, Any]]:
    """Where the files are the samples, they may be the designs instead."""
    roles = {each.name: each.role for each in preview.columns if each.added}
    if roles.get("file") not in (Role.SAMPLE, Role.DESIGN) or preview.options.sample is not None:
        return []
    choices = [(None, "A sample, such as a run"), (["file"], "A design, with a row a scenario")]
    value = ["file"] if roles["file"] is Role.DESIGN else None
    return [_choice("design", "A file is", value, choices)]


def _date_settings(preview: Preview) -> list[dict[str, Any]]:
    periods = {
        each.name: period
        for each in preview.columns
        if each.added and (period := each.name.partition(" ")[0]) in PERIODS
    }
    if not periods:
        return []
    settings = []
    for role, label in ((Role.SAMPLE, "A sample is"), (Role.GROUP, "A group is")):
        now = [each.name for each in preview.columns if each.role is role]
        choices: list[tuple[object, str]] = [([name], f"A {periods[name]}") for name in periods]
        choices.append(([], "No groups" if role is Role.GROUP else "All the rows"))
        if now not in [value for value, _ in choices]:
            choices.insert(0, (now, " and ".join(now)))
        settings.append(_choice(role, label, now, choices))
    return [*settings, _reduction(preview)]


def _reduction(preview: Preview) -> dict[str, Any]:
    if preview.series:
        choices = [(None, "Is not used"), *VALUES["reduce"].items()]
        return _choice("reduce", "An outcome’s series", preview.options.reduce, choices)
    return _choice("reduce", "A sample’s rows", preview.options.reduce, _REDUCTIONS.items())


def _rare_settings(preview: Preview, *, dated: bool) -> list[dict[str, Any]]:
    options = preview.options
    labels = {"decimal": "Decimal mark", "date_order": "Dates", "encoding": "Encoding"}
    header = _choice("header", "Line of the column names (0 for none)", options.header, ())
    detected = [
        _choice(
            option, label, getattr(options, option), [(None, "Detect"), *VALUES[option].items()]
        )
        for option, label in labels.items()
    ]
    return [header | {"kind": "number"}, *detected, *([] if dated else [_reduction(preview)])]
