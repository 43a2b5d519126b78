"""Text files as people save them give what the clean file gives, or a message."""

import bz2
import gzip
import lzma

import moocore
import numpy as np
import pytest

import polar
from tests.readers.looking import noted, points, refusal

HEADING = "method,run,cost (€),mass [kg]\n"
BODY = "Zoë,1,1234.5,0.25\nZoë,1,-2500.25,3\nZoë,2,7,1.125\nAl,1,12000,7.5\n"
CLEAN = HEADING + BODY
POINTS = [[[1234.5, 0.25], [-2500.25, 3]], [[7, 1.125]], [[12000, 7.5]]]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accent": CLEAN.replace("ë", "e\u0308", 1),
    "stray byte": CLEAN.encode().replace("ë".encode(), b"\xeb", 1),
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n")},
    **{f"separator {it!r}": CLEAN.replace(",", it) for it in (";", "\t", "|", ", ", " ; ", "   ")},
    "quoted": "".join('"' + line.replace(",", '", "') + '"\n' for line in CLEAN.splitlines()),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "decimal commas and tabs": EUROPEAN.replace(";", "\t"),
    "decimal commas and spaces": EUROPEAN.replace(";", " "),
    "thousands points": EUROPEAN.replace("1234", "1.234").replace("12000", "12.000"),
    "thousands spaces": EUROPEAN.replace("1234", "1\u202f234").replace("12000", "12 000"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("12000", '"12,000"'),
    "thousands apostrophes": CLEAN.replace("1234", "1'234"),
    **{
        f"minus as {it}": CLEAN.replace("-2500.25", it)
        for it in ("−2500.25", "(2500.25)", "2500.25-")
    },
    "Fortran exponent": CLEAN.replace("1234.5", "1.2345D+03"),
    "ids with a point": CLEAN.replace(",1,", ",1.0,", 1).replace(",2,", ",2.000e+00,"),
    "titles": "Results, final\nExported,2024-01-05\nRows,4\n\n" + CLEAN,
    "comments": "# by me\n" + CLEAN + "# done\n",
    "commented heading": "# " + CLEAN,
    "two-row heading": "Keys,,Results,\n" + CLEAN,
    "row of units": "method,run,cost,mass\n,-,€,[kg]\n" + BODY,
    "units in cells": "method,run,cost,mass [kg]\n"
    "Zoë,1,€1234.5,0.25 kg\nZoë,1,-€2500.25,3 kg\nZoë,2,€7,1.125kg\nAl,1,€12000,7.5 kg\n",
    "empty rows": "\n" + CLEAN.replace("3\n", "3\n\n,,,\n  \n") + ",,,\n\n",
    "heading repeated": CLEAN.replace("Al,", HEADING + "Al,"),
    "footer": CLEAN + "\nEnd\nSource: the lab, 2024\n",
    "totals": CLEAN + "Total,5,10741.25,11.875\nMean,,2685,2.97\n",
    "index column": "".join(
        f"{n - 1 if n else ''},{it}\n" for n, it in enumerate(CLEAN.splitlines())
    ),
    "remarks": CLEAN.replace("]\n", "],remarks\n").replace("3\n", '3,"two\nlines"\n'),
    "no last line end": CLEAN.rstrip(),
    "gzip": gzip.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode(), 1),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same(read, form):
    samples = read(FORMS[form])
    assert points(samples) == POINTS
    assert samples.units == {"cost": "€", "mass": "kg"}
    assert {label: len(each) for label, each in samples.groups.items()} == {"Zoë": 2, "Al": 1}


def test_names_match_in_any_case_with_or_without_units(read):
    samples = read(CLEAN.upper(), objectives=["mass [kg]", "cost"], maximise="Cost", sample="run")
    assert (samples.names, samples.maximised, len(samples)) == (("MASS", "COST"), ("COST",), 3)


def test_what_is_left_out_is_noted(read):
    samples = read("Report\n" + FORMS["totals"])
    assert noted(samples, '1 line above the table left out: "Report".')
    assert noted(samples, '2 lines below the table left out: "Total 5 10741.25 11.875".')


@pytest.mark.parametrize(
    ("word", "encoding"), [("Новый метод поиска", "cp1251"), ("新しい手法の結果です", "cp932")]
)
def test_code_pages_are_detected_and_noted(read, word, encoding):
    samples = read(f"method,a,b\n{word},1,2\n".encode(encoding))
    assert list(samples.groups) == [word]
    assert noted(samples, encoding)


def test_the_encoding_can_be_given(read):
    content = "method,a,b\nŁódź,1,2\n".encode("cp1250")
    assert list(read(content, encoding="cp1250").groups) == ["Łódź"]
    assert "line 2: this is not utf-8" in str(refusal(read, content, encoding="utf-8"))
    assert refusal(read, content, encoding="rot13").option == "encoding"


@pytest.mark.parametrize(
    "cell", ["", "NA", "n/a", "NaN", "No data", "#N/A", "#DIV/0!", "-", "null"]
)
def test_missing_values_are_unknown(read, cell):
    samples = read(f"a,b,c\n{cell},2,3\n4,5,6\n")
    assert points(samples) == [[[4, 5, 6]]]
    assert points(samples.select(["b", "c"])) == [[[2, 3], [5, 6]]]


