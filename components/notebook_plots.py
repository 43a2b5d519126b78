"""The dashboard's figures, as Plotly figures that need no page around them."""

import math
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from polar import InputError, RandomFront, internal
from polar.base.arrays import Floats
from polar.base.checks import as_count, as_floats, as_fraction, as_row, positions
from polar.base.lazy import cached_property
from polar.comparing.comparison import Comparison
from polar.decide.targets import as_target

from .figures.alone import alone
from .figures.axes import Axis, axes_of
from .figures.map import Map
from .figures.plot import Plot
from .figures.style import Figure, Style, plain
from .page.caption import caption
from .page.panel import Panel
from .page.state import State
from .page.viewpoint import Viewpoint
from .theme import DARK, LIGHT
from .views.explore.drawing import LEVELS, MOST_LEVELS, Drawing
from .views.for_notebooks import COMPARED, Drawn, compared, decided
from .views.uncertainty import bands, hypervolumes, maps, spread, straying

_EXPLORE = {
    "profile": ("profile", "Profile"),
    "trade-off": ("trade-off", "Trade-off"),
    "surface": ("trade-off", "Trade-off of three objectives"),
    "hidden": ("hidden", "Other objectives along the trade-off"),
}
"""By kind: the view's name for the plot, and its title."""
_PANELS: dict[str, type[Panel]] = {
    "probability": maps.Chance,
    "deviation": straying.Deviation,
    "bootstrap": bands.Certainty,
    "spread": spread.Greatest,
    "correlation": spread.Together,
    "hypervolumes": hypervolumes.Ranked,
}
KINDS = (*_EXPLORE, *_PANELS, "decision", *COMPARED)
_TAKEN_BY = {
    "objectives": [kind for kind in KINDS if kind not in ("profile", "hypervolumes", "ranking")],
    "levels": ["profile", "trade-off", "surface"],
    "share": [*_EXPLORE, "decision"],
    "each": ["profile", "trade-off", "surface"],
    "points": ["trade-off", "surface"],
    "target": ["decision"],
    "design": ["decision"],
    "between": ["difference", "groups"],
}
_HEIGHT, _TITLE, _LINE, _LEGEND, _SWATCH, _LETTER = 400, 48, 17, 22, 45, 6.4
"""In pixels."""
_Value = TypeVar("_Value")


