"""Values that come with pandas labels go by their labels."""

import pandas as pd
import pytest

import polar

NAMES = ["cost", "mass"]
FRONT = polar.RandomFront(polar.Samples([[[1, 9]], [[2, 8]]], names=NAMES))


def test_labels_decide_the_order():
    assert FRONT.probability(pd.DataFrame({"mass": [9], "cost": [1]})).tolist() == [0.5]
    assert FRONT.slice(pd.Series({"mass": 1, "cost": 0})).directions.tolist() == [[0, 1]]
    table = pd.DataFrame({"mass": [9], "cost": [1]})
    assert polar.Samples([table], names=NAMES).sets[0].tolist() == [[1, 9]]


def test_other_labels_go_by_position():
    assert FRONT.probability(pd.DataFrame([[1, 9]])).tolist() == [0.5]
    assert FRONT.probability(pd.Series({"cost": 1, "mass (kg)": 9})).tolist() == [0.5]


def test_a_name_in_the_wrong_place_is_refused():
    with pytest.raises(polar.InputError, match="labelled mass, price, but the objectives are cost"):
        FRONT.probability(pd.Series({"mass": 9, "price": 1}))


def test_inputs_may_be_a_table():
    samples = polar.Samples([[[1, 2], [2, 1]]], inputs=pd.DataFrame({"width": [5, 6]}))
    assert samples.inputs["width"][0].tolist() == [5, 6]


@pytest.mark.parametrize("option", [{"names": {"a", "b"}}, {"designs": 2}, {"inputs": [5, 6]}])
def test_an_option_of_the_wrong_kind_is_named(option):
    with pytest.raises(polar.InputError, match=f"{next(iter(option))} must"):
        polar.Samples([[[1, 2], [2, 1]]], **option)


def test_a_dict_goes_by_name_and_must_have_every_name():
    assert FRONT.slice({"mass": 1, "cost": 0}).directions.tolist() == [[0, 1]]
    targets = {"mass": [9, 0, 9], "cost": [1, 1, 0]}
    assert FRONT.probability(targets).tolist() == FRONT.probability(pd.DataFrame(targets)).tolist()
    for wrong in ({"mass": 1}, {"mass": 1, "cost": 1, "price": 1}, {}):
        with pytest.raises(polar.InputError, match="must name each of cost, mass"):
            FRONT.slice(wrong)
