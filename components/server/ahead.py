"""The routes of a drag: see `ahead.page.mjs`."""

import time
import zlib
from collections.abc import Callable, Iterator, Mapping

from flask import Blueprint, Response, request, stream_with_context

from polar import InputError, internal

from ..page.view import View
from . import scene
from .packed_moves import packed
from .turns import Turns

OWN_KEYS = ("slider", "positions")
"""The keys of a request that are no part of the state."""
_MOST_POSITIONS = 64
_QUICK = 0.1
"""The seconds that a position may take on average. Slower work must not run ahead of the pointer,
which would by then be elsewhere: the stream ends, and the page asks for where it is."""


def install(routes: Blueprint, requested: Callable[[str], View]) -> None:
    turns, drags = Turns(_QUICK / 2), Turns(2 * _QUICK)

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
        view, (key, index, positions) = requested(path), _slider()
        context = view.context
        digest, revision = internal.records(context.data.samples).digest, view.revision()
        context.steps = view.steps_ahead
        each_position = context.moved(key, index, positions)

        def frame(moved: View) -> bytes:
            def compute() -> bytes:
                with turns.taken():
                    try:
                        return packed(scene.moves(moved))
                    except InputError as error:
                        return packed({"problem": str(error)})

            name = ["frame", path, digest, moved.context.state.values, revision]
            return context.services.cache.shared(name, compute, keep=lambda: moved.complete)

        def frames() -> Iterator[bytes]:
            # A drag's next request may come early, but its positions are wanted after these.
            with drags.taken(_drag(path, key, index, context.state.values)) as renew:
                started = time.perf_counter()
                for done, each in enumerate(each_position, 1):
                    yield frame(type(view)(each))
                    if time.perf_counter() - started > _QUICK * done:
                        return
                    renew()

        headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        body = frames()
        if request.accept_encodings["gzip"]:
            body, headers["Content-Encoding"] = _compressed(body), "gzip"
        kind = "application/octet-stream"
        return Response(stream_with_context(body), mimetype=kind, headers=headers)


def _slider() -> tuple[str, int | None, list[str]]:
    """The key that the slider sets, its place in that key's list if any, and the values wanted."""
    key, _, index = request.args.get("slider", "").partition(".")
    positions = request.args.get("positions", "").split(",")
    if not key or len(index) > 2 or (index and not index.isdecimal()):
        raise InputError('Name a slider, as in "w.0".')
    return key, int(index) if index else None, positions[:_MOST_POSITIONS]


def _drag(path: str, key: str, index: int | None, state: Mapping[str, str]) -> str:
    """What the requests of one drag have in common."""
    places = [each for n, each in enumerate(state.get(key, "").split(",")) if n != (index or 0)]
    return repr([path, key, index, {**state, key: places}])


def _compressed(frames: Iterator[bytes]) -> Iterator[bytes]:
    """One stream, flushed after each frame, so that what a frame repeats of the last is free."""
    stream = zlib.compressobj(1, wbits=31)
    for frame in frames:
        yield stream.compress(frame) + stream.flush(zlib.Z_SYNC_FLUSH)
    yield stream.flush()
