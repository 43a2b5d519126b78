"""Rows that are not results, and headings that are easily lost."""

import numpy as np
import pandas as pd
import pytest

import polar
from polar.readers import parse
from tests.readers.looking import inputs, noted, points, refusal

VALUES = np.random.default_rng(3).uniform(10, 99, (3, 4, 2)).round(2)
FRAME = pd.DataFrame(
    [[f"r{n}", "ABCD"[p], *VALUES[n, p]] for n in range(3) for p in range(4)],
    columns=["run", "design", "cost", "mass"],
)


def line(labels, rows, how):
    return ",".join([labels, *(f"{it:.2f}" for it in rows[["cost", "mass"]].agg(how))]) + "\n"


@pytest.mark.parametrize("how", ["mean", "sum"])
@pytest.mark.parametrize("labels", ["{} Ergebnis,", "{},小计", "Moyenne,", ",", "Итого {},все"])
def test_subtotals_are_known_by_their_values(read, labels, how):
    content = "run,design,cost,mass\n"
    for run, rows in FRAME.groupby("run"):
        content += rows.to_csv(index=False, header=False) + line(labels.format(run), rows, how)
    samples = read(content + line("Yhteensä,", FRAME, how))
    assert points(samples) == VALUES.tolist()
    assert noted(samples, "4 rows left out for summing up other rows")
    mirrored = "".join(",".join(row.split(",")[::-1]) + "\n" for row in content.splitlines())
    assert points(read(mirrored)) == VALUES[..., ::-1].tolist()


def test_a_block_of_statistics_ends_a_table_of_designs(read):
    designs = FRAME[:4].drop(columns="run")
    words = {"Pienin": "min", "Suurin": "max", "Keskiarvo": "mean", "Hajonta": "std"}
    ending = "".join(line(word, designs, how) for word, how in words.items())
    assert points(read(designs.to_csv(index=False) + ending)) == VALUES[:1].tolist()


def test_the_margins_of_a_pivot_table_are_no_sample():
    table = FRAME.pivot_table(["cost", "mass"], ["run", "design"], margins=True)
    assert points(polar.read(table)) == VALUES.tolist()


def test_a_row_that_is_near_the_mean_by_luck_stays_with_a_note(read):
    samples = read("name,a,b\nash,1,30\nelm,20,2\noak,9,13\nyew,10,15\n")
    assert len(samples.sets[0]) == 4
    assert noted(samples, "has the mean or the sum of those above")


def test_no_ordinary_row_is_taken_for_a_summary():
    rng = np.random.default_rng(0)
    for _ in range(150):
        sizes = rng.integers(1, 5, rng.integers(2, 5))
        values = rng.integers(0, rng.choice([3, 10, 100]), (sizes.sum(), 2))
        runs = np.repeat(["ash", "elm", "oak", "yew"][: len(sizes)], sizes)
        frame = pd.DataFrame({"run": runs, "a": values[:, 0], "b": values[:, 1]})
        assert sum(map(len, polar.read(frame).sets)) == len(frame)


@pytest.mark.parametrize(
    "rows",
    [
        ",$,kg\n,min,max\n",
        ",min,max\n,$,kg\n",
        "Einheit,$,kg\nZiel,minimieren,maximieren\n",
        "str,float,float\nunit,$,kg\ngoal,↓,↑\n",
        "-,[$],[kg]\n-,lower is better,higher is better\n",
    ],
)
def test_rows_of_units_goals_and_types(read, rows):
    samples = read(f"design,cost,mass\n{rows}A,1.5,2\nB,3,4\n")
    assert points(samples) == [[[1.5, 2], [3, 4]]]
    assert (samples.units, samples.maximised) == ({"cost": "$", "mass": "kg"}, ("mass",))


def test_a_row_of_units_in_other_layouts(read):
    repeats = read("x1,x2,error,time\n-,-,-,s\n1,1,0.5,2\n1,1,0.6,3\n", design=["x1", "x2"])
    assert (points(repeats), repeats.units) == ([[[0.5, 2]], [[0.6, 3]]], {"time": "s"})
    rows = "1,A,cost,1.5\n1,A,risk,2\n2,A,cost,3\n2,A,risk,4\n"
    for units in (",,,[-]", "-,-,,-", ",,,(units)"):
        samples = read(f"scenario,policy,outcome,value\n{units}\n{rows}")
        assert points(samples) == [[[1.5, 2]], [[3, 4]]]
        assert not noted(samples, "missing")


