"""The flags that choose the data, shared by every command."""

import argparse
import csv
import shlex
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..base.checks import InputError, positions
from ..data.from_arrays import describe
from ..problems import EXAMPLES, example
from ..readers import Options, Progress, ReadError
from ..readers.options import ALL_OR_SOME, CHOICES
from ..readers.pipeline import read_with
from ..readers.remedies import AS_SHOWN
from ..samples import Samples
from ..sessions import file
from ..sessions.session import Session
from .output import printable

_LISTS = {
    "objectives": "the columns to optimise",
    "maximise": "the objectives in which higher is better, or all",
    "minimise": "those in which lower is better, whatever the file says",
    "log": "the objectives to put on a log scale, or all",
    "units": "units by objective, as in cost=$,mass=kg",
    "names": "new names for the columns, in order",
    "sample": "the column that names each row's sample, such as a run",
    "design": "the column that names the same design in different samples, or its inputs, or file",
    "group": "the column that names each sample's group, such as an algorithm",
    "inputs": "the columns to keep beside each point",
    "factors": "the columns that describe a sample, such as a scenario's rainfall",
    "instance": "the column that names the problem on which each sample was run",
    "constraints": "the columns that are feasible at 0 or below, or when true",
    "ignore": "the columns to leave out",
    "time": "the column of dates, which adds the columns day, week, month and year",
    "sheet": "the sheets of a workbook to read, or all",
    "study": "the Optuna studies to read",
}
_SETTINGS: dict[str, dict[str, Any]] = {
    "reduce": {"help": "make each sample one point, or each outcome's series one number"},
    "header": {"metavar": "LINE", "type": int, "help": "the line that names the columns, or 0"},
    "encoding": {"metavar": "NAME", "help": "the encoding of text files, such as cp1252"},
    "decimal": {"metavar": "MARK", "help": "the decimal mark: a point or a comma"},
    "date_order": {"help": "whether 01/02/2024 has the day or the month first"},
}
_FOR_DATA = (
    *("example", "target", "choose", "score", "share", "axes", "weights", "rules"),
    *("low", "high", "reference", "worst_case"),
)
_FOR_EXAMPLES = ("objectives", "maximise", "minimise", "log", "units")


def add_version(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--version", action="version", version=f"Polar {version('polar-fronts')}")


def add_data_options(parser: argparse.ArgumentParser) -> None:
    """Add the files, `--example`, and a flag for each option of `read`."""
    group = parser.add_argument_group(
        "data",
        "NAMES have commas between them, or are none. What is not given is guessed. "
        "The columns file and folder say where each row came from.",
    )
    group.add_argument("files", nargs="*", metavar="FILE", help="files or folders of results")
    group.add_argument("--example", metavar="NAME", help=f"one of: {', '.join(EXAMPLES)}")
    for option, text in _LISTS.items():
        flags = dict.fromkeys([_flag(option), _flag(option).replace("imise", "imize")])
        group.add_argument(*flags, metavar="NAMES", action="append", help=text)
    for option, settings in _SETTINGS.items():
        group.add_argument(_flag(option), choices=CHOICES.get(option), **settings)


def given_options(options: argparse.Namespace) -> dict[str, Any]:
    """The flags that were given, as options of `read`."""
    return {
        each.name: _value(each.name, value)
        for each in fields(Options)
        if (value := getattr(options, each.name)) is not None
    }


def load(options: argparse.Namespace) -> Samples:
    """The samples that the data options name."""
    given = given_options(options)
    if options.files and options.example:
        raise InputError("Name either files or an example, not both.")
    if options.example:
        return _adapted(example(options.example), given)
    if not options.files:
        raise InputError("Name a file to read, or an example, as in --example bulk-carrier.")
    try:
        with _progress() as progress:
            return read_with(options.files, Options(**given), progress)
    except ReadError as error:
        raise InputError(f"{error}{_hint(error)}") from None


def opened(options: argparse.Namespace) -> tuple[Session, Samples]:
    """The saved session that the command names, which takes no flag about data or a decision."""
    for flag in (*(each.name for each in fields(Options)), *_FOR_DATA):
        if (value := getattr(options, flag, None)) is not None and value is not False:
            raise InputError(f"A session has its own data and settings. Leave {_flag(flag)} out.")
    if len(options.files) > 1:
        raise InputError("A session has its own data. Name its file alone.")
    try:
        with Path(options.files[0]).open("rb") as stream:
            return file.read(stream, options.files[0])
    except OSError as error:
        raise InputError(f"{options.files[0]} cannot be read: {error.strerror}.") from None


def split_names(text: str) -> list[str]:
    """The names in a list with commas between them. Double quotes guard a name's own commas.

    >>> split_names('cost, "mass, dry"')
    ['cost', 'mass, dry']
    """
    return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), [])]


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _value(option: str, given: Any) -> Any:
    """A flag's text as the value of its option. Quotes keep "all" and "none" as names."""
    if option not in _LISTS:
        return given
    if given == ["all"] and option in ALL_OR_SOME:
        return True
    names = [name for text in given if text != "none" for name in split_names(text) if name]
    if option != "units":
        return names
    for name in names:
        if "=" not in name:
            raise InputError(f'--units: "{name}" has no name. Write name=unit, as in mass=kg.')
    return {name.strip(): unit.strip() for name, _, unit in (it.rpartition("=") for it in names)}


def _hint(error: ReadError) -> str:
    """The flags that would settle an error, ready to paste."""

    def written(option: str, value: Any) -> str:
        if isinstance(value, Mapping):
            value = tuple(f"{name}={unit}" for name, unit in value.items())
        names = value if isinstance(value, tuple) else ("all" if value is True else value,)
        texts = [f'"{name}"' if "," in str(name)[1:] else str(name) for name in names]
        return f"{_flag(option)} {shlex.quote(','.join(texts) or 'none')}"

    flags = [
        " ".join(written(option, value) for option, value in remedy.options.items())
        for remedy in error.remedies
        if None not in remedy.options.values() and remedy.label != AS_SHOWN
    ]
    return f"\nTry: {'  or  '.join(flags[:6])}" if flags else ""


def _adapted(samples: Samples, given: dict[str, Any]) -> Samples:
    """An example with other objectives, directions, scales or units."""
    for option in given:
        if option not in _FOR_EXAMPLES:
            raise InputError(f"{_flag(option)} applies to files, not to an example. Leave it out.")
    if not given:
        return samples
    if "objectives" in given:
        samples = samples.select(given["objectives"])
    names = samples.names
    higher, lower = (
        {*names} if chosen is True else {names[n] for n in positions(chosen, names)}
        for chosen in (given.get("maximise", ()), given.get("minimise", ()))
    )
    raise_all, lower_all = (given.get(each) is True for each in ("maximise", "minimise"))
    if raise_all == lower_all and higher & lower:
        raise InputError(f'"{min(higher & lower)}" is in both --maximise and --minimise.')
    if raise_all:
        higher -= lower
    maximised = higher | {*samples.maximised} - lower
    units = samples.units | given.get("units", {})
    objectives = describe(names, maximised, given.get("log", samples.log), units)
    return Samples._from_records(replace(samples._records, objectives=objectives))


@contextmanager
def _progress() -> Iterator[Progress | None]:
    """One line on a terminal, which is wiped at the end."""
    width = shutil.get_terminal_size().columns - 1

    def show(fraction: float, text: str) -> None:
        line = f"{fraction:4.0%} {printable(text)}"[:width]
        print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield show
    finally:
        print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
