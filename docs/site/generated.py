"""Fills each `<!-- generated: NAME -->` of a page with Markdown that is made from the code."""

import argparse
import re
from collections.abc import Iterable, Iterator

from polar.components import serve
from polar.components.page.glossary import TERMS
from sphinx.application import Sphinx

from polar import cli
from polar.cli.options import add_data_options

_COMMON = ("frame", "options")
"""The groups of flags that most commands have. The page's opening words explain their values."""


def terms() -> Iterator[str]:
    """The glossary that the page shows in Help."""
    for term in TERMS:
        yield f"{term.name}\n: {term.meaning}\n"


def data_flags() -> Iterator[str]:
    """The flags that choose the data, which every command has."""
    return _flags(_data_parser())


def commands() -> Iterator[str]:
    """A section for each command, without the flags that choose the data."""
    (below,) = (it for it in cli._parser()._actions if isinstance(it, argparse._SubParsersAction))
    shared = {action.dest for action in _data_parser()._actions} | {"help"}
    for parser in [serve._parser(), *below.choices.values()]:
        yield f"## {parser.prog}\n\n{parser.description}\n"
        yield from _flags(parser, without=shared)


def _data_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    add_data_options(parser)
    return parser


def _flags(parser: argparse.ArgumentParser, without: Iterable[str] = ()) -> Iterator[str]:
    """A table with the command's own flags first, and then the remarks on its groups of flags."""
    remarks = []
    yield "| flag | meaning |\n|---|---|"
    # argparse has no public way to list a parser's flags.
    for group in sorted(parser._action_groups, key=lambda group: group.title in _COMMON):
        actions = [action for action in group._group_actions if action.dest not in without]
        for action in actions:
            yield f"| {_usage(action)} | {_markdown(action.help % vars(action))} |"
        if actions and group.description and group.title not in _COMMON:
            remarks.append(f"\nOn the {group.title} flags: {_markdown(group.description)}")
    yield from [*remarks, ""]


def _usage(action: argparse.Action) -> str:
    choices = ",".join(action.choices).join("{}") if action.choices else ""
    value = action.metavar or choices or action.dest.upper()
    if not action.option_strings:
        return f"`{value} …`"
    flags = ", ".join(f"`{flag}`" for flag in action.option_strings)
    return flags if action.nargs == 0 else f"{flags} `{value}`"


def _markdown(text: str) -> str:
    return re.sub(r"--[\w-]+", r"`\g<0>`", re.sub(r"[*_<|\[]", r"\\\g<0>", text))


_PARTS = {"terms": terms, "data flags": data_flags, "commands": commands}


def _fill(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = re.sub(
        "^<!-- generated: (.+) -->$", lambda it: "\n".join(_PARTS[it[1]]()), source[0], flags=re.M
    )


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill)
