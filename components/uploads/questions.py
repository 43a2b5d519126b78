"""A reader's error as a question for the page, with a button for each likely answer."""

import re
from typing import Any

from polar import internal
from polar.base.words import count
from polar.readers import Preview, ReadError, Role
from polar.readers.errors import listed
from polar.readers.options import ROLE_OPTIONS

ROLES = {
    Role.OBJECTIVE: ("Objective", "a quantity to make as low, or as high, as possible."),
    Role.SAMPLE: ("Sample", "names the run or scenario that a row belongs to."),
    Role.GROUP: ("Group", "names a set of samples, such as one algorithm’s runs."),
    Role.INSTANCE: ("Instance", "names the problem that a run was on, where groups share several."),
    Role.DESIGN: ("Design", "names an option that recurs in every sample."),
    Role.INPUT: ("Input", "a setting behind a row, which is kept beside it."),
    Role.FACTOR: ("Factor", "a condition of a scenario, such as rainfall, that nobody chooses."),
    Role.CONSTRAINT: ("Constraint", "a row counts if this is 0 or below, true, or complete."),
    Role.TIME: ("Date", "adds the day, week, month and year, to use as samples and groups."),
    Role.IGNORED: ("Not used", "left out."),
}
"""The name and the meaning of each role."""
_HINTS = {
    **dict.fromkeys(ROLE_OPTIONS.values(), "Set the columns’ roles above."),
    "header": "Give the line of the column names under “How the files are read”.",
    "sheet": "Tick the sheets to read.",
    "study": "Tick the studies to read.",
    "units": "Type the unit above.",
}
_ABOUT_OPTIONS = re.compile(
    r'(Name|Set|Say|Leave|If they are,) .*"[a-z_]+"( option|, or with).*'
    r'|Where higher is, use "maximise"\.|The columns are: .*'
)
_OR_AN_OPTION = re.compile(r'(?<= or),? [^.;]* "[a-z_]+" options?\.$')


def for_the_page(note: str) -> str:
    """A note on the data without the sentences that say which keyword or flag to give.

    >>> for_the_page('Lower is taken to be better. Where higher is, use "maximise".')
    'Lower is taken to be better.'
    >>> for_the_page('To make each day a sample, name "when" in the "time" option.')
    'To make each day a sample, give "when" the role “Date”.'
    """
    first, *rest = re.split(r"(?<=\.) (?=[A-Z])", note)
    kept = [each for each in rest if not _ABOUT_OPTIONS.fullmatch(each)]
    text = " ".join([first, *(_OR_AN_OPTION.sub(" settle it here.", each) for each in kept)])
    for role, option in ROLE_OPTIONS.items():
        naming = f'name (it|"[^"]*") in the "{option}" option'
        text = re.sub(naming, rf"give \1 the role “{ROLES[role][0]}”", text)
    return text


def question(preview: Preview, error: ReadError) -> dict[str, Any]:
    """What is wrong, and the edits that settle it, or else where to make one."""
    answers: dict[str, Any] = {it.label: {"options": dict(it.options)} for it in error.remedies}
    if error.kind == "many-objectives" and error.option:
        answers["Start with no objectives"] = {"clear": True}
    if error.kind == "few-objectives" and not preview.columns:
        # A study shows its columns only once an objective is named. This is its default name.
        answers["Choose objectives from its columns"] = {"options": {"objectives": ["f1"]}}
    self_evident = error.choices or (answers and not preview.columns)
    hint = "" if self_evident else _HINTS.get(error.option or "", "")
    return _asked(error.problem, answers, hint, error.option or "")


def doubt(preview: Preview) -> dict[str, Any] | None:
    """A question that need not be answered."""
    if preview.doubts:
        return question(preview, preview.doubts[0])
    keys = [each for each in preview.columns if each.role is Role.SAMPLE]
    if preview.samples is None or len(keys) != 1 or keys[0].added:
        return None
    records, name = internal.records(preview.samples), keys[0].name
    rows = len(records.values)
    meant = records.sample_groups or records.sample_noun == "scenario"
    if meant or not records.inputs or not 1 < rows == len(records.sample_labels):
        return None
    text = f"This gives {count(rows, records.sample_noun)} of one point each."
    label = f"These are experiments, and {listed([name])} only numbers them"
    return _asked(text, {label: {"column": name, "role": Role.IGNORED}})


def _asked(text: str, answers: dict[str, Any], hint: str = "", option: str = "") -> dict[str, Any]:
    buttons = [{"label": label, "edit": edit} for label, edit in answers.items()]
    return {"text": text, "hint": hint, "option": option, "answers": buttons}
