"""A reader's error as a question for the page, with a button for each likely answer."""

import re
from collections.abc import Iterator
from typing import Any

from polar.data.records import MOST_OBJECTIVES
from polar.readers import Preview, ReadError, Role
from polar.readers.errors import listed, quoted
from polar.readers.layouts.wide import SIDES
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
VALUES: dict[str, dict[Any, str]] = {
    "decimal": {".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"},
    "date_order": {"dmy": "Day first, as in 31/01", "mdy": "Month first, as in 01/31"},
    "reduce": {
        "last": "Its last value",
        "mean": "Its mean",
        "min": "Its least value",
        "max": "Its greatest value",
    },
    "header": {0: "It is a point", 1: "It names the columns"},
    "encoding": {
        "utf-8": "Unicode (UTF-8)",
        "cp1252": "Western European (cp1252)",
        "cp1250": "Central European (cp1250)",
        "cp1251": "Cyrillic (cp1251)",
        "cp1253": "Greek (cp1253)",
        "cp1254": "Turkish (cp1254)",
        "cp932": "Japanese (cp932)",
        "gbk": "Simplified Chinese (GBK)",
        "cp949": "Korean (cp949)",
        "cp950": "Traditional Chinese (cp950)",
    },
}
"""The words for the values of the options that have few."""
_REMEDIES = {
    **dict.fromkeys(ROLE_OPTIONS.values(), "Set the columns’ roles in the table."),
    "header": "Give the line of the column names under “How the files are read”.",
    "sheet": "Tick the sheets to read.",
    "study": "Tick the studies to read.",
    "units": "Type the unit in the table.",
}
_ABOUT_OPTIONS = re.compile(
    r'(Name|Set|Say|Leave|If they are,) .*"[a-z_]+"( option|, or with).*'
    r'|Where higher is, use "maximise"\.|The columns are: .*'
)
_OR_AN_OPTION = re.compile(r'(?<= or),? [^.;]* "[a-z_]+" options?\.$')
_Answer = tuple[str, dict[str, Any]]


def for_the_page(message: str) -> str:
    """A reader's message without the sentences that say which keyword or flag to give.

    >>> for_the_page('It may be either. Set the "decimal" option to the decimal mark.')
    'It may be either.'
    >>> for_the_page('To make each day a sample, name "when" in the "time" option.')
    'To make each day a sample, give "when" the role “Date”.'
    """
    first, *rest = re.split(r"(?<=\.) (?=[A-Z])", message)
    kept = [each for each in rest if not _ABOUT_OPTIONS.fullmatch(each)]
    text = " ".join([first, *(_OR_AN_OPTION.sub(" settle it here.", each) for each in kept)])
    for role, option in ROLE_OPTIONS.items():
        naming = f'name (it|"[^"]*") in the "{option}" option'
        text = re.sub(naming, rf"give \1 the role “{ROLES[role][0]}”", text)
    return text


def question(preview: Preview, error: ReadError) -> dict[str, Any]:
    """What is wrong, and the edits that may settle it, or else where to make one."""
    option = error.option or ""
    answers = [
        (_label(option, choice), {"options": {option: choice}})
        for choice in error.choices or VALUES.get(option, ())
        if error.choices or option != "header"
    ] or list(_other_answers(preview, error))
    if any(choice in SIDES for choice in error.choices):
        answers[-1] = ("Each column is an objective", answers[-1][1])
    if option == "sample" and '"objectives"' in str(error):  # A counter may be an objective too.
        answers.append(_as_shown(preview))
    self_evident = error.choices or (answers and not preview.columns)
    return {
        "text": for_the_page(error.problem),
        "hint": "" if self_evident else _REMEDIES.get(option, ""),
        "option": option,
        "answers": [{"label": label, "edit": edit} for label, edit in answers],
    }


def doubt(preview: Preview, error: ReadError) -> dict[str, Any]:
    """A question that need not be answered. The last answer keeps the reading as it is."""
    asked = question(preview, error)
    if error.option == "inputs":
        inputs = {each.name for each in preview.columns if each.role is Role.INPUT}
        for answer in asked["answers"]:
            new = [name for name in answer["edit"]["options"]["inputs"] if name not in inputs]
            what = "are inputs" if len(new) > 1 else "is an input"
            answer["label"] = f"{listed(new, 3)} {what}"
        label, edit = _as_shown(preview)
        asked["answers"].append({"label": label, "edit": edit})
    return asked


def _label(option: str, choice: Any) -> str:
    if option in VALUES:
        return VALUES[option].get(choice, str(choice))
    names = list(map(str, choice)) if isinstance(choice, tuple) else [str(choice)]
    if option in ("sheet", "study"):
        return f"Read {listed(names, 4)}"
    if option not in ("sample", "group", "design"):
        return f"{option.capitalize()}: {listed(names, 8) or 'none'}"
    if not names:
        return f"No column names the {option}"
    if names[0] in SIDES:
        part = "ends" if names[0] == "suffix" else "starts"
        return f"The {part} of the headings are {'scenarios' if option == 'sample' else 'designs'}"
    if names == ["set"]:
        return f"Each stretch of rows is a {option}"
    combination = "combination of " if len(names) > 1 else ""
    return f"Each {combination}{' and '.join(map(quoted, names))} is a {option}"


def _other_answers(preview: Preview, error: ReadError) -> Iterator[_Answer]:
    """For an error that lists no choices. Some answers are what the table already shows."""
    option = error.option or ""
    objectives = _objectives(preview)
    named = re.search(r'(?:column|goal of|files give) "(.*?)"(?:[ .,:]|$)', str(error))
    column = next((each for each in preview.columns if named and each.name == named[1]), None)
    if column:
        name, edit = quoted(column.name), {"column": column.name}
        if option in ("maximise", "minimise"):
            yield f"Lower {name} is better", edit | {"maximised": False}
            yield f"Higher {name} is better", edit | {"maximised": True}
        elif option == "log":
            yield f"Use a linear scale for {name}", edit | {"log": False}
        elif option == "units":
            yield f"They are all in {quoted(column.unit)}", edit | {"unit": column.unit}
        else:
            yield f"Do not use {name}", edit | {"role": Role.IGNORED}
    if option == "objectives":
        if not preview.columns:
            # A study shows its columns only once an objective is named. This is its default name.
            yield "Choose objectives from its columns", {"options": {option: ["f1"]}}
        elif len(objectives) > MOST_OBJECTIVES:
            yield "Start with no objectives", {"clear": True}
        elif len(objectives) > 1 and preview.options.objectives is None:
            yield _as_shown(preview)
    elif option in ROLE_OPTIONS.values() and getattr(preview.options, option) and not column:
        yield f"Let Polar guess the {option}", {"options": {option: None}}


def _as_shown(preview: Preview) -> _Answer:
    return "Keep these objectives", {"options": {"objectives": _objectives(preview)}}


def _objectives(preview: Preview) -> list[str]:
    return [each.name for each in preview.columns if each.role is Role.OBJECTIVE]
