"""The view that the architecture page adds."""

import re
import textwrap
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

import polar
from components.views import VIEWS
from tests.browser.driving import hold

PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"


def test_the_recipe_gives_a_working_view(visit, serve, monkeypatch):
    (code,) = re.findall("```python\n(.*?) *```", PAGE.read_text("utf-8"), re.DOTALL)
    module = {"__name__": "components.views.spread", "__package__": "components.views"}
    exec(textwrap.dedent(code), module)
    monkeypatch.setitem(VIEWS, "spread", module["Spread"])
    ladder = polar.Samples(np.arange(101).reshape(-1, 1, 1) * [1, 1], names=["cost", "mass"])

    page = visit(serve(ladder))
    page.get_by_role("link", name="Spread").click()
    sentence = page.locator(".summary")
    expect(sentence).to_have_text("cost spans 90.")
    page.get_by_label("Middle").select_option("0.5")
    expect(sentence).to_have_text("cost spans 50.")
    assert "middle=0.5" in page.url
    hold(page, "mass", 0.9, steps=1)
    expect(sentence).not_to_have_text("cost spans 50.")
    page.mouse.up()
