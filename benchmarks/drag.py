"""In Chromium: how many moves of a drag are redrawn, over several networks, and at what cost."""

import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .devtools import Tab, tab
from .harness import FLAGS, program
from .measure import Result, versus
from .replicas import replica

TARGET = ""
"""In place of an objective: drag Decide's target, and not a priority."""
_RATE = 60
_PATH = np.array([50, *range(51, 101), *range(99, 29, -1)]) / 100
"""The press, and 120 moves, each to another position: up to the end, and well past the start."""
_THUMB = 16
_PAUSE = 0.1
"""The seconds that a hand takes to set off once it has pressed."""
_IDLE = "document.body?.dataset.status === 'idle'"
# A move is redrawn if an answer is drawn before the next one; exactly, if that is its own.
_WATCH = """
    var moves = [];
    addEventListener("pointermove", () => {
        moves.push({time: performance.now() / 1000, redrawn: 0, exact: 0});
    }, true);
    document.addEventListener("polar:drawn", ({detail}) => {
        const exact = +(detail.state === polar.address.query());
        if (moves.length) Object.assign(moves.at(-1), {redrawn: 1, exact});
    });
"""
_FRAME = "new Promise(requestAnimationFrame).then((at) => (performance.timeOrigin + at) / 1000)"
_NETWORKS = ((0, 0, 0.9), (100, 0, 0.9), (100, 10, 0.8))
"""The delay in ms, the megabits a second if limited, and the share of moves to redraw."""


class Drag(NamedTuple):
    share: float
    """Of the moves sent, those that were redrawn."""
    detail: str
    cost: float
    """What the `meter` went up by, from the press until the release had been drawn."""


def run() -> Iterator[Result]:
    with replica("polar.components.wsgi:server") as server:
        # Other priorities each time, so that nothing comes from the cache.
        others = iter(np.arange(40, 60, 0.25))

        def middle(view: str, objective: str, *network: float, **options: Any) -> Drag:
            link = f"http://127.0.0.1:{server.port}/{view}?rule=,,,0&w=50,{{}}"
            meter = server.cpu_seconds
            return sorted(
                dragged(link.format(next(others)), objective, *network, meter=meter, **options)
                for _ in range(5)
            )[2]

        plain = middle("explore", "cost", ahead=False).cost
        for delay, megabits, least in _NETWORKS:
            drag = middle("explore", "cost", delay, megabits)
            case = f"moves redrawn, with {delay} ms of delay"
            case += f" and {megabits} Mbit/s" if megabits else ""
            yield Result(case, drag.share, drag.detail, at_least=least)
            if not delay:
                case = "the server's processor time for that drag / with a request for each move"
                yield Result(case, drag.cost / plain, versus(drag.cost, plain), at_most=1.5)
        drag = middle("explore", "cost", 100, pause=0)
        yield Result("with 100 ms of delay, and no pause after the press", drag.share, drag.detail)
        for view, objective in (("uncertainty", "cost"), ("decide", "cost"), ("decide", TARGET)):
            drag = middle(view, objective, 100, 10)
            case = f"100 ms and 10 Mbit/s, on {view}" + ": its target" * (not objective)
            yield Result(case, drag.share, drag.detail, at_least=0.8 if objective else 0)


def dragged(
    url: str,
    objective: str,
    delay: float = 0,
    megabits: float = 0,
    *,
    meter: Callable[[], float] = float,
    ahead: bool = True,
    pause: float = _PAUSE,
) -> Drag:
    """Open a page, and drag a priority from the middle. `delay` is in ms, on every request."""
    with tab(program(), FLAGS) as page:
        page.ask("Page.navigate", url=url)
        page.until(_IDLE)
        time.sleep(1)
        if not ahead:
            page.value("void (polar.ahead.slide = polar.ahead.chase)")
        if delay or megabits:
            speed = megabits * 1e6 / 8 or -1
            speeds = {"downloadThroughput": speed, "uploadThroughput": speed}
            page.ask("Network.enable")
            page.ask("Network.emulateNetworkConditions", offline=False, latency=delay, **speeds)
        path, before = _path(page, objective), meter()
        _move(page, path, pause)
        moves = page.value("moves")
        _mouse(page.ask, "Released", path[-1])
        page.until(f"location.search.includes('{'w=30,' if objective else 'target='}') && {_IDLE}")
        cost = meter() - before
    taken, sent = np.ptp([move["time"] for move in moves]), len(path) - 1
    redrawn, exact = (sum(move[key] for move in moves) for key in ("redrawn", "exact"))
    detail = f"{redrawn} of {sent}, {exact} exactly; {len(moves)} came, in {taken:.2f} s"
    return Drag(redrawn / sent, detail, cost)


def _path(page: Tab, objective: str) -> list[list[float]]:
    """The pixels of the press and of each move."""
    handle = (
        f"[aria-label='Priority of {objective}']" if objective else "[data-plot=held] .nsewdrag"
    )
    box = page.value(f'document.querySelector("{handle}").getBoundingClientRect().toJSON()')
    across, down = (_PATH, 0.5 + 0 * _PATH) if objective else (_PATH - 0.25, 1.1 - 0.7 * _PATH)
    x = box["x"] + _THUMB / 2 + (box["width"] - _THUMB) * across
    return list(np.column_stack([x, box["y"] + box["height"] * down]).tolist())


def _move(page: Tab, path: list[list[float]], pause: float) -> None:
    """Each move is sent on time, whether or not the browser has dealt with the last.

    They fall halfway between the screen's frames. Near a frame's start, a millisecond's delay would
    put two in one frame and none in the next, even on an empty page.
    """
    page.ask("Input.dispatchMouseEvent", type="mouseMoved", x=path[0][0], y=path[0][1])
    page.value(_WATCH)
    frame = page.value(_FRAME)
    start = time.time() + (frame + 0.5 / _RATE - time.time()) % (1 / _RATE)
    for move, point in enumerate(path):
        time.sleep(max(0, start + move / _RATE + pause * bool(move) - time.time()))
        _mouse(page.tell, "Moved" if move else "Pressed", point)
    time.sleep(0.05)


def _mouse(send: Callable[..., object], what: str, point: list[float]) -> None:
    held = {"button": "left", "buttons": int(what != "Released"), "clickCount": 1}
    send("Input.dispatchMouseEvent", type=f"mouse{what}", x=point[0], y=point[1], **held)
