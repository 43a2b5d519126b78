"""Uploaded files that have not been stored yet, and how they are being read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any, Self

from polar import InputError, Samples, internal
from polar.comparing.groups import in_order, listed
from polar.data.records import Records
from polar.readers import Options, Parsed, Preview, Progress, ReadError, parse

from ..services.library import legible
from .edits import Malformed, Reading, edited, given
from .questions import for_the_page

Uploads = tuple[tuple[str, bytes], ...]
"""The name and content of each file."""
_MOST_UNDONE = 100
_PARSING_SHARE = 0.8


@dataclass(frozen=True)
class Draft:
    """An edit makes a new draft, so one that fails leaves the old as it was."""

    uploads: Uploads
    parsed: Parsed
    history: tuple[Reading, ...]
    """The last is in force."""
    preview: Preview
    revision: int = 0
    """How many edits it has had, undoing included."""

    @classmethod
    def of(cls, uploads: Sequence[tuple[str, bytes]], progress: Progress) -> Self:
        """The draft of some (name, content) pairs, under Polar's guesses."""
        parsed = parse(uploads, None, lambda done, text: progress(done * _PARSING_SHARE, text))
        preview = _proposed(parsed, Options(), progress)
        return cls(tuple(uploads), parsed, (Reading(),), preview)

    @property
    def files(self) -> list[str]:
        return [name for name, _ in self.uploads]

    @property
    def reading(self) -> Reading:
        return self.history[-1]

    @property
    def names(self) -> Mapping[str, str]:
        return self.reading.names

    @property
    def corrections(self) -> list[dict[str, Any]]:
        return self.reading.corrections

    @property
    def title(self) -> str:
        """A first title: the name of the file, of the folder that holds them, or of the groups."""
        first = PurePosixPath(self.files[0])
        if len(self.uploads) == 1:
            return first.stem.removesuffix(".tar")
        if len({name.partition("/")[0] for name in self.files}) == 1:
            return first.parts[0]
        groups = () if self.preview.samples is None else internal.group_labels(self.preview.samples)
        if len(groups) > 1:
            order = in_order(groups)
            return legible(f"{order[0]} to {order[-1]}" if order else listed(groups, 3))
        return f"{first.stem} and {len(self.files) - 1:,} more"

    @property
    def nbytes(self) -> int:
        """The files, their tables, and the records with one working copy."""
        samples = self.preview.samples
        return self.parsed.nbytes + (0 if samples is None else 2 * internal.records(samples).nbytes)

    def after(self, edit: Mapping[str, Any], progress: Progress) -> Self:
        """The draft after an edit of `edits.edited`, `{"undo": True}` or `{"restart": True}`.

        `{"corrections": […]}` makes the edits that another file had, as one.
        """
        revision = self.revision + 1
        if "undo" in edit:
            return self.under(self.history[:-1] or self.history, revision, progress)
        earlier = self.history[-_MOST_UNDONE:]
        if "corrections" in edit:
            reading = self._corrected(given(edit, "corrections", list), progress)
            return self.under((*earlier, reading), revision, progress)
        reading = Reading() if "restart" in edit else edited(self.reading, self.preview, edit)
        draft = self.under((*earlier, reading), revision, progress)
        anew = reading.of_files_only()
        # Another sheet, or another line of names, may lack the columns that were spoken of.
        shown = {column.name for column in draft.preview.columns}
        if anew != self.reading.of_files_only() and shown and not reading.columns <= shown:
            return self.under((*earlier, anew), revision, progress)
        return draft

    def _corrected(self, edits: list[Any], progress: Progress) -> Reading:
        """Changes to a stored data set may speak of columns that only it has, such as "sample"."""
        draft = self
        for edit in edits:
            if not isinstance(edit, dict):
                raise Malformed
            if "column" not in edit or edit["column"] in [it.name for it in draft.preview.columns]:
                draft = draft.under((edited(draft.reading, draft.preview, edit),), 0, progress)
        return draft.reading

    def records(self) -> Records:
        """What would be stored. Raises the error that stands in the way, if one does."""
        if self.preview.samples is None:
            raise self.preview.error or InputError("There is nothing to read.")
        records, names = internal.records(self.preview.samples), self.reading.names
        old = records.objectives
        new = tuple(replace(each, name=names.get(each.name, each.name)) for each in old)
        renamed = [
            f'The column "{before.name}" is shown as "{after.name}".'
            for before, after in zip(old, new, strict=True)
            if before != after
        ]
        return replace(records, objectives=new, notes=(*map(for_the_page, records.notes), *renamed))

    def samples(self) -> Samples:
        """What is stored."""
        return legibly(self.records())

    def under(self, history: tuple[Reading, ...], revision: int, progress: Progress) -> Self:
        """The same files with another history."""
        preview = _proposed(self.parsed, history[-1].options, progress)
        draft = replace(self, history=history, preview=preview, revision=revision)
        if preview.error is None:
            try:
                draft.records()
            except InputError as clash:
                error = ReadError(str(clash))
                return replace(draft, preview=replace(preview, samples=None, error=error))
        return draft


def legibly(records: Records) -> Samples:
    """A journal's names may hold lone surrogates, which no page can."""
    names = [replace(each, name=legible(each.name)) for each in records.objectives]
    texts: dict[str, Any] = {
        field: tuple(map(legible, getattr(records, field)))
        for field in ("sample_labels", "sample_groups", "notes")
    }
    inputs = {legible(name): column for name, column in records.inputs.items()}
    factors = {legible(name): column for name, column in records.factors.items()}
    return internal.from_records(
        replace(records, objectives=tuple(names), inputs=inputs, factors=factors, **texts)
    )


def _proposed(parsed: Parsed, options: Options, progress: Progress) -> Preview:
    """The preview with the reader's proposals filled in, for the user to confirm.

    No proposal answers a question, nor is one taken if it would stop the read.
    """
    plain = parsed.preview(options, progress)
    if plain.error or (proposed := plain.proposed()) == options:
        return plain
    if all(each.proposal.role is each.role for each in plain.columns if each.proposal):
        # To name the objectives would settle any doubt about them.
        proposed = replace(proposed, objectives=options.objectives)
    preview = parsed.preview(proposed, progress)
    return plain if preview.error else preview
