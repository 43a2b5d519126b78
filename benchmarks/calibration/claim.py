"""What Polar says, beside what a simulation finds."""

from dataclasses import dataclass

from polar.base.words import percent


@dataclass(frozen=True)
class Claim:
    """A measured share, and the bounds that it should keep."""

    case: str
    claimed: str
    measured: float
    detail: str
    """The number of repeats, and the interval's width or the test's power."""
    at_least: float = 0.0
    at_most: float = 1.0

    @property
    def met(self) -> bool:
        return self.at_least <= self.measured <= self.at_most

    @property
    def row(self) -> str:
        """A row of a Markdown table."""
        measured = percent(self.measured) + ("" if self.met else ", **missed**")
        return f"| {self.case} | {self.claimed} | {measured} | {self.detail} |"
