import csv
import io
import itertools
from zipfile import ZipFile

import numpy as np
import pytest

import polar
from polar.base.spreadsheet import as_csv
from polar.sessions import file
from polar.sessions.findings import Findings
from polar.sessions.positions import Positions
from polar.sessions.question import fronts_of
from polar.sessions.shortlist import Shortlist
from tests.sessions.making import asking, edit, session, ships

STEADY = edit(1, "design", question=asking(3, 28, design="steady"))


def texts(notes):
    return [note.text for note in notes]


def shortlist(*edits):
    samples = ships()
    fronts = fronts_of(samples)
    return Shortlist(session(*edits), samples._records, lambda q: Findings.of(q, fronts(q)))


def rows_against(pins, question):
    return pins.rows(question, question.decision(question.front(ships())), "this")


def under(rows, heading):
    """The texts of the rows that follow a heading, by label."""
    start = [row.label for row in rows].index(heading) + 1
    below = itertools.takewhile(lambda row: row.cells, rows[start:])
    return {row.label: [cell.text for cell in row.cells] for row in below}


def test_any_edit_can_be_undone_and_redone():
    edits = [STEADY, edit(2, "rename", 1, "Ours"), edit(3, "choose", 1), edit(4, "remove", 1)]
    assert (session(*edits).shortlist, session(*edits).chosen) == ([], None)
    edits.append(edit(5, "undo", 4))
    assert session(*edits).chosen.name == "Ours"
    edits.append(edit(6, "undo", 2))
    assert session(*edits).chosen.name == "Design steady"
    assert [event.undone for event in session(*edits).history] == [False, True, False, True]
    assert session(*edits, edit(7, "redo", 2)).chosen.name == "Ours"
    assert session(*edits, edit(7, "undo", 1)).chosen is None


def test_two_people_who_reword_one_note_both_keep_their_words():
    edits = [
        STEADY,
        edit(2, "note", 1, "first"),
        edit(3, "reword", 2, "A"),
        edit(4, "reword", 2, "B"),
    ]
    assert texts(session(*edits).notes(STEADY.id)) == ["A", "B"]
    undone = session(*edits, edit(5, "undo", 3), edit(6, "undo", 4))
    assert texts(undone.notes(STEADY.id)) == ["first"]


def test_a_note_on_a_pin_that_another_person_removed_comes_back_with_it():
    edits = [STEADY, edit(2, "remove", 1), edit(3, "note", 1, "late")]
    assert session(*edits).history[-1].sentence == "Noted on “Design steady”"
    assert texts(session(*edits, edit(4, "undo", 2)).notes(STEADY.id)) == ["late"]


def test_each_pin_is_judged_by_its_own_target_and_by_a_common_one():
    pins = shortlist(
        STEADY,
        edit(2, "design", question=asking(None, 50, design="large")),
        edit(3, "target", question=asking(2, None)),
    )
    rows = rows_against(pins, asking(5, 30))
    assert under(rows, "Chance of meeting its limits") == {
        "This design": ["75%", "75%", "75%"],
        "Some design": ["75%", "75%", "75%"],
    }
    assert list(under(rows, "Chance of meeting this").values()) == [["75%", "0%", ""]]
    assert under(rows, "Limits") == {
        "cost (£)": ["≤ 3", "any", "≤ 2"],
        "cargo": ["≥ 28", "≥ 50", "any"],
    }
    assert under(rows, "Typical outcome")["cargo"] == ["30", "55", ""]
    assert under(rows, "Inputs")["hull"] == ["c", "a", ""]


def test_a_risk_never_shares_a_row_with_a_chance():
    worst = edit(2, "design", question=asking(4, None, design="light", worst_case=True))
    rows = rows_against(shortlist(STEADY, worst), asking(3, 28))
    assert under(rows, "Chance of meeting its limits")["This design"] == ["75%", ""]
    assert under(rows, "Risk of being at least this bad") == {
        "This design": ["", "25%"],
        "Some design": ["", "75%"],
    }
    assert under(rows, "Limits")["cost (£)"] == ["≤ 3", "≥ 4"]


