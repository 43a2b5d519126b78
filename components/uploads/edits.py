"""What the user has said about some files, and the changes that the page can ask for."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from polar import InputError
from polar.readers import Options, Preview, Role
from polar.readers.options import ROLE_OPTIONS
from polar.readers.remedies import VALUES

from ..services.library import legible

_LONGEST_NAME = 200
_FILE_OPTIONS = ("sheet", "study", "header", "encoding", "decimal", "date_order")
"""The options that name no column."""
_COLUMN_OPTIONS = (*ROLE_OPTIONS.values(), "maximise", "minimise", "log", "units")
_SETTABLE = {*_FILE_OPTIONS, *_COLUMN_OPTIONS, "reduce"}
_Value = TypeVar("_Value")


class Malformed(InputError):
    """A request that the page would not have sent."""

    def __init__(self) -> None:
        super().__init__("The server did not understand that. Reload the page, and try again.")


@dataclass(frozen=True)
class Reading:
    """One way to read the files."""

    options: Options = field(default_factory=Options)
    names: Mapping[str, str] = field(default_factory=dict)
    """The names to show objectives under, by column."""

    @property
    def columns(self) -> set[str]:
        """The columns that the options name."""
        values = (getattr(self.options, option) for option in _COLUMN_OPTIONS)
        return {name for value in values if value not in (None, True) for name in value}

    @property
    def corrections(self) -> list[dict[str, Any]]:
        """The edits that say the same of another file's columns.

        Its decimal mark or its order of day and month may differ, so those are asked anew.
        """
        said = {
            name: value
            for name in (*_COLUMN_OPTIONS, "reduce")
            if (value := getattr(self.options, name)) != getattr(Options(), name)
        }
        renamed = [{"column": column, "name": name} for column, name in self.names.items()]
        return [{"options": said}, *renamed] if said else renamed

    def of_files_only(self) -> "Reading":
        """Without all that was said about columns."""
        return Reading(Options(**{name: getattr(self.options, name) for name in _FILE_OPTIONS}))


def edited(reading: Reading, preview: Preview, edit: Mapping[str, Any]) -> Reading:
    """`reading` after one edit, which was made while looking at `preview`.

    An edit is `{"options": {…}}`, `{"clear": True}` for no objectives, or a `column_change`. One
    that speaks of columns accepts the proposals on show, so that no other column then moves.
    """
    if "options" in edit:
        changes = given(edit, "options", dict)
        encodings = (None, *VALUES["encoding"])
        if not changes.keys() <= _SETTABLE or changes.get("encoding") not in encodings:
            raise Malformed
        options = reading.options if changes.keys() <= {*_FILE_OPTIONS} else preview.options
        return replace(reading, options=replace(options, **changes))
    if "clear" in edit:
        none: dict[str, Any] = dict.fromkeys(("objectives", "maximise", "minimise", "log"), ())
        return replace(reading, options=replace(preview.options, inputs=None, units={}, **none))
    columns, change = column_change(edit, {each.name for each in preview.columns})
    names = dict(reading.names)
    for column in columns:
        preview = _changed(preview, column, change)
        if "name" in change:
            names[column] = change["name"] or column
    return Reading(preview.options, names)


def column_change(
    edit: Mapping[str, Any], known: Collection[str]
) -> tuple[list[str], dict[str, Any]]:
    """An edit's `column` or `columns`, and any of `role`, `maximised`, `log`, `unit` and `name`."""
    columns = given(edit, "columns", list) if "columns" in edit else [given(edit, "column", str)]
    change: dict[str, Any] = {
        it: given(edit, it, bool) for it in ("maximised", "log") if it in edit
    }
    change |= {part: _words(edit, part) for part in ("role", "unit", "name") if part in edit}
    texts = all(isinstance(column, str) for column in columns)
    if not (change and texts and change.get("role", Role.IGNORED) in list(Role)):
        raise Malformed
    for column in columns:
        if column not in known:
            raise InputError(f'There is no longer a column "{column}".')
    return columns, change


def given(request: Mapping[str, Any], key: str, kind: type[_Value]) -> _Value:
    """One part of a request, which must be there and be of this kind."""
    value = request.get(key)
    if not isinstance(value, kind):
        raise Malformed
    return value


def _changed(preview: Preview, column: str, change: Mapping[str, Any]) -> Preview:
    """The options and the roles after one column's change, without reading the files again."""
    if "role" in change:
        role = Role(change["role"])
        columns = [replace(it, role=role) if it.name == column else it for it in preview.columns]
        preview = replace(preview, options=preview.with_role(column, role), columns=(*columns,))
    if "maximised" in change:
        options = preview.with_direction(column, maximised=change["maximised"])
        preview = replace(preview, options=options)
    if "log" in change:
        preview = replace(preview, options=preview.with_log(column, log=change["log"]))
    if "unit" in change:
        preview = replace(preview, options=preview.with_unit(column, change["unit"]))
    return preview


def _words(edit: Mapping[str, Any], key: str) -> str:
    text = " ".join(legible(given(edit, key, str)).split())
    if len(text) > _LONGEST_NAME:
        raise InputError(f"The {key} has {len(text):,} characters. Shorten it to {_LONGEST_NAME}.")
    return text
