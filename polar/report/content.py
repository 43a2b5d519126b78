"""What a report says. Its numbers are those of the Decide view, from the same code."""

from dataclasses import replace

import numpy as np

from ..base.words import count, percent, plural, written
from ..decide import table, wording
from ..decide.failing import words
from ..decide.failing.failure import explained
from ..decide.failing.picture import Picture
from ..decide.failing.rival import Contest
from ..decide.wording import Tile, fate, outlook_tile, rankings, some_tile, titled, verdict
from ..explore.axis_scale import Scale
from ..samples import Samples
from ..sessions.findings import Findings, named
from ..sessions.grid import Cell, Row, limit_cell, outcome_cell
from ..sessions.positions import Positions
from ..sessions.question import Fronts, Question
from ..sessions.session import Session
from ..sessions.shortlist import Shortlist, input_text
from . import plots

_MOST_RIVALS, _MOST_LIMITS = 5, 6


class Content:
    """About the chosen design under the settings that it was pinned with, or else the session's."""

    def __init__(self, session: Session, samples: Samples, fronts: Fronts) -> None:
        def find(question: Question) -> Findings:
            return Findings.of(question, fronts(question))

        self.session, self.chosen = session, session.chosen
        self.question = question = self.chosen.question if self.chosen else session.settings
        self.front = fronts(question)
        self.decision = decision = question.decision(self.front)
        self.choice = named(decision, question.design) if question.design else decision.first
        self.found = find(replace(question, design=self.choice.name if self.choice else ""))
        self.shortlist = Shortlist(session, samples._records, find)
        self.positions = Positions(
            session.positions,
            self.front,
            share=question.share,
            rules=dict(question.rules),
            allowed=decision.allowed,
        )
        choice = self.choice
        self.failures = explained(self.front, choice.index, decision.target) if choice else []
        self.rules = question.rule_texts(samples._records)
        self.ranges = wording.ranges(question.within)
        self.point, self.sample = samples._records.point_noun, samples._records.sample_noun
        self.samples = plural(self.sample)
        self.worst_case, self.side = question.worst_case, self.front._side

    def standing(self) -> str:
        """Why this design is the one shown."""
        if self.chosen:
            return f"The chosen {self.point}"
        if not self.choice:
            return "Nothing to choose"
        if self.choice.index not in self.decision.order[:1]:
            return f"The selected {self.point}; none has been chosen yet"
        return self.side.first_design.format(point=self.point)

    def name(self) -> str:
        own = titled(self.point, self.choice.name) if self.choice else f"No {self.point}"
        if self.chosen and self.chosen.name != own:
            return f"{self.chosen.name} ({self.point} {self.question.design})"
        return own

    def lead(self) -> str:
        decision, choice = self.decision, self.choice
        if not choice or not self.question.limits:
            return verdict(decision)
        each = wording.asked(decision) or self.rules
        asked = ", ".join(each) if len(each) <= _MOST_LIMITS else f"the {len(each)} limits below"
        if decision.designs.once:
            return f"It {fate(decision, choice)}: {asked}."
        among = f"{choice.chance.hits:,} of {count(choice.chance.total, self.sample)}"
        unknown = f" {choice.missing:,} unknown, {self.side.unknown_counted}." * bool(
            choice.missing
        )
        short = not (self.worst_case or choice.chance.at_least(decision.share))
        wish = f" That is fewer than the {percent(decision.share)} that was asked for." * short
        return f"In {among}, it {self.side.meets} all of: {asked}.{unknown}{wish}"

    def tiles(self) -> list[Tile]:
        """Its own chance on new samples, beside that of some design."""
        decision, choice = self.decision, self.choice
        own = [outlook_tile(decision, choice)] if choice and not decision.designs.once else []
        return own if own and decision.designs.repeated else [*own, some_tile(decision)]

    def runner_up(self) -> str:
        rival = wording.runner_up(self.decision, self.choice) if self.choice else ""
        return f"{rival} {wording.tied(self.decision, 'priorities')}".strip()

    def fails(self) -> list[str]:
        """A sentence for each limit or rule that it ever misses."""
        return [f"{each} {words.doubt(each.box, each.p_value)}".strip() for each in self.failures]

    def failings(self) -> list[tuple[str, str, plots.Factors | None]]:
        """A heading, some words and a plot for each box; and the misses that are few, by name."""
        found: list[tuple[str, str, plots.Factors | None]] = []
        for each in self.failures:
            cause, heading = each._cause, words.event(self.front, each._cause)
            if each.box and self.choice:
                picture = Picture(self.front.samples.factors, cause, each.box, plots.MOST_DOTS)
                rival = Contest.of(self.decision, self.choice, each.box).sentence()
                found.append(
                    (heading, " ".join([rival, *picture.remarks()]), plots.factors(picture))
                )
            elif named := words.few(self.front, cause):
                found.append((heading, named, None))
        return found

    def inputs(self) -> dict[str, str]:
        return {name: input_text(value) for name, value in self.found.inputs.items()}

    def outcomes(self) -> list[tuple[Row, plots.Strip]]:
        """For each objective: its limit, the typical outcome, that of a bad day, and a plot."""
        found, rows = self.found, []
        for m, (scale, limit) in enumerate(zip(found.scales, self.question.target, strict=True)):
            if self.choice and not self.decision.settled[m]:
                values = [found.typical[m], *([found.bad_day[m]] if found.chance else [])]
                cells = [outcome_cell(scale, float(value), limit) for value in values]
                row = Row(scale.objective.title, (limit_cell(scale, limit), *cells))
                rows.append((row, plots.outcome_strip(self.decision, self.choice, m)))
        return rows

    def plane(self) -> plots.Plane | None:
        pair = [self.question.objectives.index(name) for name in self.question.pair]
        return plots.plane(self.decision, self.choice, pair, self.positions.targets)

    def people_strips(self) -> list[tuple[Scale, plots.Strip]]:
        strips = (
            (scale, plots.people_strip(scale, m, self.positions.targets))
            for m, scale in enumerate(self.found.scales)
        )
        return [(scale, strip) for scale, strip in strips if strip.marks]

    def rivals(self) -> tuple[list[str], list[Row], str]:
        """The headings, the rows and the key of the first designs in rank."""
        decision = self.decision
        every = table.worth_reading(decision, table.columns(decision, self.found.scales))
        leading = [each for each in every if each.kind not in ("bad", "regret", "input")]

        def cell(column: table.Column, design: int) -> Cell:
            more = (c for c in every if c.kind in ("bad", "regret") and c.place == column.place)
            detail = "\n".join(f"{each.title} {each.text(design)}" for each in more)
            return Cell(column.text(design), detail, column.kind == "chance", column.misses(design))

        rows = [
            Row(decision.designs.name(design), tuple(cell(each, design) for each in leading))
            for design in decision.order[:_MOST_RIVALS].tolist()
        ]
        return [each.full_title for each in leading], rows, table.key(every)

    def caveats(self) -> list[str]:
        decision, point, samples = self.decision, self.point, self.samples
        found = [
            f"Each {self.side.chance} is a share of {count(decision.some.total, self.sample)}. "
            "It holds only as far as they stand for what will happen. Its interval takes the "
            f"{samples} as independent."
        ] * (decision.some.total > 1)
        if decision.designs.once:
            found.append(f"Each {point} was seen once, so it may owe its place to luck.")
        elif len(decision.designs) > 1:
            found.append(
                f"The {count(len(decision.designs), point)} were ranked on these same {samples}, "
                f"so the count of one picked from the top is {self.side.flattered}. The figure for "
                f"a new {self.sample} allows for that."
            )
        if any(each.box for each in self.failures):
            found.append(
                f"Each box was fitted to these {samples}, so it will part new ones less cleanly."
            )
        if self.failures and (advice := words.advice(self.front)):
            found.append(advice)
        if self.worst_case:
            found.append(
                "An infeasible, failed or unknown outcome does not count as being this bad, so a "
                "low risk is no sign of safety where there are many of those."
            )
        return [*found, *self.front.samples.notes, *self.front.notes]

    def settings(self) -> dict[str, str]:
        question, decision = self.question, self.decision
        groups = len(self.front.samples._group_labels)
        found = {
            "Side studied": "the worst case" * self.worst_case,
            self.side.counted_on: (
                f"{percent(question.share)} of {self.samples}" if decision.some.total > 1 else ""
            ),
            "Ranked by": rankings(self.side)[decision.ranking].lower(),
            "Priorities": ", ".join(
                f"{name} {weight:.3g}"
                for name, weight in zip(question.objectives, question.weights, strict=True)
                if weight is not None
            ),
            "Rules": ", ".join(self.rules),
            "Inputs allowed": ", ".join(self.ranges),
            "Group": question.group or (f"all {groups} groups, pooled" if groups else ""),
        }
        return {name: value for name, value in found.items() if value}

    def frame(self) -> list[Row]:
        """For each objective: which way is better, its reach, the reference, and the bounds."""
        front, rows = self.front, []
        for m, scale in enumerate(self.found.scales):
            objective, reach = scale.objective, self.decision.reach[m]
            texts = [
                ("higher" if objective.maximised else "lower") + ", log scale" * objective.log,
                "none" if np.isnan(reach) else written(reach),
                scale.text(front.reference[m]),
                " to ".join(map(scale.text, front.bounds[:, m].tolist())),
            ]
            rows.append(Row(objective.title, tuple(map(Cell, texts))))
        return rows
