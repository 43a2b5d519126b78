"""The flags that choose the data, shared by every command."""

import argparse
import csv
from importlib.metadata import version

from ..checks import InputError
from ..problems import EXAMPLES, example
from ..readers import read
from ..samples import Samples


def add_version(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--version", action="version", version=f"Polar {version('polar-fronts')}")


def add_data_options(parser: argparse.ArgumentParser) -> None:
    """Add the files, `--example`, and a flag for each option of `read`."""
    group = parser.add_argument_group("data")
    group.add_argument("files", nargs="*", metavar="FILE", help="results to read")
    group.add_argument("--example", metavar="NAME", help=f"one of: {', '.join(EXAMPLES)}")
    for flag in ("--objectives", "--maximise", "--log"):
        group.add_argument(flag, metavar="NAMES", type=split_names, default=[])


def load(options: argparse.Namespace) -> Samples:
    """The samples that the data options name."""
    if options.files:
        return read(
            *options.files,
            objectives=options.objectives,
            maximise=options.maximise,
            log=options.log,
        )
    if not options.example:
        raise InputError("Name a file to read, or an example, as in --example bulk-carrier.")
    return example(options.example)


def split_names(text: str) -> list[str]:
    """The names in a list with commas between them. Double quotes guard a name's own commas.

    >>> split_names('cost, "mass, dry"')
    ['cost', 'mass, dry']
    """
    return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), [])]
