import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import polar
from components.theme import LIGHT
from polar.cli import main
from polar.report import plots, report
from polar.sessions.findings import named
from tests.awkward import DATA, MARKUP
from tests.sessions.making import asking, edit, session, ships, words


def test_the_choice_comes_first_under_the_settings_that_it_was_pinned_with():
    edits = [
        edit(1, "design", text="Ours", question=asking(2, 9, design="light")),
        edit(2, "choose", 1),
        edit(3, "note", 1, "Cheap."),
        edit(4, "note", None, "Withdrawn."),
        edit(5, "remove", 4),
    ]
    text = words(report(session(*edits, settings=asking(8, 50, worst_case=True)), ships()))
    expected = [
        "The chosen design Ours (design light)",
        "In 3 of 4 samples, it meets all of: cost ≤ 2 £, cargo ≥ 9.",
        "That is fewer than the 90% that was asked for.",
        "In a new sample",
        "hull b length 90 Next in rank: Design",
        "Cheap.",
        "cost (£) ≤ 2 2 4",
        "1 design with a missing value left out",
        "Counted on 90% of samples",
    ]
    places = [text.index(each) for each in expected]
    assert places == sorted(places)
    assert not re.search("Withdrawn|shortlist", text)


def test_the_worst_case_recommends_nothing():
    text = words(report(session(settings=asking(6, None, worst_case=True)), ships()))
    assert "The most exposed design; this is not a recommendation Design large" in text
    assert "% risk that this very one is at least this bad" in text
    assert "cost (£) ≥ 6 7 8" in text
    assert not re.search(r"\b(best|delivers|meets|target|loss)\b", text, re.IGNORECASE)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("worst_case", [False, True])
def test_a_bad_day_is_on_the_bad_side_whatever_is_counted_on(share, worst_case):
    question = asking(3, None, design="light", share=share, worst_case=worst_case)
    assert re.search(
        r"cost \(£\) . 3 2 4 cargo any 10 9", words(report(session(settings=question), ships()))
    )


@pytest.mark.parametrize("worst_case", [False, True])
def test_the_dots_that_are_filled_are_those_in_the_shade(worst_case):
    question = asking(3.5, 29, design="steady", worst_case=worst_case)
    question = asking(4, 32, design="steady", worst_case=True) if worst_case else question
    decision = question.decision(question.front(ships()))
    choice = named(decision, "steady")
    strips = [plots.outcome_strip(decision, choice, m) for m in (0, 1)]
    shaded = np.all([[s.region[0] <= dot.x <= s.region[1] for dot in s.marks] for s in strips], 0)
    assert shaded.tolist() == (
        [False, False, False, True] if worst_case else [True, True, False, False]
    )
    assert np.argmin([dot.x for dot in strips[0].marks]) == 3, "the dearest is furthest left"
    plane = plots.plane(decision, choice, [0, 1], {})
    (left, right), (top, bottom) = (sorted(corner[n] for corner in plane.region) for n in (0, 1))
    inside = [left <= dot.x <= right and top <= dot.y <= bottom for dot in plane.outcomes]
    assert inside == [dot.filled for dot in plane.outcomes] == shaded.tolist()


@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("name", DATA)
def test_awkward_data_gives_a_report_that_fetches_and_runs_nothing(name, worst_case):
    samples = DATA[name]()
    free = [None] * (len(samples.names) - 1)
    questions = [
        asking(limit, *free, names=samples.names, worst_case=worst_case) for limit in (0.5, 1e30)
    ]
    edits = [edit(n, "position", text=MARKUP, question=q) for n, q in enumerate(questions)]
    edits += [edit(5, "target", question=questions[1]), edit(6, "note", 5, MARKUP)]
    page = report(session(*edits, settings=questions[0]), samples).decode()
    assert not re.search(r"<(script|img|a|iframe)\b|https?:|url\(|\b(nan|inf)\b", page)
    assert MARKUP in words(page.encode())


def test_its_colours_are_the_dashboards():
    sheet = (Path(polar.__file__).parent / "report" / "report.css").read_text()
    colours = dict(re.findall(r"--(\w+): (#\w+)", sheet))
    assert colours
    assert colours == {name: getattr(LIGHT, name) for name in colours}


def test_the_command_reports_on_a_session(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(Path(__file__).with_name("version-1.polar"), "fleet.polar")
    assert main(["report", "fleet.polar", "--csv", "pins.csv"]) == 0
    text = words(Path("polar-report.html").read_bytes())
    assert "Workhorse (design steady) In 3 of 4 samples, it meets all of" in text
    assert "The shortlist" in text
    assert Path("pins.csv").read_text("utf-8-sig").splitlines()[1].startswith("Workhorse,design")
    for flags, message in (
        (["--target", "1,2"], "Leave --target out"),
        (["--worst-case"], "Leave --worst-case out"),
        (["--output", "fleet.polar"], "not written over"),
        (["--output", "no/where.html"], "cannot be written"),
    ):
        assert main(["report", "fleet.polar", *flags]) == 2
        assert message in capsys.readouterr().err


def test_the_commands_agree_on_the_worst_case(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("runs.csv").write_text("scenario,design,a,b\n1,x,1,5\n1,y,4,2\n2,x,2,6\n2,y,5,1\n")
    flags = ["runs.csv", "--target", "a=5", "--worst-case", "--score", "chance"]
    assert main(["report", *flags]) == main(["recommend", *flags]) == 0
    printed = capsys.readouterr().out
    assert "The most exposed design, y: 50%" in printed
    assert "In 90% of scenarios, it does get this bad: a ≥ 4." in printed
    assert not re.search("loss|likeliest|within reach|chosen", printed)
    text = words(Path("polar-report.html").read_bytes())
    assert "Design y In 1 of 2 scenarios, it is as bad as all of: a ≥ 5." in text
    assert main(["report", *flags, "--choose", "z"]) == 2
    assert 'no design "z". The first is "y"' in capsys.readouterr().err
