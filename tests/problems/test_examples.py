import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pymoo.problems import get_problem
from scipy.optimize import differential_evolution

import polar
from polar.problems import EXAMPLES, bulk_carrier, dtlz2, four_bar_truss

COST, WEIGHT, CARGO, VIOLATION = range(4)


@pytest.mark.parametrize(
    ("column", "sign", "best", "ship"),
    [
        (COST, 1, 8.3769, (193.86, 32.31, 15.729, 11.71, 14, 0.681)),
        (CARGO, -1, 700_553, (222.49, 32.31, 15.729, 11.71, 18, 0.75)),
        (WEIGHT, 1, 4_880.1, None),
    ],
)
def test_the_bulk_carrier_has_the_known_feasible_optima(column, sign, best, ship):
    def penalised(ships):
        values = bulk_carrier.evaluate(*ships)
        return sign * values[..., column] / best + 10 * values[..., VIOLATION]

    ranges = [*bulk_carrier.HULL.values(), *bulk_carrier.SCENARIO.values()]
    options = {"vectorized": True, "updating": "deferred", "polish": False}
    found = differential_evolution(penalised, ranges, tol=1e-9, rng=0, **options).x
    values = bulk_carrier.evaluate(*found)
    assert values[VIOLATION] < 1e-6
    assert_allclose(values[column], best, rtol=1e-5)
    if ship:
        assert_allclose(found, ship, rtol=1e-3)


def test_re42_differs_only_in_its_voyages():
    ours, theirs = (np.stack(polar.example(f"bulk-carrier{end}").sets) for end in ("", "-re42"))
    assert ours.shape == (128, 1024, 4)
    assert_array_equal(ours[..., [WEIGHT, VIOLATION]], theirs[..., [WEIGHT, VIOLATION]])
    assert ours[..., [COST, CARGO]].min() > 0 > np.median(theirs[..., CARGO])


def test_a_hull_keeps_its_inputs_in_every_scenario():
    samples = polar.example()
    hull = [column[5][77] for column in samples.inputs.values()]
    assert hull == [column[0][77] for column in samples.inputs.values()]
    weights = [points[77, WEIGHT] for points in samples.sets]
    lightest, heaviest = bulk_carrier.evaluate(*hull, np.array([14, 18]), np.array([0.63, 0.75]))
    assert lightest[WEIGHT] < min(weights) < max(weights) < heaviest[WEIGHT]


def test_the_truss_matches_a_calculation_by_hand():
    bars = np.array([1, 2**0.5, 2.25, 2])
    expected = [200 * (2 + 2 + 1.5 + 2), 0.01 * (2 + 2 - 8**0.5 / 2.25 + 1)]
    assert_allclose(four_bar_truss.evaluate(bars), expected)


@pytest.mark.parametrize("objectives", [2, 3, 12])
def test_dtlz2_matches_pymoo(objectives):
    inputs = np.random.default_rng(0).random((50, objectives + 3))
    expected = get_problem("dtlz2", n_var=objectives + 3, n_obj=objectives).evaluate(inputs)
    assert_allclose(dtlz2.evaluate(inputs, objectives), expected)
    assert len(polar.example("dtlz2", objectives=objectives).names) == objectives


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_repeatable_and_says_what_it_is(name):
    samples = polar.example(name)
    assert samples._records.digest == polar.example(name)._records.digest
    assert samples.description.startswith("Each sample is")
    assert "uncertain" in samples.description


def test_the_seed_picks_other_designs():
    assert not np.array_equal(polar.example(seed=1).sets[0], polar.example().sets[0])


def test_a_wrong_name_or_option_is_explained():
    with pytest.raises(polar.InputError, match="The examples are: bulk-carrier, "):
        polar.example("ship")
    with pytest.raises(polar.InputError, match="fixed objectives"):
        polar.example("four-bar-truss", objectives=3)
