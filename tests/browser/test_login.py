from playwright.sync_api import expect

from benchmarks.harness import settled
from tests.browser.driving import slider, weights


def test_a_link_opens_after_signing_in_and_the_page_says_when_that_lapses(visit, serve, origin):
    page = visit(f"{origin}/data", tolerate="401")
    page.goto(f"{serve(password='correct horse')}/?data=tabu-search&w=10,20")
    for password in ("wrong", "correct horse"):
        with page.expect_navigation():
            page.get_by_label("Password").fill(password)
            page.get_by_label("Password").press("Enter")
    settled(page)
    assert weights(page) == [10, 20]
    page.context.clear_cookies()
    slider(page, "cost 1").press("End")
    expect(page.locator(".problem")).to_contain_text("You are signed out")


def test_signing_out_brings_the_form_back(visit, serve, origin):
    page = visit(f"{origin}/data", tolerate="401")
    assert not page.get_by_role("button", name="Sign out").count()
    page.goto(link := f"{serve(password='correct horse')}/data")
    page.get_by_label("Password").fill("correct horse")
    page.get_by_label("Password").press("Enter")
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_label("Password")).to_be_visible()
    page.goto(link)
    expect(page.get_by_label("Password")).to_be_visible()