@pytest.mark.parametrize(
    ("content", "point", "comma"),
    [
        ("a;b\n1.234;2\n", 1.234, 1234),
        ('a,b\n"1,234",2\n', 1234, 1.234),
        ("a;b\n1,234;2\n", 1234, 1.234),
    ],
)
def test_an_unclear_decimal_mark_is_asked_about(read, content, point, comma):
    error = refusal(read, content)
    assert (error.option, error.choices) == ("decimal", (".", ","))
    assert "runs.csv, line 2" in str(error)
    assert points(read(content, decimal=".")) == [[[point, 2]]]
    assert points(read(content, decimal=",")) == [[[comma, 2]]]


def test_another_column_settles_the_decimal_mark(read):
    assert points(read("a;b\n1.234;2,5\n")) == [[[1234, 2.5]]]
    assert points(read("a;b\n1.234;2.5\n")) == [[[1.234, 2.5]]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "a;mass\n1;2\n\n3;12,5 kg\n",
            'line 4: "12,5 kg" in column "mass" is not a number. Remove',
        ),
        ("a,b,c\nabout 1,2,3\n4,5,6\n", 'line 2: "about 1" in column "a" is not a number'),
        ("a,b,c\n1,2,3 kg\n4,5,6 g\n", 'line 2: "3 kg" in column "c"'),
        ("a;b\n1.5;2\n2.5;2\n3,5;2\n", 'line 4: "3,5" in column "a" is not a number. Write every'),
        ('a,b,note\n1,2,"x\ny"\n3,oops,z\n4,5,z\n', 'line 4: "oops"'),
        ("1 2\n3 x\n5 6\n", 'line 2: "x" in column "f2"'),
        ("x 2\n3 4\n5 6\n", 'line 1: "x" in column "f1"'),
        (
            "a,b\n1,2\n1,234.5,6\n7,8\n",
            "line 3 has 3 values, but the table has 2 columns. Put quotes",
        ),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "has 4 values, but the table has 2 columns"),
        ("a,b,c\n1,2,3\n4,5\n", "line 3 has 2 values, but the table has 3 columns"),
        ("1 2 3\n4 5 6\n7 8\n", "line 3 has 2 values"),
        ('a,b,note\n1,2,"open\n3,4,x\n5,6,y\n', "line 2: a quotation mark opens here"),
        ("a,b\n1,2\n3,-inf\n", 'line 3: -inf in column "b" is infinitely good'),
        ("run,a,b\n1,1,2\n,3,4\n", 'line 3 has no value in column "run"'),
        ("a,b\n", "no rows of data"),
        ("", "no rows of data"),
        ("a\n1\n2\n", "at least 2 objectives"),
        (bytes(range(256)) * 9, "is not text"),
        (gzip.compress(b"a,b\n1,2\n")[:-9], "cannot be read as a compressed file"),
    ],
)
def test_faults_are_placed(read, content, message):
    error = str(refusal(read, content))
    assert "runs.csv" in error
    assert message in error


def test_a_log_scale_names_the_value_that_it_cannot_take(read):
    assert 'line 3: column "b" has 0' in str(refusal(read, "a,b\n1,2\n3,0\n", log="b"))
    assert read("a,b\n1,2\n,0\n", log="b").log == ("b",)


def test_awkward_values_just_work(read):
    samples = read("a,b,c\n1e-12,1e12,5\n1e-12,1e12,5\ninf,1,5\n")
    assert points(samples) == [[[1e-12, 1e12, 5]] * 2]
    assert noted(samples, "1 point with an infinitely bad value")


def test_markup_in_names_stays_text(read):
    assert read("<img src=x>,=1+1\n1,2\n").names == ("<img src=x>", "=1+1")


def test_the_heading_can_be_given(read):
    assert read("x,y\nu,v\n1,2\n", header=2).names == ("u", "v")
    assert read("2020,2021\n1,2\n", header=1).names == ("2020", "2021")
    assert refusal(read, "a,b\n1,2\n", header=7).option == "header"


def test_numbered_headings(read):
    assert points(read("0,1\n0.5,0.25\n")) == points(read(",0,1\n0,0.5,0.25\n")) == [[[0.5, 0.25]]]
    assert points(read("0 1\n0.5 0.5\n1 0\n")) == [[[0, 1], [0.5, 0.5], [1, 0]]]
    assert read("design,2020,2021\nA,1,2\nB,3,4\n").names == ("2020", "2021")
    assert refusal(read, "0,1\n1,0\n").choices == (0, 1)
    assert points(read("0,1\n1,0\n", header=0)) == [[[0, 1], [1, 0]]]


def test_a_table_written_by_r(read):
    samples = read('"total cost" "mass"\n"1" 1.5 2\n"2" 3 4\n')
    assert (samples.names, points(samples)) == (("total cost", "mass"), [[[1.5, 2], [3, 4]]])


