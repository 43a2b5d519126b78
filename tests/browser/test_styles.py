import json

from playwright.sync_api import expect

# As Plotly does to measure each label, and a drag does to move each curve.
ADD_TEXT = """place => {
    const text = document.createElementNS("http://www.w3.org/2000/svg", "text");
    document.querySelector(place).appendChild(text).getBoundingClientRect();
    text.remove();
}"""


def test_a_change_within_a_plot_restyles_little_else(browser, visit, origin):
    """One broad `:has()` rule makes Chromium restyle the page each time, which is hundreds of
    times for a figure."""
    page = visit(f"{origin}/uncertainty?straying=1")
    browser.start_tracing(page=page, categories=["devtools.timeline"])
    for place in ("#js-plotly-tester", ".plot .main-svg"):
        page.evaluate(ADD_TEXT, place)
    events = json.loads(browser.stop_tracing())["traceEvents"]
    restyled = [
        each["args"].get("elementCount", 0) for each in events if each["name"] == "UpdateLayoutTree"
    ]
    assert 0 < max(restyled) < page.locator("body *").count() / 10


# Generic names, which every machine has, and spacing to stand for wider and narrower faces.
FONTS = {
    "own": "",
    "wide": "font-family: sans-serif !important; letter-spacing: 0.04em !important",
    "narrow": "font-family: serif !important; letter-spacing: -0.03em !important",
    "fixed": "font-family: monospace !important",
}
CUT_OFF = """() => {
    const parts = [...document.querySelectorAll(".top :is(h1, select, p, a, button, summary)")]
        .filter(each => each.checkVisibility() && !each.matches(".skip"));
    const box = each => each.getBoundingClientRect();
    const apart = (a, b) => a.right <= b.left + 1 || b.right <= a.left + 1
        || a.bottom <= b.top + 1 || b.bottom <= a.top + 1;
    const clipped = each => each.matches("select") ? box(each).width < 100
        : each.scrollWidth > each.clientWidth + 1 || each.scrollHeight > each.clientHeight + 3;
    return parts
        .filter(each => box(each).left < 0 || box(each).right > innerWidth || clipped(each)
            || parts.some(other => other !== each && !apart(box(each), box(other))))
        .map(each => each.textContent.slice(0, 40));
}"""


def test_the_header_is_whole_in_any_font_at_any_width(visit, origin):
    page = visit(f"{origin}/data?data=bulk-carrier")
    expect(page.locator(".top .size")).to_contain_text("128 scenarios")
    sheet = page.add_style_tag(content=".top {}")
    for name, font in FONTS.items():
        sheet.evaluate("(sheet, font) => sheet.textContent = `.top, .top * {${font}}`", font)
        for width in (360, 390, 621, 821, 1024, 1161, 1280, 1341, 1440, 1920):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate(CUT_OFF) == [], (name, width)
