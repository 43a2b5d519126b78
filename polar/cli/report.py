"""Write the report of a session's file, or of data and a target, as one HTML file."""

import argparse
from pathlib import Path

from ..base.checks import InputError, as_fraction, positions
from ..base.spreadsheet import as_csv
from ..decide.decision import SHARE
from ..decide.ranking import RANKINGS
from ..problems import EXAMPLES
from ..report import report
from ..rules import as_rules
from ..samples import Samples
from ..sessions import file
from ..sessions.findings import Findings
from ..sessions.question import Question, as_numbers, fronts_of
from ..sessions.session import Session
from ..sessions.shortlist import Shortlist
from .options import load, opened, split_names
from .output import Report
from .recommend import add_priorities, priorities
from .values import add_decision_options, add_frame_options, by_objective

_FRAME = ("low", "high", "reference")


def add_options(parser: argparse.ArgumentParser) -> None:
    add_frame_options(parser)
    group = parser.add_argument_group(
        "decision", f"For data. A session's {file.SUFFIX} file has its own."
    )
    add_decision_options(group)
    add_priorities(group)
    parser.set_defaults(score=None, share=None)  # So that a session can refuse any that is given.
    group.add_argument("--choose", metavar="NAME", help="the design (default: the first in rank)")
    group.add_argument("--axes", metavar="NAMES", help="the two objectives of the trade-off")
    group = parser.add_argument_group("output")
    group.add_argument(
        "--output",
        metavar="FILE",
        default="polar-report.html",
        help="the file to write, or to write over (default: %(default)s)",
    )
    group.add_argument("--csv", metavar="FILE", help="also write a session's shortlist as CSV")


def run(options: argparse.Namespace) -> Report:
    is_session = any(name.lower().endswith(file.SUFFIX) for name in options.files)
    session, samples = opened(options) if is_session else _asked(options)
    fronts = fronts_of(samples)
    contents = {options.output: report(session, samples, fronts)}
    if options.csv:
        if Path(options.csv).resolve() == Path(options.output).resolve():
            raise InputError("--csv and --output name the same file. Give each its own.")
        shortlist = Shortlist(session, samples._records, lambda q: Findings.of(q, fronts(q)))
        contents[options.csv] = as_csv(shortlist.sheet())
    for name in contents:
        if Path(name).resolve() in {Path(each).resolve() for each in options.files}:
            raise InputError(f"{name} is being read, so it is not written over. Name another file.")
    for name, content in contents.items():
        try:
            Path(name).write_bytes(content)
        except OSError as error:
            raise InputError(f"{name} cannot be written: {error.strerror}.") from None
    return Report({"written": list(contents)}, [f"Wrote {name}." for name in contents])


def _asked(options: argparse.Namespace) -> tuple[Session, Samples]:
    if not options.target:
        raise InputError(
            f"Name a session's {file.SUFFIX} file, or give data and a target, as in "
            "--target cost=10,violation=0."
        )
    if options.csv:
        raise InputError("Only a session has a shortlist. Leave --csv out.")
    samples = load(options)
    names, example = samples.names, EXAMPLES.get(options.example)
    usual = [name for name in (example.pair if example else ()) if name in names]
    pair = split_names(options.axes) if options.axes else [*dict.fromkeys([*usual, *names])][:2]
    if len(positions(pair, names)) != 2:
        raise InputError(f"--axes takes two objectives, as in --axes {names[0]},{names[1]}.")
    target, low, high, reference = (
        as_numbers(by_objective(getattr(options, flag), names, f"--{flag}"))
        for flag in ("target", *_FRAME)
    )
    rules = as_numbers(as_rules(by_objective(options.rules, names, "--rules"), names))
    liked = priorities(options, names)
    weights = (None,) * len(names) if liked is None else as_numbers(100 * (liked / liked.max()))
    question = Question(
        *(names, target, weights, low, high, reference),
        log=samples.log,
        pair=tuple(pair),
        share=SHARE if options.share is None else as_fraction(options.share, "--share"),
        ranking=options.score or RANKINGS[0],
        worst_case=options.worst_case,
        design=options.choose or "",
        rules=tuple((n, rule) for n, rule in zip(names, rules, strict=True) if rule is not None),
    )
    title = example.title if example else Path(options.files[0]).resolve().name
    return Session(title, samples._records.point_noun, question), samples
