"""The data sets that a page can name."""

from dataclasses import dataclass

import polar
from polar.problems import DEFAULT_EXAMPLE, EXAMPLES

from .cache import Cache

GIVEN = "given"
"""The key of the data that the dashboard was started with."""


@dataclass(frozen=True)
class DataSet:
    """Samples with the key that a link knows them by."""

    key: str
    title: str
    samples: polar.Samples
    pair: tuple[str, ...] = ()
    """The trade-off to show first, if not that of the first two objectives."""


class Library:
    """The examples, and the data that the dashboard was started with."""

    def __init__(self, cache: Cache, first: DataSet | None = None) -> None:
        self._cache = cache
        self._first = first

    @property
    def titles(self) -> dict[str, str]:
        """What anyone may pick, by key."""
        first = {self._first.key: self._first.title} if self._first else {}
        return first | {key: example.title for key, example in EXAMPLES.items()}

    def open(self, key: str) -> DataSet:
        """The data set with this key, or the first one if the key is empty."""
        if self._first and key in ("", self._first.key):
            return self._first
        key = key or DEFAULT_EXAMPLE
        if key not in EXAMPLES:
            raise polar.InputError("The data set in this link is not on this server.")
        samples = self._cache.local(
            ["example", key], lambda: polar.example(key), lambda each: each._records.nbytes
        )
        return DataSet(key, EXAMPLES[key].title, samples, EXAMPLES[key].pair)
