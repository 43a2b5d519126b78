"""Keys and secrets. Each of a session's three gives the next, and none gives the one before."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Self

from polar import InputError

TOKEN = re.compile("[0-9a-f]{32}")
SESSION_KEY = re.compile("s[0-9a-f]{32}")


class Forbidden(InputError):
    """The secret is not that of the session."""


@dataclass(frozen=True)
class Access:
    """The right to edit a session. There is no way to get one but from its secret."""

    secret: str = field(repr=False)

    @classmethod
    def owned_by(cls, owner: str) -> Self:
        """The browser makes up `owner`, so that to start a session twice is to start it once."""
        if not TOKEN.fullmatch(owner):
            raise Forbidden("Only the session’s owner can do that.")
        return cls(hashed(f"edit {owner}")[:32])

    @classmethod
    def to(cls, key: str, secret: str) -> Self:
        # Whoever asks knows the key, so the time of this comparison tells them nothing.
        if not TOKEN.fullmatch(secret) or cls(secret).key != key:
            raise Forbidden("This link can only view the session. Ask for the link that edits it.")
        return cls(secret)

    @property
    def key(self) -> str:
        """Opens the session and its data, and goes in every address."""
        return "s" + hashed(f"view {self.secret}")[:32]


def hashed(token: str) -> str:
    """A token is 128 random bits, so a salt or a slow hash would add nothing."""
    return hashlib.sha256(token.encode("utf-8", "surrogatepass")).hexdigest()
