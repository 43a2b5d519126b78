"""Several people's positions on one front: who can be satisfied, and by which designs."""

from collections.abc import Mapping, Sequence
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Mask
from ..base.lazy import cached_property
from ..base.words import count, percent, plural, written
from ..decide.chance import Chance
from ..decide.decision import SHARE, Choice
from ..decide.designs import designs_of
from ..decide.people import Compromise, Concession, compromise, concession
from ..decide.wording import titled
from ..explore.axis_scale import Scale
from ..front import RandomFront
from .grid import Cell, Row, chance_cell, headed, limit_cell, once_cell
from .question import as_numbers
from .session import Pin

_MOST_DESIGNS = 5


class Person(NamedTuple):
    letter: str
    """Stands for the position in plots."""
    pin: Pin
    target: Floats | None
    """(M,) on the front in question, or None if the position means nothing there."""
    excuse: str


class Positions:
    """Tables have a column for each of `people`, and one for all together if two or more count."""

    def __init__(
        self,
        pins: Sequence[Pin],
        front: RandomFront,
        *,
        share: float = SHARE,
        rules: Mapping[str, float] | None = None,
        allowed: Mask | None = None,
    ) -> None:
        """`rules` are all those that `front` was made under, and `allowed` the designs to rank."""
        self._front, self._share, self._allowed = front, share, allowed
        lettered = zip(ascii_uppercase, pins, strict=False)
        self.people = [_person(letter, pin, front, rules or {}) for letter, pin in lettered]
        self.targets = {each.letter: each.target for each in self.people if each.target is not None}
        self.several = len(self.targets) > 1

    @cached_property
    def found(self) -> Compromise:
        return compromise(self._front, list(self.targets.values()), self._allowed)

    @cached_property
    def concession(self) -> Concession | None:
        """None if nobody need give way, or if no giving way will do."""
        if not self._in_conflict:
            return None
        counted = [each.pin.question.rules for each in self._counted]
        firm = np.array([np.isin(self._front.samples.names, list(dict(own))) for own in counted])
        targets = np.array(list(self.targets.values()))
        return concession(self._front, targets, self._share, firm, self._allowed)

    def offer(self) -> str:
        """The least concession, in a sentence."""
        if not self._in_conflict:
            return ""
        records, designs = self._front.samples._records, designs_of(self._front.samples)
        point, sample, found = records.point_noun, records.sample_noun, self.concession
        if not found:
            often = f"{percent(self._share)} of {plural(sample)}"
            return f"However the limits are eased, no one {point} keeps the rules in {often}."
        often = f" in {found.chance.hits:,} of {count(found.chance.total, sample)}"
        gives = [
            f"{person.pin.name} {' and '.join(eases)}"
            for person, eases in zip(self._counted, self._eases(found), strict=True)
            if eases
        ]
        return (
            f"The least concession: {titled(point, designs.name(found.design))} serves everyone"
            f"{often * (found.chance.total > 1)} if {', and '.join(gives)}."
        )

    def _eases(self, found: Concession) -> list[list[str]]:
        """For each person, what they give up."""
        scales = Scale.each_of(self._front)
        return [
            [
                f"accepts {scale.objective.name} {scale.sign} {written(after)} "
                f"{scale.objective.unit}".rstrip()
                + f" in place of {written(before)}"
                for scale, before, after in zip(scales, own.tolist(), moved.tolist(), strict=True)
                if abs(after - before) > 0
            ]
            for own, moved in zip(self.targets.values(), found.targets, strict=True)
        ]

    @property
    def _counted(self) -> list[Person]:
        return [each for each in self.people if each.target is not None]

    @cached_property
    def _in_conflict(self) -> bool:
        """Whether designs can be counted on, but none to serve everyone."""
        designs, total = designs_of(self._front.samples), len(self._front.samples)
        if not self.several or self._front.worst_case or (designs.once and total > 1):
            return False
        found = self.found
        return bool(len(found.order)) and not any(
            Chance(*each).at_least(self._share)
            for each in set(zip(found.hits_of_all, designs.trials[found.order], strict=True))
        )

    def sentence(self) -> str:
        if not self.several:
            return ""
        found, records = self.found, self._front.samples._records
        point, among = records.point_noun, count(found.together.total, records.sample_noun)
        together, apart = (f"{each.hits:,}" for each in (found.together, found.separately))
        if self._front.worst_case:
            return (
                f"Each of these outcomes, or worse, befalls some {point} in {apart} of {among}. "
                f"All of them befall one and the same {point} in {together}."
            )
        sentence = (
            f"Everyone’s target can be met in {apart} of {among} "
            f"({percent(found.separately.value)}) if each may have their own {point}, and in "
            f"{together} ({percent(found.together.value)}) if they share one."
        )
        designs = designs_of(self._front.samples)
        if designs.once or not found.hits_of_all.any():
            return sentence
        place = found.hits_of_all.argmax()
        return (
            f"{sentence} Chosen before the {records.sample_noun} is known, the likeliest to meet "
            f"them all is {point} {designs.name(found.order[place])}, at "
            f"{percent(found.hits_of_all[place] / designs.trials[found.order[place]])}."
        )

    def rows(self) -> list[Row]:
        if not self.targets:
            return []
        found = self.found
        point = self._front.samples._records.point_noun
        chances = self._cells(list(map(chance_cell, found.each)), chance_cell(found.together))
        heading = self._front._side.chance_of_being_met
        limits = []
        for m, scale in enumerate(Scale.each_of(self._front)):
            if np.isnan(found.joint[m]):
                continue
            cells = [limit_cell(scale, as_numbers(each)[m]) for each in self.targets.values()]
            joint = limit_cell(scale, as_numbers(found.joint)[m])
            weighed = [
                cell._replace(detail=_priority(person.pin, scale.objective.name))
                for cell, person in zip(self._cells(cells, joint), self.people, strict=False)
            ]
            limits.append(Row(scale.objective.title, (*weighed, *[joint] * self.several)))
        return [
            *headed(heading, [Row(f"Some {point}", chances)], "with its 95% interval"),
            *headed("Limits", limits),
        ]

    def designs(self, also: Choice | None) -> list[tuple[str, Row]]:
        """The designs that serve the worst-served best, and `also`, each with its name."""
        if not self.several:
            return []
        found, designs = self.found, designs_of(self._front.samples)
        point, worst_case = self._front.samples._records.point_noun, self._front.worst_case

        def cell(hits: int, place: int) -> Cell:
            if designs.once:
                return once_cell(bool(hits), worst_case)
            return Cell(percent(hits / designs.trials[found.order[place]]))

        rows = []
        places = [*range(min(_MOST_DESIGNS, len(found.order)))]
        places += np.flatnonzero(found.order == also.index).tolist() if also else []
        for place in dict.fromkeys(places):
            name = designs.name(found.order[place])
            own = [cell(hits, place) for hits in found.hits[:, place].tolist()]
            cells = self._cells(own, cell(found.hits_of_all[place], place))
            rows.append(
                (
                    name,
                    Row(
                        titled(point, name), cells, f"rank {place + 1:,}" * (place >= _MOST_DESIGNS)
                    ),
                )
            )
        return rows

    def designs_heading(self) -> Row:
        heading, hint = self._front._side.for_everyone
        return Row(heading, hint=hint)

    def _cells(self, each: list[Cell], together: Cell) -> tuple[Cell, ...]:
        by_letter = dict(zip(self.targets, each, strict=True))
        cells = (by_letter.get(person.letter, Cell()) for person in self.people)
        return (*cells, *[together] * self.several)


