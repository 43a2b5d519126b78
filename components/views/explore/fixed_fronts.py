"""Explore's fronts where samples share designs: what one gives, beside the best of them all."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.base.words import percent, plural, written
from polar.decide.targets import eased
from polar.decide.wording import titled

from ...figures.axes import Axis, readings
from ...figures.fronts import Fronts, Projection, drawn
from ...figures.plot import Table
from ...figures.style import Trace, grouped, mark, plain, shortened
from ...theme import Palette, faded


@dataclass(frozen=True)
class FixedFronts(Fronts):
    """The committed front leads. The rest take the best design of each sample, and say so."""

    point: str = "design"

    @cached_property
    def committed(self) -> polar.Surface:
        return self.section.committed(self.share)

    @property
    def lead(self) -> Floats:
        return drawn(self.committed)

    @property
    def delivered(self) -> Floats:
        """(K, M) what each direction's design gives, all together."""
        delivered = self.committed.delivered
        assert delivered is not None
        return delivered

    @property
    def fixed_title(self) -> str:
        return f"One fixed {self.point}"

    @property
    def fixed_name(self) -> str:
        these = "of these " * self.often.endswith("%")
        return f"Count on: met in {self.often} {these}{plural(self.noun)}"

    @property
    def best_title(self) -> str:
        return f"Best of all {plural(self.point)} in each {self.noun} (no one {self.point})"

    def marks(self, project: Projection, palette: Palette) -> list[Trace]:
        sure, committed = self.section.attained(self.share), self.committed
        # Where no one design reaches anything, the gap runs right down to the reference.
        inner = np.where(sure.reached[:, None], committed.points, np.nan)
        gap = mark(
            "gap",
            *project(np.vstack([inner, self.sure[::-1]])),
            name=plain(f"Worth of knowing the {self.noun} before choosing"),
            fill="toself",
            fillcolor=faded(palette.sure, 0.16),
            line={"width": 0},
        )
        line = {"color": palette.point, "width": 3.25}
        fixed = mark("committed", *project(self.lead), name=plain(self.fixed_name), line=line)
        return [
            *grouped([gap], self.fixed_title, rank=0.5),
            *self.best_marks(project, palette),
            *grouped([fixed], self.fixed_title, rank=0),
        ]

    def best_marks(self, project: Projection, palette: Palette) -> list[Trace]:
        """The traces of the fronts that let the design change from sample to sample."""
        return grouped(super().marks(project, palette), self.best_title)

    def hover(self, axes: Sequence[Axis]) -> list[str]:
        """For each direction, its design and what that delivers."""
        frame = internal.frame(self.committed)
        distinct, places = np.unique(np.nan_to_num(self.delivered), axis=0, return_inverse=True)
        limits = np.array([eased(frame, row) for row in distinct])
        texts = readings(axes, limits, write=_limit)
        often = plain(f"in {self.level.text} {plural(self.noun)} or more")
        return [
            f"<b>{plain(self.called(design))}</b>, {often}<br>{texts[place]}"
            for design, place in zip(self._designs, places.tolist(), strict=True)
        ]

    def called(self, design: object) -> str:
        """As in "Design 800"."""
        return titled(self.point, shortened(str(design), 40))

    def table(self, axes: Sequence[Axis], labels: Sequence[str]) -> Table:
        header, rows = super().table(axes, labels)
        own = [self.point, *(f"delivers {axis.objective.title}" for axis in axes)]
        name = f"one {self.point} in {percent(self.share)}"
        points = np.where(internal.asked(self.committed), self.lead, np.nan).tolist()
        columns = zip(points, self._designs, self.delivered.tolist(), strict=True)
        fixed = [
            [name, *point, "" if design is None else str(design), *values]
            for point, design, values in columns
        ]
        return Table([*header, *own], [*([*row, *[""] * len(own)] for row in rows), *fixed])

    @property
    def _designs(self) -> Iterable[object]:
        designs = self.committed.designs
        assert designs is not None
        return designs


def _limit(axis: Axis, value: float) -> str:
    return f"{axis.sign} {written(value)} {axis.objective.unit}".rstrip()
