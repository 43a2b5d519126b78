"""In Chromium: how many moves of a drag are redrawn, over several networks, and at what cost."""

import asyncio
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from playwright.async_api import Page, async_playwright

from .harness import launch_options
from .measure import Result, versus
from .replicas import replica

_RATE = 60
_PATH = [*range(51, 101), *range(99, 29, -1)]
"""120 moves, each to another position than the last: up to the end, and well past the start."""
_THUMB = 16
# A move is redrawn if coordinates are drawn before the next one; exactly, if they are its own.
_WATCH = """() => {
    const moves = (window.moves = []);
    addEventListener("input", ({isTrusted}) => {
        if (isTrusted) moves.push({time: performance.now() / 1000, redrawn: 0, exact: 0});
    }, true);
    document.addEventListener("polar:drawn", ({detail}) => {
        const exact = +(detail.state === polar.address.query());
        if (moves.length) Object.assign(moves.at(-1), {redrawn: 1, exact});
    });
}"""


class Drag(NamedTuple):
    share: float
    """Of the moves sent, those that were redrawn."""
    detail: str
    cost: float
    """What the `meter` went up by, from the press until the release had been drawn."""


def run() -> Iterator[Result]:
    with replica("polar.components.wsgi:server") as server:
        # Other priorities each time, so that nothing comes from the cache.
        links = (
            f"http://127.0.0.1:{server.port}/explore?rule=,,,0&w=50,{w}" for w in range(40, 99)
        )
        dragged(next(links), "cost")
        costs = []
        for delay, megabits, least in ((0, 0, 0.9), (100, 0, 0.9), (100, 10, 0.8)):
            drags = [
                dragged(next(links), "cost", delay, megabits, meter=server.cpu_seconds)
                for _ in range(3)
            ]
            middle = sorted(drags)[1]
            costs.append(middle.cost)
            case = f"moves redrawn, with {delay} ms of delay" + f" and {megabits} Mbit/s" * bool(
                megabits
            )
            yield Result(case, middle.share, middle.detail, at_least=least)
        plain = dragged(next(links), "cost", meter=server.cpu_seconds, ahead=False).cost
        case = "the server's processor time for that drag / with a request for each move"
        yield Result(case, costs[0] / plain, versus(costs[0], plain), at_most=1.5)


def dragged(
    url: str,
    objective: str,
    delay: float = 0,
    megabits: float = 0,
    *,
    meter: Callable[[], float] = float,
    ahead: bool = True,
) -> Drag:
    """Open a page, and drag a priority from the middle. `delay` is in ms, on every request."""

    async def drag() -> Drag:
        async with async_playwright() as playwright:
            browser = await playwright.chromium.launch(**launch_options(playwright.chromium))
            page = await browser.new_page(viewport={"width": 1440, "height": 900})
            await page.goto(url)
            await _settled(page)
            await page.wait_for_timeout(1000)
            if not ahead:
                await page.evaluate("() => (polar.ahead.slide = polar.ahead.chase)")
            before = meter()
            await _move(page, objective, delay, megabits)
            moves = await page.evaluate("moves")
            await page.mouse.up()
            await page.wait_for_url("**w=30,**")
            await _settled(page)
            cost = meter() - before
            await browser.close()
        taken = np.ptp([move["time"] for move in moves])
        redrawn, exact = (sum(move[key] for move in moves) for key in ("redrawn", "exact"))
        detail = f"{redrawn} of {len(_PATH)}, {exact} exactly; {len(moves)} came, in {taken:.2f} s"
        return Drag(redrawn / len(_PATH), detail, cost)

    # In a thread, since the caller may be inside Playwright's own loop.
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(lambda: asyncio.run(drag())).result()


async def _move(page: Page, objective: str, delay: float, megabits: float) -> None:
    """Each move is sent on time, whether or not the browser has dealt with the last."""
    session = await page.context.new_cdp_session(page)
    speed = megabits * 1e6 / 8 or -1
    network = {"latency": delay, "downloadThroughput": speed, "uploadThroughput": speed}
    if delay or megabits:
        await session.send("Network.enable")
        await session.send("Network.emulateNetworkConditions", network | {"offline": False})
    box = await page.get_by_role("slider", name=f"Priority of {objective}").bounding_box()
    assert box
    xs = box["x"] + _THUMB / 2 + (box["width"] - _THUMB) * np.array([50, *_PATH]) / 100
    at = {"y": box["y"] + box["height"] / 2, "button": "left", "buttons": 1}
    await page.evaluate(_WATCH)
    await page.mouse.move(xs[0], box["y"] + box["height"] / 2)
    await page.mouse.down()
    start, sent = time.perf_counter(), []
    for move, x in enumerate(xs[1:].tolist(), 1):
        await asyncio.sleep(start + move / _RATE - time.perf_counter())
        event = at | {"type": "mouseMoved", "x": x}
        sent.append(asyncio.create_task(session.send("Input.dispatchMouseEvent", event)))
    await asyncio.gather(*sent)
    await page.wait_for_timeout(50)


async def _settled(page: Page) -> None:
    await page.wait_for_selector("body[data-status=idle]", state="attached", timeout=120_000)
