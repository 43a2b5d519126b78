"""What is public is kept for good, listed in `surface.txt`, and documented."""

import re
from pathlib import Path

import pytest

from components.views import VIEWS
from tests.surface import listing

_LINES = (Path(__file__).parent / "surface.txt").read_text("utf-8").splitlines()
PROMISED = [line for line in _LINES if line and not line.startswith("#")]
DOCS = Path(__file__).parents[1] / "docs"


@pytest.fixture(scope="module")
def actual(tmp_path_factory):
    folder = tmp_path_factory.mktemp("surface")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        return listing(folder)


def test_the_surface_is_as_promised(actual):
    lost = [f"- {line}" for line in PROMISED if line not in actual]
    new = [f"+ {line}" for line in actual if line not in PROMISED]
    broken = (
        "Users' scripts, links and deployments rely on each line of tests/surface.txt, so it must "
        "keep working for good. These are gone or changed. Put them back; for a better name, keep "
        "the old one beside it. Edit a line only to add a keyword option or a choice."
    )
    added = (
        "These are public, but not in tests/surface.txt. Make them private, or list and document "
        "them there and in docs/, after which they can never be removed."
    )
    report = [*[broken] * bool(lost), *lost, *[added] * bool(new), *new]
    if report:
        pytest.fail("\n".join(report), pytrace=False)


def code_in(*pages):
    """All that these pages of the docs set as code, outside their examples."""
    text = "".join((DOCS / f"{page}.md").read_text("utf-8") for page in pages)
    return " ".join(re.findall("`([^`]+)`", re.sub("```.*?```", "", text, flags=re.DOTALL)))


def test_every_line_is_in_the_reference():
    python, commands = code_in("python", "statistics", "notebooks"), code_in("commands")
    rows = re.findall(r"^\| `(\w+)` \|(.*)", (DOCS / "commands.md").read_text("utf-8"), re.M)
    missing = []
    for line in PROMISED:
        if key := re.fullmatch(r"polar (\w+) --json: (?:.*\.)?(\w+)", line):
            # The text above the table has the keys that all outputs, or all fronts, share.
            own = "".join(row for name, row in rows if name == key[1]) + " notes lengths points"
            words, text = [key[2]], own
        elif line.startswith(("polar ", "polar*", "polar-", "POLAR_", "GET ")):
            words, text = re.findall(r"--[\w-]+|POLAR_\w+|/\S*", line), commands
        elif line.startswith("start "):
            words, text = [line.removeprefix("start ")], commands
        elif line.startswith("?"):
            words, text = [line[1:]], code_in("links", *(VIEWS.keys() - {"data"}))
        elif line.startswith(("example ", "plot ")):
            words, text = line.split()[1:], python
        else:
            # A name and its arguments, without the owner and the defaults.
            bare = re.sub(r"^[\w.]+\.|=[^,)]+", "", line) if "." in line else ""
            words, text = re.findall(r"\w+", bare), python
        missing += [
            f"{word} of {line}"
            for word in words
            if not re.search(rf"(?<![\w-]){re.escape(word)}(?![\w-])", text)
        ]
    assert not missing, "Add these to the reference in docs/, or to their view's page."
