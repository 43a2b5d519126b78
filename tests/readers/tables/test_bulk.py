"""The quick way through a long file agrees with the careful way, whatever lies in its middle."""

import numpy as np
import pytest

import polar
from polar.readers import Options
from polar.readers.load.limits import Budget
from polar.readers.load.text import fast_csv, plain_files

VALUES = np.random.default_rng(0).random((8000, 2))
FORMS = {
    "fractions": "A,{seed},{a!r},{b!r}",
    "whole numbers": "A,{run},{big}1,{big}2",
    "Windows": "A,{run},{a!r},{b!r}",
    "decimal commas": "A;{run};{a!r};{b!r}",
}


def long_file(middle=(), end=(), form="fractions"):
    body = [
        FORMS[form].format(
            seed=2**60 + n // 1000, run=1 + n // 1000, big=int(a * 1e13) + 1, a=a, b=b
        )
        for n, (a, b) in enumerate(VALUES.tolist())
    ]
    rows = ["A title", "method,seed,a,b", *body[:4000], *middle, *body[4000:], *end]
    text = "\n".join(rows) + "\n\n"
    if form == "Windows":
        return "\ufeff" + text.replace("\n", "\r\n")
    return text.replace(",", ";").replace(".", ",") if form == "decimal commas" else text


def outcome(path):
    try:
        samples = polar.read(path)
    except polar.InputError as error:
        return str(error)
    return [each.tobytes() for each in samples.sets], samples.labels, samples.notes


@pytest.mark.parametrize("form", FORMS)
def test_a_regular_file_goes_the_quick_way(form, monkeypatch):
    monkeypatch.setattr(fast_csv, "_PIECE", 2**16)
    budget, shown = Budget(), []
    budget.report = shown.append
    assert (
        fast_csv.read_regular(long_file(form=form).encode(), "a.csv", Options(), budget).size
        == 8000
    )
    assert len(set(shown)) > 3


@pytest.mark.parametrize("form", ["fractions", "Windows", "decimal commas"])
def test_the_quick_way_is_exact(read, form, monkeypatch):
    monkeypatch.setattr(fast_csv, "_PIECE", 2**16)
    np.testing.assert_array_equal(read(long_file(form=form)).sets, VALUES.reshape(8, 1000, 2))


@pytest.mark.parametrize(
    ("form", "place"), [*((it, "middle") for it in FORMS), ("fractions", "end")]
)
@pytest.mark.parametrize(
    "row",
    [
        *("", ",,,", "# A,1,2,3", "A,1,No data,2", " A , 1 , 2 , 3 ", '"A\nB",1,2,3', "A,1,x,2"),
        *("A,1,2", "A,1,-inf,2", 'A,1,"1,234",2', "Total,,5,5", "method,seed,a,b", "A,,1,2"),
        *(
            "A,NA,1,2",
            "A,1.10,1,2",
            f"A,{2**60 + 1},1,2",
            "A,1,1.5,2",
            "A Total,1,5,5",
            "A,1,1.234,2",
            "A,1,1,2\rA,1,3,4",
        ),
    ],
)
def test_both_ways_agree(write, monkeypatch, form, place, row):
    path = write(long_file(form=form, **{place: [row]}))
    quick = outcome(path)
    monkeypatch.setattr(fast_csv, "SHORTEST", 2**40)
    assert quick == outcome(path)


@pytest.mark.parametrize("heading", ["", "# seed a b\n", "seed,a,b\n"])
@pytest.mark.parametrize(
    "body",
    [
        *("2,1.5,3e-2\n2,-4,5.\n", "2,1.5,3", "2,1.5\n2,1,2,3\n", "2,1.5,3\n\n2,4,5\n", "2,,3.5\n"),
        *("007,1.5,3\n", "1.10,1.5,3\n", f"{2**60 + 1},1.5,3\n", "0,1,2\n2,3.5,4\n", "2,1-2,3.5\n"),
        *("2,1.5,1e999\n", "2,1.5,3\r\n", "", "2,1,234\n", "2,nan,3.5\n"),
    ],
)
def test_small_files_read_alike_both_ways(write, monkeypatch, heading, body):
    mark = " " if heading.startswith("#") else ","
    write(heading + "1,2.5,3.5\n".replace(",", mark), "runs/a.txt")
    folder = write(heading + body.replace(",", mark), "runs/b.txt").parent
    quick = outcome(folder)
    monkeypatch.setattr(plain_files, "SMALL", 0)
    assert quick == outcome(folder)
