"""The data sets that a page can name."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime

import polar
from polar import internal
from polar.base.progress import step
from polar.problems import DEFAULT_EXAMPLE, EXAMPLES
from polar.problems.demonstrations import CANDIDATES, MOST_RUN, START, Demonstration, named

from ..storage import SESSION_KEY, Absent, Description, Receipt, Store, StoreError
from .cache import SUBJECT, Cache, name_of

GIVEN = "given"
"""The key of the data that the dashboard was started with."""
SHIPS = ("bulk-carrier", "bulk-carrier-re42")
"""The examples that open with only legal ships."""
_SHIP_OBJECTIVES = ("cost", "weight", "cargo", "violation")


@dataclass(frozen=True)
class DataSet:
    """Samples with the key that a link knows them by."""

    key: str
    title: str
    samples: polar.Samples
    pair: tuple[str, ...] = ()
    """The trade-off to show first, if not that of the first two objectives."""
    stored: datetime | None = None
    """When it was put in the store, if that is where it is from."""


class Library:
    """The examples, the data that the dashboard was started with, and what is in the store."""

    def __init__(self, cache: Cache, store: Store, first: DataSet | None = None) -> None:
        self._cache = cache
        self._store = store
        self._first = first

    @property
    def titles(self) -> dict[str, str]:
        """What anyone may pick, by key. A stored data set is never among them."""
        first = {self._first.key: self._first.title} if self._first else {}
        return first | {key: example.title for key, example in EXAMPLES.items()}

    def opening(self, key: str) -> str:
        """The link's `rule` when this data set is opened afresh. A link without one has no rule."""
        names: Sequence[str] = _SHIP_OBJECTIVES
        if self._first and key in ("", self._first.key):
            key, names = self._first.key, self._first.samples.names
        ruled = (key or DEFAULT_EXAMPLE) in SHIPS and "violation" in names
        return "," * names.index("violation") + "0" if ruled else ""

    def open(self, key: str) -> DataSet:
        """The data set with this key, or the first one if the key is empty."""
        SUBJECT.set("")
        if self._first and key in ("", self._first.key):
            return self._first
        key = key or DEFAULT_EXAMPLE
        if key in EXAMPLES:
            samples = self._cached(["example", key], lambda: polar.example(key))
            return DataSet(key, EXAMPLES[key].title, samples, EXAMPLES[key].pair)
        problem, rows = demonstration(key)
        if problem:
            samples = self._cached(["shown", key], lambda: problem.results([*range(START), *rows]))
            return DataSet(key, f"{problem.title} demonstration", samples)
        # Asked every time, so that no cache in any process serves what has been deleted.
        about = self._store.describe(key)
        if about is None:
            raise Absent(session=bool(SESSION_KEY.fullmatch(key)))
        SUBJECT.set(_subject(key, about))
        samples = self._cached(
            ["stored", about.digest], lambda: internal.from_records(self._store.load(key))
        )
        return DataSet(key, legible(about.title), samples, stored=about.created)

    def add(self, title: str, samples: polar.Samples) -> Receipt:
        """Store a data set, and have it ready for the page that opens next."""
        receipt = self._store.add(title, internal.records(samples))
        SUBJECT.set(self._subject_now(receipt.key))
        self._cached(["stored", internal.records(samples).digest], lambda: samples)
        return receipt

    @contextmanager
    def deleting(self, key: str) -> Iterator[None]:
        """Around a change to the store. If `key` then opens nothing, its data leaves the caches."""
        subject = self._subject_now(key)
        yield
        if subject and not self._subject_now(key):
            self._cache.forget(subject)

    def _subject_now(self, key: str) -> str:
        with suppress(StoreError):  # What is damaged must still be deleted.
            if about := self._store.describe(key):
                return _subject(key, about)
        return ""

    def _cached(self, key: object, load: Callable[[], polar.Samples]) -> polar.Samples:
        with step("Loading the data"):
            return self._cache.local(key, load, lambda samples: internal.records(samples).nbytes)


def _subject(key: str, about: Description) -> str:
    return name_of(["subject", key, about.created.isoformat()])[:32]


def demonstration(key: str) -> tuple[Demonstration | None, list[int]]:
    """The problem that a key such as "try-gmm_0.17.803" names, and the candidates run since."""
    found = re.fullmatch(rf"try-(\w+)((?:\.[0-9]{{1,4}}){{0,{MOST_RUN}}})", key)
    rows = list(map(int, found[2].split(".")[1:])) if found else []
    sound = found and max(rows, default=0) < CANDIDATES
    return named(found[1]) if found and sound else None, rows


def legible(text: str) -> str:
    """`text` with a replacement mark for each lone surrogate, which UTF-8 cannot carry."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
