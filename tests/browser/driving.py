"""What a user does to a page, and what can be read off it."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np

from benchmarks.harness import settled


def state(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def slider(page, name):
    return page.get_by_role("slider", name=f"Priority of {name}", exact=True)


def weights(page):
    return page.eval_on_selector_all("[data-key=w]", "all => all.map(each => +each.value)")


def hold(page, name, fraction, steps=4):
    """Press a slider and drag it to a fraction of its length, without letting go."""
    box = slider(page, name).bounding_box()
    middle = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] / 2, middle)
    page.evaluate("document.addEventListener('polar:drawn', e => window.lastDrawn = e.detail)")
    before = slider(page, name).input_value()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * fraction, middle, steps=steps)
    # A slider that has come back to where it was needs no new drawing.
    if slider(page, name).input_value() != before:
        page.wait_for_function("() => window.lastDrawn?.state === polar.address.query()")


def release(page):
    page.mouse.up()
    settled(page)


def choose(page, label, value):
    page.get_by_label(label, exact=True).select_option(value)
    settled(page)


def toggle(page, label):
    page.get_by_role("switch", name=label, exact=True).click()
    settled(page)


def press(page, label):
    page.get_by_role("button", name=label, exact=True).click()
    settled(page)


def plot(page, name, expression):
    """Evaluate JavaScript in which `plot` is the plot's element."""
    return page.eval_on_selector(f"[data-plot={name}]", f"plot => {expression}")


def trace(page, name, uid):
    """(K, 2) the coordinates that Plotly has for a trace."""
    found = plot(page, name, f"plot.data.find(trace => trace.uid === '{uid}')")
    return np.array([found["x"], found["y"]], dtype=float).T


def pixel(page, name, x, y):
    """Where a point of a plot is on the screen."""
    return plot(
        page,
        name,
        f"""{{
            const {{xaxis, yaxis}} = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.x + xaxis._offset + xaxis.c2p({x}), box.y + yaxis._offset + yaxis.c2p({y})];
        }}""",
    )


def open_view(page, path):
    """By its tab, or from the menu of views that suit other data."""
    link = page.locator(f"nav [data-tab={path}]")
    if not link.is_visible():
        page.locator("nav summary").click()
    link.click()
    settled(page)


def download(page, title, kind):
    page.get_by_label(f"Download {title}", exact=True).click()
    place = page.locator(".menu[open]")
    if kind != "CSV":
        place.get_by_role("button", name="Figure").click()
        place = page.get_by_role("dialog")
    with page.expect_download() as caught:
        place.get_by_role("button", name=kind).click()
    if kind != "CSV":
        place.get_by_role("button", name="Close").click()
    return caught.value.path().read_bytes()
