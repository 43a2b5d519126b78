"""Other roles, goals and units for a data set that is already open.

What is stored never changes: a revision is kept as a new data set, so that links and sessions on
the old one keep their meaning. Its token holds all of it, so it needs no room and cannot expire.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from polar import Samples, internal
from polar.data.records import Records
from polar.readers import ColumnPreview, Options, Preview, ReadError, Role

from ..services.library import DataSet, Library
from .draft import legibly
from .edits import Malformed, column_change

_OF_OBJECTIVES = ("maximised", "log", "name")


@dataclass(frozen=True)
class Revision:
    """A data set, and the edits of `edits.column_change` that were made to it, in order."""

    source: DataSet
    edits: tuple[Mapping[str, Any], ...] = ()

    @staticmethod
    def has(token: str) -> bool:
        """Whether this is the token of a revision, and not of a draft."""
        return token.startswith("[")

    @classmethod
    def of(cls, token: str, library: Library) -> Self:
        """The token is a JSON list: the data set's key, and then the edits."""
        try:
            key, *edits = json.loads(token)
        except (ValueError, RecursionError):
            raise Malformed from None
        if not (isinstance(key, str) and all(isinstance(each, dict) for each in edits)):
            raise Malformed
        return cls(library.open(key), tuple(edits))

    @property
    def token(self) -> str:
        return json.dumps([self.source.key, *self.edits])

    @property
    def title(self) -> str:
        return f"{self.source.title.removesuffix(' (edited)')[:900]} (edited)"

    @property
    def records(self) -> Records:
        """As they are stored."""
        return internal.records(self.source.samples)

    def after(self, edit: Mapping[str, Any]) -> Self:
        """After `{"undo": True}`, `{"restart": True}`, or a change to some columns."""
        return replace(self, edits=self.edits[:-1] if "undo" in edit else (*self.edits, edit))

    @cached_property
    def columns(self) -> tuple[ColumnPreview, ...]:
        """As they are stored."""
        from polar.readers.stored import columns_of

        return columns_of(self.records)

    @cached_property
    def roles(self) -> dict[str, tuple[Role, ...]]:
        """Those that each column can be given."""
        from polar.readers.stored import roles_for

        return {each.name: roles_for(self.records, each) for each in self.columns}

    @cached_property
    def changes(self) -> dict[str, dict[str, Any]]:
        """By column, what differs from how it is stored."""
        said: dict[str, dict[str, Any]] = {}
        for edit in self.edits:
            if "restart" in edit:
                said = {}
                continue
            columns, change = column_change(edit, self.roles)
            for column in columns:
                said[column] = said.get(column, {}) | change
        found = {}
        for old in self.columns:
            new = said.get(old.name, {})
            new = new | {"name": new.get("name") or old.name}
            moot = () if new.get("role", old.role) == Role.OBJECTIVE else _OF_OBJECTIVES
            found[old.name] = {
                part: value
                for part, value in new.items()
                if part not in moot and value != getattr(old, part)
            }
        return {column: change for column, change in found.items() if change}

    @property
    def names(self) -> dict[str, str]:
        return {column: it["name"] for column, it in self.changes.items() if "name" in it}

    @property
    def corrections(self) -> list[dict[str, Any]]:
        """The edits that say the same of a file's columns."""
        return [{"column": column} | change for column, change in self.changes.items()]

    @cached_property
    def preview(self) -> Preview:
        """The columns as they would be, and either the samples or the error that stops them."""
        from polar.readers.stored import Change, revised

        def shown(old: ColumnPreview) -> ColumnPreview:
            new = replace(old, **self.changes.get(old.name, {}))
            return replace(new, name=old.name, role=Role(new.role))

        preview = Preview(Options(), tuple(map(shown, self.columns)))
        try:
            records = revised(
                self.records, {name: Change(**it) for name, it in self.changes.items()}
            )
        except ReadError as error:
            return replace(preview, error=error)
        return replace(preview, samples=legibly(records) if self.changes else self.source.samples)

    def samples(self) -> Samples:
        """What would be stored. Raises the error that stands in the way, if one does."""
        if self.preview.samples is None:
            raise self.preview.error or Malformed()
        return self.preview.samples
