"""What the page needs of every plot."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .style import Figure, Trace


class Table(NamedTuple):
    """The numbers behind a plot, for a spreadsheet."""

    header: Sequence[str]
    rows: Iterable[Sequence[object]]


class Plot(ABC):
    """A figure, the part of it that follows a drag, and its numbers."""

    def moving(self) -> list[Trace]:
        """The scatter traces that follow a drag; only their x, y and text are sent.

        Each has the `uid` of its twin in `figure`. With none, the plot dims until release.
        """
        return []

    @abstractmethod
    def figure(self) -> Figure:
        """The whole figure."""

    @abstractmethod
    def table(self) -> Table:
        """What the CSV download holds."""
