"""The frame, the ranking, the chance of beating, and the permutation test."""

from functools import partial

import moocore
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import polar
from polar.cli import main
from polar.comparing.permutation import permute
from tests.awkward import DATA


def runs(rng, size, *, shift=0.0, spread=1.0, objectives=2):
    """Noisy fronts of five points each."""
    points = abs(rng.normal(size=(size, 5, objectives)))
    points /= np.linalg.norm(points, axis=2, keepdims=True)
    return points + 0.2 * spread * rng.normal(size=(size, 1, objectives)) + shift


def versus(first, second, **options):
    return polar.compare({"A": polar.Samples(first), "B": polar.Samples(second)}, **options)


def test_fronts_share_the_frame_of_all_the_samples():
    samples = polar.example("flow-shop")
    whole, fronts = polar.RandomFront(samples), polar.compare(samples.groups).fronts
    assert [len(front.samples) for front in fronts.values()] == [15] * 7
    for front in fronts.values():
        assert_array_equal([*front.bounds, front.reference], [*whole.bounds, whole.reference])
    read = polar.read(moocore.get_dataset_path("tpls50x20_1_MWT.csv"))
    assert read.labels == samples.labels
    assert_array_equal(np.vstack(read.sets), np.vstack(samples.sets))


def test_the_ranking_agrees_with_moocore_and_scipy():
    groups = polar.example("flow-shop").groups
    ranking = polar.compare(groups, reference=[4600, 40000]).ranking
    volumes = [
        [moocore.hypervolume(points, ref=[4600, 40000]) for points in groups[label].sets]
        for label in ranking.labels
    ]
    assert_allclose(ranking.hypervolume, np.mean(volumes, axis=1))
    assert (np.diff(ranking.hypervolume) < 0).all()
    interval = stats.ttest_1samp(volumes, 0, axis=1).confidence_interval()
    assert_allclose([ranking.low, ranking.high], interval)


@pytest.mark.parametrize("paired", [False, True])
def test_the_ranking_tests_as_scipy_does(paired):
    rng = np.random.default_rng(0)
    comparison = versus(runs(rng, 9), runs(rng, 9 if paired else 20, spread=2), paired=paired)
    a, b = (front.hypervolumes() for front in comparison.fronts.values())
    expected = stats.ttest_rel(a, b) if paired else stats.ttest_ind(a, b, equal_var=False)
    assert_allclose(comparison.ranking.p_value, [np.nan, expected.pvalue])


def test_the_chance_is_the_share_of_meetings_won_with_ties_as_half():
    rng = np.random.default_rng(0)
    comparison = versus(rng.integers(4, size=(7, 2, 3)), rng.integers(4, size=(12, 2, 3)))
    a, b = (front.slice([1, 2, 0]).lengths for front in comparison.fronts.values())
    assert (a == b.T).any()
    expected = (a > b.T).mean() + (a == b.T).mean() / 2
    assert comparison.chance("A", "B", [1, 2, 0]) == pytest.approx(expected)
    assert comparison.chance("B", "A", [1, 2, 0]) == pytest.approx(1 - expected)


@pytest.mark.parametrize(("sizes", "paired"), [((4, 6), False), ((7, 3), False), ((8, 8), True)])
def test_small_groups_get_the_p_value_of_scipys_enumeration(sizes, paired):
    rng = np.random.default_rng(1)
    first, second = rng.normal(size=(sizes[0], 3)) + 1, rng.normal(size=(sizes[1], 3))

    lengths = np.vstack([first, second])
    ranks = stats.rankdata(lengths, axis=0)
    scores = np.column_stack([lengths, abs(ranks - ranks.mean()), lengths.mean(axis=1)])

    def greatest(columns, a, b):
        x, y = (scores[rows.astype(int), columns] for rows in (a, b))
        if paired:
            return abs((x - y).sum(axis=0) / np.linalg.norm(x - y, axis=0)).max()
        pooled = scores[:, columns].var(axis=0, ddof=1) * (1 / len(x) + 1 / len(y))
        welch = x.var(axis=0, ddof=1) / len(x) + y.var(axis=0, ddof=1) / len(y)
        return (abs(x.mean(axis=0) - y.mean(axis=0)) / np.maximum(pooled, welch) ** 0.5).max()

    rarities = []
    for columns, handicap in [(slice(0, 3), 1.0001), (slice(3, 6), 3.001), (slice(6, 7), 1)]:
        test = stats.permutation_test(
            np.split(np.arange(sum(sizes)), sizes[:1]),
            partial(greatest, columns),
            permutation_type="samples" if paired else "independent",
        )
        values = np.append(test.statistic, test.null_distribution)
        rarities.append(handicap * (test.null_distribution >= values[:, None] - 1e-9).sum(axis=1))
    observed, *null = np.min(rarities, axis=0)
    found = permute(first, second, paired=paired, draws=1999, seed=0)
    assert found.p_value == pytest.approx(np.mean(null <= observed))


