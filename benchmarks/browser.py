"""In Chromium: a slider's step against a plain Dash callback, and the redraws during a drag."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html
from flask import Flask
from playwright.sync_api import Locator, Page

from components.factory import create_app
from components.page.context import Context
from components.page.state import State
from components.services.container import Services
from components.settings import Settings
from components.views.explore.view import Explore

from .harness import chromium, serving, settled
from .measure import Result, versus

PLOTTED = "() => document.querySelectorAll('.scatterlayer .trace').length > 8"
_PLOTS = ("profile", "trade-off")
_STEPS, _MOVES, _DRAG_SECONDS = 25, 120, 2

# Each sets `window.step` to the seconds from the next key press to the frame after the redraw.
_TIMER = """drawn => {
    const pressed = new Promise(done => addEventListener("keydown", done, {capture: true}));
    const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    window.step = Promise.all([pressed, drawn.then(frame)])
        .then(([key]) => (performance.now() - key.timeStamp) / 1000);
}"""
_OURS = f"""() => ({_TIMER})(new Promise(done => document.addEventListener("polar:drawn", done)))"""
_THEIRS = f"""() => ({_TIMER})(Promise.all([...document.querySelectorAll(".js-plotly-plot")]
    .map(plot => new Promise(done => plot.once("plotly_afterplot", done)))))"""
_COUNT_REDRAWS = """plots => {
    window.outlines = plots.map(() => new Set());
    (function look() {
        plots.forEach((name, i) => {
            const path = document.querySelector(`[data-plot=${name}] [data-uid=mean] path`);
            if (path) outlines[i].add(path.getAttribute("d"));
        });
        requestAnimationFrame(look);
    })();
}"""


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as home, chromium() as browser:
        settings = Settings(Path(home))
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        with serving(plain_dashboard(settings)) as origin:
            page.goto(origin)
            page.wait_for_function(PLOTTED)
            theirs = _step(page, page.get_by_role("slider"), _THEIRS)
            expected = _mean_curve(page, "#trade-off .js-plotly-plot")
        with serving(create_app(settings).server) as origin:
            page.goto(origin)
            settled(page)
            slider = page.get_by_role("slider", name="Priority of weight")
            ours = _step(page, slider, _OURS)
            np.testing.assert_allclose(_mean_curve(page, "[data-plot=trade-off]"), expected)
            case = "slider step, both plots redrawn / plain callback"
            yield Result(case, ours / theirs, versus(ours, theirs), at_most=0.5)
            yield drag(page, slider)


def plain_dashboard(settings: Settings) -> Flask:
    """The same two figures from the same engine, through a callback that returns `go.Figure`."""
    services, server = Services.start(settings, Flask(__name__)), Flask(__name__)
    app = Dash(__name__, server=server, add_log_handler=False)  # type: ignore[arg-type]
    graphs = [dcc.Graph(id=name, style={"width": 540, "height": 480}) for name in _PLOTS]
    app.layout = [
        dcc.Slider(0, 100, 1, value=50, marks=None, id="weight", updatemode="drag"),
        html.Div(graphs, style={"display": "flex"}),
    ]

    @app.callback([Output(name, "figure") for name in _PLOTS], Input("weight", "value"))
    def redraw(weight: int) -> list[go.Figure]:
        plots = Explore(Context(services, State({"w": f"50,{weight}"}))).plots()
        return [go.Figure(plots[name].figure()) for name in _PLOTS]

    return server


def _step(page: Page, slider: Locator, timer: str) -> float:
    """The median time of a step, each taken once the page is at rest."""
    times = []
    for _ in range(_STEPS):
        page.evaluate(timer)
        slider.press("ArrowRight")
        times.append(float(page.evaluate("window.step")))
        page.wait_for_timeout(300)
        page.wait_for_function("() => (document.body.dataset.status ?? 'idle') === 'idle'")
    return statistics.median(times)


def _mean_curve(page: Page, selector: str) -> list[float]:
    heights = "plot => Array.from(plot._fullData.find(trace => trace.uid === 'mean').y)"
    return list(page.eval_on_selector(selector, heights))


def drag(page: Page, slider: Locator) -> Result:
    """Counts the different outlines that each plot has had at the start of a frame."""
    box = slider.bounding_box()
    assert box
    path = box["x"] + box["width"] * np.linspace(0.9, 0.1, _MOVES + 1)
    page.mouse.move(path[0], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.evaluate(_COUNT_REDRAWS, _PLOTS)
    start = time.perf_counter()
    for move, x in enumerate(path[1:]):
        time.sleep(max(0, start + move * _DRAG_SECONDS / _MOVES - time.perf_counter()))
        page.mouse.move(x, box["y"] + box["height"] / 2)
    taken = time.perf_counter() - start
    redraws = min(page.evaluate("outlines.map(each => each.size)"))
    page.mouse.up()
    settled(page)
    # A browser that falls behind stretches the drag, which must not earn it more redraws.
    share = redraws / _MOVES * min(1, _DRAG_SECONDS / taken)
    detail = f"{redraws} redraws in {taken:.1f} s"
    return Result(f"redraws / {_MOVES} pointer moves in 2 s", share, detail, at_least=0.25)
