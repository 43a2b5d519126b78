"""What Uncertainty's panels share: the words for samples, and whose fronts these are."""

import polar
from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import percent
from polar.decide.promise import shares_designs
from polar.statistics.levels import share_of

from ...figures.plane import Line
from ...figures.style import shortened
from ...page.panel import Panel

_LETTERS = 140


class SamplesPanel(Panel):
    @cached_property
    def total(self) -> int:
        return len(self.context.front.samples)

    @cached_property
    def fixed(self) -> bool:
        """Whether one design can be chosen for all the samples, which a front is not."""
        return self.total > 1 and shares_designs(self.context.front)

    @property
    def share(self) -> float:
        """The share of the samples that the user counts on."""
        return self.context.state.number("share", 0.9, 0, 1)

    def some(self, share: float) -> str:
        """A share that was counted, as in "43% of scenarios", or "9 of 10 runs" if they are few."""
        often = share_of(share, self.total)
        if often.endswith("%"):
            return f"{percent(round(share, 12))} of {self.nouns}"
        return f"{round(share * self.total)} of {self.total} {self.nouns}"

    def called(self, sample: int) -> str:
        """As in "scenario 118 (speed 17.5 knots, block coefficient 0.71)"."""
        return shortened(internal.sample_words(self.context.front.samples, sample), _LETTERS)

    def mean_line(self) -> Line:
        line = super().mean_line()
        return line._replace(name=f"Mean of each {self.noun}’s best") if self.fixed else line

    def on_the_plot(self, *surfaces: polar.Surface, place: int = 0) -> bool:
        """Whether these points lie among the values seen. Beyond them, some may be impossible."""
        axes = self.context.axes
        return all(
            each.reached[place] and 0 <= float(axes[m].position(each.points[place, m])) <= 1 + 1e-9
            for each in surfaces
            for m in self.context.chosen()
        )
