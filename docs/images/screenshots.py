"""Takes the screenshots of the README and the docs, by following the tutorial in Chromium."""

import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect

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

    def says(words: str) -> None:
        expect(page.locator("main")).to_contain_text(words)

    def press(name: str) -> None:
        page.get_by_role("button", name=name, exact=True).click()
        settled(page)

    page.set_viewport_size({"width": 1440, "height": 900})
    visit("compare?data=flow-shop")
    save("compare")

    visit("")
    says("Design 800 suits your priorities best. In 116 of 128 scenarios")
    save("explore")
    page.get_by_role("slider", name="Priority of cargo").press("End")
    settled(page)
    expect(page.locator("main")).not_to_contain_text("Design 800 suits")
    press("Make all equal")
    press("Take it to Decide")

    press("Free weight")
    field = page.get_by_role("textbox", name="cost (£/t), at most")
    field.fill("10")
    field.press("Enter")
    settled(page)
    press("With hindsight: 535,000 t/year")
    press("Select design 80")
    says("Design 80 meets the target in 116 of 128 scenarios.")
    says("95% interval 84% to")
    save("decide")

    press("When does it fail?")
    says("above 17.3 knots and block coefficient is above 0.684: that is all 9 misses")
    says("No design does better inside the box")
    page.mouse.move(0, 0)
    page.locator(".card.fails").screenshot(path=folder / "fails.png", animations="disabled")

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
