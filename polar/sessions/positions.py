"""Several people's positions on one front: who can be satisfied, and by which designs."""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.lazy import cached_property
from ..base.words import count, percent
from ..decide.chance import Chance
from ..decide.decision import Choice
from ..decide.designs import designs_of
from ..decide.people import Compromise, compromise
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

    def __init__(self, pins: Sequence[Pin], front: RandomFront) -> None:
        self._front = front
        self.people = [
            _person(letter, pin, front) for letter, pin in zip(ascii_uppercase, pins, strict=False)
        ]
        self.targets = {each.letter: each.target for each in self.people if each.target is not None}
        self.several = len(self.targets) > 1

    @cached_property
    def found(self) -> Compromise:
        return compromise(self._front, list(self.targets.values()))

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
        if designs.once or not found.together.hits:
            return sentence
        place = found.hits_of_all.argmax()
        return (
            f"{sentence} Chosen before the {records.sample_noun} is known, the likeliest to meet "
            f"them all is {point} {designs.name(found.order[place])}, at "
            f"{percent(found.hits_of_all[place] / found.together.total)}."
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
        """The first designs by the worst of their losses, and `also`, each with its name."""
        if not self.several:
            return []
        found, designs = self.found, designs_of(self._front.samples)
        point, worst_case = self._front.samples._records.point_noun, self._front.worst_case

        def cell(hits: int) -> Cell:
            chance = Chance(int(hits), found.together.total)
            return (
                once_cell(bool(hits), worst_case) if designs.once else Cell(percent(chance.value))
            )

        rows = []
        places = [*range(min(_MOST_DESIGNS, len(designs)))]
        places += np.flatnonzero(found.order == also.index).tolist() if also else []
        for place in dict.fromkeys(places):
            name = designs.name(found.order[place])
            cells = self._cells(
                list(map(cell, found.hits[:, place])), cell(found.hits_of_all[place])
            )
            rows.append((name, Row(titled(point, name), cells, f"rank {place + 1:,}")))
        return rows

    def designs_heading(self) -> Row:
        heading, hint = self._front._side.for_everyone
        return Row(heading, hint=hint)

    def _cells(self, each: list[Cell], together: Cell) -> tuple[Cell, ...]:
        by_letter = dict(zip(self.targets, each, strict=True))
        cells = (by_letter.get(person.letter, Cell()) for person in self.people)
        return (*cells, *[together] * self.several)


def _person(letter: str, pin: Pin, front: RandomFront) -> Person:
    limits, names = pin.question.limits, front.samples.names
    if pin.question.worst_case != front.worst_case:
        state = "on" if pin.question.worst_case else "off"
        return Person(letter, pin, None, f"Left out: it was set with Worst case {state}.")
    for name, limit in limits.items():
        if name not in names:
            return Person(letter, pin, None, f"Left out: it limits {name}, which is not in use.")
        if name in front.samples.log and limit <= 0:
            return Person(letter, pin, None, f"Left out: its {name} is not on the log scale.")
    return Person(letter, pin, np.array([limits.get(name, np.nan) for name in names]), "")


def _priority(pin: Pin, name: str) -> str:
    weight = dict(zip(pin.question.objectives, pin.question.weights, strict=True)).get(name)
    return f"priority {weight:.0f}" if weight else ""
