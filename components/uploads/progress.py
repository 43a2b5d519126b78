"""Long work as one response: a line of JSON for each step, then a line with the outcome."""

import json
import logging
import queue
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from flask import Response

from polar import InputError
from polar.readers import Progress

from ..storage import Absent
from .drafts import Expired

Work = Callable[[Progress], dict[str, Any]]
_PAUSE = 0.1
_PULSE = 5
"""Seconds of silence after which a blank line is sent, so that no proxy gives up."""


class _Abandoned(BaseException):
    """Stops work that nobody waits for. A parser would take an `Exception` for a damaged file."""


def reporting(work: Work) -> Response:
    """Start `work`, and stream `{"done", "text"}` lines, then its result or `{"problem"}`."""
    lines: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
    closed = threading.Event()
    told, furthest = 0.0, 0.0

    def progress(done: float, text: str) -> None:
        nonlocal told, furthest
        if closed.is_set():
            raise _Abandoned
        # Steps in quick succession are dropped, unless they are a long way on.
        if text != "Done" and (time.monotonic() - told > _PAUSE or done > furthest + 0.02):
            told, furthest = time.monotonic(), max(done, furthest)
            lines.put({"done": furthest, "text": text})

    def run() -> None:
        try:
            lines.put(_outcome(work, progress))
        except _Abandoned:
            pass
        finally:
            lines.put(None)

    def stream() -> Iterator[str]:
        while True:
            try:
                line = lines.get(timeout=_PULSE)
            except queue.Empty:
                yield "\n"
                continue
            if line is None:
                return
            yield json.dumps(line) + "\n"

    threading.Thread(target=run, daemon=True).start()
    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
    response = Response(stream(), mimetype="application/x-ndjson", headers=headers)
    response.call_on_close(closed.set)
    return response


def _outcome(work: Work, progress: Progress) -> dict[str, Any]:
    try:
        return work(progress)
    except InputError as error:
        return {"problem": str(error), "expired": isinstance(error, Expired | Absent)}
    except MemoryError:
        return {"problem": "This server has too little memory for that. Try a smaller upload."}
    except Exception:
        logging.getLogger(__name__).exception("A request of the Data view failed.")
        return {"problem": "The server failed to do that. Its log says why."}
