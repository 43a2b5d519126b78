"""The one seam for drafts: in this process's memory, with copies in Redis if there is one."""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Self

from cachetools import TTLCache

from polar import InputError
from polar.readers import Progress

from ..services.cache import DRAFTS_SHARE
from ..services.container import Services
from .copies import Copies
from .draft import Draft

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
    """Drafts by unguessable token. When the room runs out, the least recently used go first.

    A token ends with the revision that the page has seen. So a replica that missed an edit while
    Redis was down refuses the draft, instead of storing it without that edit.
    """

    def __init__(
        self,
        most_bytes: int,
        copies: Copies | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        def weight(draft: Draft) -> int:
            # One that is larger than the room has it all to itself, so that it can still be read.
            return min(draft.nbytes + most_bytes // 1000, most_bytes)

        self._drafts: TTLCache[str, Draft] = TTLCache(most_bytes, LIFETIME, clock, weight)
        self._copies = copies
        self._lock = threading.Lock()
        self._sweeping = False

    @classmethod
    def of(cls, services: Services) -> Self:
        room, redis = services.settings.max_cache_mb * 2**20, services.cache.redis
        return cls(int(room * DRAFTS_SHARE), Copies(redis) if redis else None)

    def add(self, draft: Draft) -> str:
        """Keep a draft, and give its token."""
        return self._keep(secrets.token_hex(16), draft)

    def get(self, token: str, progress: Progress) -> Draft:
        name, _, seen = token.partition(".")
        with self._lock:
            draft = self._drafts.get(name)
        if self._copies:
            draft = self._latest(self._copies, name, draft, progress)
        if draft is None or not (seen.isdecimal() and int(seen[:12]) <= draft.revision):
            raise Expired
        return draft

    def replace(self, token: str, draft: Draft) -> str:
        """Put a draft in another's place, start its time afresh, and give its new token."""
        name = token.partition(".")[0]
        with self._lock:
            if name not in self._drafts:
                raise Expired
        return self._keep(name, draft)

    def discard(self, token: str) -> None:
        name = token.partition(".")[0]
        with self._lock:
            self._drafts.pop(name, None)
        if self._copies:
            self._copies.discard(name)

    def _latest(
        self, copies: Copies, name: str, held: Draft | None, progress: Progress
    ) -> Draft | None:
        """The draft held here, unless another replica has gone further with it."""
        copy = copies.find(name)
        if copy is None:
            return None if copies.is_discarded(name) else held
        if held and (held.revision > copy.revision or held.history == copy.history):
            return replace(held, revision=max(held.revision, copy.revision))
        if held is None:
            if (uploads := copies.uploads(name, copy)) is None:
                return None
            held = Draft.of(uploads, progress)
        draft = held.under(copy.history, copy.revision, progress)
        self._hold(name, draft)
        return draft

    def _keep(self, name: str, draft: Draft) -> str:
        self._hold(name, draft)
        if self._copies:
            self._copies.save(name, draft)
        return f"{name}.{draft.revision}"

    def _hold(self, name: str, draft: Draft) -> None:
        with self._lock:
            self._drafts.pop(name, None)
            self._drafts[name] = draft
            if not self._sweeping:
                self._sweep_later()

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
