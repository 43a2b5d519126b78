"""What makes a trace answer the pointer: see `links.js`."""

from collections.abc import Sequence

import numpy as np

from polar.base.arrays import Floats

from .axes import Axis, positions
from .style import Trace


def linked(
    axes: Sequence[Axis], points: Floats, directions: Floats, texts: Sequence[str], largest: float
) -> Trace:
    """Attributes for a trace of (K, M) `points`.

    Hovering shows `texts` and traces the point in the Profile. Clicking turns the sliders to
    its direction, with the highest of them at `largest`.
    """
    top = directions.max(axis=1, keepdims=True)
    weights = largest * directions / np.where(top > 0, top, np.nan)
    heights = np.clip(positions(axes, points), -0.05, 1.05)[:, [not each.pinned for each in axes]]
    return {
        "hoverinfo": "text",
        "hovertext": list(texts),
        "meta": {"weights": weights.round(1), "heights": heights.round(4)},
    }
