"""Rank groups, test whether two differ, and give the change from each to the next."""

import argparse
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

from ..base.checks import InputError
from ..base.words import number, percent, plural
from ..comparing import wording
from ..comparing.changes import RESOLUTION, Maps
from ..comparing.comparison import Comparison
from ..comparing.groups import in_order, periods, split, timeline
from ..comparing.instances import Row
from ..comparing.leads import Leads, leads, meeting, specialists
from ..comparing.permutation import PERMUTATIONS, PRIORITIES
from ..front import RandomFront
from .options import split_names
from .output import Report, table
from .values import about, add_frame_options, by_objective, load_front

_MOST_FOR_ALL_PAIRS = 4


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    add = parser.add_argument_group("comparison").add_argument
    add("--between", metavar="GROUPS", help="two groups to test, when there are more")
    add("--after", metavar="GROUP", help="set the groups after this one against those up to it")
    add("--paired", action="store_true", help="samples with one label share a seed or scenario")
    add("--weights", metavar="VALUES", help="the direction for the chance (default: 1 each)")
    add("--ordered", action="store_true", help="give changes, though the labels are no dates")
    add(
        "--axes",
        metavar="NAMES",
        help="the two objectives of the changes (default: each pair; above four, the first two)",
    )
    add("--resolution", type=int, default=RESOLUTION, help="steps between bounds (default: 128)")
    add("--confidence", type=float, default=0.95, help="of intervals and tests (default: 0.95)")
    add("--permutations", type=int, default=PERMUTATIONS, help="for the test (default: 1999)")
    add("--seed", type=int, default=0, help="for the permutations (default: 0)")


def run(options: argparse.Namespace) -> Report:
    front, named = load_front(options), _between(options)
    if options.after is not None:
        order, front = timeline(front.samples), split(front, options.after)
        named = periods(order, options.after)
    settings = ("paired", "confidence", "permutations", "seed")
    comparison = Comparison(front, **{name: getattr(options, name) for name in settings})
    labels = comparison.labels
    pair = named or (labels if len(labels) == 2 else ())
    scaled = bool(comparison._instances)
    notes = [*front.samples.notes, *(front._remarks if scaled else front.notes)]
    front = comparison._pooled
    weights = by_objective(options.weights, front.samples.names, "--weights", default=1)
    data: dict[str, Any] = about(front) | {"weights": weights, "instances": []}
    praised: Sequence[str] = ()
    if pair:
        test = comparison.test(*pair)
        chance = comparison.chance(pair[0], pair[1], weights)
        public = {name: value for name, value in vars(test).items() if not name.startswith("_")}
        data |= {"verdict": test.verdict, "test": public, "chance": chance}
        found, praised = leads(comparison, test), test._praised
        lines = [test.verdict, meeting(comparison, found, front.slice(weights), "at the weights")]
        if len(front.samples.names) > 2:
            lines += _leads(found, front)
        if test._instances:
            data["instances"] = [row._asdict() for row in test._instances]
            lines += ["", *_instances(test._instances, pair, front)]
        notes += test.notes
        if not options.paired and comparison._pairable(*pair):
            nouns = plural(front.samples._records.sample_noun)
            notes.append(f"The {nouns} share labels. If those mean a shared seed, add --paired.")
    else:
        data |= {"verdict": comparison.verdict, "test": None, "chance": None}
        lines = [*filter(None, [comparison.verdict, specialists(comparison)])]
        if scaled:
            best = comparison.ranking.labels[:2]
            lines += ["", *_instances(comparison._by_instance((best[0], best[1])), best, front)]
        notes.append("To test two groups along every direction, name them with --between.")
    data["ranking"] = vars(comparison.ranking)
    notes += comparison.ranking.notes
    lines += ["", *_ranking(comparison)]
    data["changes"] = []
    if pair or options.ordered or in_order(labels):
        for axes in _pairs(front, options, notes):
            maps = _maps(front, axes, options, scaled=scaled)
            changes, more = _changes(maps, named, praised)
            data["changes"] += changes
            lines += ["", *more]
    elif options.axes:
        raise InputError("--axes needs groups to map. Add --between or --ordered.")
    return Report(data, lines, [*dict.fromkeys(notes)])


