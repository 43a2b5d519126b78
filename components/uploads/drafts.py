"""The one seam for drafts. This keeps them in the memory of one process."""

import secrets
import threading
import time
from collections.abc import Callable

from cachetools import TTLCache

from polar import InputError

from .draft import Draft

MOST_BYTES = 2**30
LIFETIME = 3600
"""Seconds from a draft's last use."""
_SWEEP = 60


class Expired(InputError):
    """No draft has this token."""

    def __init__(self) -> None:
        super().__init__(
            "This preview has expired, and nothing was stored. The server keeps one for an hour "
            "after its last change, or until it restarts or needs the room. Choose the files again."
        )


class Drafts:
    """Drafts by unguessable token. When the room runs out, the least recently used go first."""

    def __init__(
        self, most_bytes: int = MOST_BYTES, clock: Callable[[], float] = time.monotonic
    ) -> None:
        def weight(draft: Draft) -> int:
            # One that is larger than the room has it all to itself, so that it can still be read.
            return min(draft.nbytes + most_bytes // 1000, most_bytes)

        self._drafts: TTLCache[str, Draft] = TTLCache(most_bytes, LIFETIME, clock, weight)
        self._lock = threading.Lock()
        self._sweeping = False

    def add(self, draft: Draft) -> str:
        """Keep a draft, and give its token."""
        token = secrets.token_hex(16)
        with self._lock:
            self._drafts[token] = draft
            if not self._sweeping:
                self._sweep_later()
        return token

    def get(self, token: str) -> Draft:
        with self._lock:
            draft = self._drafts.get(token)
        if draft is None:
            raise Expired
        return draft

    def replace(self, token: str, draft: Draft) -> None:
        """Put a draft in another's place, and start its time afresh."""
        with self._lock:
            if self._drafts.pop(token, None) is None:
                raise Expired
            self._drafts[token] = draft

    def discard(self, token: str) -> None:
        with self._lock:
            self._drafts.pop(token, None)

    def _sweep_later(self) -> None:
        """The cache frees what has expired only when it is written to, which may be never."""
        self._sweeping = True
        timer = threading.Timer(_SWEEP, self._sweep)
        timer.daemon = True
        timer.start()

    def _sweep(self) -> None:
        with self._lock:
            self._drafts.expire()
            self._sweeping = False
            if self._drafts:
                self._sweep_later()
