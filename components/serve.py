"""The `polar-dashboard` command."""

import argparse
import ipaddress
import math
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlencode

import polar
from polar import internal
from polar.base.checks import as_count
from polar.cli.options import add_data_options, add_version, given_options, load
from polar.cli.output import printable, reporting_errors
from polar.cli.values import add_rules, add_worst_case, by_objective
from polar.problems import DEFAULT_EXAMPLE, EXAMPLES
from polar.rules import as_rules

from .server import listening
from .services.library import GIVEN, DataSet
from .settings import Settings


@reporting_errors
def main(arguments: Sequence[str] | None = None) -> int:
    """Serve the dashboard until Ctrl+C."""
    options = _parser().parse_args(arguments)
    settings = Settings.from_environment()
    # First, so that a busy port is reported before a long load rather than after it.
    with listening.listen(options.host, as_count(options.port, "--port", 0, 65535)) as listener:
        from .factory import create_app
        from .server.guard import OPEN_TO_ALL
        from .services import logs

        first = _first(options)
        logs.start(requests=False)
        app = create_app(settings, first)

        url = listening.origin(listener) + settings.url_prefix
        url += _query(options, first)
        if first:
            for line in (f"{first.title}: {internal.size(first.samples)}", *first.samples.notes):
                print(printable(line))
        else:
            # The example needs scipy, which takes as long to load as a browser does to start.
            threading.Thread(target=polar.example, daemon=True).start()
        if not (settings.password or ipaddress.ip_address(listener.getsockname()[0]).is_loopback):
            print(f"Warning: {OPEN_TO_ALL}")
        print(f"Polar is running at {url}  (Ctrl+C stops it)", flush=True)
        if not options.no_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        listening.serve(app.server, listener)
    return 0


def _first(options: argparse.Namespace) -> DataSet | None:
    """The data that the options name; None for the default example just as it is."""
    if options.files:
        return DataSet(GIVEN, _title(options.files), load(options))
    if not (options.example or given_options(options)):
        return None
    options.example = options.example or DEFAULT_EXAMPLE
    samples, example = load(options), EXAMPLES[options.example]
    return DataSet(options.example, example.title, samples, example.pair)


def _query(options: argparse.Namespace, first: DataSet | None) -> str:
    """The page's state for the options that are no part of the data."""
    state = {"worst": "1"} if options.worst_case else {}
    if options.rules:
        names = (first.samples if first else polar.example()).names
        limits = as_rules(by_objective(options.rules, names, "--rules"), names).tolist()
        state["rule"] = ",".join("" if math.isnan(each) else repr(each) for each in limits)
    return f"?{urlencode(state, safe=',')}" if state else ""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="polar-dashboard",
        description="Explore a random Pareto front in the browser.",
        allow_abbrev=False,
    )
    add_version(parser)
    add_data_options(parser)
    add_worst_case(parser)
    add_rules(parser)
    group = parser.add_argument_group("server")
    group.add_argument(
        "--host", default="127.0.0.1", help="default: %(default)s, this computer only"
    )
    group.add_argument(
        "--port", type=int, default=8050, help="default: %(default)s; 0 takes any free one"
    )
    group.add_argument("--no-browser", action="store_true", help="do not open the page")
    return parser


def _title(files: Sequence[str]) -> str:
    first = Path(files[0]).resolve().name
    return first if len(files) == 1 else f"{first} and {len(files) - 1} more"
