"""Rules and the committed front, against their definitions and against moocore."""

import pickle

import moocore
import numpy as np
import pytest

import polar
from polar.decide.promise import Promise
from polar.rules import likely_constraints, selected
from tests import definition


def fleet(rng, objectives):
    """Designs with ties, unknown and infinitely bad outcomes, mixed goals, and maybe a rule."""
    shape = rng.integers(2, 12), rng.integers(2, 15), objectives
    values = rng.uniform(2, 8, shape[1:]) + rng.uniform(-1, 1, shape)
    values = values.round() if rng.random() < 0.5 else values
    names = np.array([f"f{m + 1}" for m in range(objectives)])
    high = rng.random(objectives) < 0.5
    values[..., 0][rng.random(shape[:2]) < 0.08] = np.nan
    values[..., 1][rng.random(shape[:2]) < 0.05] = -np.inf if high[1] else np.inf
    values[0, 0], values[1, 0] = 4, 6
    log = names[rng.random(objectives) < 0.3]
    samples = polar.Samples(values, maximise=names[high], log=log, designs=range(shape[1]))
    rules = {"f1": 3.0 if high[0] else 7.0} if rng.random() < 0.5 else None
    reference = np.where(high, 2.0, 8.0) if rng.random() < 0.5 else None
    return polar.RandomFront(samples, rules=rules, reference=reference)


def own_lengths(front, direction):
    """Each design's length and values in each sample, by the definition."""
    found = {}
    for n, (points, designs) in enumerate(
        zip(front.samples.sets, front.samples.designs, strict=True)
    ):
        for point, design in zip(points, designs, strict=True):
            lengths, values = found.setdefault(design, (np.zeros(len(front.samples)), {}))
            lengths[n] = definition.length(definition.in_frame(front, [point]), direction)
            values[n] = point
    return found


@pytest.mark.parametrize("seed", range(40))
def test_the_committed_front_is_as_defined(seed):
    rng = np.random.default_rng(seed)
    objectives = rng.integers(2, 6)
    front = fleet(rng, objectives)
    if not np.ptp(front.bounds, axis=0).all():
        front = polar.RandomFront(front.samples, bounds=[[1] * objectives, [9] * objectives])
    names, total = front.samples.names, len(front.samples)
    needed = rng.integers(1, total + 1)
    weights = definition.awkward_weights(rng, objectives)
    section = front.slice(weights, names[: rng.choice([0, 2, min(3, objectives)])], resolution=3)
    surface = section.committed(needed / total)
    signs = np.where(np.isin(names, front.samples.maximised), 1, -1)
    assert (surface.lengths <= section.attained(needed / total).lengths * (1 + 1e-12)).all()
    for k, direction in enumerate(section.directions):
        own = own_lengths(front, direction)
        reach = {design: np.sort(lengths)[-needed] for design, (lengths, _) in own.items()}
        assert surface.lengths[k] == pytest.approx(max(reach.values()), rel=1e-12)
        if not surface.reached[k]:
            assert surface.designs[k] is None
            assert np.isnan(surface.delivered[k]).all()
            continue
        lengths, values = own[surface.designs[k]]
        assert reach[surface.designs[k]] == pytest.approx(surface.lengths[k], rel=1e-12)
        tied = [each for each in own if reach[each] == reach[surface.designs[k]]]
        assert lengths.mean() >= max(own[each][0].mean() for each in tied) - 1e-12
        counted = [values[n] for n in np.flatnonzero(lengths >= reach[surface.designs[k]])]
        assert len(counted) >= needed
        assert surface.delivered[k].tolist() == ((counted * signs).min(axis=0) * signs).tolist()


@pytest.mark.parametrize("objectives", [2, 3])
def test_it_is_the_best_of_each_designs_attainment_surface_in_moocore(objectives):
    rng = np.random.default_rng(objectives)
    values = rng.uniform(2, 8, (6, objectives)) + rng.normal(0, 0.7, (20, 6, objectives))
    front = polar.RandomFront(polar.Samples(values, designs="abcdef"), reference=[12] * objectives)
    section = front.slice([1] * objectives, front.samples.names, resolution=9)
    corners = [
        moocore.eaf(values[:, d], sets=np.arange(1, 21), percentiles=[80])[:, :-1] for d in range(6)
    ]
    points = definition.in_frame(front, np.vstack(corners))
    expected = [definition.length(points, each) for each in section.directions]
    surface = section.committed(0.8)
    assert surface.lengths == pytest.approx(expected, rel=1e-12)
    assert surface.valid
    volume = moocore.hypervolume(np.vstack(corners), ref=[12] * objectives)
    assert surface.hypervolume().value == pytest.approx(volume, rel=0.01)


def test_a_beaten_design_never_wins_a_tie():
    sets = [[[1, 5, 9], [1, 5, 2], [4, 1, 1]], [[2, 6, 9], [2, 6, 2], [5, 2, 1]]]
    front = polar.RandomFront(polar.Samples(sets, designs="abc"), reference=[10, 10, 10])
    assert front.slice([1, 0, 0]).committed(1).designs.tolist() == ["b"]


def test_when_every_objective_is_constant_the_front_is_the_point():
    front = polar.RandomFront(polar.Samples([[[1, 2], [3, 4]]] * 3, designs="ab"))
    surface = front.slice([1, 1]).committed(1)
    assert (surface.designs.tolist(), surface.points.tolist()) == (["a"], [[1, 2]])


