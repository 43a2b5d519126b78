"""The settings that come from the environment."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import platformdirs

from polar import InputError


@dataclass(frozen=True)
class Settings:
    """What an operator can change."""

    home: Path
    database_url: str = ""
    """Empty for SQLite in `home`."""
    url_prefix: str = "/"
    max_upload_mb: int = 200

    @property
    def max_request_bytes(self) -> int:
        """The upload limit, with room for the wrapping of a file that just meets it."""
        return self.max_upload_mb * 2**20 + 4096

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        home = environment.get("POLAR_HOME") or platformdirs.user_data_dir("polar", appauthor=False)
        prefix = environment.get("POLAR_URL_PREFIX", "").strip("/")
        if not re.fullmatch(r"([\w.~-]+(/[\w.~-]+)*)?", prefix, re.ASCII):
            raise InputError(f'POLAR_URL_PREFIX is "{prefix}". Make it a path, such as /polar/.')
        limit = environment.get("POLAR_MAX_UPLOAD_MB") or str(cls.max_upload_mb)
        if not limit.isdecimal() or not int(limit):
            raise InputError(f'POLAR_MAX_UPLOAD_MB is "{limit}". Make it a whole number above 0.')
        return cls(
            home=Path(home).expanduser(),
            database_url=environment.get("POLAR_DATABASE_URL", ""),
            url_prefix=f"/{prefix}/" if prefix else "/",
            max_upload_mb=int(limit),
        )