def _person(letter: str, pin: Pin, front: RandomFront, rules: Mapping[str, float]) -> Person:
    """A person's own rules, where they are not in force, count among their limits."""
    limits, names = pin.question.limits, front.samples.names
    if pin.question.worst_case != front.worst_case:
        state = "on" if pin.question.worst_case else "off"
        return Person(letter, pin, None, f"Left out: it was set with the worst case {state}.")
    for name, rule in pin.question.rules:
        if rules.get(name) == rule:
            continue
        if name not in names or front.worst_case:
            return Person(letter, pin, None, f"Left out: its rule on {name} is not in force.")
        stricter = max if name in front.samples.maximised else min
        limits[name] = stricter(rule, limits.get(name, rule))
    for name, limit in limits.items():
        if name not in names:
            return Person(letter, pin, None, f"Left out: it limits {name}, which is not in use.")
        if name in front.samples.log and limit <= 0:
            return Person(letter, pin, None, f"Left out: its {name} is not on the log scale.")
    return Person(letter, pin, np.array([limits.get(name, np.nan) for name in names]), "")


def _priority(pin: Pin, name: str) -> str:
    weight = dict(zip(pin.question.objectives, pin.question.weights, strict=True)).get(name)
    return f"priority {weight:.0f}" if weight else ""