def test_equal_groups_are_rejected_about_5_percent_of_the_time():
    rng, rates = np.random.default_rng(0), []
    for sizes, objectives, paired in [
        ((15, 15), 2, False),
        ((5, 40), 2, False),
        ((12, 12), 4, False),
        ((14, 14), 2, True),
    ]:
        rejected = []
        for seed in range(250):
            shared = rng.normal(size=(sizes[0], 1, 1)) if paired else 0
            first, second = (runs(rng, size, objectives=objectives) + shared for size in sizes)
            comparison = versus(first, second, paired=paired, permutations=19, seed=seed)
            rejected.append(comparison.test("A", "B").p_value <= 0.05)
        rates.append(np.mean(rejected))
    # Three standard errors, of 1,000 trials and of 250.
    assert np.mean(rates) == pytest.approx(0.05, abs=0.021)
    assert rates == pytest.approx([0.05] * 4, abs=0.041)


def test_real_differences_are_found():
    rng = np.random.default_rng(0)
    for size, unlike in [(15, {"shift": 0.3}), (20, {"shift": [0, 0.5]}), (40, {"spread": 3})]:
        pairs = ((runs(rng, size), runs(rng, size, **unlike)) for _ in range(20))
        trials = (versus(*pair, permutations=199) for pair in pairs)
        assert sum(each.test("A", "B").p_value <= 0.05 for each in trials) >= 17


def test_a_plain_difference_between_small_groups_is_found_among_many_directions():
    verdict = polar.compare(DATA["groups"]().groups).verdict
    assert verdict.startswith("NSGA-II is better than")


def test_pairing_finds_what_the_scenarios_hide():
    rng = np.random.default_rng(0)
    first = runs(rng, 12, spread=10)
    assert versus(first, first + 0.05).verdict.startswith("No clear difference between A and B")
    paired = versus(first, first + 0.05, paired=True)
    assert paired.verdict.startswith("A is better than B, whatever the priorities")
    assert paired.chance("A", "B", [1, 1]) == 1


def test_partners_are_found_by_label_and_the_rest_are_counted():
    rows = [("old", run, run, run) for run in range(1, 9)]
    rows += [("new", run, run - 0.5, run - 0.5) for run in range(9, 1, -1)]
    table = pd.DataFrame(rows, columns=["algorithm", "run", "cost", "mass"])
    found = polar.compare(polar.read(table).groups, paired=True).test("new", "old")
    assert (found.chance == 1).all()
    assert found.p_value == 2 / 2**7
    assert "2 runs left out of the test for having no partner." in found.notes
    table.loc[table.algorithm == "new", "run"] += 100
    with pytest.raises(polar.InputError, match="share no label"):
        polar.compare(polar.read(table).groups, paired=True).test("new", "old")


def test_the_verdict_says_where_each_is_better_whichever_comes_first():
    comparison = polar.compare(polar.example("flow-shop").groups)
    one, other = comparison.test("1to2", "2to1"), comparison.test("2to1", "1to2")
    assert one.verdict == other.verdict
    assert "tardiness matters most, but 1to2 is better when makespan matters most" in one.verdict
    assert one.p_value == other.p_value < 0.01
    assert (np.sign(one.directions[one.better != 0] @ [1, -1]) == one.better[one.better != 0]).all()
    assert_array_equal(one.better, -other.better)
    assert "one of 21 pairs" in one.notes[0]


def test_the_verdict_owns_up_to_few_samples_spread_and_dependence():
    rng = np.random.default_rng(0)
    assert "too few samples" in versus(runs(rng, 3), runs(rng, 3, shift=9)).verdict
    steps = rng.permutation(np.linspace(-1, 1, 40))[:, None, None] * [1, 1]
    wider = versus(steps, 5 * steps).test("A", "B")
    assert "differ in how much their samples vary" in wider.verdict
    assert not wider.notes
    drifting = np.sort(steps, axis=0)
    assert "resemble each other" in versus(drifting, drifting).test("A", "B").notes[0]
    assert "in a row as one" in versus(drifting, drifting).ranking.notes[0]
    assert not versus(steps, steps).ranking.notes