def test_the_sheet_is_unrounded_and_runs_no_formula():
    pins = shortlist(
        STEADY, edit(2, "rename", 1, "=1+1"), edit(3, "choose", 1), edit(4, "note", 1, "@x")
    )
    (row,) = csv.DictReader(io.StringIO(as_csv(pins.sheet()).decode("utf-8-sig")))
    assert (row["name"], row["chosen"], row["notes"]) == ("'=1+1", "yes", "'@x")
    assert (row["this design, chance"], row["cost (£), bad day"]) == ("0.75", "5.0")


@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_positions_agree_with_plain_loops(seed, worst_case):
    rng = np.random.default_rng(seed)
    values, targets = rng.integers(0, 9, (20, 4, 2)), rng.integers(2, 7, (3, 2)).tolist()
    samples = polar.Samples(values, names=["cost", "cargo"], maximise="cargo", designs="abcd")
    questions = [asking(*target, worst_case=worst_case) for target in targets]
    pins = session(*(edit(n, "position", question=q) for n, q in enumerate(questions))).positions
    positions = Positions(pins, questions[0].front(samples))

    def meets(point, target):
        cost, cargo = (target, point) if worst_case else (point, target)
        return cost[0] <= cargo[0] and cost[1] >= cargo[1]

    def share(found):
        return f"{5 * sum(found)}%"

    groups = [*([target] for target in targets), targets]
    some = [share(any(all(meets(p, t) for t in g) for p in s) for s in values) for g in groups]
    assert [cell.text for cell in positions.rows()[1].cells] == some
    for name, row in positions.designs(None):
        own = values[:, "abcd".index(name)]
        expected = [share(all(meets(p, t) for t in g) for p in own) for g in groups]
        assert [cell.text for cell in row.cells] == expected
    assert ("Best" in positions.designs_heading().label) != worst_case


def test_the_least_concession_says_what_each_gives_up_and_bends_nobodys_rule():
    def positions(*questions):
        edits = (edit(n, "position", text="AB"[n], question=q) for n, q in enumerate(questions))
        return Positions(session(*edits).positions, asking().front(ships()), share=0.75)

    assert positions(asking(2, None), asking(None, 40)).offer() == (
        "The least concession: Design steady serves everyone in 3 of 4 samples if A accepts "
        "cost ≤ 3 £ in place of 2, and B accepts cargo ≥ 28 in place of 40."
    )
    assert positions(asking(rules=(("cost", 2),)), asking(None, 40)).offer() == (
        "The least concession: Design light serves everyone in 3 of 4 samples if B accepts "
        "cargo ≥ 9 in place of 40."
    )
    assert "no one design" in positions(asking(rules=(("cost", 1),)), asking(None, 40)).offer()
    assert not positions(asking(3, None), asking(None, 20)).offer()


def test_a_position_from_the_other_side_is_left_out():
    questions = [asking(3, 28), asking(3, 28, worst_case=True)]
    pins = session(*(edit(n, "position", question=q) for n, q in enumerate(questions))).positions
    positions = Positions(pins, questions[0].front(ships()))
    assert [person.excuse for person in positions.people] == [
        "",
        "Left out: it was set with the worst case on.",
    ]
    assert [cell.text for cell in positions.rows()[1].cells] == ["75%", ""]


def test_the_words_of_a_withdrawn_note_are_told_to_nobody_until_it_is_brought_back():
    edits = [
        edit(1, "note", text="secret, removed"),
        edit(2, "remove", 1),
        edit(3, "note", text="secret, reworded"),
        edit(4, "reword", 3, "Agreed."),
        edit(5, "note", text="secret, undone"),
        edit(6, "undo", 5),
        edit(7, "target", question=asking(3, 28)),
        edit(8, "note", 7, "secret, on a removed pin"),
        edit(9, "remove", 7),
    ]
    made, exported = session(*edits), io.BytesIO()
    file.write(exported, made, ships())
    assert "secret" not in str(made.history) + str(ZipFile(exported).read("session.json"))
    assert file.read(exported, "it")[0].history == made.history
    assert "Reworded a note on the session: Agreed." in str(made.history)
    assert session(*edits, edit(10, "undo", 2)).notes()[0].text == "secret, removed"


def test_a_pin_of_the_worst_case_cannot_be_chosen():
    pin = edit(1, "design", question=asking(6, None, design="large", worst_case=True))
    assert session(pin, edit(2, "choose", 1)).chosen is None
