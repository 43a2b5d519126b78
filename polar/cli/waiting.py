"""A line on the terminal for work that takes over a second."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..base.progress import Watch, watched

_PATIENCE, _INTERVAL = 1.0, 0.2
"""In seconds."""


@contextmanager
def showing_progress() -> Iterator[None]:
    """Say what is being done, how far it is and for how long; then wipe the line.

    A thread writes it, so that it moves on during one long call of a library. It waits for the
    engine's first checkpoint, since the readers have a line of their own.
    """
    if not sys.stderr.isatty():
        yield
        return
    begun, ended, start = threading.Event(), threading.Event(), time.monotonic()
    watch, width = Watch(begun.set), shutil.get_terminal_size().columns - 1

    def write(line: str, end: str = "") -> None:
        print(f"\r{line[:width]:<{width}}", end=end, file=sys.stderr, flush=True)

    def follow() -> None:
        shown = False
        while not ended.wait(_INTERVAL):
            done, taken = watch.done, time.monotonic() - start
            if begun.is_set() and taken >= _PATIENCE:
                share = "" if done is None else f"{done:.0%}"
                write(f"{share:>4} {watch.text or 'Working'} ({taken:.0f} s)")
                shown = True
        if shown:
            write("", "\r")

    thread = threading.Thread(target=follow, daemon=True)
    thread.start()
    try:
        with watched(watch):
            yield
    finally:
        ended.set()
        thread.join()
