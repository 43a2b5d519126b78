"""Numbers as colours, with the bar that explains them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from polar.base.arrays import Floats

from .style import Style, Trace, plain


@dataclass(frozen=True)
class Scale:
    """Equal steps of colour from `low` to `high`."""

    title: str
    low: float
    high: float
    colours: Sequence[str]
    ticks: Mapping[float, str]

    def heat(self, xs: Floats, ys: Floats, values: Floats, style: Style, **parts: Any) -> Trace:
        """A heat map of (X, Y) values."""
        steps, font = len(self.colours), {"size": 11, "color": style.palette.muted}
        title = plain(self.title) if style.width >= 400 else ""
        return {
            "type": "heatmap",
            "uid": "cells",
            "x": xs,
            "y": ys,
            "z": np.ascontiguousarray(values.T),
            "zmin": self.low,
            "zmax": self.high,
            "colorscale": [
                [(step + end) / steps, colour]
                for step, colour in enumerate(self.colours)
                for end in (0, 1)
            ],
            "colorbar": {
                "title": {"text": title, "side": "right", "font": font},
                "tickvals": list(self.ticks),
                "ticktext": list(self.ticks.values()),
                "tickfont": font,
                "thickness": 12,
                "outlinewidth": 0,
                "x": 1,
                "y": 0,
                "yanchor": "bottom",
                "len": 0.68,  # The zoom buttons lie above it.
                "xpad": 8,
                "ypad": 0,
            },
            "hoverongaps": False,
        } | parts
