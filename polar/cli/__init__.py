"""The `polar` command. Each subcommand is a module with `add_options` and `run`."""

import argparse
import sys
from collections.abc import Sequence

from . import (
    compare,
    extremes,
    failures,
    info,
    probability,
    recommend,
    report,
    slice,
    stats,
    suggest,
)
from .options import add_data_options, add_version
from .output import reporting_errors
from .waiting import showing_progress

COMMANDS = {
    "info": info,
    "slice": slice,
    "probability": probability,
    "stats": stats,
    "recommend": recommend,
    "failures": failures,
    "report": report,
    "compare": compare,
    "extremes": extremes,
    "suggest": suggest,
}


@reporting_errors
def main(arguments: Sequence[str] | None = None) -> int:
    """Run one subcommand, and print its report."""
    options = _parser().parse_args(arguments)
    with showing_progress():
        result = COMMANDS[options.command].run(options)
    result.write(sys.stdout, as_json=options.json)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="polar", description="Statistics of random Pareto fronts.", allow_abbrev=False
    )
    add_version(parser)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        add_data_options(command)
        module.add_options(command)
        command.add_argument("--json", action="store_true", help="print JSON, not a table")
    return parser
