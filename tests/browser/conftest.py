"""Compiling plotly.js is most of the cost of opening a page. Chromium does it once for an address
and a profile, so each test's first dashboard and first page take the same ones, cleared."""

from contextlib import ExitStack

import pytest
from dash._get_app import app_context
from werkzeug.exceptions import NotFound

from benchmarks.harness import serving, settled
from components.factory import create_app
from components.services.library import GIVEN, DataSet
from components.settings import Settings
from tests.needs import chromium

DESKTOP = {"viewport": {"width": 1440, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}


class Stage:
    """Serves whichever dashboard is its `app`."""

    app = None

    def __call__(self, environ, start_response):
        app = self.app
        app_context.set(app)  # Or Dash goes by the last app whose page this thread served.
        return (app.server if app else NotFound())(environ, start_response)


@pytest.fixture(scope="session")
def browser():
    with chromium("--process-per-site") as browser:
        yield browser


@pytest.fixture(scope="session")
def stage():
    stage = Stage()
    with serving(stage) as stage.origin:
        yield stage


@pytest.fixture(scope="session")
def profile(browser, stage):
    """Its one lasting tab keeps Chromium's process, and so the compiled scripts."""
    with browser.new_context(**DESKTOP) as context:
        context.new_page().goto(f"{stage.origin}/healthz")
        yield context


@pytest.fixture(scope="session")
def default_app(tmp_path_factory):
    return create_app(Settings(tmp_path_factory.mktemp("home")))


@pytest.fixture
def host(stage):
    """Serves a Dash app, and gives its origin."""
    free = [stage]
    with ExitStack() as stack:

        def start(app):
            if not free:
                return stack.enter_context(serving(app.server))
            free.pop().app = app
            return stage.origin

        yield start
    stage.app = None


@pytest.fixture
def origin(host, default_app):
    """A dashboard that opens on the default example."""
    return host(default_app)


@pytest.fixture
def serve(host, tmp_path):
    """Starts a dashboard that opens on some samples, and gives its origin."""

    def start(samples=None, **settings):
        first = None if samples is None else DataSet(GIVEN, "Test data", samples)
        return host(create_app(Settings(tmp_path / "home", **settings), first))

    return start


@pytest.fixture
def visit(browser, profile, stage, host):
    """Opens a URL in an empty profile, and waits for the page to settle.

    The test fails on a console error, a dialog, or a request to another host. `tolerate` is
    text that marks the errors which the test itself provokes. A test that changes its profile
    beyond cookies and storage, as by stopping the clock, must be `apart`. It asks for `host` so
    that the pages close before their servers stop.
    """
    faults, contexts = [], []

    def open_page(url, *, phone=False, apart=False, tolerate=None, **options):
        def fault(text):
            if not (tolerate and tolerate in text):
                faults.append(text)

        if url.startswith(stage.origin) and not (phone or apart or options or profile.pages[1:]):
            page = profile.new_page()
        else:
            contexts.append(browser.new_context(**(PHONE if phone else DESKTOP), **options))
            page = contexts[-1].new_page()
        own = ("http://127.0.0.1:", "blob:", "data:")
        page.on("console", lambda message: message.type == "error" and fault(message.text))
        page.on("pageerror", lambda error: fault(str(error)))
        page.on("dialog", lambda dialog: (fault(f"dialog: {dialog.message}"), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(own) or fault(request.url))
        page.goto(url)
        settled(page)
        return page

    yield open_page
    for each in [*contexts, *profile.pages[1:]]:
        each.close()
    profile.pages[0].evaluate("localStorage.clear()")
    profile.clear_cookies()
    profile.set_offline(False)
    assert not faults
