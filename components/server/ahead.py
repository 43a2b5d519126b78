"""The routes of a drag: see `ahead.page.mjs`."""

import math
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress

from flask import Blueprint, Response, request, stream_with_context

from polar import InputError
from polar.base.progress import Stopped, Watch, watched

from ..page.state import State
from ..page.view import View
from ..services.seats import PERSON
from . import scene
from .attendance import hanging_up
from .slide import Slide, Wanted
from .turns import Turns

OWN_KEYS = ("slider", "positions", "due", "drag")
"""The keys of a request that are no part of the state."""
_MOST_POSITIONS = 64
_TURN, _DRAG_TURN = 0.1, 0.3
"""The most seconds to wait for anyone's next frames, and for those of the same drag."""


def install(routes: Blueprint, requested: Callable[[str], View]) -> None:
    turns, drags = Turns(_TURN), Turns(_DRAG_TURN)

    @routes.get("/_moves/<path>")
    def moves(path: str) -> Response:
        """One state's coordinates and sentences, for a drag that is not along a slider."""
        started = time.perf_counter()
        with turns.taken():
            body = scene.encoded(scene.moves(requested(path)))
        work = f"work;dur={(time.perf_counter() - started) * 1e3:.1f}"
        headers = {"Cache-Control": "no-store", "Server-Timing": work}
        return Response(body, mimetype="application/json", headers=headers)

    @routes.get("/_ahead/<path>")
    def ahead(path: str) -> Response:
        """A frame for each of the `positions` of one slider, in order, while they come quickly."""
        wanted, gone = _wanted(), hanging_up(request.environ)
        slide = Slide(requested(path), *_slider())
        drag = PERSON.get(), request.args.get("drag") or object()

        def check() -> None:
            if gone():
                raise Stopped

        def frames() -> Iterator[bytes]:
            yield b""  # The headers go at once, and so tell the page the network's delay.
            # A drag's next request may come early, but its positions are wanted after these.
            with suppress(Stopped), drags.taken(drag) as renew:
                while wanted and slide.quick:
                    with turns.taken(), watched(Watch(check)):
                        check()
                        some = slide.next_frames(wanted)
                    renew()
                    yield some

        headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        headers |= {"X-Polar-Slow": "1"} if slide.large else {}
        body = frames()
        if request.accept_encodings["gzip"]:
            body, headers["Content-Encoding"] = _compressed(body), "gzip"
        kind = "application/octet-stream"
        return Response(stream_with_context(body), mimetype=kind, headers=headers)


def _slider() -> tuple[str, int | None]:
    """The key that the slider sets, and its place in that key's list, if any."""
    key, _, index = request.args.get("slider", "").partition(".")
    if not key or len(index) > 2 or (index and not index.isdecimal()):
        raise InputError('Name a slider, as in "w.0".')
    return key, int(index) if index else None


def _wanted() -> list[Wanted]:
    """The `positions`. `due` may give the milliseconds from now in which each is of use."""
    positions = request.args.get("positions", "").split(",")[:_MOST_POSITIONS]
    due, now = State(request.args).each("due", [math.inf] * len(positions)), time.monotonic()
    return [Wanted(each, now + ms / 1000) for each, ms in zip(positions, due, strict=True)]


def _compressed(frames: Iterator[bytes]) -> Iterator[bytes]:
    """One stream, flushed after each part, so that what a frame repeats of the last is free."""
    stream = zlib.compressobj(1, wbits=31)
    for frame in frames:
        yield stream.compress(frame) + stream.flush(zlib.Z_SYNC_FLUSH)
    yield stream.flush()
