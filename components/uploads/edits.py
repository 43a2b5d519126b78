"""What the user has said about some files, and the changes that the page can ask for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from polar import InputError
from polar.readers import Options, Preview, Role
from polar.readers.options import ROLE_OPTIONS

from ..services.library import legible
from .questions import VALUES

_LONGEST_NAME = 200
_FILE_OPTIONS = ("sheet", "study", "header", "encoding", "decimal", "date_order")
"""The options that name no column."""
_COLUMN_OPTIONS = (*ROLE_OPTIONS.values(), "maximise", "minimise", "log")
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
        values = (getattr(self.options, option) for option in (*_COLUMN_OPTIONS, "units"))
        return {name for value in values if value not in (None, True) for name in value}

    def of_files_only(self) -> "Reading":
        """Without all that was said about columns."""
        return Reading(Options(**{name: getattr(self.options, name) for name in _FILE_OPTIONS}))


def edited(reading: Reading, preview: Preview, edit: Mapping[str, Any]) -> Reading:
    """`reading` after one edit, which was made while looking at `preview`.

    An edit is `{"options": {…}}`, `{"clear": True}` for no objectives, or a `column` with one of
    `role`, `maximised`, `log`, `unit` and `name`.
    """
    if "options" in edit:
        changes = given(edit, "options", dict)
        encodings = (None, *VALUES["encoding"])
        if not changes.keys() <= _SETTABLE or changes.get("encoding") not in encodings:
            raise Malformed
        return replace(reading, options=replace(reading.options, **changes))
    if "clear" in edit:
        none: dict[str, Any] = dict.fromkeys(("objectives", "maximise", "minimise", "log"), ())
        return replace(reading, options=replace(reading.options, inputs=None, units={}, **none))
    column = given(edit, "column", str)
    if column not in {each.name for each in preview.columns}:
        raise InputError(f'There is no longer a column "{column}".')
    if "name" in edit:
        return replace(reading, names={**reading.names, column: _words(edit, "name") or column})
    return replace(reading, options=_options(preview, column, edit))


def given(request: Mapping[str, Any], key: str, kind: type[_Value]) -> _Value:
    """One part of a request, which must be there and be of this kind."""
    value = request.get(key)
    if not isinstance(value, kind):
        raise Malformed
    return value


def _options(preview: Preview, column: str, edit: Mapping[str, Any]) -> Options:
    if "maximised" in edit:
        return preview.with_direction(column, maximised=given(edit, "maximised", bool))
    if "log" in edit:
        return preview.with_log(column, log=given(edit, "log", bool))
    if "unit" in edit:
        return preview.with_unit(column, _words(edit, "unit"))
    role = given(edit, "role", str)
    if role not in list(Role):
        raise Malformed
    return preview.with_role(column, role)


def _words(edit: Mapping[str, Any], key: str) -> str:
    text = " ".join(legible(given(edit, key, str)).split())
    if len(text) > _LONGEST_NAME:
        raise InputError(f"The {key} has {len(text):,} characters. Shorten it to {_LONGEST_NAME}.")
    return text
