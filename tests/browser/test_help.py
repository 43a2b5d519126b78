"""The tabs that suit the data, the terms explained in place, and figures that stand alone."""

import re

from playwright.sync_api import expect

from benchmarks.harness import settled
from tests.browser.driving import download, hold, release


def tabs(page):
    return page.locator("nav > a").all_inner_texts()


def test_the_views_that_the_data_cannot_use_are_in_one_menu_with_examples(visit, origin):
    page = visit(origin)
    assert tabs(page) == ["Explore", "Uncertainty", "Decide", "Data"]
    page.locator("nav summary").click()
    expect(page.locator("nav .menu [data-tab]")).to_have_text(
        ["Compare", "Rare results", "Experiments"]
    )
    page.get_by_role("link", name="See it on seven algorithms").click()
    settled(page)
    expect(page.locator(".summary").first).to_contain_text("ranks best of 7")
    assert tabs(page) == ["Explore", "Uncertainty", "Decide", "Compare", "Rare results", "Data"]


def test_a_term_is_explained_where_it_stands_and_under_help(visit, origin):
    page = visit(origin)
    hold(page, "cost", 0.9)
    release(page)
    page.locator("main .term", has_text="95% interval").focus()
    expect(page.get_by_role("tooltip")).to_contain_text("the true value probably lies")
    page.keyboard.press("Escape")
    expect(page.get_by_role("tooltip")).to_be_hidden()
    page.get_by_role("button", name="Help").click()
    expect(page.get_by_role("dialog")).to_contain_text("is not one design")
    expect(page.get_by_role("dialog")).not_to_contain_text("Holm")


def test_a_figure_stands_alone_whatever_the_theme(visit, origin):
    page = visit(f"{origin}/explore?rule=,,,0&w=70", color_scheme="dark")
    page.get_by_label("Download Trade-off", exact=True).click()
    page.get_by_role("button", name="Figure").first.click()
    caption = page.get_by_label("Caption")
    expect(page.get_by_role("img", name="Preview")).to_have_attribute("src", re.compile("svg"))
    for part in ("Bulk carrier", "128 scenarios", "Priorities: cost 70, w", "Rules: violation ≤ 0"):
        assert part in caption.input_value()
    assert "Hover" not in caption.input_value()
    page.get_by_label("Size").select_option("One column (85 mm)")
    with page.expect_download() as caught:
        page.get_by_role("button", name="Save as SVG").click()
    drawing = caught.value.path().read_text("utf-8")
    assert 'width="420"' in drawing and "Reached in 90%" in drawing
    assert "tracehere" not in drawing and "tracecommitted" in drawing
    assert "rgb(23, 30, 40)" not in drawing
    page.get_by_role("button", name="Close").click()
    assert download(page, "Other objectives", "PNG").startswith(b"\x89PNG")


def test_a_phone_shows_the_answer_and_a_whole_plot_above_the_sliders(visit, origin):
    page = visit(origin, phone=True)
    plot, sliders = (
        page.locator(each).bounding_box() for each in ("[data-plot=profile]", ".priorities")
    )
    assert plot["y"] + plot["height"] <= sliders["y"]
    expect(page.locator(".summary")).to_be_in_viewport(ratio=1)
