"""What the plots of the Extremes view share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import polar
from polar.extremes.possible import possible

from ...figures.plane import Line, Plane, Shape
from ...page.context import Context
from ...page.panel import Panel
from ...page.view import View
from .state import Study


class StudyPanel(Panel):
    context: Context

    def __init__(self, view: View, study: Study) -> None:
        super().__init__(view)
        self.study = study

    def plane(
        self,
        lines: Sequence[Line],
        shapes: Sequence[Shape] = (),
        *,
        labels: Sequence[Shape] = (),
        here: polar.Surface | None = None,
    ) -> Plane:
        plane, ends = (
            super().plane(lines, shapes, labels=labels, here=here),
            possible(self.context.front),
        )
        ring = None if plane.here is None else np.clip(plane.here, *ends)
        return replace(plane, axes=self.study.axes, here=ring)

    def legend(self, uid: str, name: str, line: dict[str, Any]) -> Shape:
        """One entry in the legend, to stand for several lines."""
        nowhere = np.full((1, len(self.context.axes)), np.nan)
        return Shape(uid, nowhere, {"name": name, "line": line})

    def record_line(self) -> Line:
        """The front of all the samples together."""
        line = {"color": self.style.palette.sure, "width": 1.5}
        name = f"{self.study.extreme.capitalize()} so far"
        return Line("record", name, self.context.curve.quantile(1), line)
