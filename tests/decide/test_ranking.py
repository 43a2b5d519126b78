from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import binomtest

import polar
from polar.decide.chance import Chance
from polar.decide.designs import designs_of
from polar.decide.people import compromise
from tests.awkward import DATA
from tests.decide import plain

NAN = np.nan


@pytest.mark.parametrize("score", ["squared", "shortfall"])
def test_rankings_match_plain_loops(score):
    for seed in range(120):
        rng = np.random.default_rng(seed)
        front, values, infeasible = plain.gappy_front(rng)
        target = plain.some_target(rng, front)
        found = plain.merits(front, values, infeasible, target, score)
        ranking = polar.recommend(front, target, score=score)
        assert sorted(ranking.designs) == sorted(found)
        loss, length, hits, missing = np.array([found[each] for each in ranking.designs]).T
        assert_allclose(ranking.loss, loss, atol=1e-12)
        assert_array_equal(ranking.loss, np.sort(ranking.loss))
        assert (np.diff(length)[np.diff(ranking.loss) == 0] <= 1e-12).all()
        assert_array_equal(ranking.probability, hits / len(values))
        assert_array_equal(ranking.missing, missing)
        assert ranking.probability.max() <= front.probability(target)[0]


def test_the_truss_chosen_for_a_point_of_the_mean_front_gathers_around_it():
    front = polar.RandomFront(polar.example("four-bar-truss"))
    outcomes, width = np.array(front.samples.sets), np.ptp(front.bounds, axis=0)
    # The front's ends run along the axes, where a length says nothing of the other objective.
    targets = front.slice([1, 1], front.samples.names, resolution=21).mean().points[5:-5]
    chosen = [polar.recommend(front, target).designs[0] for target in targets]
    for target, design in zip(targets, chosen, strict=True):
        distances = np.linalg.norm((outcomes - target) / width, axis=2).mean(axis=0)
        assert distances[design] < 0.1
        assert distances[design] < np.median(distances) / 3
    assert len(set(chosen)) >= 10


def test_only_the_squared_score_punishes_beating_the_target():
    samples = polar.Samples([[[3, 3], [1, 1], [2, 2], [5, 5]]], designs=["on", "best", "good", "x"])
    front = polar.RandomFront(samples, bounds=[[1, 1], [5, 5]])
    assert polar.recommend(front, [3, 3]).designs.tolist() == ["on", "good", "best", "x"]
    ranking = polar.recommend(front, [3, 3], score="shortfall")
    assert ranking.designs.tolist() == ["best", "good", "on", "x"]
    assert ranking.loss[:3].tolist() == [0, 0, 0]
    assert polar.recommend(front, [NAN, NAN]).designs.tolist() == ["best", "good", "on", "x"]


def test_the_worst_case_ranks_as_the_reversed_objectives_do():
    values = np.random.default_rng(0).random((9, 12, 3))
    worst = polar.RandomFront(polar.Samples(values, designs=range(12)), worst_case=True)
    turned = polar.RandomFront(polar.Samples(values, designs=range(12), maximise=True))
    ours, theirs = (polar.recommend(front, [0.6, NAN, 0.5]) for front in (worst, turned))
    assert_array_equal(ours.designs, theirs.designs)
    assert_array_equal(ours.probability, theirs.probability)
    assert_array_equal(designs_of(worst.samples).assured(1), values.max(axis=0))


def test_an_empty_sample_is_a_miss_for_every_design_and_an_unknown_design_is_last():
    sets = [[[NAN, 1], [1, 1], [np.inf, 1]], [[NAN, 1], [2, 2], [2, 2]]]
    ranking = polar.recommend(polar.RandomFront(polar.Samples(sets, designs="abc")), [2, 2])
    assert (ranking.designs[-1], ranking.missing.tolist()) == ("a", [0, 0, 2])
    assert np.isnan(ranking.loss[-1])
    front = polar.RandomFront(polar.Samples([[[1, 1]], [[2, 2]], []], designs="a"))
    ranking = polar.recommend(front, [2, 2], score="shortfall")
    assert_allclose([*ranking.loss, *ranking.probability], [0.08 / 3, 2 / 3])


def test_without_shared_designs_the_recorded_points_are_ranked():
    samples = polar.Samples([[[1, 9], [NAN, 0], [4, 4]], [[9, 1], [3, 3]]])
    ranking = polar.recommend(polar.RandomFront(samples), [3, 3])
    assert [samples.sets[n][p].tolist() for n, p in ranking.designs[:2]] == [[3, 3], [4, 4]]
    assert ranking.missing.tolist() == [1] * 4
    assert designs_of(samples).name(1) == "sample 1, no. 3"


