"""Verdicts that have been tried in other ways, and that say what they hang on."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..base.arrays import frozen
from ..base.lazy import cached_property
from ..base.words import count, plural
from ..front import RandomFront
from ..rules import worded
from . import frames, permutation, wording
from .doubts import Losses, blocked
from .findings import Found, Settings, confirmed, find
from .groups import listed, omissions
from .matching import Layout
from .standings import Standings, standings

_SEASON = "They cover different parts of the year, so the season may explain it."
_FURTHER = f"a reference {frames.FURTHER} times further back"


class Frames:
    """A layout, and the same samples seen in other ways. `given` has them in the user's units."""

    def __init__(self, layout: Layout, given: RandomFront, *, scaled: bool = False) -> None:
        self.layout, self.given, self.scaled = layout, given, scaled
        self.losses = Losses.of(layout.front)

    @cached_property
    def harsh(self) -> "Layout | None":
        """With lost samples as failures. A day that is missing is only a gap in the record."""
        layout = self.layout
        if not self.losses.lost or layout.times.slot is not None or not len(layout.front._kept):
            return None
        return Layout(frames.with_lost(layout.front), paired=layout.paired)

    def others(self, *, distant: bool) -> "Iterator[tuple[Frames, str]]":
        """Other frames that could as well have been used, and how each differs."""
        if self._tamed:
            yield self._tamed
        if distant and self._distant:
            yield self._distant, _FURTHER

    @cached_property
    def _tamed(self) -> "tuple[Frames, str] | None":
        found = None if self.scaled else frames.tamed(self.layout.front)
        return (self._other(found.front), found.words) if found else None

    @cached_property
    def _distant(self) -> "Frames | None":
        front = frames.distant(self.layout.front)
        return self._other(front) if front else None

    def notes(self) -> tuple[str, ...]:
        """On what holds for every result."""
        rules = worded(self.given.samples._records.objectives, self.given.rules)
        point = self.given.samples._records.point_noun
        notes = {
            f"Only a {point} with {' and '.join(rules)} counts.": rules,
            "Each instance is scaled by its own bounds, from 0 to 1, and meets only itself.": (
                self.scaled
            ),
        }
        return tuple(note for note, applies in notes.items() if applies)

    def _other(self, front: RandomFront) -> "Frames":
        return Frames(self.layout.reframed(front), self.given, scaled=self.scaled)


def tested_both_ways(seen: Frames, pair: tuple[str, str], settings: Settings) -> tuple[Found, str]:
    """What holds with lost samples both left out and counted as failures, and that in words."""
    front, losses = seen.layout.front, seen.losses
    directions = permutation.directions(front._frame, len(front.samples))
    found = find(seen.layout, pair, settings, directions)
    side = losses.flatter(*pair) - losses.flatter(*pair[::-1])
    if not side or not seen.harsh or not found.reached:
        return found, wording.tested(found)
    harsh, who = find(seen.harsh, pair, settings, directions), losses.words(pair)
    loser, other, nouns = *pair[::side], plural(losses.noun)
    if side in found.praised:
        found = confirmed(found, harsh, side)
        if not found.praised:
            return found, f"{losses.withheld(loser, f'is better than {other}')} {who}"
    if found.praised:
        who += f" The verdict holds whether those {nouns} are left out or count as failures."
    elif -side in harsh.praised:
        who += f" If those count as failures, {other} is better."
    return found, f"{wording.tested(found)} {who}"


