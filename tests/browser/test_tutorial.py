import re
from pathlib import Path

from playwright.sync_api import expect

from docs.images import screenshots

ROOT = Path(__file__).parents[2]


def test_the_tutorial_can_be_followed_and_gives_every_screenshot(visit, origin, tmp_path):
    page = visit(f"{origin}/data")
    screenshots.take(page, origin, tmp_path)
    expect(page.locator("body")).to_contain_text("90.6%")
    expect(page.locator(".choice")).to_contain_text("Cost exceeds 10 £/t when speed is above 17.3")
    pages = "".join(
        each.read_text("utf-8") for each in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    )
    assert {each.name for each in tmp_path.iterdir()} == {*re.findall(r"images/(\w+\.png)", pages)}
