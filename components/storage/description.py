"""What is known of a data set without loading it."""

from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Self

from polar.base.words import count
from polar.data.packing.pieces import seal, unseal
from polar.data.packing.plain import dumps, loads
from polar.data.records import Records


@dataclass(frozen=True)
class Description:
    title: str
    digest: str
    """That of the records when they were added."""
    size: str
    """Such as "30 runs, 2,926 rows, 3 objectives", before any row is left out."""
    created: datetime

    @classmethod
    def of(cls, title: str, records: Records) -> Self:
        size = [
            count(len(records.sample_labels), records.sample_noun),
            count(len(records.values), "row"),
            count(len(records.objectives), "objective"),
        ]
        return cls(title, records.digest, ", ".join(size), datetime.now(UTC))

    @classmethod
    def unpacked(cls, packed: bytes) -> Self:
        stored = loads(unseal(packed))
        created = datetime.fromisoformat(stored["created"])
        return cls(stored["title"], stored["digest"], stored["size"], created)

    def packed(self) -> bytes:
        return seal(dumps(asdict(self) | {"created": self.created.isoformat(timespec="seconds")}))
