"""What any ranking must do, and the measures beside it."""

import json
from dataclasses import replace
from itertools import permutations

import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polar
from benchmarks.calibration.choosing import CASES, claims
from polar.cli import main
from polar.decide.decision import Decision
from polar.decide.limits import held_slice
from polar.decide.people import compromise, concession
from polar.decide.promise import promised
from polar.decide.wording import verdict
from tests.decide import plain

NAN = np.nan


@pytest.fixture(scope="module")
def legal():
    return polar.RandomFront(polar.example(), rules={"violation": 0})


def chains(rng):
    """Designs of which many beat others everywhere, by little or by much, in a shuffled order."""
    samples, objectives = rng.integers(1, 5), rng.integers(2, 5)
    bases = rng.integers(1, 6, (samples, rng.integers(1, 4), objectives)).astype(float)
    steps = [rng.integers(0, 3, bases.shape) * 10.0 ** rng.integers(-2, 2) for _ in range(3)]
    values = np.concatenate([bases + each for each in np.cumsum([0 * bases, *steps], axis=0)], 1)
    return values[:, rng.permutation(values.shape[1])]


def test_nothing_ranks_above_a_design_that_beats_it_in_every_sample():
    pairs = 0
    for seed in range(200):
        rng = np.random.default_rng(seed)
        values = chains(rng)
        _, designs, objectives = values.shape
        signs = rng.choice([-1, 1], objectives)
        names = np.array([f"f{m + 1}" for m in range(objectives)])
        samples = polar.Samples(values * signs, designs=range(designs), maximise=names[signs < 0])
        rules, *targets = signs * np.where(
            rng.random((3, objectives)) < [[0.7], [0.3], [0.3]], NAN, rng.integers(1, 12, (3, 1))
        )
        front = polar.RandomFront(samples, rules=rules)
        orders = [compromise(front, targets).order.tolist()]
        for score in ("chance", "shortfall"):
            for weights in (None, rng.integers(0, 3, objectives) + np.eye(objectives)[0]):
                ranking = polar.recommend(front, targets[0], score=score, weights=weights)
                orders.append(ranking.designs.tolist())
                assert Decision(front, targets[0], 0.9, score, weights).first.index == orders[-1][0]
        for better, worse in permutations(range(designs), 2):
            gaps = values[:, worse] - values[:, better]
            if gaps.min() >= 0 < gaps.max():
                pairs += 1
                assert all(each.index(better) < each.index(worse) for each in orders), seed
    assert pairs > 2000


def test_a_beaten_point_of_a_run_never_ranks_above_the_one_that_beats_it():
    for seed in range(60):
        points = chains(np.random.default_rng(seed))[0]
        ranking = polar.recommend(
            polar.RandomFront(polar.Samples([points])), points[0], score="chance"
        )
        ranked = points[[p for _, p in ranking.designs]]
        gaps = ranked[:, None] - ranked[None]
        assert not np.triu((gaps >= 0).all(axis=2) & gaps.any(axis=2)).any(), seed


def test_where_one_point_beats_the_rest_the_rest_are_still_told_apart():
    trials = polar.Samples([[[3, 8], [9, 20], [4.2, 9], [1, 4]]], designs="bdca")
    ranking = polar.recommend(polar.RandomFront(trials), [4, 10], score="chance")
    assert ranking.designs.tolist() == list("abcd")
    assert ranking.loss[1] == 0 < ranking.loss[2] < ranking.loss[3]


def test_priorities_choose_the_cheapest_that_is_good_enough(tmp_path, capsys):
    path = tmp_path / "pumps.csv"
    path.write_text("name,price,flow\ntiny,1,3\nbig,9,20\nfair,4,11\nmid,6,12\nnear,3,9\n")
    front = polar.RandomFront(polar.read(path, maximise="flow"))
    for weights, expected in (([3, 1], "fair mid big"), ([0, 1], "big mid fair")):
        ranking = polar.recommend(front, [NAN, 10], score="chance", weights=weights)
        assert ranking.designs.tolist() == [*expected.split(), "near", "tiny"]
    flags = ["recommend", str(path), "--maximise", "flow", "--target", "flow=10", "--json"]
    assert main([*flags, "--weights", "price=3"]) == 0
    assert json.loads(capsys.readouterr().out)["designs"][0]["design"] == "fair"
    assert main([*flags, "--weights", "0,0"]) == 2
    with pytest.raises(polar.InputError, match='"flow" has -1'):
        polar.recommend(front, [NAN, 10], weights=[1, -1])


