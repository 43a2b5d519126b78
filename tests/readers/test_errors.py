"""Errors as data, the remedies that they offer, and the proposals for a table."""

from dataclasses import replace

import pytest

from polar.readers import Options, Role, parse


def previewed(content, name="runs.csv", **options):
    parsed = parse([(name, content.encode())])
    return parsed, parsed.preview(Options(**options))


@pytest.mark.parametrize(
    ("content", "where", "labels"),
    [
        ("a,b,c\n1,2,3\n4,5,6\n7,x1,9\n", ("not-a-number", 4, "b"), ['Do not use "b"']),
        ("a,b\n1,2\n4,5\n7,x1\n", ("not-a-number", 4, "b"), []),
        ("a,b\n1,2\n3,4,5\n6,7\n", ("row", 3, None), []),
        (
            'pipe 2" width,b,c\n1,2,3\n-inf,3,4\n',
            ("infinite", 3, 'pipe 2" width'),
            ['Higher "pipe 2" width" is better', 'Do not use "pipe 2" width"'],
        ),
        (
            'a,b\n"1,234",2\n',
            ("decimal", 2, "a"),
            ["Point, as in 1,234.5", "Comma, as in 1.234,5"],
        ),
        (
            "date,a,b\n01/02/2024,1,2\n",
            ("date-order", 2, "date"),
            ["Day first, as in 31/01", "Month first, as in 01/31"],
        ),
        ("run,a,b\n1,1,2\n1,2,3\n,3,4\n", ("blank", 4, "run"), ['Do not use "run"']),
    ],
)
def test_an_error_says_where_it_is_and_each_remedy_works(content, where, labels):
    parsed, preview = previewed(content)
    error = preview.error
    assert (error.file, error.kind, error.line, error.column) == ("runs.csv", *where)
    assert '" option' not in error.problem
    assert [remedy.label for remedy in error.remedies] == labels
    for remedy in error.remedies:
        assert parsed.preview(replace(preview.options, **remedy.options)).samples


LAB = "experiment,temperature (C),time (h),solvent,vial,Yield (%),purity,yield loss\n" + "".join(
    f"{n},{20 + n * 3.5},{1 + n % 3},{['THF', 'DMF'][n % 2]},{'xyz'[n % 3]},{50.5 + n},"
    f"{99 - n * 1.5},{n * n / 7}\n"
    for n in range(1, 13)
)


def test_a_lab_table_gets_proposals_but_is_read_as_before():
    parsed, preview = previewed(LAB)
    assert preview.samples.names == ("temperature", "time", "Yield", "purity", "yield loss")
    assert not preview.samples.maximised
    accepted = parsed.preview(preview.proposed())
    assert accepted.samples.names == ("Yield", "purity", "yield loss")
    assert accepted.samples.maximised == ("Yield", "purity")
    inputs = {each.name for each in accepted.columns if each.role is Role.INPUT}
    assert inputs == {"temperature", "time", "solvent", "vial"}
    assert not any(each.proposal for each in accepted.columns)


def test_nothing_is_proposed_against_the_users_word():
    _, preview = previewed("yield,purity\n1,2\n2,1\n", minimise="yield")
    assert [bool(each.proposal) for each in preview.columns] == [False, True]


def test_a_run_that_numbers_the_experiments_is_proposed_away():
    parsed, preview = previewed(LAB.replace("experiment", "Run"))
    assert len(preview.samples) == 12
    accepted = parsed.preview(preview.proposed()).samples
    assert (len(accepted), "Run" in accepted.inputs) == (1, False)


def test_a_setting_that_is_tried_in_turn_stays_an_input():
    content = "degree,a,b\n" + "".join(f"{n},{n}.5,{9 - n}.5\n" for n in range(1, 8))
    assert list(previewed(content, objectives=("a", "b"))[1].samples.inputs) == ["degree"]
