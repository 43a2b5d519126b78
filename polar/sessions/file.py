"""A session with its data as one zip file. Nothing in it is run, and all of it is checked.

``data/0.gz``, ``data/1.gz``, … are the pieces of the data set. ``session.json`` holds `format`
("polar-session"), `version` (2), `data` (its `title` and `version`), `settings` (a question), and
`edits`, oldest first. The JSON may unpack to 128 MB and the data to 2 GB.

An edit has an `id` of 8 to 32 hexadecimal digits, a `time` in ISO 8601 with its offset, and a
`kind`. A pin or a note takes the id of the edit that made it. An edit with no `item` is about the
session. The kinds are:

- `target`, `design`, `position`: pins its `question`, named by `text` if that is not empty.
- `move`: gives the position `item` a new `question`.
- `rename`, `note`: gives the pin `item`, or the session, a name or a note in `text`.
- `reword`: replaces the note `item` with `text`.
- `remove`: takes away the pin or the note `item`.
- `choose`: chooses the design's pin `item`, or none.
- `undo`, `redo`: are about the edit `item`. The last of them decides.

A name has at most 120 characters, and a note 5,000. A question is a target with every setting that
its numbers depend on:

- `objectives`: the names of those in use, in the data's order.
- `target`, `weights`, `low`, `high`, `reference`: a number for each, or null for free or default.
- `log`, `pair`: the names on a log scale; the two across and up the trade-off.
- `share`, `ranking`: the share counted on; "chance", "shortfall" or "squared".
- `rules`: rows of an objective's name and its limit. Version 1 has none.
- `within`: rows of an input's name, least value and greatest value. Version 1 has none.
- `worst_case`, `group`, `design`: a Boolean; a group's label, or empty; a design's name, or empty.
"""

import json
import zlib
from dataclasses import asdict
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from ..base.checks import InputError
from ..data.packing import format as packing
from ..data.packing.checking import check
from ..data.packing.errors import Damaged
from ..data.packing.pieces import PIECE_BYTES
from ..data.packing.plain import loads
from ..readers.load.limits import MOST_BYTES
from ..samples import Samples
from .edits import Edit
from .fields import Fields
from .findings import Findings
from .question import Question, fronts_of
from .session import MOST_EDITS, VERSION, Session

SUFFIX = ".polar"
_FORMAT, _INDEX = "polar-session", "session.json"
_LARGEST_INDEX = 128 * 2**20
_NOT_ONE = "It is not a Polar session, or it is damaged. Export the session again."


def write(file: IO[bytes], session: Session, samples: Samples) -> None:
    """No key, link, withdrawn note or unused column goes into the file."""
    index = {
        "format": _FORMAT,
        "version": VERSION,
        "data": {"title": session.data_title, "version": packing.VERSION},
        "settings": asdict(session.settings),
        "edits": [edit.document() for edit in session.public_edits],
    }
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_INDEX, json.dumps(index, indent=1))
        for position, piece in enumerate(packing.encode(samples._records.without_unused())):
            archive.writestr(f"data/{position}.gz", piece)


def read(file: IO[bytes], name: str) -> tuple[Session, Samples]:
    """What `write` was given. `name` is the file's, for messages."""
    try:
        with ZipFile(file) as archive:
            return _read(archive)
    except Damaged:
        raise InputError(f"{name}: {_NOT_ONE}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except (BadZipFile, KeyError, ValueError, RuntimeError, EOFError, OSError, zlib.error):
        raise InputError(f"{name}: {_NOT_ONE}") from None


def _read(archive: ZipFile) -> tuple[Session, Samples]:
    index = Fields(loads(_member(archive, _INDEX, _LARGEST_INDEX)), _INDEX)
    if index.get("format") != _FORMAT:
        raise Damaged
    data = Fields(index.get("data"), "The data")
    if index.get("version") not in range(1, VERSION + 1):
        raise InputError("It was exported by a newer Polar. Upgrade Polar to open it.")
    pieces = (
        _member(archive, f"data/{position}.gz", 2 * PIECE_BYTES)
        for position in range(len(archive.infolist()) - 1)
    )
    records = packing.decode(data.get("version"), pieces, most_bytes=MOST_BYTES)
    check(records)
    samples = Samples._from_records(records)
    edits = [Edit.read(each, samples.names) for each in index.items("edits", MOST_EDITS)]
    if len({edit.id for edit in edits}) < len(edits):
        raise InputError("Two of its edits have the same id.")
    settings = Question.read(index.get("settings"), samples.names)
    session = Session(data.text("title", 1_000), records.point_noun, settings, edits)
    session.check_size()
    # Those that were removed or undone too, since they can be brought back.
    questions, fronts = {settings, *(e.question for e in edits if e.question)}, fronts_of(samples)
    for question in sorted(questions, key=lambda each: repr(each.frame)):
        Findings.of(question, fronts(question))
    return session, samples


def _member(archive: ZipFile, name: str, most: int) -> bytes:
    entry = archive.getinfo(name)
    # zipfile cannot bound what other methods unpack to.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or entry.file_size > most:
        raise Damaged
    with archive.open(entry) as member:
        return member.read(most)
