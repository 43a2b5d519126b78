"""The recorded points themselves, thinned to what a browser can draw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats, Indices, Mask
from polar.base.side_words import Side
from polar.base.words import count, number
from polar.explore.recorded_points import Recorded

from ..theme import faded
from .axes import Axis, positions, readings
from .links import linked
from .style import Style, Trace, mark, plain, shortened

_MOST = 1_500
"""Of each kind, dominated and not."""
_MOST_FACTORS, _MOST_INPUTS = 4, 10


@dataclass(frozen=True)
class RawPoints:
    """Points to draw, with axes widened to hold them."""

    axes: list[Axis]
    dominated: tuple[Floats, Trace]
    """(P, M) the points, and what makes them answer the pointer."""
    leading: tuple[Floats, Trace]
    note: str

    @classmethod
    def of(cls, front: polar.RandomFront, axes: Sequence[Axis], shown: Sequence[int]) -> Self:
        """The points of `front` for a plot over the objectives `shown`."""
        values = internal.points(front.samples)
        leading = np.zeros(len(values), dtype=bool)
        leading[internal.non_dominated(front)] = True
        wide = [_widened(axis, values[:, m]) if m in shown else axis for m, axis in enumerate(axes)]
        places = positions([wide[m] for m in shown], values[:, list(shown)])
        far = ((places < -0.04) | (places > 1.04)).any(axis=1)
        kinds = [Recorded(front, _thinned(places, kind)) for kind in (~leading, leading)]
        total = sum(len(kind.rows) for kind in kinds)
        notes = []
        if len(shown) < len(axes):
            cause = Side(front.worst_case).give_up
            notes.append(f"Points beyond the front {cause} in other objectives.")
        if total < len(values):
            notes.append(f"{total:,} of {len(values):,} points are drawn; the rest overlap them.")
        if far.any():
            notes.append(f"Zoom out for {count(int(far.sum()), 'point')} far beyond the axes.")
        dominated, best = (
            (kind.values, linked(axes, kind.values, kind.directions, _hover(kind, axes), 100))
            for kind in kinds
        )
        return cls(wide, dominated, best, " ".join(notes))

    def marks(self, shown: Sequence[int], style: Style) -> list[Trace]:
        """Traces over two objectives, or over three."""
        palette, flat = style.palette, len(shown) == 2
        kinds = [
            ("dominated", "Dominated points", self.dominated, faded(palette.sample, 0.4), 4),
            ("leading", "Front points", self.leading, faded(palette.point, 0.55), 4.5),
        ]
        traces = []
        for uid, name, (points, links), colour, size in kinds:
            x, y, *z = (points[:, m] for m in shown)
            dots = {"color": colour, "size": size if flat else size / 2}
            trace = mark(uid, x, y, name=name, mode="markers", marker=dots, **links)
            traces.append(trace if flat else trace | {"type": "scatter3d", "z": z[0]})
        return traces


def _widened(axis: Axis, values: Floats) -> Axis:
    """The axis stretched over the dominated values too, but for those that have diverged."""
    if axis.constant or not len(values):
        return axis
    places = replace(axis, worst_case=False).position(values)  # 0 is the reference.
    low, high = np.quantile(places, [0.25, 0.75])
    near = np.flatnonzero(places >= min(low - 3 * (high - low), -1))
    last = near[places[near].argmin()]
    return replace(axis, near=float(values[last])) if places[last] < 0 else axis


def _thinned(places: Floats, wanted: Mask) -> Indices:
    """One point from each cell of the finest grid that leaves few enough: outlines survive."""
    rows, cells = np.flatnonzero(wanted), 400
    while len(rows) > _MOST:
        grid = np.clip(np.floor(places[rows] * cells), -cells, 2 * cells) + cells
        keys = grid @ (3.0 * cells + 1) ** np.arange(places.shape[1])
        rows = rows[np.unique(keys, return_index=True)[1]]
        cells = int(cells * 0.85)
    return rows


def _hover(points: Recorded, axes: Sequence[Axis]) -> list[str]:
    origins = points.origins
    inputs = [*points.factors.items()][:_MOST_FACTORS] + [*points.inputs.items()][:_MOST_INPUTS]
    texts = []
    for row, reading in enumerate(readings(axes, points.values)):
        origin = ", ".join(f"{name} {labels[row]}" for name, labels in origins.items())
        lines = [plain(shortened(origin, 60)), reading]
        for name, column in inputs:
            value = (
                shortened(column[row], 32) if isinstance(column[row], str) else number(column[row])
            )
            lines.append(f"<i>{plain(shortened(name, 32))}: {plain(value)}</i>")
        texts.append("<br>".join(lines))
    return texts