def test_the_bulk_carriers_design_is_legal_only_under_the_rule():
    samples = polar.example("bulk-carrier")
    assert likely_constraints(samples).tolist() == [False, False, False, True]
    free = polar.RandomFront(samples).slice([1, 1, 1, 1]).committed(0.9)
    assert free.designs.tolist() == [960]
    assert free.delivered[0, 3] > 0
    front = polar.RandomFront(samples, rules={"violation": 0})
    surface = front.slice([1, 1, 1, 1]).committed(0.9)
    assert surface.designs.tolist() == [800]
    assert surface.delivered[0] == pytest.approx([10.640, 8994.2, 456_483, 0], rel=5e-5)
    promise = Promise.of(front, surface)
    own = np.stack(samples.sets)[:, 800] * [1, 1, -1, 1]
    assert promise.chance == ((own <= promise.limits * [1, 1, -1, 1]).all(axis=1).sum(), 128)
    assert promise.outlook.low < promise.outlook.estimate < promise.chance.value


def test_it_stays_committed_along_other_directions_and_in_a_pickle():
    front = fleet(np.random.default_rng(1), 3)
    surface = pickle.loads(pickle.dumps(front.slice([1, 1, 1]))).committed(0.5)
    other = front.along([[1, 2, 3], [3, 1, 0]]).committed(0.5)
    assert surface.along(other.directions).designs.tolist() == other.designs.tolist()
    assert front.slice([1, 1, 1]).mean().designs is None


def test_runs_and_resamples_have_no_committed_front():
    with pytest.raises(polar.InputError, match="share no designs"):
        polar.RandomFront(polar.Samples([[[1, 2]], [[2, 1]]])).slice([1, 1]).committed(0.9)
    with pytest.raises(polar.InputError, match="not those of recorded designs"):
        fleet(np.random.default_rng(0), 2).slice([1, 1]).bootstrap(draws=5).committed(0.9)


def test_a_rule_removes_outcomes_but_no_sample_and_sets_the_frame():
    sets = [[[1, 9, 3], [2, 8, 0], [4, 7, 0]], [[0, 0, 1]], [[np.nan, 1, 5]]]
    samples = polar.Samples(sets, names=["cost", "mass", "excess"])
    front = polar.RandomFront(samples, rules={"excess": 0})
    assert [len(each) for each in front.samples.sets] == [2, 0, 0]
    assert front.bounds.tolist() == [[2, 7, 0], [4, 8, 0]]
    assert front.probability([9, 9, 9]) == pytest.approx(1 / 3)
    assert (
        "The rule excess ≤ 0 excludes 3 of 5 points. Nothing is left in 2"
        in front.samples.notes[-1]
    )
    assert polar.RandomFront(samples, rules=[np.nan] * 3).samples is samples
    hidden = selected(samples, ["cost", "mass"], {"excess": 0})
    assert [len(each) for each in hidden.sets] == [2, 0, 0]


def test_a_rule_follows_the_goal_in_the_worst_case_too():
    samples = polar.Samples([[[1, 5], [3, 2], [9, 1]]], maximise="f2")
    front = polar.RandomFront(samples, rules=[np.nan, 2], worst_case=True)
    assert front.samples.sets[0].tolist() == [[1, 5], [3, 2]]


@pytest.mark.parametrize(
    ("rules", "message"),
    [({"f3": 1}, 'No objective "f3"'), ([1], "one number for each"), ([1, np.inf], "NaN for none")],
)
def test_bad_rules_are_refused(rules, message):
    with pytest.raises(polar.InputError, match=message):
        polar.RandomFront(polar.Samples([[[1, 2]]]), rules=rules)


def test_the_joint_deviation_counts_samples_that_pass_every_target():
    rng = np.random.default_rng(0)
    front = polar.RandomFront(polar.Samples(rng.random((200, 3, 2))))
    mean, targets = front.slice([1, 1]).mean(), np.array([[0.2, 0.5], [0.5, 0.25], [0.3, 0.3]])
    beyond = mean.side(targets) > 0
    met = np.array(
        [(each[:, None] < targets).all(axis=2).any(axis=0) for each in front.samples.sets]
    )
    expected = (met == beyond).all(axis=1).mean()
    assert 0 < expected == front.joint_deviation_probability(targets, mean)


def test_a_design_that_is_worse_in_what_the_fronts_hold_constant_is_not_counted_on():
    sets = [[[0, 0, 0], [1.9, 1.9, 0], [1, 1, 100]], [[1.9, 1.9, 0], [0.5, 0.5, 0], [1, 1, 100]]]
    front = polar.RandomFront(polar.Samples(sets, designs=[*"abc"]), reference=[2, 2, 1])
    assert front.slice([1, 1, 1]).committed(1).delivered.tolist() == [[1.9, 1.9, 0]]


def test_an_unknown_value_does_not_keep_a_rule_on_an_objective_that_is_not_selected():
    samples = polar.Samples([[[1, 1, np.nan], [2, 2, 0]]] * 2, designs=["unknown", "legal"])
    kept = selected(samples, ["f1", "f2"], {"f3": 0})
    assert [each.tolist() for each in kept.designs] == [["legal"]] * 2
