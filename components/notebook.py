"""The dashboard on samples in memory, served from a thread of the user's own process."""

import html
import logging
import math
import secrets
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from dataclasses import replace
from typing import Self
from urllib.parse import urlencode

from polar import InputError, RandomFront, Samples, internal
from polar.base.checks import as_count
from polar.kernels.frame import Frame

from .factory import create_app
from .server import guard, listening
from .services.library import GIVEN, DataSet, legible
from .settings import Settings

_HEIGHT = 760


class Dashboard:
    """A dashboard that runs until `stop`, the end of a `with` block, or the end of the process.

    Attributes:
        url: where a browser on this computer finds it.
    """

    def __init__(self, first: DataSet, query: str, port: int, *, inline: bool) -> None:
        # Other users of this computer can reach the port, so the path is a secret.
        settings = replace(
            Settings.from_environment(),
            url_prefix=f"/{secrets.token_hex(16)}/",
            cache_url="",
            hosts=(),
            proxies=0,
        )
        server = create_app(settings, first).server
        # A browser withholds the login's cookie from a frame in another site's page.
        self._inline = inline and not settings.password
        if self._inline:
            guard.let_notebooks_frame(server)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        listener = listening.listen("127.0.0.1", port, flag="port=")
        self.url = listening.origin(listener) + settings.url_prefix + query
        self._stopping = threading.Event()
        self._thread = threading.Thread(
            target=listening.serve,
            args=[server, listener, self._stopping],
            name="polar-dashboard",
            daemon=True,
        )
        self._thread.start()

    def __repr__(self) -> str:
        return f"<Dashboard: {'stopped' if self._stopping.is_set() else self.url}>"

    def _repr_html_(self) -> str:
        if self._stopping.is_set():
            return "<p>This dashboard has stopped.</p>"
        url = html.escape(self.url)
        link = f'<p><a href="{url}" target="_blank" rel="noreferrer">Open Polar in a tab</a></p>'
        frame = (
            f'<iframe src="{url}" title="Polar" width="100%" height="{_HEIGHT}" '
            'allow="clipboard-write" style="border:1px solid #8886;box-sizing:border-box"></iframe>'
        )
        return link + frame * self._inline

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """Finish the requests under way, and free the port. Stopping twice does no harm."""
        self._stopping.set()
        self._thread.join()


def dashboard(
    samples: Samples | RandomFront,
    *,
    title: str = "Your data",
    port: int = 0,
    inline: bool = True,
    wait: bool | None = None,
) -> Dashboard:
    """Serve the dashboard on `samples`, to this computer only.

    It is served at a path that cannot be guessed. A saved notebook holds that link, which dies
    with the server. With ``POLAR_PASSWORD`` set, the page asks for it, and only the link is shown.
    The samples stay in memory, unless you start a session on them, which goes to the same
    database as those of ``polar-dashboard``.

    Args:
        samples: the data. A front brings its bounds, reference, rules and worst case.
        title: what the page calls the data.
        port: 0 takes any free one.
        inline: whether a notebook shows the page itself, or only a link to it.
        wait: open the browser, and return only after Ctrl+C. By default a script waits, and a
            notebook or a prompt does not.
    """
    if not isinstance(samples, Samples | RandomFront):
        raise InputError(
            f"dashboard takes Samples or a RandomFront, not a {type(samples).__name__}. "
            "Make them with polar.Samples or polar.read."
        )
    query = ""
    if isinstance(samples, RandomFront):
        query, samples = _query(samples), internal.given(samples)
    first = DataSet(GIVEN, legible(str(title)), samples)
    running = Dashboard(first, query, as_count(port, "The port", 0, 65535), inline=inline)
    if not _is_interactive() if wait is None else wait:
        with running, suppress(KeyboardInterrupt):
            print(f"Polar is running at {running.url}  (Ctrl+C stops it)", flush=True)
            threading.Thread(target=webbrowser.open, args=[running.url], daemon=True).start()
            while running._thread.is_alive():  # On Windows, Ctrl+C cannot end an endless wait.
                time.sleep(0.2)
    return running


def _query(front: RandomFront) -> str:
    """The page's state for what is not the default in the frame of `front`."""
    orientation, extent = internal.frame(front).orientation, internal.extent(front)
    usual = Frame.around(orientation, extent, front.bounds).reference
    state = {"worst": "1" * front.worst_case}
    rows = zip(
        (*front.bounds, front.reference, front.rules),
        (*extent, usual, usual * math.nan),
        strict=True,
    )
    for key, (given, default) in zip(("low", "high", "ref", "rule"), rows, strict=True):
        pairs = zip(given.tolist(), default.tolist(), strict=True)
        state[key] = ",".join("" if a == b or math.isnan(a) else repr(a) for a, b in pairs)
    query = urlencode({key: text for key, text in state.items() if text.strip(",")}, safe=",")
    return f"?{query}" if query else ""


def _is_interactive() -> bool:
    """Whether the process will outlive the call: at a prompt, or in a notebook's kernel."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return bool(shell or hasattr(sys, "ps1") or sys.flags.interactive)
