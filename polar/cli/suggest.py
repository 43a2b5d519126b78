"""Fit a model to a table of experiments, and print the ones to run next."""

import argparse
import shlex
from dataclasses import asdict

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError, as_count
from ..base.words import number, percent
from ..explore.axis_scale import Scale
from ..front import RandomFront
from ..surrogate.belief import Belief, Best
from ..surrogate.model import MOST_SUGGESTED
from ..surrogate.scales import loss_like
from ..surrogate.space import KINDS, written
from ..surrogate.table import Table, check_shape
from .options import load
from .output import Report, table
from .values import add_rules, by_objective, numbers


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("suggestions")
    group.add_argument("--count", type=int, default=1, help="how many (default: %(default)s)")
    group.add_argument(
        "--reference", metavar="VALUES", help="aim for results that are better than these"
    )
    group.add_argument(
        "--weights", metavar="VALUES", help="aim at these priorities, not at the whole front"
    )
    add_rules(group)
    group.add_argument(
        "--candidates",
        type=int,
        default=4096,
        help="how many evenly spread inputs to choose from (default: %(default)s)",
    )
    group.add_argument(
        "--range",
        metavar="NAME=LOW,HIGH",
        action="append",
        help="where to look in an input (default: between the values tried), or the values that "
        "an objective can take at all",
    )
    group.add_argument(
        "--kind", metavar="INPUT=KIND", action="append", help=f"one of: {', '.join(KINDS)}"
    )
    group.add_argument("--seed", type=int, default=0, help="picks the candidates")


def run(options: argparse.Namespace) -> Report:
    count = as_count(options.count, "--count", 1, MOST_SUGGESTED)
    samples = load(options)
    try:
        check_shape(samples._records)
    except InputError as error:
        remedy = "Name the inputs with --inputs, and pool the rows with --sample none."
        raise InputError(f"{error} {remedy}") from None
    ranges = {k: numbers(v, "--range") for k, v in _named(options.range, "--range").items()}
    experiments = Table.of(samples._records, _named(options.kind, "--kind"), ranges)
    reference = by_objective(options.reference, samples.names, "--reference")
    rules = by_objective(options.rules, samples.names, "--rules")
    weights = by_objective(options.weights, samples.names, "--weights", default=1)
    model = experiments.fit(options.seed)
    candidates = model.candidates(count=options.candidates)
    aim = weights if options.weights else None
    rows = model.suggest(candidates, count=count, reference=reference, weights=aim, rules=rules)
    belief, frame = Belief.of(experiments, model), model._frame(reference, rules)
    front = RandomFront(belief.draws, bounds=frame.bounds, reference=frame.reference, rules=rules)
    best = belief.best(front, weights)
    chosen = {name: column[rows] for name, column in candidates.items()}
    low, middle, high = model._expected(chosen)
    success = model._chances(chosen)
    data = {
        "objectives": samples.names,
        "experiments": len(experiments),
        "kinds": model.kinds,
        "reference": frame.reference,
        "best": best and best._asdict(),
        "suggestions": [
            {
                "inputs": {name: column[k] for name, column in chosen.items()},
                "predicted": middle[k],
                "low": low[k],
                "high": high[k],
                "success": success[k],
            }
            for k in range(count)
        ],
        "accuracy": {name: asdict(each) for name, each in model.accuracy.items()},
        "cautions": model.cautions,
    }
    cells = [
        [str(k + 1), *(written(each[k]) for each in chosen.values()), *map(number, middle[k])]
        for k in range(count)
    ]
    heads = ["next", *chosen, *(f"predicted {name}" for name in samples.names)]
    if (success < 1).any():
        heads.append("risk of failure")
        cells = [[*row, percent(round(1 - it, 2))] for row, it in zip(cells, success, strict=True)]
    checks = [
        [name, number(np.round(each.explained, 2)), percent(round(each.coverage, 2))]
        for name, each in model.accuracy.items()
    ]
    inputs = [[each.name, str(each)] for each in experiments.space.inputs]
    lines = [
        *table(heads, cells),
        "",
        *_counted_on(best, front, weights),
        "",
        *table(["input", "taken as"], inputs, text=2),
        "",
        *table(["left out in turn", "R²", "within the 90% interval"], checks),
        *[""] * bool(model.cautions),
        *(f"Caution: {each}" for each in model.cautions),
    ]
    notes = samples.notes + experiments.notes
    if set(logs := loss_like(samples)) - set(samples.log):
        names = shlex.quote(",".join(dict.fromkeys([*samples.log, *logs])))
        notes += (f"Some results bunch just above 0. --log {names} models them as the page does.",)
    return Report(data, lines, notes)


def _counted_on(best: Best | None, front: RandomFront, weights: Floats) -> list[str]:
    if not best:
        return ["No design is yet likely to keep the rules and beat the reference."]
    design = ", ".join(f"{name} = {value}" for name, value in best.settings.items())
    limits = ", ".join(
        f"{scale.objective.name} {scale.sign} {scale.amount(limit, sure=True)}"
        for scale, limit, asked in zip(Scale.each_of(front), best.limits, weights, strict=True)
        if asked
    )
    return [
        f"The design to count on has {design}.",
        f"The model is {percent(best.chance)} sure that it gives all of: {limits}.",
    ]


def _named(given: list[str] | None, flag: str) -> dict[str, str]:
    for text in given or ():
        if "=" not in text:
            raise InputError(f'{flag}: "{text}" names no input. Start it with the name and "=".')
    return {name.strip(): value for name, _, value in (it.rpartition("=") for it in given or ())}
