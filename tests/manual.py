"""The manual as `make docs` builds it, for the tests that read it."""

import subprocess
import sys
from functools import cache
from pathlib import Path

from bs4 import BeautifulSoup

DOCS = Path(__file__).parents[1] / "docs"


@cache
def built(folder):
    """Each page by name, built once under `folder`. Any warning is a failure."""
    site = folder / "manual"
    flags = ["--quiet", "--fresh-env", "--fail-on-warning", f"--conf-dir={DOCS / 'site'}"]
    done = subprocess.run(
        [sys.executable, "-m", "sphinx", *flags, DOCS, site], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return {
        page.stem: BeautifulSoup(page.read_text("utf-8"), "html.parser")
        for page in site.glob("*.html")
    }
