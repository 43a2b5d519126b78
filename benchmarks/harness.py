"""A server on loopback and a Chromium to drive it, for benchmarks, tests and screenshots."""

import logging
import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flask import Flask
from playwright.sync_api import Browser, Page, sync_playwright
from waitress import wasyncore
from waitress.server import create_server

_NO_CHROMIUM = (
    "Chromium is missing. Install it with your package manager (apt install chromium), or run "
    "`.venv/bin/playwright install chromium`, or set CHROMIUM to a Chrome or Chromium program."
)
_PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
"""The first opens a page in half the time of the others."""
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card, for the 3-D plots.
]


@contextmanager
def serving(app: Flask, port: int = 0) -> Iterator[str]:
    """Serve `app` from a thread, as `polar-dashboard` would. Gives its origin."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    sockets: dict[int, Any] = {}
    server: Any = create_server(app, map=sockets, host="127.0.0.1", port=port, threads=8)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.getsockname()[1]}"
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(sockets))
        thread.join()


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    """A headless Chromium."""
    path = program()
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=[*FLAGS, *flags]) as browser,
    ):
        yield browser


def program() -> str:
    """The Chromium in CHROMIUM, on the PATH, or installed by Playwright."""
    names = (os.environ.get("CHROMIUM", ""), *_PROGRAMS)
    path = next(filter(None, map(shutil.which, names)), "")
    if not path:
        with sync_playwright() as playwright:
            path = playwright.chromium.executable_path
    if not Path(path).exists():
        raise RuntimeError(_NO_CHROMIUM)
    return path


def settled(page: Page) -> None:
    """Wait until the page has drawn its state."""
    page.wait_for_selector("body[data-status=idle]", state="attached")