def test_the_default_score_says_when_it_passes_over_a_likelier_design():
    sets = [[[2.9, 2.9], [1, 1]], [[3.1, 3.1], [1, 1]]]
    front = polar.RandomFront(polar.Samples(sets, designs=["near", "sure"]))
    ranking = polar.recommend(front, [3, 3])
    for text in (repr(ranking), ranking._repr_html_()):
        assert "The first meets it in 50%, another in 100%" in text
    assert 'score="chance"' in repr(ranking)
    assert repr(polar.recommend(front, [3, 3], score="chance")) == "<Recommendation: 2 ranked>"


def test_a_lucky_repeat_does_not_win_nor_does_the_design_that_was_tried_most():
    tries = {"lucky": [1], "steady": [1] * 5 + [9], "often": [1] * 6 + [9] * 6, "good": [1] * 4}
    sets = [
        [[each[n], 1] if n < len(each) else [NAN, 1] for each in tries.values()] for n in range(12)
    ]
    records = replace(polar.Samples(sets, designs=list(tries))._records, sample_noun="repeat")
    front = polar.RandomFront(polar.Samples._from_records(records))
    ranking = polar.recommend(front, [2, 1], score="chance")
    assert ranking.designs.tolist() == ["good", "steady", "often", "lucky"]
    assert_allclose(ranking.probability, [1, 5 / 6, 0.5, 1])
    assert ranking.outlook.low < 0.55
    assert "Out of reach" not in verdict(Decision(front, np.array([2.0, 1])))


def test_rows_with_the_same_inputs_are_one_design(tmp_path, capsys):
    path = tmp_path / "tries.csv"
    rows = ["3,8,0.05,2", "5,8,0.3,3", "3,8,0.9,2", "5,8,0.31,3", "5,8,0.29,3", "7,8,0.1,1"]
    path.write_text("x1,x2,error,time\n" + "\n".join(rows))
    flags = ["recommend", str(path), "--target", "error=0.4", "--design", "x1,x2", "--json"]
    assert main(flags) == 0
    designs = json.loads(capsys.readouterr().out)["designs"]
    found = [(each["inputs"]["x1"], each["probability"]) for each in designs]
    assert found == [(5, 1), (7, 1), (3, 0.5)]


def test_regret_matches_plain_loops():
    for seed in range(80):
        front, values, infeasible = plain.gappy_front(np.random.default_rng(seed))
        costs = values * np.where(np.isin(front.samples.names, front.samples.maximised), -1, 1)
        usable = ~infeasible & ~np.isnan(values).any(axis=2)
        ranking = polar.recommend(front, [NAN] * values.shape[2])
        for label, regret in zip(ranking.designs, ranking.regret, strict=True):
            p, gaps = int(label[1:]), []
            for row, known, broken in zip(costs, usable, infeasible, strict=True):
                if known[p] or (broken[p] and known.any()):
                    gaps.append(
                        row[p] - row[known].min(axis=0) if known[p] else np.inf + 0 * row[0]
                    )
            assert_array_equal(regret, np.max(gaps, axis=0) if gaps else NAN)


def test_a_score_of_ones_own_is_used_as_the_built_in_ones_are():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        front = plain.gappy_front(rng)[0]
        target = plain.some_target(rng, front)
        own = polar.recommend(front, target, score=lambda s, t: (s - t) ** 2)
        assert_allclose(own.loss, polar.recommend(front, target).loss, atol=1e-12)
    with pytest.raises(polar.InputError, match="The score"):
        polar.recommend(front, target, score=lambda s, t: 1 / (s - s))


