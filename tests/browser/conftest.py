from contextlib import ExitStack

import pytest

from benchmarks.harness import chromium, serving, settled
from components.factory import create_app
from components.library import GIVEN, DataSet
from components.settings import Settings

DESKTOP = {"viewport": {"width": 1440, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def origin(tmp_path_factory):
    """A dashboard that opens on the default example."""
    with serving(create_app(Settings(tmp_path_factory.mktemp("home"))).server) as origin:
        yield origin


@pytest.fixture
def serve(tmp_path):
    """Starts a dashboard that opens on some samples, and gives its origin."""
    with ExitStack() as stack:

        def start(samples=None, **settings):
            first = None if samples is None else DataSet(GIVEN, "Test data", samples)
            app = create_app(Settings(tmp_path / "home", **settings), first)
            return stack.enter_context(serving(app.server))

        yield start


@pytest.fixture
def visit(browser):
    """Opens a URL in a fresh profile, and waits for the page to settle.

    The test fails on a console error, a dialog, or a request to another host. `tolerate` is
    text that marks the errors which the test itself provokes.
    """
    faults, contexts = [], []

    def open_page(url, *, phone=False, tolerate=None, **options):
        def fault(text):
            if not (tolerate and tolerate in text):
                faults.append(text)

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
    for context in contexts:
        context.close()
    assert not faults
