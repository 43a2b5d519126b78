"""Takes the screenshots of the README and the docs, by following the tutorial in Chromium."""

import tempfile
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.harness import chromium, serving, settled
from components.factory import create_app
from components.settings import Settings


def take(page: Page, origin: str, folder: Path) -> None:
    def save(name: str) -> None:
        page.mouse.move(0, 0)
        page.evaluate("() => document.activeElement.blur()")
        page.screenshot(path=folder / f"{name}.png", animations="disabled")

    def visit(path: str) -> None:
        page.goto(f"{origin}/{path}")
        settled(page)

    def press(name: str) -> None:
        page.get_by_role("button", name=name, exact=True).click()
        settled(page)

    page.set_viewport_size({"width": 1440, "height": 900})
    visit("explore")
    save("explore")
    visit("compare?data=flow-shop")
    save("compare")

    visit("decide")
    for name, limit in {"cost": "10", "violation": "0"}.items():
        field = page.locator(".limits").get_by_role("textbox", name=name)
        field.fill(limit)
        field.press("Enter")
        settled(page)
    for name in ("Free weight", "Free cargo", "Can go up to 535,000 t/year"):
        press(name)
    save("decide")

    press("Choose design 80")
    with page.expect_download() as caught:
        page.get_by_text("Download the report").first.click()
    report = caught.value.path().read_text("utf-8")
    page.goto("about:blank")
    page.set_viewport_size({"width": 900, "height": 820})
    page.set_content(report)
    save("report")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        serving(create_app(Settings(Path(home))).server) as origin,
        chromium() as browser,
    ):
        take(browser.new_page(), origin, Path(__file__).parent)


if __name__ == "__main__":
    main()
