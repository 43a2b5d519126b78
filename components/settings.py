"""The settings that come from the environment. A wrong one stops start-up."""

import difflib
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

import platformdirs

from polar import InputError

_SHORTEST_PASSWORD = 8


@dataclass(frozen=True)
class Settings:
    """What an operator can change. Each is the variable POLAR_<NAME>."""

    home: Path
    database_url: str = field(default="", repr=False)
    """Empty for SQLite in `home`."""
    cache_url: str = field(default="", repr=False)
    """Redis, for replicas to share; empty to keep everything in this process."""
    url_prefix: str = "/"
    password: str = field(default="", repr=False)
    hosts: tuple[str, ...] = ()
    """The only names to answer to, if any are given."""
    proxies: int = 0
    """How many proxies in front of the server may say where a request came from."""
    max_upload_mb: int = 200
    max_cache_mb: int = 2_000
    max_stored_mb: int = 20_000

    @property
    def max_request_bytes(self) -> int:
        """The upload limit, with room for the wrapping of a file that just meets it."""
        return self.max_upload_mb * 2**20 + 4096

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        given = _given(environment)
        home = given.get("home") or platformdirs.user_data_dir("polar", appauthor=False)
        if 0 < len(given.get("password", "")) < _SHORTEST_PASSWORD:
            raise InputError(
                f"POLAR_PASSWORD is too short. Make it {_SHORTEST_PASSWORD} characters or more."
            )
        least = {"proxies": 0, "max_upload_mb": 1, "max_cache_mb": 1, "max_stored_mb": 1}
        return cls(
            home=Path(home).expanduser(),
            database_url=_url(given, "database_url", r"\w+(\+\w+)?", "postgresql://user@host/name"),
            cache_url=_url(given, "cache_url", "rediss?|unix", "redis://host:6379/0"),
            url_prefix=_prefix(given.get("url_prefix", "")),
            password=given.get("password", ""),
            hosts=_hosts(given.get("hosts", "")),
            **{name: _whole(name, given[name], least[name]) for name in least if name in given},
        )


def _given(environment: Mapping[str, str]) -> dict[str, str]:
    """The settings that have a value. A misspelt POLAR_PASSWORD must not leave the door open."""
    known = {f"POLAR_{each.name.upper()}": each.name for each in fields(Settings)}
    for name in environment.keys() - known.keys():
        # Other programs use the prefix too, so only a near miss is taken to be a mistake.
        near = difflib.get_close_matches(name.upper(), known, n=1, cutoff=0.92)
        if near and name.upper().startswith("POLAR_"):
            raise InputError(f"{name} is not a setting. Rename it to {near[0]}, or unset it.")
    return {name: environment[key] for key, name in known.items() if environment.get(key)}


def _url(given: Mapping[str, str], name: str, schemes: str, example: str) -> str:
    """The message leaves the value out, since it may hold a password."""
    url = given.get(name, "")
    try:
        sound = re.match(f"({schemes})://", url) and urlsplit(url).port != 0
    except ValueError:
        sound = False
    if url and not sound:
        raise InputError(
            f"POLAR_{name.upper()} is not a URL of the right kind. Make it one like {example}, "
            "with any special character of a password percent-encoded."
        )
    return url


def _prefix(text: str) -> str:
    path = text.strip("/")
    if not re.fullmatch(r"([\w.~-]+(/[\w.~-]+)*)?", path, re.ASCII):
        raise InputError(f'POLAR_URL_PREFIX is "{text}". Make it a path, such as /polar/.')
    return f"/{path}/" if path else "/"


def _hosts(text: str) -> tuple[str, ...]:
    names = tuple(text.lower().replace(",", " ").split())
    if not all(re.fullmatch(r"[\w.-]+|\[[\da-f:]+]", name, re.ASCII) for name in names):
        raise InputError(
            f'POLAR_HOSTS is "{text}". Make it a list of names with no scheme or port, such as '
            "polar.example.org,localhost."
        )
    return tuple(name.strip("[]") for name in names)


def _whole(name: str, text: str, least: int) -> int:
    if not re.fullmatch("[0-9]{1,12}", text) or int(text) < least:
        raise InputError(
            f'POLAR_{name.upper()} is "{text}". Make it a whole number, {least} or more.'
        )
    return int(text)


def over_the_limit(settings: Settings) -> str:
    """What to say of an upload that is too large."""
    return (
        f"One upload can hold {settings.max_upload_mb:,} MB at most. Compress the files into a "
        ".zip, keep fewer columns, or have POLAR_MAX_UPLOAD_MB raised on the server."
    )