def test_a_name_finds_the_same_point_in_its_group():
    samples = DATA["groups"]()
    group = list(samples.groups.values())[1]
    name = designs_of(samples).name(200)
    assert_array_equal(group._values[designs_of(group).find(name)], samples._values[200])
    assert designs_of(group).find(designs_of(samples).name(0)) is None


def test_a_group_ranks_only_the_designs_that_it_has():
    records = polar.Samples([[[1, 1], [2, 2]], [[3, 3], [4, 4]]], designs="ab")._records
    changes = {"design": np.array([0, 1, 2, 1]), "design_labels": tuple("abc")}
    samples = polar.Samples._from_records(replace(records, sample_groups=("x", "y"), **changes))
    ranking = polar.recommend(polar.RandomFront(samples.groups["y"]), [3, 3])
    assert (ranking.designs.tolist(), ranking.probability.tolist()) == (["c", "b"], [1, 0])


def test_an_input_that_changes_with_the_sample_is_not_the_designs():
    records = polar.Samples(np.ones((2, 2, 2)), inputs={"beam": [7, 8]})._records
    inputs = {"beam": np.array([7, 8, NAN, 8]), "speed": np.array([14.0, 14, 18, 18])}
    samples = polar.Samples._from_records(replace(records, inputs=inputs))
    found = polar.recommend(polar.RandomFront(samples), [1, 1]).inputs
    assert {name: column.tolist() for name, column in found.items()} == {"beam": [7, 8]}


def test_typical_and_bad_day_outcomes_match_numpy():
    values = np.random.default_rng(0).random((16, 5, 2))
    designs = designs_of(polar.Samples(values, designs=range(5), maximise="f2"))
    for share in (0.5, 0.9):
        expected = np.quantile(values * [1, -1], share, axis=0, method="inverted_cdf") * [1, -1]
        assert_array_equal(designs.assured(share), expected)
    values[:2, 0, 0] = np.inf
    assert np.isnan(designs_of(polar.Samples(values, designs=range(5))).assured(0.9)[0]).all()


def test_several_targets_match_plain_loops():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        front, values, infeasible = plain.gappy_front(rng)
        targets = [plain.some_target(rng, front) for _ in range(3)]
        found = compromise(front, targets)
        each = [plain.merits(front, values, infeasible, one, "shortfall") for one in targets]
        expected = np.array([[merits[f"d{p}"] for p in found.order] for merits in each])
        assert_allclose(found.loss, expected[..., 0].max(axis=0), atol=1e-12)
        keys = list(zip(-found.hits.min(axis=0), -found.hits_of_all, found.loss, strict=True))
        assert keys == sorted(keys)
        assert_array_equal(found.hits, expected[..., 2])
        met = np.array([[[plain.meets(front, y, t) for y in ys] for ys in values] for t in targets])
        met &= ~infeasible
        assert [chance.hits for chance in found.each] == met.any(axis=2).sum(axis=1).tolist()
        assert found.separately.hits == met.any(axis=2).all(axis=0).sum()
        assert found.together.hits == met.all(axis=0).any(axis=1).sum()
        assert_array_equal(found.hits_of_all, met.all(axis=0).sum(axis=0)[found.order])


@pytest.mark.parametrize(("hits", "total"), [(0, 1), (1, 1), (0, 128), (116, 128), (3, 10)])
def test_intervals_match_scipy(hits, total):
    expected = binomtest(hits, total).proportion_ci(method="wilson")
    assert_allclose(Chance(hits, total).interval, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ([1], {}, "one number for each of the 2 objectives"),
        ([-np.inf, 1], {}, '"f1" is -inf, which is too far'),
        ([1, 0], {}, "above 0, as its scale is logarithmic"),
        ([1, 1], {"score": "best"}, "The scores are: chance, squared, shortfall"),
    ],
)
def test_bad_input_is_explained(target, options, message):
    samples = polar.Samples([[[1, 2], [2, 1]]], log="f2")
    with pytest.raises(polar.InputError, match=message):
        polar.recommend(polar.RandomFront(samples), target, **options)
    with pytest.raises(polar.InputError, match="must be a RandomFront, not a Samples"):
        polar.recommend(samples, target)


def test_the_chance_ranks_first_and_the_shortfall_settles_ties():
    sets = [[[3.1, 3.1], [1, 1], [3, 3]], [[3.1, 3.1], [6, 6], [4, 4]]]
    samples = polar.Samples(sets, designs=["near", "bold", "steady"])
    front = polar.RandomFront(samples, reference=[7, 7])
    by_chance, by_loss = (polar.recommend(front, [3, 3], score=s) for s in ("chance", "shortfall"))
    assert by_loss.designs.tolist() == ["near", "steady", "bold"]
    assert by_chance.designs.tolist() == ["steady", "bold", "near"]
    assert by_chance.loss.tolist() == by_loss.loss[[1, 2, 0]].tolist()
