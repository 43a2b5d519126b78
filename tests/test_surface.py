"""What is public is kept for good, listed in `surface.txt`, and documented."""

import re
from pathlib import Path

import pytest

from tests.manual import built
from tests.surface import listing

_LINES = (Path(__file__).parent / "surface.txt").read_text("utf-8").splitlines()
PROMISED = [line for line in _LINES if line and not line.startswith("#")]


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


@pytest.mark.xdist_group("manual")
def test_the_manual_explains_every_line(tmp_path_factory):
    pages = built(tmp_path_factory.getbasetemp())
    missing = [f"{word} of {line}" for line in PROMISED for word in unexplained(line, pages)]
    assert not missing, "Explain these in their docstring, their flag's help or their page."


@pytest.mark.xdist_group("manual")
@pytest.mark.parametrize(
    "line",
    [
        "polar.unheard_of(samples)",
        "polar.reach(front, limits, share, *, seed=0)",
        "Section.points",
        "Surface.mean()",
        "polar info --weights VALUE",
        "polar* --json",
        "polar info --json: verdict",
        "POLAR_UNHEARD_OF",
        "GET /unheard-of",
        "start python -m polar.unheard_of",
        "?unheard-of",
        'example "profile"',
        'plot "weibull"',
    ],
)
def test_a_word_that_is_explained_only_elsewhere_does_not_count(line, tmp_path_factory):
    assert unexplained(line, built(tmp_path_factory.getbasetemp()))


def unexplained(line, pages):
    """The words of a line that are not where a reader would look for them."""
    python, commands = pages["python"], pages["commands"]
    if key := re.fullmatch(r"polar (\w+) --json: (?:.*\.)?(\w+)", line):
        # The text above the table has the keys that all outputs, or all fronts, share.
        own = [row for row in commands.select("#json tr") if code(row.select("td")[:1]) == key[1]]
        words, text = [key[2]], code([*own, *commands.select("#json > p")])
    elif flags := re.fullmatch(r"(polar(?:-dashboard| \w+|\*)?) (.*)", line):
        words = re.findall(r"--[\w-]+|^[A-Z]+", flags[2])
        if flags[1] == "polar" or "--help" in words:
            return absent(words, code(commands.select("#commands > p")))
        wanted = '[id^="polar-"]' if flags[1] == "polar*" else f"#{flags[1].replace(' ', '-')}"
        shared = commands.select("#the-data td:first-child")
        tables = [each.select("td:first-child") for each in commands.select(wanted)] or [[]]
        return [word for own in tables for word in absent(words, code([*shared, *own]))]
    elif line.startswith(("POLAR_", "GET ", "start ")):
        words, text = [re.sub("^(GET|start) ", "", line)], code(pages["deploying"].select("td"))
    elif line.startswith("?"):
        words, text = [line[1:]], code(pages["links"].select("td:first-child"))
    elif line.startswith(("example ", "plot ")):
        words, text = line.split()[1:], prose(python, line.split()[0])
    elif named := re.fullmatch(r"(?:polar\.(?:components\.)?)?([\w.]+)(?:\((.*)\))?", line):
        return _undescribed(python, named[1], named[2] or "")
    else:
        return []  # An operator, or a tuple's order.
    return absent(words, text)


def _undescribed(python, name, signature):
    """A member needs an entry of its own, or a mention in that of its class."""
    if name == "len":
        return absent(["len"], prose(python, signature))
    owner, _, member = name.rpartition(".")
    owners = [owner, "Fit"] if owner.endswith("Fit") else [owner] * bool(owner)
    own = "".join(prose(python, each) for each in [name, *(f"{it}.{member}" for it in owners[1:])])
    around = " ".join(prose(python, each) for each in owners)
    if not own:
        return [member] if signature else absent([member], around)
    arguments = re.findall(r"\w+", re.sub("=[^,]+", "", signature))
    return absent(arguments, f"{own} {around}")


def prose(python, name):
    """A docstring as the reference shows it, without its examples and its members."""
    heading = python.select_one(f'dt[id$=".{name}"]')
    parts = heading.find_next_sibling("dd").find_all(recursive=False) if heading else []
    words = (it for it in parts if not {"py", "doctest"} & {*it.get("class", ())})
    return " ".join(each.get_text(" ") for each in words)


def code(elements):
    return " ".join(each.get_text() for element in elements for each in element.select("code"))


def absent(words, text):
    return [word for word in words if not re.search(rf"(?<![\w-]){re.escape(word)}(?![\w-])", text)]
