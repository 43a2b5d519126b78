"""The answers to a reader's error. None is offered until it has been tried on the data."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import fields, replace
from typing import Any

from .errors import ReadError, Remedy, listed, quoted
from .options import ROLE_OPTIONS, Options, Role
from .preview import Preview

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
AS_SHOWN = "Keep these objectives"
"""An answer that makes sense only to somebody who sees the columns."""
_MOST_TRIED = 12
_SIDES = {"suffix": "ends", "prefix": "starts"}
_DEAD_ENDS = ("few-objectives", "option", "no-column", "values", "repeated", "factor")
_OPEN = ("which", "many-objectives", "infinite", "log", "units", "goal")

Attempt = Callable[[Options], Preview]


def with_remedies(preview: Preview, attempt: Attempt) -> Preview:
    """The preview, with remedies for its error and its doubts. `attempt` reads the data anew."""
    return replace(
        preview,
        error=preview.error and _answered(preview, preview.error, attempt),
        doubts=tuple(_answered(preview, each, attempt) for each in preview.doubts),
    )


def _answered(preview: Preview, error: ReadError, attempt: Attempt) -> ReadError:
    """A remedy makes sense if the read then succeeds, or goes on to another question.

    If no likely value of the option does, the data has a further fault, which any of them reveals.
    """
    error = copy(error)
    chosen = [
        Remedy(_label(preview, error, choice), {error.option or "": choice})
        for choice in error.choices[:_MOST_TRIED]
    ]
    if error.kind == "encoding":  # Each was tried as it was found.
        error.remedies = tuple(chosen)
        return error
    tried = [
        (remedy, attempt(replace(preview.options, **remedy.options)).error)
        for remedy in (*chosen, *_others(preview, error))
    ]
    moved = [(remedy, then) for remedy, then in tried if not then or not _is_same(then, error)]
    good = [remedy for remedy, then in moved if not then or _is_open(then, remedy in chosen)]
    error.remedies = tuple(good) or tuple(
        remedy
        for remedy, then in moved
        if remedy in chosen and then and then.kind not in _DEAD_ENDS
    )
    kept = [
        each
        for each, remedy in zip(error.choices, chosen, strict=False)
        if remedy in error.remedies
    ]
    error.choices = tuple(kept)
    return error


def _is_same(one: ReadError, other: ReadError) -> bool:
    return (one.kind, one.problem) == (other.kind, other.problem)


def _is_open(error: ReadError, chosen: bool) -> bool:
    """Whether the next error is one that an option can settle in its turn."""
    if error.kind in _DEAD_ENDS:
        return False
    # Leaving out one column of several that are spoilt is a step forward.
    return bool(error.choices or error.kind.startswith(_OPEN) or not chosen)


def _label(preview: Preview, error: ReadError, choice: Any) -> str:
    option = error.option or ""
    if option in VALUES:
        return VALUES[option].get(choice, str(choice))
    names = list(map(str, choice)) if isinstance(choice, tuple) else [str(choice)]
    if option in ("sheet", "study"):
        return f"Read {listed(names, 4)}"
    if error.kind == "status":
        return "Rows with such a status failed"
    if error.kind == "which-inputs":
        new = [name for name in names if name not in _having(preview, Role.INPUT)]
        return f"{listed(new, 3)} {'are inputs' if len(new) > 1 else 'is an input'}"
    if option not in ("sample", "group", "design"):
        return f"{option.capitalize()}: {listed(names, 8) or 'none'}"
    if not names:
        wide = error.kind == "wide"
        return "Each column is an objective" if wide else f"No column names the {option}"
    if error.kind == "wide":
        noun = "scenarios" if option == "sample" else "designs"
        return f"The {_SIDES[names[0]]} of the headings are {noun}"
    if names == ["set"]:
        return f"Each stretch of rows is a {option}"
    combination = "combination of " if len(names) > 1 else ""
    return f"Each {combination}{' and '.join(map(quoted, names))} is a {option}"


def _others(preview: Preview, error: ReadError) -> Iterator[Remedy]:
    """The answers that are not values of the error's own option."""
    options, option, kind = preview.options, error.option or "", error.kind
    objectives = _having(preview, Role.OBJECTIVE)
    column = next((each for each in preview.columns if each.name == error.column), None)

    def remedy(label: str, new: Options) -> Remedy:
        names = (each.name for each in fields(Options))
        changed = (name for name in names if getattr(new, name) != getattr(options, name))
        return Remedy(label, {name: getattr(new, name) for name in changed})

    if not error.choices and option in ("decimal", "date_order"):
        for value, label in VALUES[option].items():
            yield Remedy(label, {option: value})
    if option == "header" and kind == "not-a-number":
        yield Remedy(f"Line {error.line} names the columns", {option: error.line})
    if column and (kind == "status" or not error.choices) and kind != "option":
        name, shown = column.name, quoted(column.name)
        if kind in ("infinite", "goal"):
            for word, higher in (("Lower", False), ("Higher", True)):
                new = preview.with_direction(name, maximised=higher)
                yield remedy(f"{word} {shown} is better", new)
        if kind == "log":
            yield remedy(f"Use a linear scale for {shown}", preview.with_log(name, log=False))
        elif kind == "units":
            new = preview.with_unit(name, column.unit)
            yield remedy(f"They are all in {quoted(column.unit)}", new)
        elif kind == "factor":
            yield remedy(f"{shown} is an input", preview.with_role(name, Role.INPUT))
        elif kind != "goal":
            yield remedy(f"Do not use {shown}", preview.with_role(name, Role.IGNORED))
    if kind == "which-objectives" and not error.choices:
        proposed = preview.proposed()
        if proposed.objectives not in (None, tuple(objectives)):
            yield remedy(f"Objectives: {listed(proposed.objectives or (), 8)}", proposed)
    if kind in ("which-objectives", "which-inputs", "counter", "lacking") and not (
        options.objectives or (error.choices and option == "objectives")
    ):
        yield Remedy(AS_SHOWN, {"objectives": objectives})
    elif option in ROLE_OPTIONS.values() and getattr(options, option) and not column:
        yield Remedy(f"Let Polar guess the {option}", {option: getattr(Options, option)})


def _having(preview: Preview, role: Role) -> tuple[str, ...]:
    return tuple(each.name for each in preview.columns if each.role is role)
