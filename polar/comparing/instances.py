"""Two groups on each of several problem instances."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..base.words import count
from ..front import RandomFront
from .findings import Found
from .groups import listed, members
from .standings import holm


class Row(NamedTuple):
    """The test of two groups on one instance, in its own frame."""

    instance: str
    sizes: tuple[int, int]
    chance: float
    """That a sample of the first is the better on average over the directions."""
    ahead: str
    """The group that wins more often; empty for a draw."""
    p_value: float
    """Of that group's clearest lead, with Holm's correction for the other instances."""
    clear: bool

    @property
    def finding(self) -> str:
        if not self.ahead:
            return "level"
        return f"{self.ahead}, {'clearly' if self.clear else 'but it could be luck'}"


def rows(tests: Mapping[str, tuple[Found, tuple[int, int]]]) -> tuple[Row, ...]:
    """A row for each instance's findings, and its groups' sizes."""
    sides = [int(np.sign(round(found.overall - 0.5, 12))) for found, _ in tests.values()]
    raw = [
        max(found.p_values.get(side, 1), found.outcome.p_value)
        for (found, _), side in zip(tests.values(), sides, strict=True)
    ]
    return tuple(
        Row(label, sizes, found.overall, found.pair[side < 0] if side else "", p, p <= found.level)
        for (label, (found, sizes)), side, p in zip(
            tests.items(), sides, holm(np.array(raw)).tolist(), strict=True
        )
    )


def winners(fronts: Mapping[str, RandomFront]) -> str:
    """On which instances each of many groups has the best mean hypervolume."""
    won: dict[str, list[str]] = {}
    for instance, front in fronts.items():
        volumes = front.hypervolumes() * (-1 if front.worst_case else 1)
        means = {label: volumes[each].mean() for label, each in members(front.samples).items()}
        best = [label for label, mean in means.items() if math.isclose(mean, max(means.values()))]
        if len(best) == 1 < len(means):
            won.setdefault(best[0], []).append(instance)
    ordered = sorted(won.items(), key=lambda each: -len(each[1]))
    parts = [f"{label} on {listed(places, 5)}" for label, places in ordered[:5]]
    return f"Best on each instance (not tested): {'; '.join(parts)}." if parts else ""


def tally(found: Sequence[Row], pair: Sequence[str]) -> str:
    """On how many instances each group is ahead."""
    won = {label: [row for row in found if row.ahead == label] for label in pair}
    most, least = sorted(pair, key=lambda label: -len(won[label]))
    if not won[most]:
        return f"They are level on all {count(len(found), 'instance')}."
    words = f"{most} is ahead on {len(won[most]):,} of {count(len(found), 'instance')}"
    words += f" ({sum(row.clear for row in won[most]) or 'none'} clearly)"
    if others := [row.instance for row in won[least]]:
        where = listed(others) if len(others) <= 3 else f"{len(others):,}"
        clear = sum(row.clear for row in won[least])
        sure = f"{clear or 'none'} clearly" if others[1:] else "clearly" if clear else "not clearly"
        words += f", and {least} on {where} ({sure})"
    return f"{words}."
