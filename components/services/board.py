"""Where replicas and workers leave work, progress and outcomes for one another, in Redis."""

import hashlib
import hmac
import io
import json
import pickle
import sys
from importlib.metadata import version
from typing import Any

import cloudpickle

from polar.base.progress import Watch

from ..settings import Settings
from .cache import placed
from .outcomes import Outcome, Work
from .redis_cache import LIFETIME, Shared

SILENCE = 10
"""Seconds without a sign of life after which a worker, or a replica, counts as gone."""
OFFER = 2
"""Seconds for which a worker may take a job."""
_PIECE, _LARGEST_WORK = 2**20, 2**28
_PACKAGES = ("cloudpickle", "moocore", "numpy", "scipy")


class TooLarge(Exception):
    """The work's data would crowd all else out of Redis."""


class _Bounded(io.BytesIO):
    def write(self, content: Any) -> int:
        if self.tell() + memoryview(content).nbytes > _LARGEST_WORK:
            raise TooLarge
        return super().write(content)


class Board:
    """It unpickles only what was signed with the passwords, which Redis never sees."""

    def __init__(self, settings: Settings, redis: Shared) -> None:
        self._redis = redis
        # scrypt makes it slow to guess a password from a signature.
        secret = json.dumps([settings.database_url, settings.password]).encode()
        self._key = hashlib.scrypt(secret, salt=b"polar jobs", n=2**14, r=8, p=1)
        build = [redis.release, __name__, sys.version_info[:2], *map(version, _PACKAGES)]
        self.crew = self._signature("crew", json.dumps(build).encode()).hex()[:16]
        """The same for just those processes that can run one another's work."""

    def announce(self) -> None:
        self._redis.set(f"{self.crew}:workers", b"1", SILENCE)

    def has_workers(self) -> bool:
        return bool(self._redis.get(f"{self.crew}:workers"))

    def offer(self, work: Work) -> None:
        content = _Bounded()
        cloudpickle.dump(work, content)
        self.want(work.name, SILENCE)
        self._write(self._at(work.name, "work"), content.getvalue(), OFFER, 3 * SILENCE)

    def take(self, name: str) -> Work | None:
        """The work on offer, for the first worker alone. That one must `tell` until it `leave`s."""
        place = self._at(name, "work")
        head = self._redis.get(place)
        if not head or not self._redis.add(self._at(name, "run"), b'[null, ""]', SILENCE):
            return None
        work: Work | None = self._read(place, head)
        self._redis.delete([place, *_pieces(place, head)])
        if work is None:
            self.leave(name)
        return work

    def tell(self, name: str, watch: Watch) -> None:
        told = json.dumps([watch.done, watch.text]).encode()
        self._redis.set(self._at(name, "run"), told, SILENCE)

    def progress(self, name: str) -> tuple[float | None, str] | None:
        """None unless a worker is running it."""
        told = self._redis.get(self._at(name, "run"))
        return tuple(json.loads(told)) if told else None

    def leave(self, name: str) -> None:
        self._redis.delete([self._at(name, "run")])

    def want(self, name: str, seconds: int) -> None:
        self._redis.set(self._at(name, "wanted"), b"1", seconds)

    def is_wanted(self, name: str) -> bool:
        return bool(self._redis.get(self._at(name, "wanted")))

    def find(self, name: str) -> Outcome | None:
        place = self._at(name, "outcome")
        head = self._redis.get(place)
        return self._read(place, head) if head else None

    def keep(self, name: str, outcome: Outcome) -> None:
        seconds = SILENCE if outcome.failed else LIFETIME
        self._write(self._at(name, "outcome"), cloudpickle.dumps(outcome), seconds, seconds)

    def _at(self, name: str, part: str) -> str:
        return placed(f"{self.crew}:{name}:{part}")

    def _write(self, place: str, content: bytes, seconds: int, pieces_last: int) -> None:
        head = self._signature(place, content) + len(content).to_bytes(5)
        for n, piece in enumerate(_pieces(place, head)):
            self._redis.set(piece, content[n * _PIECE : (n + 1) * _PIECE], pieces_last)
        self._redis.set(place, head, seconds)

    def _read(self, place: str, head: bytes) -> Any:
        content = bytearray()
        for key in _pieces(place, head):
            if (piece := self._redis.get(key)) is None:
                return None
            content += piece
        signed = hmac.compare_digest(head[:32], self._signature(place, content))
        return pickle.loads(content) if signed else None

    def _signature(self, place: str, content: bytes | bytearray) -> bytes:
        return hmac.digest(self._key, f"{place}\0".encode() + content, "sha256")


def _pieces(place: str, head: bytes) -> list[str]:
    size = int.from_bytes(head[32:37])
    return [f"{place}:{head[:8].hex()}:{start}" for start in range(0, size, _PIECE)]
