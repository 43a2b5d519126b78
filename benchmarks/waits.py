"""What a user waits for: the commands to start, the first paint, and each view's slowest step."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser

from components.factory import create_app
from components.settings import Settings

from .browser import PLOTTED, plain_dashboard
from .harness import chromium, serving, settled
from .measure import Result, seconds, versus

_ROUNDS = 5
_EMPTY_DASH = """
import dash, logging, waitress
logging.getLogger("waitress.queue").setLevel(logging.ERROR)
app = dash.Dash()
app.layout = dash.dcc.Graph()
server = waitress.create_server(app.server, host="127.0.0.1", port=0)
print(f"http://127.0.0.1:{server.effective_port}", flush=True)
server.run()
"""
_SENTENCE = "() => document.querySelector('.summary')?.textContent"
# The view that the data is opened in, and the step: a view and the changes to its state.
_SLOWEST = {
    "Explore: 3-D": ("explore?", "explore", {"deep": "1"}),
    "Uncertainty: open": ("explore?", "uncertainty", {}),
    "the same with 12 objectives": ("explore?data=dtlz2", "uncertainty", {}),
    "Decide: open": ("explore?", "decide", {}),
    "Compare: open 7 groups, with every fold": (
        "explore?data=flow-shop",
        "compare",
        {"duel": "1", "time": "1"},
    ),
    "Extremes: open, with the band": ("explore?data=weibull", "extremes", {}),
    "Experiments: open, with the first fit": ("explore?data=try-gmm", "experiments", {}),
}


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as home, chromium() as browser:
        yield from _starting(browser)
        settings = Settings(Path(home))
        with serving(plain_dashboard(settings)) as origin:
            theirs = _visits(browser, origin, PLOTTED)
        with serving(create_app(settings).server) as origin:
            sentence, ours = (_visits(browser, origin, each) for each in (_SENTENCE, PLOTTED))
            for case, own, rival in (
                ("first visit: the sentence", sentence[0], theirs[0]),
                ("first visit: the plots", ours[0], theirs[0]),
                ("later visits: the plots", ours[1], theirs[1]),
            ):
                yield Result(f"{case} / a plain Dash page's plots", own / rival, versus(own, rival))
            release = min(_step(browser, origin, "?", "", {"w": f"{w}"}) for w in range(_ROUNDS))
            for case, step in _SLOWEST.items():
                taken = _step(browser, origin, *step)
                yield Result(
                    f"{case} / a slider's release", taken / release, versus(taken, release)
                )


def _starting(browser: Browser) -> Iterator[Result]:
    commands = Path(sys.executable).parent
    servers = (
        [str(commands / "polar-dashboard"), "--no-browser", "--port=0"],
        [sys.executable, "-c", _EMPTY_DASH],
    )
    rounds = [[_until_it_draws(browser, each) for each in servers] for _ in range(_ROUNDS)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    case = "from starting `polar-dashboard` to its first plot / a Dash app with one empty plot"
    yield Result(case, ours / theirs, versus(ours, theirs))
    ours = seconds(lambda: subprocess.check_output([commands / "polar", "--version"]))
    theirs = seconds(lambda: subprocess.check_output([sys.executable, "-c", "import numpy"]))
    yield Result("`polar --version` / importing numpy", ours / theirs, versus(ours, theirs))


def _until_it_draws(browser: Browser, command: list[str]) -> float:
    """The seconds from starting a server to a plot at the address that it prints."""
    with tempfile.TemporaryDirectory() as home, browser.new_context() as profile:
        page, settings = profile.new_page(), os.environ | {"POLAR_HOME": home}
        start = time.perf_counter()
        with subprocess.Popen(command, env=settings, stdout=subprocess.PIPE, text=True) as server:
            try:
                words = (word for line in server.stdout or () for word in line.split())
                page.goto(next(word for word in words if "http://" in word), wait_until="commit")
                page.wait_for_function("() => !!document.querySelector('.main-svg')")
                return time.perf_counter() - start
            finally:
                server.kill()


def _visits(browser: Browser, origin: str, condition: str) -> tuple[float, float]:
    """The median seconds until `condition` holds: with an empty cache, and on the third visit."""
    rounds = []
    for _ in range(_ROUNDS):
        with browser.new_context(viewport={"width": 1440, "height": 900}) as profile:
            page, times = profile.new_page(), []
            for _ in range(3):
                page.goto(origin, wait_until="commit")
                met = page.wait_for_function(f"() => ({condition})() && performance.now()")
                times.append(met.json_value() / 1000)
                page.wait_for_function(PLOTTED)
                page.goto("about:blank")
            rounds.append(times)
    first, _, last = map(statistics.median, zip(*rounds, strict=True))
    return first, last


def _step(browser: Browser, origin: str, start: str, view: str, changes: dict[str, str]) -> float:
    """The seconds until all is drawn, background work included. The server then keeps that."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as profile:
        page = profile.new_page()
        page.goto(f"{origin}/{start}")
        settled(page)
        return float(
            page.evaluate(
                """async step => {
                    const start = performance.now();
                    polar.address.go(step);
                    while (document.body.dataset.status !== "idle") {
                        await new Promise(requestAnimationFrame);
                    }
                    if (document.querySelector(".refused")) throw new Error("It was refused.");
                    return (performance.now() - start) / 1000;
                }""",
                {"to": view, "changes": changes},
            )
        )
