"""Long jobs in the Celery worker, followed by a browser whose every request may change replica."""

import pickle

import pytest
from flask import Flask
from playwright.sync_api import expect

from benchmarks.harness import settled
from components.jobs.remote import SharedBoard
from components.services.redis_cache import Shared
from components.settings import Settings
from tests.needs import chromium
from tests.stack.processes import eventually


@pytest.fixture
def page(stack, person):
    with chromium() as browser:
        page, errors = browser.new_page(), []
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        url = f"http://127.0.0.1:{stack.nginx.port}{person.prefix}"
        # nginx can neither use this cookie nor replace it, as its longer path puts it first.
        cookies = {"polar-login": person.browser.cookies["polar-login"], "polar_visitor": "none"}
        page.context.add_cookies([{"name": k, "value": v, "url": url} for k, v in cookies.items()])
        page.goto(f"{url}experiments")
        yield page
    assert not errors


def test_a_job_runs_is_cancelled_is_lost_and_runs_again(stack, page):
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def shows(text):
        page.get_by_text(text).wait_for()

    page.get_by_role("link", name="Try DTLZ2").click()
    page.wait_for_function("() => polar.address.get('data')")
    settled(page)
    summary = page.locator(".summary")
    before = summary.inner_text()
    assert before.startswith("After")

    press("Run 10 more")
    shows("Choosing experiment")
    press("Cancel")
    shows("Cancelled. No result is lost.")
    eventually(lambda: not stack.cache.keys("*:run:*"))

    press("Resume")
    shows("Choosing experiment")
    stack.worker.stop()
    shows("Long jobs are unavailable, because no worker is running.")
    stack.worker.start()
    stack.redis.stop()
    press("Resume")
    shows("Long jobs are unavailable, because the server cannot reach its queue.")
    expect(summary).to_contain_text("experiments")

    stack.mend()
    press("Run the next experiment")
    page.wait_for_function("() => polar.address.get('data').includes('.')")
    settled(page)
    assert summary.inner_text().startswith("After") and summary.inner_text() != before


def test_the_board_unpickles_only_what_it_signed(stack, tmp_path):
    settings = Settings(tmp_path, cache_url=stack.settings["POLAR_CACHE_URL"], password="one")
    redis = Shared(Flask(__name__), settings)
    board, large = SharedBoard(settings, redis), bytes(range(256)) * 10_000
    board.set("large", large)
    assert board.get("large") == large
    assert SharedBoard(Settings(tmp_path, password="another"), redis).get("large") is None
    board.set("small", "true")
    redis.set("moved", redis.get("small"))
    assert board.get("moved") is None
    redis.set(f"{redis.get('small')[:32].hex()}:0", pickle.dumps("lies"))
    assert board.get("small") is None
