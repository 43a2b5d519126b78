"""The pins side by side. Each keeps the settings that it was pinned under."""

from collections.abc import Callable, Iterator

from ..base.side_words import Side
from ..base.words import number, percent, plural
from ..data.records import Objective, Records
from ..decide.decision import Decision
from ..decide.wording import ranges, titled
from .findings import Finder, Findings
from .grid import Cell, Row, chance_cell, filled, headed, limit_cell, once_cell, outcome_cell
from .question import Question
from .session import Pin, Session


class Shortlist:
    """A column for each pin."""

    def __init__(self, session: Session, records: Records, find: Finder) -> None:
        self.pins = session.shortlist
        self._session, self._records = session, records
        self._columns = [(pin, find(pin.question)) for pin in self.pins]
        self._once = not any(found.chance for _, found in self._columns)

    def rows(self, common: Question, decision: Decision, common_name: str) -> list[Row]:
        """Designs pinned for other targets are also tried on `common`, whose `decision` this is."""
        objectives = self._records.objectives
        limits = [self._by_objective(each, _limit) for each in objectives]
        outcomes = [self._by_objective(each, _outcome) for each in objectives]
        inputs = [
            Row(name, tuple(_input(pin, found, name) for pin, found in self._columns))
            for name in self._records.inputs
        ]
        settings = tuple(Cell(detail=_unusual(pin.question, self._records)) for pin in self.pins)
        sides = {pin.question.worst_case for pin in self.pins}
        return [
            *filled(
                [Row(self._records.point_noun.capitalize(), tuple(map(self._design, self.pins)))]
            ),
            *([Row("Settings", settings)] if any(cell.detail for cell in settings) else []),
            *(row for side in sorted(sides) for row in self._chances(side)),
            *self._against(common, decision, common_name),
            *headed("Limits", limits),
            *headed("Outcome" if self._once else "Typical outcome", outcomes),
            *headed("Inputs", inputs),
        ]

    def sheet(self) -> tuple[list[str], list[list[object]]]:
        """A header, and a row for each pin, unrounded."""
        rows = [dict(self._unrounded(pin, found)) for pin, found in self._columns]
        header = list(rows[0]) if rows else ["name"]
        return header, [list(row.values()) for row in rows]

    def _design(self, pin: Pin) -> Cell:
        """Its own name, unless the pin's says as much."""
        design = pin.question.design
        return Cell("" if pin.name == titled(self._records.point_noun, design) else design)

    def _chances(self, worst_case: bool) -> list[Row]:
        point, sample = self._records.point_noun, self._records.sample_noun
        some, fixed = [], []
        for pin, found in self._columns:
            mine = pin.question.worst_case == worst_case
            some.append(chance_cell(found.some) if mine else Cell())
            own = _own(found, worst_case) if mine else Cell()
            if pin.kind == "target" and own.text:
                at = Side(worst_case).likeliest
                own = Cell(own.text, f"the {at}: {found.design}") if found.chance else Cell()
            fixed.append(own)
        rows = [
            Row(f"This {point}", tuple(fixed), f"chosen before the {sample} is known"),
            Row(f"Some {point}", tuple(some), f"chosen after seeing the {sample}"),
        ]
        if worst_case or self._once:
            rows = [row._replace(hint="") for row in rows]
        heading, hint = Side(worst_case).own_limits
        return headed(heading, rows, hint)

    def _against(self, common: Question, decision: Decision, name: str) -> list[Row]:
        designs = [pin.question for pin in self.pins if pin.kind == "design"]
        if all((each.frame, each.target) == (common.frame, common.target) for each in designs):
            return []

        def cell(pin: Pin) -> Cell:
            # Another group, other objectives or other rules may not have this design at all.
            asked = pin.question
            same = (asked.group, asked.objectives) == (common.group, common.objectives)
            design = decision.designs.find(asked.design) if same and pin.kind == "design" else None
            if design is None:
                return Cell()
            chance = decision.choice(design).chance
            if decision.designs.once:
                return once_cell(bool(chance.hits), common.worst_case)
            return chance_cell(chance)

        heading = Side(common.worst_case).chance_of_meeting
        row = Row(f"This {self._records.point_noun}", tuple(map(cell, self.pins)))
        return headed(f"{heading} {name}", [row])

    def _by_objective(
        self, objective: Objective, cell: Callable[[Pin, Findings, int], Cell]
    ) -> Row:
        cells = (
            cell(pin, found, pin.question.objectives.index(objective.name))
            if objective.name in pin.question.objectives
            else Cell()
            for pin, found in self._columns
        )
        return Row(objective.title, tuple(cells))

    def _unrounded(self, pin: Pin, found: Findings) -> Iterator[tuple[str, object]]:
        question, records, is_design = pin.question, self._records, pin.kind == "design"
        yield from {"name": pin.name, "kind": pin.kind, "design": question.design}.items()
        yield "chosen", "yes" if pin == self._session.chosen else "no"
        yield "chance of", Side(question.worst_case).meeting_it
        for title, chance in (("this", found.chance if is_design else None), ("some", found.some)):
            values = (chance.value, *chance.interval) if chance else ("", "", "")
            for part, value in zip(("chance", "95% low", "95% high"), values, strict=True):
                yield f"{title} {records.point_noun}, {part}", value
        yield f"{plural(records.sample_noun)} counted", found.some.total
        yield from {"group": question.group, "bad day's share": found.bad_share}.items()
        yield "rules", ", ".join(question.rule_texts(records))
        for objective in records.objectives:
            yield f"{objective.title}, limit", question.limits.get(objective.name, "")
            for part, outcome in (("typical", found.typical), ("bad day", found.bad_day)):
                by_name = dict(zip(question.objectives, outcome.tolist(), strict=True))
                yield f"{objective.title}, {part}", by_name.get(objective.name) if is_design else ""
        for name in records.inputs:
            if any(name in each.inputs for _, each in self._columns):
                yield f"{name}, input", found.inputs.get(name) if is_design else ""
        yield "notes", "\n".join(note.text for note in self._session.notes(pin.id))


def _unusual(question: Question, records: Records) -> str:
    """The settings that change what a pin's numbers are about."""
    parts = [
        "worst case" if question.worst_case else "",
        f"group {question.group}" if question.group else "",
        f"counts on {percent(question.share)}" if question.share != Question.share else "",
        *(f"rule {each}" for each in question.rule_texts(records)),
        *ranges(question.within),
    ]
    return ", ".join(filter(None, parts))


def input_text(value: float | str) -> str:
    return value if isinstance(value, str) else number(value)


def _own(found: Findings, worst_case: bool) -> Cell:
    if found.met_once is not None:
        return once_cell(found.met_once, worst_case)
    return chance_cell(found.chance) if found.chance else Cell()


def _limit(pin: Pin, found: Findings, m: int) -> Cell:
    return limit_cell(found.scales[m], pin.question.target[m])


def _outcome(pin: Pin, found: Findings, m: int) -> Cell:
    if pin.kind != "design":
        return Cell()
    scale = found.scales[m]
    bad = f"bad day {scale.text(float(found.bad_day[m]))}" if found.chance else ""
    return outcome_cell(scale, float(found.typical[m]), pin.question.target[m])._replace(detail=bad)


def _input(pin: Pin, found: Findings, name: str) -> Cell:
    known = pin.kind == "design" and name in found.inputs
    return Cell(input_text(found.inputs[name])) if known else Cell()
