"""A session with its data as one zip file. Nothing in it is run, and all of it is checked."""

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
