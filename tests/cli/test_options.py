"""The flags that choose the data."""

import argparse
import dataclasses
import sys

import pytest

import polar
from polar.cli.options import add_data_options, load
from polar.readers import Options


@pytest.fixture
def runs(tmp_path):
    path = tmp_path / "runs.csv"
    path.write_text('run,seed,cost,"mass, dry",all\n1,1,3,5,1\n1,2,4,7,2\n2,1,2,4,3\n')
    return path


def parsed(*arguments):
    parser = argparse.ArgumentParser()
    add_data_options(parser)
    return parser.parse_args([str(each) for each in arguments])


def loaded(*arguments):
    return load(parsed(*arguments))


def test_each_option_of_read_has_a_flag():
    assert {*vars(parsed())} == {
        "files",
        "example",
        *(it.name for it in dataclasses.fields(Options)),
    }


def test_flags_reach_read(runs):
    samples = loaded(
        *(runs, "--sample", "run,seed", "--objectives", '"mass, dry"', "--objectives", "cost"),
        *("--maximize", "cost", "--units", "cost=$", "--log", "cost"),
    )
    assert (len(samples), samples.names) == (3, ("mass, dry", "cost"))
    assert (samples.maximised, samples.log, samples.units) == (("cost",), ("cost",), {"cost": "$"})


def test_all_and_none_are_names_only_in_quotes(runs):
    samples = loaded(runs, "--sample", "none", "--maximise", "all", "--log", '"all"')
    assert (len(samples), samples.maximised, samples.log) == (1, samples.names, ("all",))


def test_a_question_comes_with_the_flags_that_answer_it(runs):
    with pytest.raises(polar.InputError) as caught:
        loaded(runs)
    assert str(caught.value).endswith("Try: --sample run  or  --sample seed  or  --sample run,seed")


def test_flags_apply_to_an_example():
    samples = loaded(
        "--example",
        "tabu-search",
        "--objectives",
        "cost 2,cost 1",
        "--maximise",
        "cost 1",
        "--log",
        "all",
    )
    assert samples.names == samples.log == ("cost 2", "cost 1")
    assert samples.maximised == ("cost 1",)
    assert samples.description == polar.example("tabu-search").description


def test_an_example_keeps_its_own_directions_unless_told():
    pair = ("--example", "bulk-carrier", "--objectives", "cost,cargo")
    assert loaded(*pair, "--maximise", "cost").maximised == ("cost", "cargo")
    assert loaded(*pair, "--minimise", "all").maximised == ()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "Name a file to read"),
        (("a.csv", "--example", "tabu-search"), "not both"),
        (("--example", "tabu-search", "--date-order", "dmy"), "--date-order applies to files"),
        (("--example", "tabu-search", "--maximise", "speed"), 'No objective "speed"'),
        (("--example", "tabu-search", "--maximise", "all", "--minimise", "all"), "in both"),
        (("a.csv", "--units", "kg"), "Write name=unit"),
    ],
)
def test_flags_that_cannot_apply_are_refused(arguments, message):
    with pytest.raises(polar.InputError, match=message):
        loaded(*arguments)


def test_progress_shows_on_a_terminal_alone_and_is_wiped(runs, capsys, monkeypatch):
    loaded(runs, "--sample", "run")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    loaded(runs, "--sample", "run")
    shown = capsys.readouterr()
    assert "0% Reading runs.csv" in shown.err
    assert shown.err.endswith(" \r")
    assert shown.out == ""
