"""The two steps that the page uses."""

import dataclasses
import inspect
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polar
from polar.readers import Options, Role, parse
from polar.readers.load import gather
from tests.readers.looking import points

CONTENT = b"run,seed,cost ($),cargo,width\n1,1,3,5,0.5\n1,2,4,7,0.25\n2,1,2,4,0.5\n"


def roles(preview):
    return {each.name: each.role for each in preview.columns}


def test_options_are_read_s_keywords_and_survive_json():
    keywords = list(inspect.signature(polar.read).parameters.values())[1:]
    assert [each.name for each in keywords] == [each.name for each in dataclasses.fields(Options)]
    assert Options(**{each.name: each.default for each in keywords}) == Options()
    options = Options(objectives=["a", "b"], maximise=True, sample=(), units={"a": "kg"}, header=0)
    assert Options(**json.loads(json.dumps(dataclasses.asdict(options)))) == options


@pytest.mark.parametrize("options", [Options(), Options(objectives=["gone"]), Options(log="run")])
def test_the_columns_show_even_when_the_roles_stop_the_read(options):
    preview = parse([("runs.csv", CONTENT)]).preview(options)
    assert preview.samples is None
    assert preview.error.option
    cost = preview.columns[2]
    assert (cost.name, cost.unit, cost.values, cost.numeric) == ("cost", "$", ("3", "4", "2"), True)


def test_each_choice_settles_its_error():
    parsed = parse([("runs.csv", CONTENT)])
    error = parsed.preview().error
    previews = [parsed.preview(Options(**{error.option: each})) for each in error.choices]
    assert [len(each.samples) for each in previews] == [2, 2, 3]


def test_edits_need_no_second_parse(monkeypatch):
    parsed = parse([("runs.csv", CONTENT)])
    monkeypatch.setattr(gather, "gather", None)
    preview = parsed.preview(Options(maximise=True, sample="run"))
    for edit in (
        lambda it: it.with_log("width", log=True),
        lambda it: it.with_role("width", "input"),
        lambda it: it.with_role("seed", Role.IGNORED),
        lambda it: it.with_direction("cost", maximised=False),
        lambda it: it.with_unit("cargo", "t"),
        lambda it: it.with_log("cost", log=True),
    ):
        preview = parsed.preview(edit(preview))
        assert preview.error is None
    samples = preview.samples
    assert (samples.maximised, samples.log, list(samples.inputs)) == (
        ("cargo",),
        ("cost",),
        ["width"],
    )
    assert samples.units == {"cost": "$", "cargo": "t"}
    assert roles(preview)["seed"] is Role.IGNORED


@pytest.mark.parametrize("role", Role)
@pytest.mark.parametrize("name", ["run", "cost"])
def test_a_column_takes_the_role_that_it_is_given(name, role):
    parsed = parse([("runs.csv", CONTENT)])
    options = parsed.preview(Options(sample="run")).with_role(name, role)
    assert roles(parsed.preview(options))[name] is role


def test_the_decimal_mark_parses_again():
    parsed = parse([("runs.csv", b"a;b\n1.234;2\n")])
    assert parsed.preview().error.option == "decimal"
    assert points(parsed.preview(Options(decimal=",")).samples) == [[[1234, 2]]]


def test_names_are_only_labels(write):
    there = write("9 9\n", "FUN0.csv")
    uploads = [("b\\FUN0.csv", b"3 4\n"), ("../../a/FUN0.csv", b"1 2\n"), (str(there), b"5 6\n")]
    preview = parse(uploads).preview()
    assert sorted(points(preview.samples)) == [[[1, 2]], [[3, 4]], [[5, 6]]]
    assert (roles(preview)["file"], roles(preview)["folder"]) == (Role.SAMPLE, Role.GROUP)
    assert there.read_text() == "9 9\n"


def test_progress_rises_to_one():
    told = []
    parse([("a.txt", b"1 2\n"), ("b.txt", b"3 4\n")], progress=lambda *each: told.append(each))
    assert [fraction for fraction, _ in told] == [0, 0.25, 0.5, 1]
    assert [text for _, text in told[1:]] == ["Reading a.txt", "Reading b.txt", "Done"]


CELLS = st.sampled_from(
    [
        "",
        "0",
        "1",
        "2.5",
        "1,234",
        "inf",
        "NA",
        "run",
        "Date",
        "state",
        "design",
        "a",
        "#",
        '"',
        "kg",
        "//a=1",
        "1/2/2024",
        "Total",
        "é",
    ]
)
TEXTS = st.builds(
    lambda rows, separator: "\n".join(map(separator.join, rows)).encode(),
    st.lists(st.lists(CELLS, max_size=4), max_size=6),
    st.sampled_from(",;\t "),
)
STARTS = [
    b"",
    b"PK\x03\x04",
    b"\x93NUMPY",
    b"PAR1\0",
    b"\x1f\x8b",
    b"\xff\xfe",
    b"\xd0\xcf\x11\xe0",
]


@given(st.lists(TEXTS | st.builds(bytes.__add__, st.sampled_from(STARTS), st.binary()), max_size=2))
def test_any_content_gives_samples_or_a_message(contents):
    preview = parse((f"{n}.csv", content) for n, content in enumerate(contents)).preview()
    assert (preview.samples is None) != (preview.error is None)
