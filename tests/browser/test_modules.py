"""How the page loads ES modules, tried on a copy of the assets that has a few more."""

import shutil
from pathlib import Path

from components import factory

LISTENER = """import { heard } from "./heard.mjs";
heard.push(typeof polar.address);
document.addEventListener("polar:page", () => heard.push("page"));
"""


def test_a_module_runs_once_after_the_classic_scripts_and_before_the_first_page(
    visit, serve, tmp_path, monkeypatch
):
    assets = shutil.copytree(Path(__file__).parents[2] / "assets", tmp_path / "assets")
    monkeypatch.setattr(factory, "_ASSETS", assets)
    (assets / "js/heard.mjs").write_text(
        'export const heard = (window.heard ??= []);\nheard.push("ran");'
    )
    for name in "ab":
        (assets / f"js/{name}.page.mjs").write_text(LISTENER)
    page = visit(serve())
    assert page.evaluate("heard") == ["ran", "object", "object", "page", "page"]
