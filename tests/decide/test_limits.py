import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polar
from polar.decide.decision import Decision, suggested
from polar.decide.limits import held_slice
from polar.decide.ranking import RANKINGS
from polar.decide.ray import constraints
from polar.decide.wording import verdict
from tests.awkward import DATA
from tests.decide import plain

NAN = np.nan


def cases(count):
    for seed in range(count):
        rng = np.random.default_rng(seed)
        front = plain.gappy_front(rng)[0]
        yield front, plain.some_target(rng, front), int(rng.choice([0, 20, 50, 60, 90, 100]))


@pytest.fixture(scope="module")
def carrier():
    return polar.RandomFront(polar.example("bulk-carrier"))


def test_reach_matches_plain_loops():
    for front, limits, percentage in cases(150):
        expected = plain.reach(front, limits, percentage)
        assert_array_equal(polar.reach(front, limits, percentage / 100), expected)


def test_reach_lies_on_moocores_attainment_surface():
    table = moocore.get_dataset("CPFs.txt.xz")
    front = polar.RandomFront(polar.read(moocore.get_dataset_path("CPFs.txt.xz")))
    for percentage in (7, 50, 90):
        surface = moocore.eaf(table[:, :2], table[:, 2], percentiles=[percentage])
        for x, y, _ in surface[::40]:
            assert_array_equal(polar.reach(front, [x, y], percentage / 100), [x, y])


def test_a_limit_moved_to_its_rounded_reach_is_met_often_enough():
    for front, limits, percentage in cases(60):
        for m, value in enumerate(Decision(front, limits, percentage / 100).reach):
            moved = np.where(np.arange(len(limits)) == m, value, limits)
            assert np.isnan(value) or Decision(front, moved).some.at_least(percentage / 100)


def test_the_first_design_heads_the_order():
    for front, target, _ in cases(60):
        for ranking in RANKINGS:
            decision = Decision(front, target, ranking=ranking)
            assert decision.first.index == decision.order[0]
            assert decision.likeliest.chance.hits == decision.merits.hits.max()


def test_a_held_slice_is_the_front_of_the_points_that_keep_the_other_limits():
    for front, limits, _ in cases(60):
        section = held_slice(front, limits, [1, 0], 9)
        others = [NAN, NAN, *limits[2:]]
        for points, lengths in zip(front.samples.sets, section.lengths, strict=True):
            kept = [plain.scaled(front, p)[:2] for p in points if plain.meets(front, p, others)]
            expected = [
                max((min(z[u > 0] / u[u > 0]) for z in kept if min(z) > 0), default=0)
                for u in section.directions[:, :2]
            ]
            assert_allclose(lengths, expected, atol=1e-12)


def test_the_nearest_targets_are_met_and_a_little_more_is_not():
    checked = 0
    for front, target, percentage in cases(100):
        share = percentage / 100
        decision = Decision(front, target, share)
        offers = [
            (decision.nearest, lambda each: each.some),
            (decision.nearest_for_one, lambda each: each.likeliest.chance),
        ]
        for offer, chance in offers:
            if offer is not None:
                assert_array_equal(np.isnan(offer), np.isnan(target))
                assert chance(Decision(front, offer)).at_least(share)
                harder = offer + 0.02 * plain.signs(front)
                assert not chance(Decision(front, harder)).at_least(share)
                checked += 1
    assert checked > 120


def test_targets_taken_from_the_front_are_its_quantile_points(carrier):
    pair = polar.RandomFront(carrier.samples.select(["cost", "cargo"]))
    decision = Decision(pair, np.array([9.0, 700_000]))
    ray = pair.along(pair.coordinates(decision.target).directions)
    assert_allclose(decision.nearest, ray.attained(0.9).points[0], rtol=1e-3)
    expected = carrier.slice([1, 2, 3, 1]).attained(0.9).points[0]
    assert_allclose(suggested(carrier, np.array([1.0, 2, 3, 1]), 0.9), expected, rtol=1e-3)


def test_a_violation_starts_at_zero_and_stays_there(carrier):
    assert suggested(carrier, None, 0.9)[3] == 0
    assert not constraints(polar.RandomFront(polar.example("dtlz2"))).any()
    decision = Decision(carrier, np.array([9, NAN, 650_000, 0]))
    assert verdict(decision).startswith("Out of reach")
    assert [decision.nearest[3], decision.nearest_for_one[3]] == [0, 0]
    assert Decision(carrier, decision.nearest_for_one).first.chance.at_least(0.9)


@pytest.mark.parametrize("name", DATA)
def test_the_starting_target_is_met_on_awkward_data(name):
    front = polar.RandomFront(DATA[name]())
    decision = Decision(front, suggested(front, None, 0.9))
    expected = {"no-points": 0, "mostly-empty": 0.1}
    assert decision.some.value >= expected.get(name, 0.9)
    assert len(polar.recommend(front, decision.target).designs) == len(decision.order)
    assert polar.reach(front, decision.target, 0.9).shape == decision.target.shape


def test_a_limit_beyond_a_constant_comes_back_to_it():
    front = polar.RandomFront(DATA["constant"]())
    decision = Decision(front, np.array([0.5, 6, NAN]))
    assert (decision.some.hits, decision.nearest[1]) == (0, 7)


def test_a_bad_share_is_explained(carrier):
    with pytest.raises(polar.InputError, match=r"such as 0\.9 for 90%, not 90"):
        polar.reach(carrier, [NAN] * 4, 90)
