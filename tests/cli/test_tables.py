"""The numbers in the commands' tables say no more, and no less, than the data."""

import pytest

from polar.cli import main


@pytest.fixture
def rows(tmp_path, capsys):
    file = tmp_path / "runs.csv"
    file.write_text("run,loss,time\n1,1e-15,5.00049\n1,1000,1.00049\n2,3e-14,6\n2,900,1\n")

    def run(command, *flags, code=0):
        assert main([command, str(file), *flags]) == code
        return [line.split() for line in "".join(capsys.readouterr()).splitlines()]

    return run


@pytest.mark.parametrize("scale", [[], ["--log", "loss"]])
def test_a_small_value_is_not_zero(rows, scale):
    assert rows("info", *scale)[3][3:5] == ["1e-15", "1,000"]
    assert rows("probability", *scale, "--axes", "loss,time")[0][3] == "1e-15"


@pytest.mark.parametrize("command", ["slice", "stats"])
def test_an_objective_without_weight_is_free(rows, command):
    assert ["mean", "5.477e-15", "any"] in rows(command, "--log", "loss", "--weights", "1,0")


def test_an_attained_front_is_rounded_to_the_side_on_which_it_holds(rows):
    found = rows("slice", "--weights", "0,1", "--attained", "1")
    assert ["reached", "in", "2", "of", "2", "any", "1.001"] in found


def test_a_limit_on_an_axis_of_the_grid_is_not_ignored(rows):
    message = rows("probability", "--axes", "loss,time", "--target", "time=3", code=2)
    assert " ".join(message[0]).startswith('"time" is in --axes')
