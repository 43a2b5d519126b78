"""Compare: which group is better, and where. A verdict leads, and the rest unfolds."""

from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import count
from polar.comparing.changes import Maps

from ...figures.plot import Plot, Table
from ...page.context import Context
from ...page.state import State
from ...page.view import View
from . import cards, instances, leads, page, timeline
from .cards import Card
from .state import Study
from .timeline import Timeline

_CARDS = {
    "difference": cards.difference,
    "ranking": cards.ranking,
    "trade-off": cards.trade_off,
    "profile": cards.profile,
    "edge": cards.edge,
}


class Compare(View):
    """A card is computed only while its fold is open."""

    path = "compare"
    title = "Compare"
    purpose = "Which algorithm or year is better, and where?"

    def __init__(self, context: Context) -> None:
        # The group that other views show stays in the URL, but here every group is on show.
        super().__init__(Context(context.services, State({**context.state.values, "group": ""})))

    def layout(self) -> list[Component]:
        return page.layout(self._study) if self._study else page.invitation(self.context)

    def plots(self) -> dict[str, Plot]:
        return {name: card.plot for name, card in self._cards.items() if card.plot}

    def texts(self) -> dict[str, str]:
        study, context = self._study, self.context
        if not study:
            return {"verdict": self._obstacle}
        texts = {
            "size": f"{count(len(study.groups), 'group')}: {internal.size(context.in_use)}",
            "chance": cards.chance(study),
            "now": self._timeline.now if isinstance(self._timeline, Timeline) else "",
        }
        test = study.test
        duel = test.verdict if test else "Testing whether they differ…"
        caveats = " ".join(test.notes) if test else ""
        if len(study.labels) == 2:
            texts |= {"verdict": duel, "doubts": caveats, "duel": "", "caveats": ""}
            texts["specialists"] = ""
        else:
            texts |= {"duel": duel, "caveats": caveats}
            texts["verdict"] = study.comparison.verdict if study.ranking else "Ranking the groups…"
            texts["doubts"] = " ".join(study.ranking.notes) if study.ranking else ""
            texts["specialists"] = study.ranked.specialists if study.ranked else ""
        texts["where-guide"] = leads.guide(study)
        texts["instances-guide"] = instances.guide(study)
        for name, card in self._cards.items():
            texts |= {f"{name}-{part}": getattr(card, part) for part in Card._fields[1:]}
        return texts

    def parts(self) -> dict[str, list[Component]]:
        study, parts = self._study, dict[str, list[Component]]()
        if study and study.instances:
            # Axes that one instance crowds for another are no matter here.
            parts |= {"instances": instances.listing(study), "warnings": []}
        if study and len(study.labels) > 2:
            parts["leaders"] = cards.leaders(study)
        if study and len(self.context.names) > 2:
            parts["where"] = leads.listing(study)
        if self._timeline:
            parts["steps"] = (
                self._timeline.listing() if isinstance(self._timeline, Timeline) else []
            )
        return parts

    def controls(self) -> dict[str, object]:
        if not (study := self._study):
            return {}
        return {
            **dict(zip(("first", "second", "x", "y"), [*study.chosen, *study.pair], strict=True)),
            "middle": f"{cards.band_share(study):g}",
            "at": timeline.position(study),
            "after": study.last,
        }

    def shown(self) -> list[str]:
        if not (study := self._study) or study.last:
            return []
        pairable = study.paired or internal.pairable(study.comparison, *study.chosen)
        return ["each", *["pairable"] * pairable]

    def table(self, name: str) -> Table | None:
        if name == "steps" and isinstance(self._timeline, Timeline):
            return self._timeline.table()
        if name == "where" and self._study:
            return leads.table(self._study)
        if name == "instances" and self._study:
            return instances.table(self._study)
        return self._unfolded(name) or super().table(name)

    def _unfolded(self, name: str) -> Table | None:
        """The table of a plot whose fold is shut."""
        if not self._study or name not in _CARDS or name in self._cards:
            return None
        plot = _CARDS[name](self._study).plot
        return plot.table() if plot else None

    @cached_property
    def _obstacle(self) -> str:
        context, labels = self.context, internal.group_labels(self.context.in_use)
        if len(labels) < 2:
            found = f"only one, {labels[0]}" if labels else "none"
            return f"Compare needs at least two groups, and this data has {found}."
        if not len(internal.points(context.pooled.samples)):
            return f"No group has a feasible {context.point_noun}, so there is nothing to compare."
        return ""

    @cached_property
    def _study(self) -> Study | None:
        return None if self._obstacle else Study(self)

    @cached_property
    def _timeline(self) -> Timeline | str:
        """Or why there is none, which is nothing while its fold is shut."""
        study = self._study
        if not (study and len(study.labels) > 2 and self.context.state.flag("time")):
            return ""
        maps = study.maps(study.pair)
        return Timeline(study, maps) if isinstance(maps, Maps) else maps

    @cached_property
    def _cards(self) -> dict[str, Card]:
        if not (study := self._study):
            return {}
        flat, names = len(self.context.names) == 2, {"ranking", "trade-off"}
        if len(study.groups) == 2:
            names = {"difference", *["trade-off"] * (flat and not study.instances)}
        if self.context.state.flag("duel"):
            names = {*_CARDS}
        if self.dragging and not flat:
            names -= {"difference"}
        found = {name: make(study) for name, make in _CARDS.items() if name in names}
        if isinstance(line := self._timeline, Timeline):
            found |= {"moment": line.moment(), "latest": line.latest()}
            if not self.dragging:
                found |= {"maps": line.chances(), "changes": line.changes()}
        elif line:
            found |= dict.fromkeys(["moment", "latest", "maps", "changes"], Card(empty=line))
        return found