@pytest.mark.parametrize(
    "name", ["wrots_l100w10_dat.xz", "ran.10pts.9d.10", "CPFs.txt.xz", "uniform-250-10-3d.txt.xz"]
)
def test_moocore_files_read_as_moocore_reads_them(name):
    samples, expected = polar.read(moocore.get_dataset_path(name)), moocore.get_dataset(name)
    np.testing.assert_array_equal(np.concatenate(samples.sets), expected[:, :-1])
    assert [len(each) for each in samples.sets] == np.bincount(expected[:, -1].astype(int))[
        1:
    ].tolist()


def test_breaks_end_a_run_or_are_asked_about(read):
    runs = [[[1, 2]], [[3, 4], [5, 6]]]
    assert points(read("# cost mass\n1 2\n\n\n3 4\n5 6\n#\n")) == runs
    for content in ("1,2\n\n3,4\n5,6\n", "a b\n1 2\n\n3 4\n5 6\n", "a,b\n1,2\na,b\n3,4\n5,6\n"):
        assert refusal(read, content).choices == ("set", ())
        assert points(read(content, sample="set")) == runs
        assert len(read(content, sample=())) == 1
    assert noted(read("a,b\n1,2\n\n3,4\n"), "one table, across 1 gap")


@pytest.mark.parametrize("typed", ["ZOË", "zoë.", "\uff3aoë"])
def test_a_label_is_one_however_it_is_typed(read, typed):
    samples = read(CLEAN.replace("Zoë", typed, 1))
    assert (points(samples), list(samples.groups)) == (POINTS, ["Zoë", "Al"])
    assert noted(samples, f'read as that label: "{typed}"')


def test_case_still_counts_in_single_letters_and_in_inputs(read):
    samples = read("run,x1,a,b\nq,Co,1,2\nQ,CO,3,4\n")
    assert samples.labels == ("q", "Q")
    assert [each.tolist() for each in samples.inputs["x1"]] == [["Co"], ["CO"]]


@pytest.mark.parametrize(
    "content",
    [
        "run,a,b\n1,1,8\n2,5,2\nMean,3,5\nMin,1,2\nMax,5,8\n",
        "scenario,a,b\ndry,1,8\nwet,5,2\nAverage,3,5\nMinimum,1,2\n",
        "scenario;a;b\ndry;1,0;8\nwet;5,0;2\nMittelwert;3,0;5\n",
        "run,a,b\n1,1,8\n1 Total,1,8\n2,5,2\nGrand Total,6,10\n",
        "run,a,b\n1,1,8\n#1,0,0\n2,5,2\n",
    ],
)
def test_statistics_totals_and_commented_rows_are_not_points(read, content):
    assert points(read(content)) == [[[1, 8]], [[5, 2]]]
    assert noted(read(content), "left out")


def test_labels_that_only_look_like_statistics_or_comments(read):
    assert read("scenario,a,b\nDry,1,8\nWet,5,2\nAverage,4,3\n").labels[-1] == "Average"
    assert len(read("sector,a,b\nTotal,1,2\nTotal,3,4\n").sets[0]) == 2
    assert len(read("design\ta\tb\n#1\t1\t2\n#A-2\t3\t4\nC\t5\t6\n").sets[0]) == 3


def test_headings_that_are_easily_missed(read):
    assert read("ship,2020,2021\nx,3.5,4.5\ny,1,2\n").names == ("2020", "2021")
    assert points(read("a\tb\n1\t1.5\t2\n2\t3\t4\n")) == [[[1.5, 2], [3, 4]]]


def test_the_caption_of_a_run_is_no_heading(read):
    samples = read("# first front\n1 2\n# second front\n3 4\n")
    assert (samples.names, points(samples)) == (("f1", "f2"), [[[1, 2]], [[3, 4]]])
    assert read("# first run\n1 2\n").names == ("f1", "f2")


def test_mixed_line_ends(read):
    assert points(read("a,b\r\n1,2\r3,4\n")) == [[[1, 2], [3, 4]]]


@pytest.mark.parametrize("row", ["min,max", "Minimise,Maximise"])
def test_a_row_of_directions(read, row):
    samples = read(f"cost,cargo\n{row}\n1,2\n")
    assert (samples.names, samples.maximised, samples.units) == (("cost", "cargo"), ("cargo",), {})


def test_other_rows_below_the_heading(read):
    assert read("time,mass\nmin,kg\n1,2\n").units == {"time": "min", "mass": "kg"}
    assert read("run,a,b\n,euro,kilo\n1,1,2\n").units == {"a": "euro", "b": "kilo"}
    assert read("run,a,a\n,mean,std\n1,1,2\n").names == ("a_mean", "a_std")
    error = refusal(read, "design,a,b\nfirst,little,much\nsecond,1,2\nthird,3,4\n")
    assert 'line 2: "little" in column "a"' in str(error)


def test_numbers_beside_the_table_are_no_objective(read):
    assert points(read("a,b,,,\n1,2,,Mean,2\n3,4,,,\n")) == [[[1, 2], [3, 4]]]