def _between(options: argparse.Namespace) -> Sequence[str]:
    if not options.between:
        return ()
    if options.after is not None:
        raise InputError("--between and --after each choose the two groups. Give one of them.")
    if len(pair := split_names(options.between)) != 2:
        raise InputError("--between takes two groups, as in --between old,new.")
    return pair


def _leads(found: Leads, front: RandomFront) -> list[str]:
    rows = [
        [
            front.samples.names[m],
            *(
                "≈" if slight else percent(chance) + "*" * bool(clear)
                for chance, clear, slight in zip(*cells, strict=True)
            ),
            *map(number, means),
        ]
        for m, means, *cells in zip(
            found.columns, found.means, found.chance, found.clear, found.slight, strict=True
        )
    ]
    title = (
        f"The chance that {found.winner} beats {found.loser}, by each objective's priority "
        "(* not luck, ≈ nearly level)"
    )
    means = [f"{wording.ends(front).lower()} of {each}" for each in (found.winner, found.loser)]
    return ["", title, *table(["objective", *PRIORITIES, *means], rows)] if rows else []


def _instances(found: Sequence[Row], pair: Sequence[str], front: RandomFront) -> list[str]:
    nouns = plural(front.samples._records.sample_noun)
    header = ["instance", "ahead", nouns, f"chance that {pair[0]} beats {pair[1]}", "p (Holm)"]
    rows = [
        [
            row.instance,
            row.finding,
            "{:,}, {:,}".format(*row.sizes),
            percent(row.chance),
            wording.p_value(row.p_value),
        ]
        for row in found
    ]
    return table(header, rows, text=2)


def _ranking(comparison: Comparison) -> list[str]:
    columns = comparison._columns()
    cells = (map(each.write or str, each.values) for each in columns)
    return table([each.heading for each in columns], list(zip(*cells, strict=True)))


def _pairs(
    front: RandomFront, options: argparse.Namespace, notes: list[str]
) -> Sequence[Sequence[str]]:
    names = front.samples.names
    if options.axes:
        if len(axes := split_names(options.axes)) != 2:
            raise InputError(f"--axes takes two objectives, as in {names[0]},{names[1]}.")
        return [axes]
    if len(names) > _MOST_FOR_ALL_PAIRS:
        notes.append("The changes are for the first two objectives. Choose others with --axes.")
        names = names[:2]
    return list(combinations(names, 2)) if len(front.samples._values) else []


def _maps(
    front: RandomFront, axes: Sequence[str], options: argparse.Namespace, *, scaled: bool
) -> Maps:
    names, ends = front.samples.names, ("low", "high")
    given = [by_objective(vars(options)[end], names, f"--{end}") for end in ends]
    return Maps(
        front.samples,
        axes,
        worst_case=front.worst_case,
        bounds=front.bounds if scaled else given,
        rules=front.rules,
        resolution=options.resolution,
    )


def _changes(
    maps: Maps, named: Sequence[str], praised: Sequence[str]
) -> tuple[list[dict[str, Any]], list[str]]:
    front, samples, axes = maps.front, maps.front.samples, maps.front.samples.names
    order = named or in_order([*maps.chances]) or [*maps.chances]
    found, rows = [], []
    for before, after in pairwise(order):
        change = maps.change(before, after)
        sizes = [len(maps.fronts[label].samples) for label in (before, after)]
        entry = {"axes": axes, "bounds": maps.front.bounds, "before": before, "after": after}
        found.append(entry | {"sizes": sizes, "fall": change.fall, "rise": change.rise})
        rows.append([before, after, "{:,}, {:,}".format(*sizes)])
        rows[-1] += [f"{change.fall:.4f}", f"{change.rise:.4f}"]
    spans = (
        f"{name} ({number(low)} to {number(high)})"
        for name, (low, high) in zip(axes, maps.front.bounds.T, strict=True)
    )
    fall, rise = front._side.nearer, front._side.further
    nouns = plural(samples._records.sample_noun)
    header = ["from", "to", nouns, f"fall ({fall})", f"rise ({rise})"]
    title = f"Change in the chance of reaching over {' and '.join(spans)}"
    lines = [title, *table(header, rows, text=2)]
    if praised and len(order) == 2:
        objectives = front._frame.objectives
        lines.append(wording.widest(maps.change(*order), order, objectives, nouns, praised))
    return found, lines
