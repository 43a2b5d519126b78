import json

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
