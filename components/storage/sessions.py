"""Sessions, each with its own hold on its data. Nothing about one is kept in the process."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from polar import InputError
from polar.data.packing import format as packing
from polar.data.packing.pieces import seal, unseal
from polar.data.packing.plain import dumps, loads
from polar.data.records import Records
from polar.sessions.edits import Edit
from polar.sessions.question import Question
from polar.sessions.session import VERSION, Session

from .description import Description
from .errors import Absent, StoreError
from .tokens import SESSION_KEY, Access, hashed

if TYPE_CHECKING:
    from .database import Database
    from .session_rows import SessionEntry, SessionRows


class Sessions:
    """A key reads; only an `Access` writes. Each write can be repeated without effect."""

    def __init__(self, database: Callable[[], "Database"]) -> None:
        self._database = database

    def start(self, access: Access, session: Session, records: Records) -> None:
        from .data_sets import Entry
        from .session_rows import SessionEntry

        records = records.without_unused()
        data_hash = hashed(f"data {records.digest}")
        entry = SessionEntry(
            hashed(access.key),
            data_hash,
            VERSION,
            Description.of(session.data_title, records).packed(),
            _packed(asdict(session.settings)),
            len(session.edits),
        )
        log = [_packed(edit.document()) for edit in session.edits]
        data = Entry(data_hash, "", packing.VERSION, b"")
        self._rows.insert(entry, log, data, packing.encode(records))

    def find(self, key: str) -> "SessionEntry | None":
        return self._rows.find(hashed(key)) if SESSION_KEY.fullmatch(key) else None

    def revision(self, key: str) -> int:
        """Grows with every edit, and is cheap."""
        return self._entry(key).revision

    def load(self, key: str, records: Records) -> Session:
        """`records` are the session's own, which the caller has at hand."""
        entry = self._entry(key)
        return _session(entry, self._rows.log(entry.key_hash), records)

    def append(self, access: Access, edit: Edit, records: Records) -> None:
        """It is on disk by the time that this returns."""
        entry = self._entry(access.key)

        def more(log: list[bytes]) -> list[bytes]:
            before = _session(entry, log, records)
            if any(each.id == edit.id for each in before.edits):
                return []
            before.check_subject(edit)
            edits = [*before.edits, edit]
            Session(before.data_title, records.point_noun, before.settings, edits).check_size()
            return [_packed(edit.document())]

        if not self._rows.append(entry.key_hash, more):
            raise Absent(session=True)

    def settle(self, access: Access, settings: Question) -> None:
        """Keep the settings that the session opens with. The last to be kept win."""
        if not self._rows.settle(self._entry(access.key).key_hash, _packed(asdict(settings))):
            raise Absent(session=True)

    def reissue(self, owner: str, successor: str) -> Access:
        """Withdraw all of a session's tokens, for those that come from a new owner's token."""
        entry, access = self.find(Access.owned_by(owner).key), Access.owned_by(successor)
        if entry and self.find(access.key):
            raise InputError("That token is in use. Try again.")
        if entry:
            self._rows.rekey(entry, hashed(access.key))
        self._entry(access.key)
        return access

    def delete(self, owner: str) -> None:
        """Remove a session for good. One that is already gone is no error."""
        if entry := self.find(Access.owned_by(owner).key):
            self._rows.delete(entry)

    def _entry(self, key: str) -> "SessionEntry":
        entry = self.find(key)
        if entry is None:
            raise Absent(session=True)
        if entry.format > VERSION:
            raise StoreError("This session was stored by a newer Polar. Upgrade Polar to open it.")
        return entry

    @property
    def _rows(self) -> "SessionRows":
        from .session_rows import SessionRows

        return SessionRows(self._database())


def _packed(document: object) -> bytes:
    return seal(dumps(document))


def _session(entry: "SessionEntry", log: Sequence[bytes], records: Records) -> Session:
    names = [objective.name for objective in records.objectives]
    return Session(
        Description.unpacked(entry.description).title,
        records.point_noun,
        Question.read(loads(unseal(entry.settings)), names),
        [Edit.read(loads(unseal(each)), names) for each in log],
    )
