"""Where along the trade-off the samples differ most, and whether their luck carries along it."""

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.words import percent

from ...page.panel import FEW, Shown
from .panel import SamplesPanel
from .spread_plots import Along, Correlation, Spread

_CORRELATED = 61
"""The places in the correlation map."""
_VERDICTS = {
    0.7: "mostly does well in",
    0.3: "tends to do well in",
    -0.3: "may do well or badly in",
    -0.7: "tends to do badly in",
    -2: "mostly does badly in",
}


class _PlacesPanel(SamplesPanel):
    def along(self, section: polar.Section) -> Along:
        context = self.context
        return Along(section.mean(), context.ray.mean(), context.axes, context.chosen(), self.style)


class Greatest(_PlacesPanel):
    name = "spread"
    title = "Spread along the trade-off"
    needs_two = "A standard deviation"

    def guide(self) -> str:
        return (
            f"The higher the curve, the more the {self.nouns} differ at that split of priority. "
            "Click it to move the sliders there."
        )

    def content(self) -> Shown:
        curve = self.context.curve
        along, spread = self.along(curve), self._spread(curve)
        here = self._spread(self.context.ray)
        plot = Spread(along, spread, here, self.largest)
        if not spread.any():
            return Shown(f"Every {self.noun} has the same front along this trade-off.", plot)
        top = int(spread.argmax())
        share, (first, second) = round(100 * along.splits(along.mean)[top]), along.names(28)
        place = {0: f"all the priority on {first}", 100: f"all the priority on {second}"}.get(
            share, f"priority split {100 - share}:{share} between {first} and {second}"
        )
        sentence = (
            f"The {self.nouns} differ most with {place}. The standard deviation there is "
            f"{percent(spread[top])} of an objective’s range, against {percent(here[0])} at your "
            "priorities."
        )
        ends = curve.deviation(-1), curve.deviation(1)
        if self.on_the_plot(*ends, place=top):
            sentence += f" One either way spans {self.span(*ends, top)}."
        return Shown(sentence, plot)

    def _spread(self, section: polar.Section) -> Floats:
        """(K,) the standard deviation as a distance in the plane, where each range is 1."""
        return np.asarray(section.sd() * np.hypot(*section.directions[:, self.context.chosen()].T))


class Together(_PlacesPanel):
    name = "correlation"
    title = "Does luck carry over?"
    needs_two = "A correlation"
    follows = False

    def guide(self) -> str:
        return (
            f"Pick a split of priority on each axis. Blue: a {self.noun} that does well at one "
            "does well at the other. Grey: it does badly there."
        )

    def content(self) -> Shown:
        context = self.context
        names = [context.names[m] for m in context.chosen()]
        steps = min(_CORRELATED, len(context.curve.directions))
        section = context.front.slice(context.direction, names, resolution=steps)
        along, values = self.along(section), section.correlation()
        if np.isnan(values).all():
            return Shown(f"Every {self.noun} has the same front here, so luck plays no part.")
        (first, second), ends = along.names(28), float(values[0, -1])
        lowest = _signed(float(np.nanmin(values)))
        least = f" The lowest between any two splits is {lowest}." * (lowest != _signed(ends))
        if np.isnan(ends):
            steady = first if np.isnan(values[0, 0]) else second
            sentence = (
                f"Every {self.noun} gets equally far in {steady}, so luck plays no part there."
            )
        else:
            verdict = next(words for above, words in _VERDICTS.items() if ends > above)
            sentence = (
                f"A {self.noun} that does well in {first} {verdict} {second}: the correlation "
                f"is {_signed(ends)}, on a scale from −1 to +1."
            )
        if len(section.lengths) == 2:
            least = f" But with two {self.nouns}, every correlation is +1 or −1."
        elif len(section.lengths) < FEW:
            least += f" With only {len(section.lengths)} {self.nouns}, that may well be chance."
        return Shown(sentence + least, Correlation(along, values))


def _signed(value: float) -> str:
    return f"{value:+z.2f}".replace("-", "−")