@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_dirtier_group_is_never_called_better(worst_case, sign):
    rng = np.random.default_rng(0)
    groups = {
        label: polar.Samples(sign * runs(rng, 12, shift=shift), maximise=sign < 0)
        for label, shift in [("dirty", 4), ("clean", 0), ("middling", 2)]
    }
    comparison = polar.compare(groups, worst_case=worst_case)
    assert comparison.ranking.labels == ("clean", "middling", "dirty")
    assert comparison.verdict.startswith("clean ranks best of 3 and dirty worst")
    assert comparison.chance("clean", "dirty", [1, 1]) == 1
    for pair, side in [(("dirty", "clean"), -1), (("clean", "dirty"), 1)]:
        found = comparison.test(*pair)
        assert found.verdict.startswith("clean is better than dirty, whatever")
        assert (found.better == side).all()
    assert polar.change(groups["dirty"], groups["clean"], worst_case=worst_case).gain.min() >= 0


def test_the_worst_case_warns_that_failed_samples_flatter():
    sets = [[[1, 1]], [[2, 2]]]
    worst = versus(sets, [[], *sets], worst_case=True)
    assert "1 empty sample counted as reaching nothing bad" in worst.ranking.notes[0]
    assert worst.test("A", "B").notes == worst.ranking.notes
    assert not versus(sets, [[], *sets]).ranking.notes


@pytest.mark.parametrize("name", DATA)
def test_no_awkward_data_differs_from_itself(name):
    samples = DATA[name]()
    comparison = polar.compare({1: samples, 2: samples}, permutations=99)
    assert comparison.test(1, 2).p_value == 1
    assert not (comparison.ranking.p_value < 0.5).any()


def test_bad_input_is_refused():
    one = polar.Samples([[[1, 2]]])
    for call, message in [
        (lambda: polar.compare(one.groups), "at least two groups, but the data has none"),
        (lambda: polar.compare(one), "Give samples.groups"),
        (lambda: polar.compare({1: one, "1": one}), 'Two groups are labelled "1"'),
        (lambda: polar.compare({1: one, 2: one}, confidence=0.05), "at least 0.5"),
        (lambda: polar.compare({1: one, 2: one}).test(1, 3), 'No group "3". The groups are: 1 and'),
        (lambda: polar.compare({1: one, 2: one}).test(1, 1), "named twice"),
    ]:
        with pytest.raises(polar.InputError, match=message):
            call()


def alike(**values):
    """Groups of six samples, each the one point (value, value)."""
    return {label: polar.Samples([[[each, each]]] * 6) for label, each in values.items()}


def test_groups_that_tie_have_no_lead_over_each_other():
    assert polar.compare(alike(A=1, B=2, C=1)).verdict == (
        "A and C rank equal best of 3, and B worst. A is clearly ahead of the rest."
    )
    assert polar.compare(alike(A=1, B=2, C=2)).verdict == (
        "A ranks best of 3, and B and C worst. A is clearly ahead of every other group."
    )


def test_a_reference_that_nothing_beats_is_not_passed_off_as_a_draw():
    found = polar.compare(alike(A=1, B=2, C=3), reference=[0, 0])
    nothing = "beats the reference, so there is nothing to compare."
    assert found.verdict == f"No point of any group {nothing}"
    assert found.test("A", "B").verdict == f"No point of A or B {nothing}"


def test_too_few_permutations_are_not_blamed_on_the_samples():
    found = polar.compare(alike(A=1, B=2), permutations=19, confidence=0.99)
    assert found.verdict.startswith("There are too few permutations to tell A from B")


@pytest.mark.parametrize("others", [{"B": 2}, {"B": 2, "C": 3}])
def test_in_the_worst_case_failing_earns_no_plain_praise(others):
    def verdict(days):
        groups = {"A": polar.Samples(days)} | alike(**others)
        return polar.compare(groups, worst_case=True).verdict

    failed = [[np.inf, np.inf]]
    assert verdict([failed] * 9) == (
        "No verdict: A has no feasible point, so its worst case is not known."
    )
    assert verdict([failed] * 8 + [[[1, 1]]]).endswith(
        ". That flatters A, which has no feasible point in 8 of 9 samples."
    )


def test_a_group_that_takes_no_part_is_named(tmp_path, capsys):
    rows = [f"{name},{n},{'' if name == 'X' else n},{n % 3}" for name in "XYZ" for n in range(6)]
    (tmp_path / "runs.csv").write_text("\n".join(["algorithm,run,a,b", *rows]))
    assert main(["compare", str(tmp_path / "runs.csv"), "--group", "algorithm"]) == 0
    note = '1 group left out for having no point with every objective: "X".'
    assert capsys.readouterr().out.count(note) == 1
