"""Time order, seasons, lost samples, instances and far-out values."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import polar
from benchmarks.calibration import comparing as simulated
from benchmarks.calibration.comparing import labelled, runs, weather
from polar.comparing.leads import specialists
from polar.comparing.permutation import permute


def on_instances():
    """A is better on four instances, and B on the largest."""
    rng, named = np.random.default_rng(0), tuple(f"p{n}" for n in range(5) for _ in range(8))
    scales = np.repeat(10.0 ** np.arange(5), 8)[:, None, None]
    gaps = np.repeat([0.6, 0.6, 0.6, 0.6, -0.6], 8)[:, None, None]
    return {
        label: labelled(scales * (3 + runs(rng, 40) + n * gaps), "run", sample_instances=named)
        for n, label in enumerate("AB")
    }


def crashing(lost, shift=0.0):
    return simulated.crashes(lost)(np.random.default_rng(0), shift)


def test_equal_groups_are_seldom_told_apart_and_unequal_ones_mostly_are():
    rng, cases = np.random.default_rng(0), simulated.CASES
    false = [simulated.rate(case, rng, 0, 25) for case in cases]
    power = [simulated.rate(case, rng, case.shift, 6) for case in cases]
    assert np.mean(false) <= 0.08
    assert max(false) <= 0.2
    assert np.mean(power) >= 0.8
    assert min(power) >= 0.5


@pytest.mark.parametrize("dated", [False, True])
def test_a_year_is_not_praised_for_lacking_its_worst_season(dated):
    rng, days = np.random.default_rng(1), np.arange(365)
    values = 5.0 * (abs(days - 120) < 45)[:, None, None] + weather(rng, 730, 0.5).reshape(
        2, 365, 1, 2
    )
    values[0, 75:166] = np.nan
    groups = {}
    for year, each in zip(("2021", "2022"), values, strict=True):
        dates = {"sample_labels": tuple(map(str, np.datetime64(f"{year}-01-01") + days))}
        groups[year] = labelled(each, "day", **(dates if dated else {}))
    comparison = polar.compare(groups)
    test, ranking = comparison.test(2021, 2022), comparison.ranking
    assert test.verdict.startswith("No clear difference")
    assert "like parts of the year: 274 days of 2021 and 274 of 2022" in test.notes[0]
    assert any("2021 lost 91 of 365 days, and 2022 none" in note for note in test.notes)
    assert ranking.low[0] < ranking.high[1]
    own, other = (comparison.fronts[label].hypervolumes() for label in groups)
    gap = own.mean() - other[~np.isnan(values[0, :, 0, 0])].mean()
    assert -np.diff(ranking.hypervolume) == pytest.approx(abs(gap))


def test_groups_from_different_seasons_are_compared_but_warned_of():
    rng = np.random.default_rng(0)
    groups = {
        label: labelled(
            weather(rng, 60, 0) + 3 * n,
            "day",
            sample_labels=tuple(map(str, np.datetime64(start) + np.arange(60))),
        )
        for n, (label, start) in enumerate([("winter", "2021-01-01"), ("summer", "2021-07-01")])
    }
    comparison = polar.compare(groups)
    assert comparison.verdict.startswith("winter is better than summer")
    assert comparison.verdict.endswith("so the season may explain it.")
    assert np.isfinite(comparison.ranking.low).all()


def test_runs_that_are_listed_by_their_results_are_not_taken_for_a_time_series():
    values = np.random.default_rng(0).normal(size=(60, 2))
    table = pd.DataFrame(values, columns=["a", "b"]).assign(run=range(60), algorithm=[*"AB"] * 30)
    found = polar.compare(polar.read(table.sort_values("a")).groups).test("A", "B")
    assert not found.notes


def test_the_air_of_2021_is_not_clearly_the_best(shared_data):
    verdict = polar.compare(polar.read(shared_data / "air").groups).verdict
    assert "2021 is clearly ahead" not in verdict
    assert "Its lead over 2022, 2023" in verdict


@pytest.mark.parametrize("worst_case", [False, True])
def test_dropping_its_crashes_does_not_make_a_group_better(worst_case):
    comparison = polar.compare(crashing(14), worst_case=worst_case)
    test = comparison.test("B", "A")
    assert test.verdict.startswith("No verdict: A is better than B only if its lost runs")
    assert test.verdict.endswith("A lost 14 of 30 runs, and B none.")
    assert not test.better.any()
    assert min(test.p_value, comparison.ranking.p_value[1]) > 0.05
    three = polar.compare(crashing(14) | {"C": crashing(14)["B"]}, worst_case=worst_case)
    assert three.verdict.startswith("No verdict: A ranks best only if")


@pytest.mark.parametrize(("shift", "winner"), [(4, "A"), (-4, "B")])
def test_a_lead_that_survives_the_lost_runs_stands(shift, winner):
    verdict = polar.compare(crashing(2, shift)).verdict
    assert verdict.startswith(f"{winner} is better than")
    assert "A lost 2 of 30 runs, and B none. The verdict holds whether" in verdict


@pytest.mark.parametrize("paired", [False, True])
def test_instances_get_one_verdict_and_a_row_each_whatever_their_scales(paired):
    groups = on_instances()
    comparison = polar.compare(groups, paired=paired)
    test = comparison.test("A", "B")
    assert test.verdict.startswith("A is better than B")
    assert test.verdict.endswith(
        "A is ahead on 4 of 5 instances (4 clearly), and B on p4 (clearly)."
    )
    assert [row.ahead for row in test._instances] == [*"AAAAB"]
    assert comparison.ranking.labels == ("A", "B")
    chances, stretch = [], np.repeat([1, 1e3, 1, 1e-3, 1], 40)[:, None]
    for n in range(5):
        own = {label: polar.Samples(each.sets[8 * n : 8 * n + 8]) for label, each in groups.items()}
        chances.append(polar.compare(own, paired=paired).chance("A", "B", [1, 2]))
    assert comparison.chance("A", "B", [1, 2]) == pytest.approx(np.mean(chances))
    stretched = {
        label: polar.Samples._from_records(
            replace(each._records, values=each._records.values * stretch)
        )
        for label, each in groups.items()
    }
    again = polar.compare(stretched, paired=paired)
    assert again.verdict == test.verdict
    assert_allclose(again.ranking.hypervolume, comparison.ranking.hypervolume)


def test_many_groups_are_told_who_is_best_on_each_instance():
    groups = on_instances()
    groups["C"] = polar.Samples._from_records(
        replace(groups["B"]._records, values=1.5 * groups["B"]._records.values)
    )
    comparison = polar.compare(groups)
    assert comparison.verdict.startswith("A ranks best of 3 and C worst")
    assert specialists(comparison).endswith("A on p0, p1, p2 and p3; B on p4.")


def test_samples_change_places_only_within_their_stratum():
    first, second = np.array([[1.0], [2], [101], [102]]), np.array([[3.0], [4], [103], [104]])
    found = permute(first, second, paired=False, draws=999, seed=0, strata=np.tile([0, 0, 1, 1], 2))
    assert found.exact
    assert found.least == 2 / 36 <= found.p_value < 0.1
    assert permute(first, second, paired=False, draws=999, seed=0).p_value > 0.3


def test_one_run_on_each_instance_is_a_paired_t_test():
    comparison = polar.compare(simulated.problems((1,) * 9, (1,) * 9)(np.random.default_rng(0), 1))
    expected = stats.ttest_rel(*(front.hypervolumes() for front in comparison.fronts.values()))
    assert comparison.ranking.p_value[1] == pytest.approx(expected.pvalue)


def test_groups_with_no_instance_in_common_are_refused():
    sets = runs(np.random.default_rng(0), 4)
    groups = {label: labelled(sets, "run", sample_instances=(label,) * 4) for label in "AB"}
    with pytest.raises(polar.InputError, match="share no instance"):
        polar.compare(groups).test("A", "B")
    with pytest.raises(polar.InputError, match='"B" names no instances'):
        polar.compare(groups | {"B": polar.Samples(sets)})


def test_one_diverged_point_does_not_silently_remove_a_lead():
    groups = polar.example("flow-shop").groups
    assert "clearly ahead of 4 groups" in polar.compare(groups).verdict
    first, *rest = groups["anytime"].sets
    wild = np.vstack([first, [1e6, first[:, 1].min() - 1]])
    groups["anytime"] = polar.Samples([wild, *rest], names=groups["anytime"].names)
    verdict = polar.compare(groups).verdict
    assert "far-out values (makespan above 4," in verdict
    assert verdict.endswith("clearly ahead of 4 groups.")


def test_a_lead_that_hangs_on_the_reference_says_so():
    rng = np.random.default_rng(0)
    shapes = {"knee": [[0.3, 0.3]], "ends": [[0, 1], [1, 0]], "poor": [[0.9, 0.9]]}
    groups = {k: polar.Samples(v + rng.normal(0, 0.01, (9, 1, 2))) for k, v in shapes.items()}
    verdict = polar.compare(groups).verdict
    assert verdict.startswith("knee ranks best")
    assert polar.compare(groups).verdict.endswith(
        "5 times further back, ends ranks best, clearly ahead of 2 groups."
    )
    assert "further back" not in polar.compare(groups, reference=[1.2, 1.2]).verdict