def plot(
    front: RandomFront | Comparison,
    kind: str,
    *,
    weights: ArrayLike | None = None,
    objectives: Iterable[str] | None = None,
    levels: ArrayLike | None = None,
    share: float | None = None,
    each: bool = False,
    points: bool = False,
    target: ArrayLike | None = None,
    design: object = None,
    between: Iterable[str] | None = None,
    dark: bool = False,
    width: int = 760,
) -> go.Figure:
    """One of the dashboard's figures of `front`, in its frame.

    The finding stands under the title, and `layout.meta["caption"]` has a caption for a paper.
    Where the dashboard would explain an empty plot, this raises `InputError` with the reason.

    ==================  ===========================================================
    kind                draws
    ==================  ===========================================================
    ``"profile"``       every objective, along one direction
    ``"trade-off"``     the slice over two objectives
    ``"surface"``       the slice over three: the mean, and one quantile
    ``"hidden"``        the other objectives, along the trade-off
    ``"probability"``   the map of the chance of reaching each point
    ``"deviation"``     the map of the chance of deviating from the mean
    ``"bootstrap"``     the 95% band of the mean
    ``"spread"``        where the samples differ most
    ``"correlation"``   whether a sample that is lucky in one place is so in others
    ``"hypervolumes"``  how the samples' hypervolumes are distributed
    ``"decision"``      one design's outcomes against a target
    ``"difference"``    where one group beats another
    ``"groups"``        every group's mean front
    ``"ranking"``       the groups in order, with intervals
    ==================  ===========================================================

    Args:
        front: for the last three kinds, one whose samples have groups, or the result of `compare`.
        kind: one of those above. An option that it has no use for is refused.
        weights: (M,) as for `front.slice`; equal by default.
        objectives: the two on the axes, or three for a surface; by default, the first that vary.
        levels: the quantiles that bound the bands, or the one that is a surface's second sheet.
            By default 0.05, 0.25, 0.75 and 0.95, or 0.1 for a surface; ``[]`` draws none.
        share: draw the front that is reached in this share of the samples, and the one that one
            fixed design reaches, if they share designs; 0.9 by default.
        each, points: also draw each sample's own front, and the recorded points.
        target, design: (M,) limits, with NaN for none, and the label of the design to draw against
            them. By default, Decide's suggestion and the design likeliest to meet it.
        between: the two groups to set against each other.
        dark: use the dark colours.
        width: in pixels. It decides how much of each name fits.
    """
    comparison = front if isinstance(front, Comparison) else None
    front = internal.compared(front) if isinstance(front, Comparison) else front
    if not isinstance(front, RandomFront):
        raise InputError(
            f"plot takes a RandomFront, not a {type(front).__name__}. "
            "Make one with polar.RandomFront(samples)."
        )
    if kind not in KINDS:
        raise InputError(f'No kind of plot "{kind}". The kinds are: {", ".join(KINDS)}.')
    given = objectives, levels, share, each, points, target, design, between
    for option, value in zip(_TAKEN_BY, given, strict=True):
        if value is not None and value is not False and kind not in _TAKEN_BY[option]:
            raise InputError(
                f'A "{kind}" plot does not take {option}. '
                f"Leave it out, or choose one of: {', '.join(_TAKEN_BY[option])}."
            )
    width = as_count(width, "The width", 300, 20_000)
    style = Style(DARK if dark else LIGHT, width)
    context = _Given(front, weights, _axes(front, kind, objectives), style)
    quantiles = _levels(kind, levels)
    drawing = Drawing(
        context,
        LEVELS if quantiles is None else quantiles,
        0.9 if share is None else as_fraction(share, "The share"),
        bool(each),
        bool(points),
        deep=kind == "surface",
        level=quantiles[0] if quantiles and kind == "surface" else None,
    )
    if not context.ray.lengths.any():
        raise InputError(
            "There is nothing to plot, because no point lies beyond the reference. "
            "Give the front another reference, or samples with feasible points."
        )
    if kind == "decision":
        limits = None if target is None else as_target(front, target, "The target")
        drawn = decided(context, limits, design, drawing.share, weighted=weights is not None)
    elif kind in COMPARED:
        comparison = comparison or Comparison(front)
        context.state = _between(comparison, between)
        drawn = compared(_AtOnce(context), comparison, kind)
    else:
        drawn = _explored(drawing, kind) if kind in _EXPLORE else _panel(context, kind)
    figure = _with_hover(drawn.plot)
    _head(figure, drawn.title + context.side.suffix, drawn.finding, width)
    text = caption(context, "", [drawn.finding, drawn.guide])
    figure["layout"]["meta"] = {"caption": f"{drawn.title}. {text}"}
    return go.Figure(figure)


class _Given(Viewpoint):
    """A front that is already made, seen as the arguments of `plot` say."""

    def __init__(
        self, front: RandomFront, weights: ArrayLike | None, wanted: dict[str, str], style: Style
    ) -> None:
        names = front.samples.names
        self._front, self._on_axes, self._style = front, wanted, style
        self._weights = as_row(
            [1] * len(names) if weights is None else weights, names, "The weights"
        )
        front.slice(self._weights)  # It refuses what a slider could not be set to.

    @property
    def front(self) -> RandomFront:
        return self._front

    @property
    def weights(self) -> Floats:
        return self._weights

    @cached_property
    def axes(self) -> list[Axis]:
        return axes_of(self._front)

    def style(self, plot: str) -> Style:
        return self._style

    def staged(self, front: RandomFront, name: object) -> "_Given":
        staged = _Given(front, self._weights, self._on_axes, self._style)
        staged.state = self.state
        return staged

    def _wanted(self, key: str) -> str:
        return self._on_axes.get(key, "")


@dataclass(frozen=True)
class _AtOnce:
    """Hosts a panel, and does its slow work at once: there is no page to ask again."""

    context: Viewpoint

    def later(
        self,
        what: str,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        *,
        key: object = None,
    ) -> _Value:
        return compute()


def _axes(front: RandomFront, kind: str, objectives: Iterable[str] | None) -> dict[str, str]:
    names = front.samples.names
    if kind in ("surface", "hidden") and len(names) < 3:
        raise InputError(f'A "{kind}" plot needs three objectives or more. Use "trade-off".')
    if objectives is None:
        return {}
    chosen, keys = positions(objectives, names), "xyz" if kind == "surface" else "xy"
    if len(chosen) != len(keys):
        raise InputError(f'A "{kind}" plot takes {len(keys)} objectives, not {len(chosen)}.')
    return {key: names[m] for key, m in zip(keys, chosen, strict=True)}