def test_the_whole_frontier_loss_can_be_moocores_hypervolume_distance():
    values = np.random.default_rng(0).uniform(0.2, 1, (3, 6, 3))
    samples = polar.Samples(values, designs=range(6), maximise=True)
    front = polar.RandomFront(samples, bounds=[[0] * 3, [1] * 3], reference=[0] * 3)
    target = np.array([0.7, 0.5, 0.6])

    def volume(*points):
        return moocore.hypervolume(np.array(points), ref=[0] * 3, maximise=True)

    ranking = polar.recommend(
        front, target, score=lambda s, t: np.pi / 6 * abs(s**3 - t**3), rays=4096
    )
    expected = [
        np.mean([2 * volume(y, target) - volume(y) - volume(target) for y in values[:, design]])
        for design in ranking.designs
    ]
    assert_allclose(ranking.loss, expected, rtol=0.02)


def test_the_least_concession_matches_plain_loops():
    checked = 0
    for seed in range(80):
        rng = np.random.default_rng(seed)
        front, values, infeasible = plain.gappy_front(rng)
        targets = np.array([plain.some_target(rng, front) for _ in range(2)])
        aims = np.array([plain.scaled(front, each) for each in targets])
        if (aims <= 0).any():
            continue
        stretches = np.full(infeasible.shape, -np.inf)
        for place in zip(*np.nonzero(~infeasible & ~np.isnan(values).any(axis=2)), strict=True):
            stretches[place] = np.nanmin(plain.scaled(front, values[place]) / aims)
        needed = -(-len(values) // 2)
        furthest = np.sort(stretches, axis=0)[-needed]
        found = concession(front, targets, 0.5)
        assert_allclose(furthest[found.design], furthest.max())
        assert found.chance.hits >= needed
        moved = np.array([plain.scaled(front, each) for each in found.targets])
        assert_allclose(np.nanmin(moved / aims), min(furthest.max(), 1), atol=0.01)
        assert not (moved > aims).any()
        checked += 1
    assert checked > 30


def test_two_positions_on_the_bulk_carrier_get_a_legal_ship():
    front = polar.RandomFront(polar.example())
    targets = np.array([[9.3, NAN, NAN, 0], [NAN, NAN, 600_000, 0]])
    found, eased = compromise(front, targets), concession(front, targets, 0.9)
    assert (found.order[0], found.hits[:, 0].tolist()) == (80, [83, 49])
    assert (eased.design, eased.chance.hits, eased.targets[:, 3].tolist()) == (80, 117, [0, 0])


def test_the_held_committed_front_is_what_one_design_reaches_within_the_other_limits(legal):
    decision = Decision(legal, np.array([NAN, 9500, NAN, NAN]))
    curve = decision.promises([0, 2], held_slice(legal, decision.target, [0, 2], 9))
    assert len(set(curve.names)) > 1
    for (cost, _, cargo, _), name in zip(curve.points[1:-1], curve.names[1:-1], strict=True):
        there = Decision(legal, np.array([cost, 9500, cargo, NAN]))
        assert there.choice(there.designs.find(name)).chance.hits >= 116
        assert Decision(legal, there.target + np.array([-0.01, 0, 500, 0])).first.chance.hits < 116


def test_limits_that_are_read_off_the_data_get_the_outlook_of_their_promise(legal):
    for weights in ([1, 1, 1, 1], [3, 1, 1, 1], [1, 0, 2, 1]):
        promise = promised(legal, np.array(weights, float), 0.9)
        ranking = polar.recommend(legal, promise.limits, score="chance", weights=weights)
        assert (str(ranking.designs[0]), ranking.outlook) == (promise.name, promise.outlook)


def test_the_verdict_does_not_trust_the_luckiest_of_many_like_designs():
    values = np.random.default_rng(0).normal(size=(30, 500, 2))
    decision = Decision(polar.RandomFront(polar.Samples(values, designs=range(500))), np.ones(2))
    assert decision.first.chance.at_least(0.9)
    assert decision.outlook(decision.first).estimate == pytest.approx(0.8413**2, abs=0.06)
    assert verdict(decision).startswith("Not assured")


@pytest.mark.parametrize("case", CASES[1:7], ids=lambda case: case.name)
def test_the_interval_holds_the_true_chance(case):
    for claim in claims(case, np.random.default_rng(0), 30):
        assert claim.met, claim.row
