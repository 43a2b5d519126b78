"""The quick way through a long file agrees with the careful way, whatever lies in its middle."""

import numpy as np
import pytest

import polar
from polar.readers import Options, bulk
from polar.readers.limits import Budget

VALUES = np.random.default_rng(0).random((8000, 2))
ROWS = [f"A,{2**60 + n // 1000},{a!r},{b!r}" for n, (a, b) in enumerate(VALUES.tolist())]


def long_file(middle=(), end=()):
    rows = ["A title", "method,seed,a,b", *ROWS[:4000], *middle, *ROWS[4000:], *end]
    return "\n".join(rows) + "\n\n"


def outcome(path):
    try:
        samples = polar.read(path)
    except polar.InputError as error:
        return str(error)
    return [each.tobytes() for each in samples.sets], samples.labels, samples.notes


def test_a_regular_file_goes_the_quick_way_and_is_exact(read):
    assert bulk.read_regular(long_file().encode(), "runs.csv", Options(), Budget()).size == 8000
    np.testing.assert_array_equal(read(long_file()).sets, VALUES.reshape(8, 1000, 2))


@pytest.mark.parametrize("place", ["middle", "end"])
@pytest.mark.parametrize(
    "row",
    [
        *("", ",,,", "# A,1,2,3", "A,1,No data,2", " A , 1 , 2 , 3 ", '"A\nB",1,2,3', "A,1,x,2"),
        *("A,1,2", "A,1,-inf,2", 'A,1,"1,234",2', "Total,,5,5", "method,seed,a,b", "A,,1,2"),
    ],
)
def test_both_ways_agree(write, monkeypatch, place, row):
    path = write(long_file(**{place: [row]}))
    quick = outcome(path)
    monkeypatch.setattr(bulk, "SHORTEST", 2**40)
    assert quick == outcome(path)
