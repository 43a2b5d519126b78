"""In Chromium: a slider's step against a plain Dash callback."""

import statistics
import tempfile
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
_STEPS = 25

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
            page.goto(f"{origin}/explore")
            settled(page)
            slider = page.get_by_role("slider", name="Priority of weight")
            ours = _step(page, slider, _OURS)
            np.testing.assert_allclose(_mean_curve(page, "[data-plot=trade-off]"), expected)
            case = "slider step, both plots redrawn / plain callback"
            yield Result(case, ours / theirs, versus(ours, theirs), at_most=0.5)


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
