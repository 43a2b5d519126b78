"""The fronts that Explore draws for a section, and the marks that stand for them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats, Indices
from polar.base.lazy import cached_property
from polar.base.words import percent, plural
from polar.explore.whole_band import whole_band
from polar.statistics.levels import Level, share_of

from ..theme import Palette, faded
from .axes import Axis
from .plot import Table
from .style import Trace, mark, plain

MOST_SAMPLES_DRAWN = 150
WHOLE = 0.9
"""The share of whole fronts that their band holds."""

Projection = Callable[[Floats], tuple[Floats, Floats]]
"""From (..., K, M) points in the user's units to the (..., L) x and y of a line through them."""


def drawn(surface: polar.Surface) -> Floats:
    """(K, M) the points of `surface`, with NaN where it reaches nothing."""
    return internal.known(surface)


@dataclass(frozen=True)
class Fronts:
    """The mean, the quantile bands, the front to count on, and maybe each sample's own."""

    section: polar.Section
    levels: Sequence[float] = ()
    """Ascending. The outermost two bound a band, and so on inwards."""
    share: float = 0.9
    each: bool = False
    noun: str = "sample"
    spread: float | None = None
    """If given, the band is the mean ± so many standard deviations, and holds whole fronts."""

    @property
    def alone(self) -> bool:
        """With one sample, every statistic is that sample's front."""
        return len(self.section.lengths) == 1

    @cached_property
    def mean(self) -> Floats:
        return drawn(self.section.mean())

    @cached_property
    def sure(self) -> Floats:
        return drawn(self.section.attained(self.share))

    @property
    def lead(self) -> Floats:
        """The front that the ring of the sliders lies on."""
        return self.mean

    @property
    def level(self) -> Level:
        return Level.of(self.share, len(self.section.lengths))

    @property
    def often(self) -> str:
        """As in "90%", or "9 of 10"."""
        return share_of(self.share, len(self.section.lengths))

    @property
    def mean_name(self) -> str:
        return "Front" if self.alone else "Mean"

    @property
    def sure_name(self) -> str:
        return f"Reached in {self.often}"

    @property
    def shown(self) -> Indices:
        """The samples whose own fronts are drawn: all, or an even spread of very many."""
        total = len(self.section.lengths)
        size = min(total, MOST_SAMPLES_DRAWN) if self.each and not self.alone else 0
        return np.linspace(0, total - 1, size).round().astype(np.intp)

    @cached_property
    def samples(self) -> Floats:
        """(n, K, M) the fronts of the samples `shown`."""
        lengths = self.section.lengths[self.shown][..., None]
        points = internal.frame(self.section).outward(lengths * self.section.directions)
        return np.where(lengths > 0, points, np.nan)

    @cached_property
    def quantiles(self) -> list[polar.Surface]:
        return [self.section.quantile(level) for level in self.levels]

    @cached_property
    def edges(self) -> dict[str, polar.Surface]:
        """The surfaces that bound the bands, from the least, by their names in a download."""
        if self.spread is None:
            return {
                f"quantile {k:g}": each for k, each in zip(self.levels, self.quantiles, strict=True)
            }
        sides = zip(("inner", "outer"), whole_band(self.section, self.spread), strict=False)
        return {f"{side} edge for {percent(WHOLE)} of whole fronts": each for side, each in sides}

    def marks(self, project: Projection, palette: Palette) -> list[Trace]:
        """The traces, from the back to the front."""
        line = {"color": palette.mean, "width": 2.75}
        mean = mark("mean", *project(self.mean), name=self.mean_name, line=line, legendrank=1)
        if self.alone:
            return [mean]
        traces = self._bands(project, palette)
        if self.each:
            x, y = (joined(each) for each in project(self.samples))
            line = {"color": faded(palette.sample, 0.4), "width": 0.6}
            traces.append(
                mark("samples", x, y, name=plain(f"Single {plural(self.noun)}"), line=line)
            )
        line = {"color": palette.sure, "width": 2, "dash": "6px,4px"}
        sure = mark("sure", *project(self.sure), name=self.sure_name, line=line, legendrank=2)
        return [*traces, sure, mean]

    def table(self, axes: Sequence[Axis], labels: Sequence[str]) -> Table:
        """A row for each direction of each front. `labels` name the samples."""
        fronts = [("mean", self.mean), (f"reached in {percent(self.share)}", self.sure)]
        fronts += [(name, drawn(surface)) for name, surface in self.edges.items()]
        fronts += [
            (f"{self.noun} {labels[n]}", points)
            for n, points in zip(self.shown, self.samples, strict=True)
        ]
        # An objective without priority is free: the reference would pass for a result.
        asked = internal.asked(self.section.mean())
        rows = (
            [name, *point]
            for name, points in fronts
            for point in np.where(asked, points, np.nan).tolist()
        )
        return Table(["front", *(axis.objective.title for axis in axes)], rows)

    def _bands(self, project: Projection, palette: Palette) -> list[Trace]:
        traces = []
        edges = list(self.edges.values())
        pairs = len(edges) // 2
        for index in range(pairs):
            low, high = edges[index], edges[-1 - index]
            # A band whose low side reaches nothing is open, right down to the reference.
            x_low, y_low = project(np.where(high.reached[:, None], low.points, np.nan))
            x_high, y_high = project(drawn(high))
            traces.append(
                mark(
                    f"band{index}",
                    np.concatenate([x_low, x_high[::-1]]),
                    np.concatenate([y_low, y_high[::-1]]),
                    name=self._bands_name if index == pairs - 1 else "",
                    fill="toself",
                    fillcolor=faded(palette.band, 0.12 + 0.2 * (index + 1) / pairs**1.5),
                    line={"width": 0},
                )
            )
        if len(edges) % 2:
            level = self.levels[pairs]
            name = "Median" if level == 0.5 else f"{percent(level)} quantile"
            line = {"color": palette.mean, "width": 1.25, "dash": "2px,3px"}
            middle = project(drawn(self.quantiles[pairs]))
            traces.append(mark("median", *middle, name=name, line=line))
        return traces

    @property
    def _bands_name(self) -> str:
        if self.spread is None:
            return f"{_quantiles_name(self.levels)}, at each place"
        return f"Holds {percent(WHOLE)} of whole curves"


def _quantiles_name(levels: Sequence[float]) -> str:
    """One legend entry for all the bands: their shades overlap, so no swatch would match."""
    bands = [(levels[index], levels[-1 - index]) for index in range(len(levels) // 2)]
    if any(abs(low + high - 1) > 1e-9 for low, high in bands):
        return f"Quantiles {levels[0]:g} to {levels[-1]:g}"
    widest, narrowest = (percent(high - low) for low, high in (bands[0], bands[-1]))
    if len(bands) == 1:
        return f"Middle {widest}"
    return f"Middle {narrowest} {'and' if len(bands) == 2 else 'to'} {widest}"


def joined(lines: Floats) -> Floats:
    """(n, L, ...) lines as one, with gaps between them: Plotly's cost goes with the traces."""
    gaps = np.full_like(lines[:, :1], np.nan)
    return np.concatenate([lines, gaps], axis=1).reshape(-1, *lines.shape[2:])
