"""What every plot over two objectives has: the layout, and the ring of the sliders."""

from typing import Any

from polar.base.arrays import Floats

from .axes import Axis
from .style import Style, Trace, mark


def marker(x: Floats, y: Floats, style: Style, size: int = 13) -> Trace:
    """The ring that shows where the sliders point."""
    ring = {
        "size": size,
        "color": style.palette.card,
        "line": {"color": style.palette.ink, "width": size / 5},
    }
    return mark("here", x, y, mode="markers", marker=ring)


def plane(across: Axis, up: Axis, style: Style) -> dict[str, Any]:
    """The layout of a plot over two objectives, with a hint in the better corner."""
    right, top = across.objective.maximised, up.objective.maximised
    arrow = "↙↘↖↗"[2 * top + right] + "\N{VARIATION SELECTOR-15}"
    hint = {
        "name": "better",
        "text": f"better {arrow}" if right else f"{arrow} better",
        "xref": "paper",
        "yref": "paper",
        "x": int(right),
        "y": int(top),
        "showarrow": False,
        "borderpad": 4,
        "font": {"size": 12, "color": style.palette.muted},
    }
    return style.layout(
        xaxis=across.layout(style, letters=max(20, int(style.width / 8))),
        yaxis=up.layout(style, letters=36),
        annotations=[hint],
        uirevision=f"{style.revision} {across} {up}",
    )
