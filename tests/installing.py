"""What the tests of a git URL and of the image have in common."""

import json
import re
import shutil
from http.client import HTTPConnection
from pathlib import Path

ROOT = Path(__file__).parents[1]


def copy_build_context(target, only="."):
    """Copy what a Docker build is given, since building leaves files behind."""
    names = re.findall("^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert only in (".", *names)
    for name in names if only == "." else [only]:
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, target)


def assert_serves(port):
    def get(path):
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET", path)
        with connection.getresponse() as response:
            assert response.status == 200, path
            return response.read().decode()

    files = re.findall(r'(?:src|href)="([^"]+)"', get("/"))
    assert any("assets/js/core/scene.js" in path for path in files)
    assert all(map(get, files))
    # The page names only some modules. They import the rest.
    for module in (ROOT / "assets").rglob("*.mjs"):
        assert get(f"/{module.relative_to(ROOT).as_posix()}") == module.read_text("utf-8")
    scene = json.loads(get("/_scene/explore"))
    assert scene["figures"] and scene["texts"]["size"].startswith("1,024 designs in 128 scenarios")
