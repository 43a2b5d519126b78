"""What a read would give, in the form that a page shows and edits."""

from dataclasses import dataclass, replace
from typing import Any

from ..samples import Samples
from .cells import key
from .errors import ReadError
from .options import ROLE_OPTIONS, Options, Role


@dataclass(frozen=True)
class Proposal:
    """What a column probably is, on evidence too weak to act on without asking."""

    role: Role
    maximised: bool
    reason: str


@dataclass(frozen=True)
class ColumnPreview:
    """One column, as it is being read."""

    name: str
    role: Role
    values: tuple[str, ...]
    """The first few cells, as written."""
    title: str = ""
    """The heading as written."""
    unit: str = ""
    maximised: bool = False
    log: bool = False
    numeric: bool = False
    added: bool = False
    """Whether Polar added it, as it does "file" and "day". Such a column can only label rows."""
    proposal: Proposal | None = None
    """Another role or goal to offer, if the user and the file have given none."""


@dataclass(frozen=True)
class Preview:
    """The columns under some options, and either the samples or the error that stops them."""

    options: Options
    columns: tuple[ColumnPreview, ...] = ()
    """Empty only if the files cannot be parsed, or a sheet or study has yet to be chosen."""
    sheets: tuple[str, ...] = ()
    studies: tuple[str, ...] = ()
    samples: Samples | None = None
    error: ReadError | None = None
    doubts: tuple[ReadError, ...] = ()
    """Questions that do not stop the read. Each is a note too."""
    series: bool = False
    """Whether some outcomes are series, to which `reduce` then applies."""

    def proposed(self) -> Options:
        """The options under which every proposal is accepted."""
        preview = self
        for column in self.columns:
            if (proposal := column.proposal) is None:
                continue
            if proposal.role is not column.role:
                options = preview.with_role(column.name, proposal.role)
                moved = replace(column, role=proposal.role)
                columns = tuple(moved if each is column else each for each in preview.columns)
                preview = replace(preview, options=options, columns=columns)
            if proposal.maximised:
                options = preview.with_direction(column.name, maximised=True)
                preview = replace(preview, options=options)
        if preview is self:
            return self.options
        objectives = tuple(each.name for each in preview.columns if each.role is Role.OBJECTIVE)
        return replace(preview.options, objectives=self.options.objectives or objectives)

    def with_role(self, name: str, role: Role | str) -> Options:
        """The options under which one column has another role."""
        role = Role(role)
        changes = self._without(name, *ROLE_OPTIONS.values())
        if role is not Role.OBJECTIVE:
            changes |= self._without(name, "maximise", "minimise", "log", "units")
        option = ROLE_OPTIONS[role]
        # A column that is made the sample, group or design takes over from a guessed one.
        others = changes[option] or ()
        if role in (Role.OBJECTIVE, Role.INPUT, Role.FACTOR, Role.CONSTRAINT):
            others = [each.name for each in self.columns if each.role is role and each.name != name]
        changes[option] = (name,) if role is Role.TIME else (*others, name)
        return replace(self.options, **changes)

    def with_direction(self, name: str, *, maximised: bool) -> Options:
        """The options under which one objective is maximised, or minimised."""
        changes = self._without(name, "maximise", "minimise")
        changes["maximise" if maximised else "minimise"] += (name,)
        return replace(self.options, **changes)

    def with_log(self, name: str, *, log: bool) -> Options:
        """The options under which one objective is on a log scale, or is not."""
        others = self._without(name, "log")["log"]
        return replace(self.options, log=(*others, name) if log else others)

    def with_unit(self, name: str, unit: str) -> Options:
        """The options under which one objective has another unit."""
        return replace(self.options, units={**self._without(name, "units")["units"], name: unit})

    def _without(self, name: str, *options: str) -> dict[str, Any]:
        """These options, with no mention of one column."""
        spellings = {key(name), *(key(each.title) for each in self.columns if each.name == name)}
        objectives = [each for each in self.columns if each.role is Role.OBJECTIVE]
        changes: dict[str, Any] = {}
        for option in options:
            value = getattr(self.options, option)
            if value is True:
                value = tuple(
                    each.name
                    for each in objectives
                    if option == "log" or each.maximised == (option == "maximise")
                )
            kept = tuple(each for each in value or () if key(each) not in spellings)
            changes[option] = (
                {it: value[it] for it in kept} if option == "units" else value and kept
            )
        return changes
