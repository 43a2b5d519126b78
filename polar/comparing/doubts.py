"""Samples that were lost, and samples that resemble their neighbours, in words."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..base.words import count, plural
from ..front import RandomFront
from .frames import lost


class Losses(NamedTuple):
    """How many samples each group has on record, and how many of them have no complete point."""

    lost: Counter[str]
    total: Counter[str]
    noun: str

    @classmethod
    def of(cls, front: RandomFront) -> "Losses":
        records, gone = front.samples._records, lost(front.samples).tolist()
        groups = records.sample_groups
        missing = Counter(group for group, each in zip(groups, gone, strict=True) if each)
        return cls(missing, Counter(groups), records.sample_noun)

    def flatter(self, one: str, other: str) -> bool:
        """Whether `one` lost the greater share, so that leaving those out may favour it."""
        return self.lost[one] * self.total[other] > self.lost[other] * self.total[one]

    def words(self, labels: Sequence[str]) -> str:
        """Who lost how many, or nothing if none did."""
        losers = sorted(labels, key=lambda each: -self.lost[each] / self.total[each])
        losers = [each for each in losers if self.lost[each]]
        if not losers:
            return ""
        first, *rest = losers
        parts = [f"{first} lost {self.lost[first]:,} of {count(self.total[first], self.noun)}"]
        parts += [f"{each} {self.lost[each]:,} of {self.total[each]:,}" for each in rest[:2]]
        if rest[2:]:
            parts.append(f"{count(len(rest) - 2, 'other group')} a smaller share")
        elif spared := [each for each in labels if not self.lost[each]]:
            parts.append(f"{spared[0] if len(spared) == 1 else 'the others'} none")
        return (
            f"With missing values, {', '.join(parts[:-1])}{', and ' * (len(parts) > 1)}{parts[-1]}."
        )

    def withheld(self, label: str, claim: str) -> str:
        nouns = plural(self.noun)
        return (
            f"No verdict: {label} {claim} only if its lost {nouns} are left out, and not if they "
            "count as failures."
        )


def blocked(what: str, noun: str, block: int, needed: int) -> tuple[str, ...]:
    """The note on samples that resemble their neighbours."""
    if needed < 2:
        return ()
    nouns = plural(noun)
    remedy = f", so the {what} counts about {block:,} in a row as one" if block > 1 else ""
    short = " There are too few to allow for that fully." if needed > 3 * block else ""
    return (f"Consecutive {nouns} resemble each other{remedy}.{short}",)
