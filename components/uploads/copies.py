"""A draft's files and edits in Redis, from which any replica can make the draft again."""

import hashlib
import io
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

from polar.data.packing.plain import dumps, loads
from polar.readers import Options

from .draft import Draft, Uploads
from .edits import Reading

if TYPE_CHECKING:
    from ..services.redis_cache import Shared

_PIECE = 2**20
"""Small enough to cross a network well within the timeout."""


class Copy(NamedTuple):
    """All of a draft but its files' content."""

    sizes: list[tuple[str, int]]
    history: tuple[Reading, ...]
    revision: int


class Copies:
    """Redis holds only a hash of each draft's name. Its keys carry the release of Polar."""

    def __init__(self, shared: "Shared") -> None:
        self._shared = shared

    def save(self, name: str, draft: Draft) -> None:
        """The files are sent only if Redis lacks them."""
        sizes = [(file, len(content)) for file, content in draft.uploads]
        keys = _piece_keys(name, sizes)
        if not self._shared.renew(keys):
            whole = io.BytesIO(b"".join(content for _, content in draft.uploads))
            if not all(self._shared.set(key, whole.read(_PIECE)) for key in keys):
                return
        history = [asdict(reading) for reading in draft.history]
        self._shared.set(_key(name), dumps([sizes, history, draft.revision]))

    def find(self, name: str) -> Copy | None:
        found = self._shared.get(_key(name))
        if not found:
            return None
        sizes, history, revision = loads(found)
        return Copy(sizes, tuple(map(_reading, history)), revision)

    def uploads(self, name: str, copy: Copy) -> Uploads | None:
        """None unless every piece is there."""
        whole = io.BytesIO()
        for key in _piece_keys(name, copy.sizes):
            if (piece := self._shared.get(key)) is None:
                return None
            whole.write(piece)
        whole.seek(0)
        return tuple((file, whole.read(size)) for file, size in copy.sizes)

    def discard(self, name: str) -> None:
        """Leaves a mark, for the replicas that still hold the draft."""
        if copy := self.find(name):
            self._shared.set(_key(name), b"")
            self._shared.delete(_piece_keys(name, copy.sizes))

    def is_discarded(self, name: str) -> bool:
        return self._shared.get(_key(name)) == b""


def _reading(stored: dict[str, Any]) -> Reading:
    return Reading(Options(**stored["options"]), stored["names"])


def _key(name: str) -> str:
    return f"draft:{hashlib.sha256(dumps(name)).hexdigest()}"


def _piece_keys(name: str, sizes: Iterable[tuple[str, int]]) -> list[str]:
    total = sum(size for _, size in sizes)
    return [f"{_key(name)}:{start}" for start in range(0, total + 1, _PIECE)]