def _between(comparison: Comparison, between: Iterable[str] | None) -> State:
    chosen = (
        [] if between is None else [between] if isinstance(between, str) else [*map(str, between)]
    )
    if between is not None and not (len(chosen) == 2 == len({*chosen} & {*comparison.labels})):
        labels = ", ".join(comparison.labels)
        raise InputError(f"between takes two of the groups, not {chosen}. They are: {labels}.")
    return State(dict(zip(("first", "second"), chosen, strict=False)))


def _levels(kind: str, levels: ArrayLike | None) -> list[float] | None:
    if levels is None:
        return None
    given = [
        as_fraction(level, "A level") for level in as_floats(levels, "The levels").ravel().tolist()
    ]
    if kind == "surface" and len(given) != 1:
        raise InputError(f"A surface takes one level, such as 0.1, not {len(given)}.")
    if len(given) > MOST_LEVELS:
        raise InputError(f"There are {len(given):,} levels. Give {MOST_LEVELS} at most.")
    return given


def _explored(drawing: Drawing, kind: str) -> Drawn:
    (name, title), texts = _EXPLORE[kind], drawing.texts
    if obstacle := texts["trade-off-empty" if kind == "hidden" else f"{name}-empty"]:
        raise InputError(obstacle)
    if name not in drawing.plots:
        raise InputError('The rules fix every other objective. Use "trade-off".')
    finding = f"{texts['summary']} {texts['outlook']}".rstrip()
    if kind == "profile":
        finding += " Higher up is better."
    elif kind == "hidden":
        finding = texts["hidden-guide"]
    return Drawn(title, finding, drawing.plots[name], texts[f"{name}-guide"])


def _panel(context: Viewpoint, kind: str) -> Drawn:
    panel = _PANELS[kind](_AtOnce(context))
    finding, drawn = panel.shown()
    if drawn is None:
        raise InputError(finding)
    return Drawn(panel.title, finding, drawn, panel.guide())


def _with_hover(drawn: Plot) -> Figure:
    """The figure, with what the page's scripts would add to a map."""
    figure = alone(drawn.figure())
    for trace in figure["data"]:
        hidden = "customdata" in trace.get("hovertemplate", "")
        if hidden and isinstance(drawn, Map) and (grid := drawn.cells().on):
            trace["customdata"] = np.ascontiguousarray(grid.points.swapaxes(0, 1))
    return figure


def _head(figure: Figure, title: str, finding: str, width: int) -> None:
    """Put above the plot what its card says on the page."""
    layout: dict[str, Any] = figure["layout"]
    lines = textwrap.wrap(finding, int((width - 24) / _LETTER), break_on_hyphens=False)
    room = _TITLE + _LINE * max(len(lines), 1.5) + _LEGEND * _legend_rows(figure, width)
    # Where MathJax is loaded, Plotly takes what lies between two units of "$" for a formula.
    subtitle = "<br>".join(map(plain, lines)).replace("$", "&#36;")
    layout["title"] = {
        "text": f"<b>{title}</b>",
        "font": {"size": 15},
        "subtitle": {"text": subtitle, "font": {"size": 12}},
        "x": 0,
        "y": 1,
        "yanchor": "top",
        "pad": {"l": 12, "t": 22},
    }
    layout["margin"] = layout["margin"] | {"t": room}
    height = layout.get("height", _HEIGHT * (1.25 if "scene" in layout else 1)) + room
    layout |= {"width": width, "height": height, "template": "none"}
    layout["modebar"]["remove"] = ["sendChartToCloud"]  # It would upload the user's data.


def _legend_rows(figure: Figure, width: int) -> int:
    """Plotly makes room for a legend or for a title, but not for one above the other."""
    named = [trace for trace in figure["data"] if trace.get("showlegend")]
    groups = Counter(trace["legendgroup"] for trace in named if "legendgroup" in trace)
    if groups:  # Each is a column under its title, and a narrow figure stacks them.
        rows = [size + 1 for size in groups.values()] + [len(named) - groups.total()]
        return max(rows) if width >= 760 else sum(rows)
    names = [trace["name"] for trace in named]
    entries, room = [_SWATCH + _LETTER * len(name) for name in names], width - 2 * _SWATCH
    if sum(entries) <= room:
        return min(len(entries), 1)
    return math.ceil(len(entries) / max(1, room // max(entries)))
