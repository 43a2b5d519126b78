"""Print the levels passed once in so many samples, or what so many more would find."""

import argparse
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from ..base.words import number, percent, plural
from ..explore.axis_scale import Scale
from ..extremes.cautions import Evidence, findings
from ..extremes.choice import chosen_share, fit_extremes, lone
from ..extremes.excess import ExcessFit, fit_excess
from ..extremes.maxima import MaximaFit, fit_maxima
from ..extremes.possible import possible, stopped
from ..section import Section
from ..surface import Surface
from .output import Report, surface_data, table
from .values import (
    about,
    add_frame_options,
    add_slice_options,
    front_rows,
    load_front,
    notes_on,
    numbers,
    sliced,
)


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    add_slice_options(parser, resolution=11)
    add = parser.add_argument_group("extremes").add_argument
    add("--periods", metavar="COUNTS", help="once in so many samples (default: 10,100,1000)")
    add("--more", metavar="COUNTS", help="what so many more samples are as likely as not to find")
    add("--block", type=int, help="fit a GEV law to the maxima of so many samples")
    add(
        "--threshold",
        metavar="LEVEL",
        help="fit a generalised Pareto law beyond this quantile, such as 0.95, or beyond the mean",
    )
    add("--confidence", type=float, default=0.95, help="of the band (default: 0.95)")
    add("--seed", type=int, default=0, help="for the band (default: 0)")


def run(options: argparse.Namespace) -> Report:
    front = load_front(options)
    noun = front.samples._records.sample_noun
    section, which = sliced(front, options)
    fit, band = _fit(section, options), f"  {percent(options.confidence)} band"
    near, far = front._side.milder, front._side.further
    scales, levels, rows = Scale.each_of(front), [], []
    cautions: dict[str, list[str]] = {}
    questions = _questions(fit, options, plural(noun))
    for name, asked, period in questions:
        level = fit.return_level(period)
        low, high = fit.band(period, confidence=options.confidence, seed=options.seed)
        seen = section.attained(1 / period) if period <= len(front.samples) else None
        doubts = [
            each.sentence
            for each in findings(Evidence(fit._tails, level, asked, noun))
            if not each.sound
        ]
        doubts += filter(None, [stopped(section, level.lengths)])
        for sentence in doubts:
            cautions.setdefault(sentence, []).append(name)
        levels.append(
            {"name": name, "period": period, **surface_data(level), "valid": level.valid}
            | {
                "low": surface_data(low),
                "high": surface_data(high),
                "empirical": seen and surface_data(seen),
            }
            | {"cautions": doubts}
        )
        shown = {name: level, f"{band}, {near} end": low, f"{band}, {far} end": high}
        for label, surface in (shown | ({"  in the data": seen} if seen else {})).items():
            rows += _rows(label, surface, scales, possible(front), sure=surface is seen)
    record = section.quantile(1)
    side = front._side.furthest
    rows += _rows(f"the {side} so far", record, scales, possible(front), sure=True)
    parameters = _parameters(fit)
    data = {
        **about(front),
        **which,
        "law": "gev" if isinstance(fit, MaximaFit) else "generalised_pareto",
        "block": fit._tails.block,
        **parameters,
        "counts": fit.counts,
        "few": fit.few,
        "poor": fit.poor,
        "levels": levels,
        "record": surface_data(record),
    }
    law = "GEV" if isinstance(fit, MaximaFit) else "Generalised Pareto"
    fitted = [
        [",".join(f"{each:.3g}" for each in direction), *map(number, values), f"{used:,}"]
        for direction, used, *values in zip(
            section.directions, fit.counts, *parameters.values(), strict=True
        )
    ]
    lines = [
        f"The {side} {plural(noun)}: to pass a level is to be {far} in every objective at once.",
        "",
        *table(["level", *(each.title for each in front._frame.objectives)], rows),
        "",
        f"{law} fit, in the frame:",
        *table(["direction", *parameters, "values"], fitted),
    ]
    notes = [
        sentence + ("" if len(names) == len(questions) else f" ({'; '.join(names)})")
        for sentence, names in cautions.items()
    ]
    return Report(data, lines, [*notes_on(front), *notes, *_method(section, options)])


def _rows(
    label: str, surface: Surface, scales: list[Scale], ends: Floats, *, sure: bool
) -> list[list[str]]:
    """A ray starts at the reference, which may itself be a value that cannot be."""
    rows = front_rows(label, surface, scales, sure=sure)
    for k, m in np.argwhere((surface.points < ends[0]) | (surface.points > ends[1])):
        if surface.reached[k] and surface._asked[m]:
            rows[k][m + 1] = scales[m].text(float(np.clip(surface.points[k, m], *ends[:, m])))
    return rows


def _method(section: Section, options: argparse.Namespace) -> list[str]:
    """The flag for the page's fit, where the data called for a threshold and none was given."""
    share = chosen_share(section)
    if not share or options.threshold is not None or options.block is not None:
        return []
    flag = f"--threshold {1 - share:g}"
    if lone(section):
        return [f"Single points are not maxima, so the fit is that of {flag}, as on the page."]
    return [f"With so many samples the page fits only the most extreme. {flag} gives its answer."]


def _fit(section: Section, options: argparse.Namespace) -> MaximaFit | ExcessFit:
    if options.threshold is None and options.block is None and lone(section):
        return fit_extremes(section)
    if options.threshold is None:
        return fit_maxima(section, block=1 if options.block is None else options.block)
    if options.block is not None:
        raise InputError("--block and --threshold choose different fits. Give one of them.")
    if options.threshold == "mean":
        return fit_excess(section, section.mean())
    try:
        level = float(options.threshold)
    except ValueError:
        raise InputError(
            f'--threshold: "{options.threshold}" is not a level. Give one such as 0.95, or mean.'
        ) from None
    return fit_excess(section, level)


def _questions(
    fit: MaximaFit | ExcessFit, options: argparse.Namespace, nouns: str
) -> list[tuple[str, float, float]]:
    """For each level: its name, the number of samples asked about, and its period."""
    more = numbers(options.more, "--more") if options.more else []
    periods = numbers(options.periods, "--periods") if options.periods else []
    if not (more or periods):
        periods = [10.0**power for power in range(1, 14) if 10**power > fit._tails.block][:3]
    return [(f"once in {each:,.12g} {nouns}", each, each) for each in periods] + [
        (f"even chance in {each:,.12g} more {nouns}", each, fit.period_for(each)) for each in more
    ]


def _parameters(fit: MaximaFit | ExcessFit) -> dict[str, Any]:
    start = (
        {"location": fit.location} if isinstance(fit, MaximaFit) else {"threshold": fit.threshold}
    )
    return {"shape": fit.shape, **start, "scale": fit.scale}
