"""The cards that overlay the groups, rank them, and set two of them against each other."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.words import percent
from polar.comparing import wording
from polar.comparing.changes import Change
from polar.comparing.doubts import Losses
from polar.comparing.groups import single
from polar.comparing.leads import meeting
from polar.comparing.permutation import STEPS
from polar.explore.maps import slice_map

from ...figures.map import Cells, Map
from ...figures.plane import Line, Plane
from ...figures.plot import Plot
from ...figures.style import shortened
from ...page.controls import button
from ...page.sentences import collapsed
from .group_plots import MOST_NAMED, GroupProfile, GroupTradeOff, Overlay
from .ranking_plot import StandingsPlot
from .state import Study, map_axes, signed_scale
from .winning_plot import Edge

ALWAYS_BANDED = 3


class Card(NamedTuple):
    """A card's content. `empty` lies over the plot, or stands in its place."""

    plot: Plot | None = None
    guide: str = ""
    finding: str = ""
    empty: str = ""


def band_share(study: Study) -> float:
    return study.context.state.number("middle", 0.5, 0, 1)


def profile(study: Study) -> Card:
    context = study.context
    plot = GroupProfile(_overlay(study, context.ray), context.axes, context.style("profile"))
    return Card(plot, f"Each group’s mean at your priorities. Higher up is better.{_bands(study)}")


def trade_off(study: Study) -> Card:
    context = study.context
    curve = context.curve
    if len(study.labels) > MOST_NAMED:
        curve = context.front.slice(context.direction, study.pair, resolution=41)
    overlays = _overlay(study, curve), _overlay(study, context.ray)
    style = context.style("trade-off")
    plot = GroupTradeOff(*overlays, context.axes, context.chosen(), style, study.largest)
    guide = f"Each group’s mean, with a dot at your priorities.{_bands(study)}"
    return Card(plot, guide, empty=collapsed(context))


def ranking(study: Study) -> Card:
    context, found = study.context, study.ranking
    if found is None:
        return Card(empty="Working out the ranking…")
    style, noun = context.style("ranking"), context.sample_noun
    plot = StandingsPlot(found, study.looks, context.worst_case, noun, style)
    side = context.side.good
    guide = (
        f"How {side} one {noun} is over all priorities, with 95% intervals. "
        "Leads are judged by t-tests (Holm)."
    )
    return Card(plot, guide, internal.ranked(study.comparison))


def difference(study: Study) -> Card:
    praised, whole, study = _praised(study), study, study.mapped
    context, names = study.context, study.pair
    # With the others left free, fronts of many points shrink to a corner of the plane.
    sliced = len(context.names) > 2 and not single(context.pooled.samples)
    if sliced:
        if reason := collapsed(context):
            return Card(empty=reason)
        axes, pair, on = context.axes, context.chosen(), study.comparison.fronts
        window = np.array([[axes[m].near, axes[m].far] for m in pair]).T
        try:
            old, new = (
                slice_map(on[each], context.direction, names, window=window)
                for each in study.chosen
            )
        except polar.InputError as error:
            return Card(empty=str(error))
        change = Change(old.xs, old.ys, old.probability, new.probability, context.worst_case)
        sections = internal.sections(study.comparison, context.curve, study.chosen)
        cells = Cells(change.xs, change.ys, change.gain, old)
    elif isinstance(maps := study.maps(names), str):
        return Card(empty=maps)
    else:
        axes, pair, change = map_axes(maps), [0, 1], maps.change(*study.chosen)
        sections = {each: maps.fronts[each].slice([1, 1], names) for each in study.chosen}
        cells = Cells(change.xs, change.ys, change.gain)
    medians = [
        Line(
            f"median{n}",
            shortened(label, 13),
            sections[label].attained(0.5),
            {"color": study.palette.ink, "width": 1.25, "dash": dash},
        )
        for n, (label, dash) in enumerate(zip(study.chosen, ("solid", "4px,3px"), strict=True))
    ]
    ends = [shortened(label, 10) for label in study.chosen]
    title = f"Lead of {shortened(study.chosen[1], 20)}"
    scale = signed_scale(title, [change], study.sides, ends)
    plane = Plane(axes, pair, context.style("difference"), medians, largest=study.largest)
    likelier = context.side.likelier
    guide = f"Colour shows the better group: the one {likelier}. Lines are medians."
    if len(context.names) > 2:
        guide += f" The other objectives {'keep their priorities' if sliced else 'are left free'}."
    if study.instances:
        guide += " All instances together." if study is whole else f" Only {study.instance}."
    finding, objectives = "", [axes[m].objective for m in pair]
    if praised is not None:
        finding = wording.widest(change, study.chosen, objectives, context.sample_nouns, praised)
        losses = Losses.of(context.pooled)
        if not praised and any(losses.lost[label] for label in study.chosen):
            finding += f" It leaves out the lost {context.sample_nouns}."
    return Card(Map(plane, lambda: cells, scale), guide, finding)


def edge(study: Study) -> Card:
    if reason := collapsed(study.context):
        return Card(empty=reason)
    context, (first, second) = study.context, study.chosen
    pair = context.chosen()
    curve = context.front.slice(context.direction, study.pair, resolution=STEPS)
    directions = np.vstack([curve.directions, context.ray.directions])
    chances = np.concatenate(
        [internal.chances(study.comparison, second, first, each) for each in (curve, context.ray)]
    )
    guide, better = "Click the curve to move your priorities.", None
    # With more objectives, the test's directions are not those of this slice.
    if study.test and internal.frame(context.front).live.sum() == 2:
        better = study.test.better[:: 1 if pair[0] < pair[1] else -1]
        guide = f"Dots mark a lead that luck does not explain. {guide}"
    elif len(context.names) > 2:
        guide += " The other objectives keep theirs."
    drawing = context.axes, pair, context.style("edge"), study.largest
    plot = Edge(study.chosen, study.sides, directions, chances, better, *drawing)
    return Card(plot, guide)


def chance(study: Study) -> str:
    if not study.duel:
        return "Working out the chances…"
    return meeting(study.comparison, study.duel.leads, study.context.ray, "at your priorities")


def leaders(study: Study) -> list[Component]:
    """A button that chooses the top two of the ranking, once that is known."""
    if not study.ranking:
        return []
    best, runner_up = study.ranking.labels[:2]
    return [button("Best two", {"first": runner_up, "second": best}, look="link")]


def _praised(study: Study) -> Sequence[str] | None:
    """The groups that the test finds better somewhere on what is mapped, once that is known."""
    if not study.duel:
        return None
    if study.mapped is study:
        return internal.praised(study.duel.test)
    rows = study.duel.instances
    return [row.ahead for row in rows if row.instance == study.instance and row.clear]


def _bands(study: Study) -> str:
    if not (share := band_share(study)):
        return ""
    held = "all" if share == 1 else f"the middle {percent(share)} of"
    return f" At each place, a band holds {held} its {study.context.sample_nouns}."


def _overlay(study: Study, section: polar.Section) -> Overlay:
    every = len(study.labels) <= ALWAYS_BANDED or study.context.state.flag("bands")
    banded = [*study.looks] if every else study.chosen
    sections, share = internal.sections(study.comparison, section, study.labels), band_share(study)
    return Overlay(sections, study.looks, banded if share else (), share)