def judged_pair(
    seen: Frames, pair: tuple[str, str], settings: Settings
) -> tuple[Found, str, tuple[str, ...]]:
    """The findings on two groups, the verdict, and notes on what it rests on."""
    layout, noun = seen.layout, seen.losses.noun
    found, verdict = tested_both_ways(seen, pair, settings)
    match, unseen = layout.match(*pair), seen.losses.words(pair)
    doubt = ""
    for other, change in seen.others(distant=bool(found.praised)):
        again, words = tested_both_ways(other, pair, settings)
        if change != _FURTHER and again.praised - found.praised:
            doubt = f" But far-out values hide a difference. With {change}: {words}"
        elif gone := [pair[side < 0] for side in found.praised - again.praised]:
            doubt = f" But with {change}, the lead of {listed(sorted(gone))} could be luck."
        elif found.outcome.p_value <= settings.level < again.outcome.p_value:
            doubt = f" But with {change}, that could be luck."
        if doubt:
            break
    dated = layout.times.slot is not None and not layout.paired
    if dated and not match.seasonal and found.outcome.p_value <= settings.level:
        doubt += f" {_SEASON}"
    left = sum(len(layout.members[label]) for label in pair) - sum(map(len, match[:2]))
    cause = "having no partner" if layout.paired else "being on an instance that the other lacks"
    groups = len(layout.members)
    notes = {
        f"{count(left, noun)} left out of the test for {cause}.": left and not match.seasonal,
        f"The test and the chances compare like parts of the year: {count(len(match.first), noun)} "
        f"of {pair[0]} and {len(match.second):,} of {pair[1]}.": match.seasonal,
        **dict.fromkeys(blocked("test", noun, found.block, found.needed), True),
        f"This is one of {math.comb(groups, 2):,} pairs of groups, and its p-value does not allow "
        "for the others.": groups > 2,
        unseen: unseen not in verdict,
    }
    kept = tuple(note for note, applies in notes.items() if applies)
    return found, verdict + _without(doubt, unseen), kept + omissions(layout.front) + seen.notes()


def judged_ranking(seen: Frames, confidence: float) -> tuple[Standings, str]:
    """The ranking with all its notes, and its verdict."""
    layout, level = seen.layout, round(1 - confidence, 12)
    ranking, verdict = _ranked_both_ways(seen, confidence)
    notes, best, unseen = [*ranking.notes], ranking.labels[0], seen.losses.words(ranking.labels)

    def beaten(each: Standings) -> set[tuple[str, str]]:
        pairs = zip(each.labels, each.p_value, strict=True)
        return {(each.labels[0], label) for label, p in pairs if p <= level}

    doubt, clear = "", beaten(ranking)
    for other, change in seen.others(distant=bool(clear)):
        again = _ranked_both_ways(other, confidence)[0]
        leader, sure = again.labels[0], beaten(again)
        if leader != best and (clear or sure):
            more = f", clearly ahead of {count(len(sure), 'group')}" if sure else ""
            doubt = f" But with {change}, {leader} ranks best{more}."
        elif change != _FURTHER and sure != clear:
            doubt = f" With {change}, it is clearly ahead of {count(len(sure), 'group')}."
        elif unsure := listed(sorted(each for _, each in clear - sure) or [""]):
            notes.append(f"With {change}, the lead of {best} over {unsure} could be luck.")
        if doubt:
            break
    if layout.times.slot is not None and not layout.paired:
        if not all(layout.match(best, each).seasonal for _, each in beaten(ranking)):
            doubt += f" {_SEASON}"
        if layout.seasonal:
            notes.append("The ranking compares like parts of the year, and allows for the gaps.")
    notes += [unseen] if unseen not in verdict else []
    return replace(ranking, notes=(*notes, *seen.notes())), verdict + _without(doubt, unseen)


def _ranked_both_ways(seen: Frames, confidence: float) -> tuple[Standings, str]:
    front, losses, level = seen.layout.front, seen.losses, round(1 - confidence, 12)
    ranking = standings(seen.layout, confidence)
    best = ranking.labels[0]
    flattered = np.array([losses.flatter(best, each) for each in ranking.labels])
    if not flattered.any() or not seen.harsh:
        return ranking, wording.ranked(ranking, level, front)
    harsh, who = standings(seen.harsh, confidence, ranking.labels), losses.words(ranking.labels)
    p_values = np.where(flattered, np.maximum(ranking.p_value, harsh.p_value), ranking.p_value)
    ranking = replace(ranking, p_value=frozen(p_values))
    gaps = (harsh.hypervolume - harsh.hypervolume[0]) * (-1 if front.worst_case else 1)
    if (gaps[flattered] > 0).any():
        return ranking, f"{losses.withheld(best, 'ranks best')} {who}"
    return ranking, f"{wording.ranked(ranking, level, front)} {who}"


def _without(text: str, sentence: str) -> str:
    return text.replace(f" {sentence}", "") if sentence else text