@pytest.mark.parametrize("word", ["PENDING", "tbd", "ausstehend", "en cours"])
def test_results_that_are_still_to_come(read, word):
    content = "heat,ee,purity\n" + f"20,{word},{word}\n" * 3 + "40,71,80\n60,55,92\n"
    assert refusal(read, content).choices[0] == ("ee", "purity")
    samples = read(content, objectives=["ee", "purity"])
    assert points(samples) == [[[71, 80], [55, 92]]]
    assert noted(samples, "3 points waiting")


@pytest.mark.parametrize("word", ["F", "F_timeout", "crashed", "Timed out", "échec"])
def test_a_failure_in_the_place_of_a_number_still_counts_its_run(read, word):
    samples = read(f"run,a,b\n1,{word},{word}\n2,1.5,2\n3,0.5,{word}\n")
    assert points(samples) == [[], [[1.5, 2]], []]


def test_an_unknown_status_is_asked_about(read):
    content = "status,a,b\ndone,1,2\ndone,2,1\nevicted,0,0\n"
    error = parse([("a.csv", content.encode())]).preview().error
    assert (error.kind, error.line) == ("status", 4)
    assert [len(read(content, **it.options).sets[0]) for it in error.remedies] == [2, 3]
    assert len(read(content.replace("evicted", "KILLED")).sets[0]) == 2
    assert len(read("state,a,b\nOK,1,2\nTX,2,1\nCA,0,0\n").sets[0]) == 3


@pytest.mark.parametrize("name", ["merged.csv", "zusammen.csv"])
def test_a_merged_file_is_no_run(write, name):
    runs = ["1,9\n5,6\n", "4,4\n9,2\n", "1,9\n5,6\n"]
    for n, rows in enumerate(runs):
        write(f"a,b\n{rows}", f"out/seed{n}.csv")
    folder = write("a,b\n1,9\n4,4\n9,2\n", f"out/{name}").parent
    assert polar.read(folder).labels == ("seed0", "seed1", "seed2")
    write("a,b\n1,9\n3,3\n", f"out/{name}")  # With a point of its own, it is a result.
    assert len(polar.read(folder)) == 4


@pytest.mark.parametrize(
    "heading",
    [
        "in:span [m],out:energy,out:cost",
        "span (input),energy (output),cost [output]",
        "span,energy,cost\ninput,output,output",
        "# in:span,out:energy,out:cost",
    ],
)
def test_roles_that_the_heading_states(read, heading):
    samples = read(f"{heading}\n6.5,910,41\n8.5,840,47\n")
    assert (samples.names, inputs(samples)) == (("energy", "cost"), {"span": [[6.5, 8.5]]})
    assert not samples.units


def test_an_arrow_states_a_goal(read):
    assert read("score (%) ↑,time (↓)\n1,2\n").maximised == ("score",)


@pytest.mark.parametrize("mark", [",", ";", "\t", " "])
def test_a_hash_may_head_the_rows_numbers(read, mark):
    samples = read("#,cost,mass\n1,4.5,2\n2,3.5,7\n".replace(",", mark))
    assert (samples.names, points(samples)) == (("cost", "mass"), [[[4.5, 2], [3.5, 7]]])


def test_a_heading_over_one_number_is_not_lost(read):
    assert 'only "score" is one' in str(refusal(read, ",kind,plan,score\n0,a,b,0.5\n0,c,d,0.7\n"))
    preamble = "Station,Hill\nHeight,12.5\nEast,3.25\nDate,Time,Ozone\n2030-01-01,01:00,4.5\n"
    assert '"Date", "Time", "Ozone"' in str(refusal(read, preamble))


def test_a_counter_is_never_offered_as_the_sample(read):
    block = "calls f g\n" + "".join(f"{n} {n}.5 {9 - n}.5\n" for n in (1, 2, 3))
    error = refusal(read, block * 2, sample="set")
    assert (error.option, error.choices[0]) == ("objectives", ("f", "g"))


def test_counters_and_process_ids_are_no_inputs(read):
    rows = "".join(f"{n},{n + 500},{n},{5 * (n % 2)},{n}.5,{9 - n}.5\n" for n in range(1, 7))
    samples = read(f"Versuch,pid,iteration,epoch,a,b\n{rows}")
    assert (samples.names, list(samples.inputs)) == (("a", "b"), ["epoch"])
