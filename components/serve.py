"""The `polar-dashboard` command."""

import argparse
import errno
import logging
import os
import socket
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path

from polar import InputError
from polar.checks import as_count
from polar.cli.options import add_data_options, add_version, load
from polar.cli.output import printable, reporting_errors
from polar.cli.values import add_worst_case
from polar.problems import DEFAULT_EXAMPLE, EXAMPLES

from .settings import Settings


@reporting_errors
def main(arguments: Sequence[str] | None = None) -> int:
    """Serve the dashboard until Ctrl+C."""
    options = _parser().parse_args(arguments)
    settings = Settings.from_environment()
    # First, so that a busy port is reported before a long load rather than after it.
    with _listen(options.host, as_count(options.port, "--port", 0, 65535)) as listener:
        import waitress

        from .factory import create_app
        from .library import GIVEN, DataSet

        if not options.files:
            options.example = options.example or DEFAULT_EXAMPLE
        samples = load(options)
        if options.files:
            first = DataSet(GIVEN, _title(options.files), samples)
        else:
            example = EXAMPLES[options.example]
            first = DataSet(options.example, example.title, samples, example.pair)
        app = create_app(settings, first)

        url = _url(listener, settings.url_prefix) + ("?worst=1" if options.worst_case else "")
        for line in (f"{first.title}: {samples._size}", *samples.notes):
            print(printable(line))
        print(f"Polar is running at {url}  (Ctrl+C stops it)", flush=True)
        if not options.no_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        waitress.serve(
            app.server,
            sockets=[listener],
            threads=8,
            # Waitress takes in a whole body before the app sees it, and refuses one of this size.
            max_request_body_size=settings.max_request_bytes + 1,
            _quiet=True,
        )
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="polar-dashboard",
        description="Explore a random Pareto front in the browser.",
        allow_abbrev=False,
    )
    add_version(parser)
    add_data_options(parser)
    add_worst_case(parser)
    group = parser.add_argument_group("server")
    group.add_argument(
        "--host", default="127.0.0.1", help="default: %(default)s, this computer only"
    )
    group.add_argument(
        "--port", type=int, default=8050, help="default: %(default)s; 0 takes any free one"
    )
    group.add_argument("--no-browser", action="store_true", help="do not open the page")
    return parser


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another Polar. Stop that program, or choose "
                f"another port, as in --port {port % 65535 + 1}."
            ) from None
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise InputError(
            f"Cannot serve on {host}, port {port}: {reason}. Check --host and --port."
        ) from None


def _url(listener: socket.socket, prefix: str) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{prefix}"


def _title(files: Sequence[str]) -> str:
    first = Path(files[0]).resolve().name
    return first if len(files) == 1 else f"{first} and {len(files) - 1} more"
