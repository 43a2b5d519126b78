"""The fits, against scipy, the plain definitions and the Weibull law."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import polar
from benchmarks.calibration.extremes import covered, tried
from polar.explore.maps import slice_map
from polar.extremes.moments import moments
from polar.extremes.pictures import excess_cells, excess_front, ranks
from polar.problems import weibull

UNIT = {"bounds": [[0, 0], [1, 1]], "reference": [0, 0]}


def section_of(*columns):
    """A section whose lengths along the two axes are these. A length of 0 is an empty sample."""
    rows = np.column_stack([columns[0], columns[-1]])
    samples = polar.Samples([[row] if row.all() else [] for row in rows], maximise=True)
    return polar.RandomFront(samples, **UNIT).along(np.eye(2))


def draw(law, size, seed=0):
    return law.rvs(size, random_state=np.random.default_rng(seed))


@pytest.fixture(scope="module")
def parts():
    return polar.RandomFront(polar.example("weibull"), **UNIT)


@pytest.mark.parametrize("shape", [-0.4, 0, 0.25])
def test_maxima_agree_with_scipy_and_the_truth(shape):
    values = draw(stats.genextreme(-shape, 20, 2), 4_000)
    fit = polar.fit_maxima(section_of(values))
    found = [fit.shape[0], fit.location[0], fit.scale[0]]
    c, location, scale = stats.genextreme.fit(values, -shape, loc=20, scale=2)
    assert_allclose(found, [-c, location, scale], atol=0.03)
    assert_allclose(found, [shape, 20, 2], atol=0.1)
    law = stats.genextreme(-found[0], *found[1:])
    assert_allclose(fit.return_level(50).points[0, 0], law.isf(1 / 50))
    assert not fit.poor.any()


@pytest.mark.parametrize("shape", [-0.4, 0, 0.25])
def test_excesses_agree_with_scipy_and_the_truth(shape):
    values = draw(stats.genpareto(shape, 1, 2), 8_000)
    fit = polar.fit_excess(section_of(values), 0.5)
    threshold, xi, scale = fit.threshold[0], fit.shape[0], fit.scale[0]
    assert (threshold, fit.share[0]) == (np.sort(values)[3_999], 0.5)
    theirs = stats.genpareto.fit(values[values > threshold], floc=threshold)
    assert_allclose([xi, scale], theirs[::2], atol=0.05)
    assert xi == pytest.approx(shape, abs=0.05)
    assert_allclose(fit.return_level(200).lengths[0], threshold + scale / xi * (100**xi - 1))
    assert not fit.poor.any()


def test_the_fitted_law_has_the_l_moments_of_the_data():
    values = draw(stats.genextreme(-0.1, 20, 2), 60)
    fit = polar.fit_maxima(section_of(values))
    law = stats.genextreme(-fit.shape[0], fit.location[0], fit.scale[0])
    shares = (np.arange(400_000) + 0.5) / 400_000
    assert_allclose(
        stats.lmoment(law.ppf(shares), [1, 2, 3]), stats.lmoment(values, [1, 2, 3]), 1e-3
    )


@given(st.lists(st.integers(1, 9), min_size=3, max_size=30))
def test_the_moments_are_scipys(values):
    found = moments(np.array([*sorted(values)[::-1], 0.0])[:, None], np.array([len(values)]))
    expected = stats.lmoment(values, [1, 2, 3], standardize=False)
    assert_allclose(np.ravel(found[:4]), [len(values), *expected], atol=1e-9)


@given(st.lists(st.sampled_from([0, 1, 1, 2, 2.5, 3, 7, 1e6]), min_size=6, max_size=30))
def test_any_lengths_give_finite_rising_levels_and_a_law_that_holds_them(values):
    section = section_of(np.array([*values, 1, 2, 2]))
    for fit in polar.fit_maxima(section), polar.fit_excess(section, 1e-9 * section.mean()):
        levels = np.array([fit.return_level(each).lengths[0] for each in (1.1, 2, 10, 1e3, 1e12)])
        assert np.isfinite(levels).all() and levels[0] >= 0
        assert (np.diff(levels) >= -1e-9 * levels[1:]).all()
        assert levels[-1] >= section.lengths.max() * 0.9 or fit.poor.all()
        low, high = fit.band(10, draws=20)
        assert np.isfinite(high.lengths).all() and (low.lengths <= high.lengths).all()


def test_no_law_ends_short_of_what_was_seen():
    for seed in range(20):
        section = section_of(draw(stats.genpareto(-0.6, 1), 30, seed))
        for fit in polar.fit_maxima(section), polar.fit_excess(section, 0):
            assert fit.return_level(1e12).lengths[0] > section.lengths.max()


def test_blocks_are_consecutive_and_periods_count_samples():
    values = draw(stats.expon(), 1_003)
    blocked = polar.fit_maxima(section_of(values), block=10)
    plain = polar.fit_maxima(section_of(values[:1_000].reshape(100, 10).max(axis=1)))
    assert_allclose(blocked.return_level(500).lengths, plain.return_level(50).lengths)
    assert blocked.period_for(200) == pytest.approx(10 * plain.period_for(20))
    assert (1 - 1 / plain.period_for(20, chance=0.9)) ** 20 == pytest.approx(0.1)


def test_empty_samples_make_a_level_rarer_but_stay_out_of_the_law():
    values = draw(stats.gumbel_r(10), 50)
    full, sparse = (polar.fit_maxima(section_of(np.append(values, [0] * n))) for n in (0, 150))
    assert_allclose(sparse.shape, full.shape)
    assert_allclose(sparse.return_level(400).lengths, full.return_level(100).lengths)
    assert not sparse.return_level(3).reached.any()
    assert "the level reaches nothing" in sparse.cautions(3)[-1]


def test_a_direction_that_never_varies_keeps_its_length():
    section = section_of(np.full(200, 0.3), draw(stats.gumbel_r(10), 200))
    for fit in polar.fit_maxima(section), polar.fit_excess(section, 0.5):
        surfaces = fit.return_level(500), *fit.band(500)
        assert [each.lengths[0] for each in surfaces] == [0.3] * 3
        assert fit.scale[0] == 0 < fit.scale[1]
        assert not fit.few.any() and not fit.poor.any()
    assert polar.fit_excess(section_of(np.full(9, 2.0)), 0.9).return_level(99).lengths[0] == 2


def test_ties_do_not_pass_the_threshold_and_lower_levels_come_from_the_data():
    section = section_of(np.array([1.0] * 30 + [2.0] * 60 + list(np.linspace(3, 4, 10))))
    fit = polar.fit_excess(section, 0.5)
    assert (fit.threshold[0], fit.counts[0], fit.share[0]) == (2, 10, 0.1)
    assert [fit.return_level(each).lengths[0] for each in (1.2, 5)] == [1, 2]


def test_the_levels_follow_the_weibull_law(parts):
    section = parts.slice([1, 1], weibull.NAMES, resolution=9)
    rate = np.hypot(*(section.directions * [1, 0.5]).T)
    truth = stats.exponweib(256, 2, scale=1 / rate)
    assert_allclose(weibull.exact(section.directions, 256, 0.99), truth.ppf(0.99))
    for fit in polar.fit_maxima(section), polar.fit_excess(section, 0.75):
        assert_allclose(fit.return_level(100).lengths, truth.ppf(0.99), rtol=0.04)
        more = fit.return_level(fit.period_for(50)).lengths
        assert_allclose(more, weibull.exact(section.directions, 256 * 50, 0.5), rtol=0.04)
    limit = stats.gumbel_r(np.log(256) ** 0.5 / rate, np.log(256) ** -0.5 / (2 * rate))
    assert_allclose(weibull.gumbel(section.directions, 256, 0.9), limit.ppf(0.9))


def test_the_weibull_fronts_match_their_law_and_approach_its_limit(parts):
    found = weibull.convergence(parts.samples, 0.9)
    assert [each.points for each in found] == [4, 16, 64, 256]
    assert all(each.gap(each.exact) < 0.025 for each in found)
    assert found[0].gap(found[0].gumbel) > 0.08 > 0.03 > found[-1].gap(found[-1].gumbel)


@pytest.mark.parametrize("size", [25, 200])
@pytest.mark.parametrize("shape", [-0.3, 0.3])
def test_the_band_holds_the_true_level(size, shape):
    for sides, _ in tried(size, shape, np.random.default_rng(size), 400):
        assert 0.9 <= (sides == 0).mean() <= 0.98
        assert (sides > 0).mean() < 0.05


@pytest.mark.parametrize("period", [3, 5, 11, 40])
def test_the_band_holds_on_either_side_of_the_threshold(period):
    law = stats.gamma(3)
    sides, _ = covered(draw(law, (500, 400)), law, period, polar.fit_extremes)
    assert 0.9 <= (sides == 0).mean() <= 0.985


def test_days_that_come_in_spells_count_for_fewer():
    values = draw(stats.expon(), 500)
    spells, mixed = np.repeat(values, 3), np.tile(values, 3)
    bands = (polar.fit_excess(section_of(each), 0.9).band(300) for each in (spells, mixed))
    wide, narrow = (high.lengths[0] - low.lengths[0] for low, high in bands)
    assert 1.5 < wide / narrow < 2.5


def test_no_level_crosses_0_passes_100_percent_or_breaks_a_rule():
    days = polar.Samples(draw(stats.uniform(0, 100), (30, 1, 2)), units={"f1": "%"})
    for options, weights, limit in (
        ({}, [1, 0], "f1 = 0 %"),
        ({"worst_case": True}, [1, 0], "f1 = 100 %"),
        ({"worst_case": True, "rules": {"f2": 80}}, [0, 1], "f2 = 80"),
    ):
        fit = polar.fit_maxima(polar.RandomFront(days, **options).slice(weights))
        for level in fit.return_level(1e4), fit.band(1e4).high.along(weights):
            assert level.points[0] @ weights == pytest.approx(int(limit.split()[2]), abs=1e-9)
        assert f"stops at {limit}," in fit.cautions(1e4)[-1]


def test_a_level_is_the_same_along_other_directions(parts):
    curve, ray = parts.slice([1, 1], weibull.NAMES, resolution=4), parts.slice([2, 1])
    for fit_to in (
        lambda s: polar.fit_maxima(s, block=2),
        lambda s: polar.fit_excess(s, curve.mean()),
    ):
        ours, theirs = fit_to(curve), fit_to(ray)
        assert_allclose(ours.return_level(99).along([2, 1]).points, theirs.return_level(99).points)
        assert_array_equal(ours.band(99).low.lengths, ours.band(99).low.lengths)
        assert_allclose(ours.band(99).high.along([2, 1]).points, theirs.band(99).high.points, 0.02)


def test_the_excess_probability_is_the_distribution_function_of_the_excess(parts):
    fit = polar.fit_excess(parts.slice([1, 1], weibull.NAMES), 0.75)
    own = polar.fit_excess(parts.slice([3, 4]), 0.75)
    expected = stats.genpareto.cdf(3.75 - own.threshold[0], own.shape[0], scale=own.scale[0])
    assert 0.05 < expected < 0.95
    assert_allclose(fit.excess_probability([[2.25, 3], [1, 1]]), [expected, 0])
    assert_allclose(fit.excess_probability(excess_front(fit, 0.3).points[::50]), 0.3)
    grid = slice_map(parts, [1, 1], weibull.NAMES, resolution=20, window=[[0, 0], [4, 8]])
    cells, exact = (
        excess_cells(fit, grid).ravel(),
        fit.excess_probability(grid.points.reshape(-1, 2)),
    )
    assert np.isnan(cells).any()
    assert_allclose(np.nan_to_num(cells), exact, atol=0.05)


def test_the_q_q_plot_pairs_each_value_with_its_quantile():
    values = draw(stats.gumbel_r(10), 90)
    ray = polar.RandomFront(polar.Samples(np.c_[values, values][:, None], maximise=True), **UNIT)
    fit = polar.fit_maxima(ray.slice([1, 0]), block=3)
    found, law = ranks(fit), stats.genextreme(-fit.shape[0], fit.location[0], fit.scale[0])
    assert_allclose(values[found.samples], np.sort(values.reshape(30, 3).max(axis=1))[::-1])
    assert_allclose(found.by_fit, 3 / law.sf(found.seen[:, 0]))
    assert_allclose(found.by_rank, 3 / law.sf(found.expected[:, 0]))
    assert found.by_rank[0] == pytest.approx(3 / (1 - 0.5 ** (1 / 30)))


def test_the_worst_case_studies_the_other_tail():
    samples = polar.Samples(draw(stats.norm(), (2_000, 1, 2)))
    for worst_case, sign in (False, -1), (True, 1):
        section = polar.RandomFront(samples, worst_case=worst_case).slice([1, 0])
        level = polar.fit_excess(section, 0.9).return_level(100).points[0, 0]
        assert level == pytest.approx(sign * stats.norm.isf(0.01), abs=0.15)


def test_each_doubt_is_stated_and_a_sound_fit_has_none():
    sound = section_of(draw(stats.gumbel_r(10), 100))
    lumpy = section_of(np.append(draw(stats.norm(10), 70), draw(stats.norm(30), 30)))
    assert polar.fit_maxima(sound).cautions(300) == ()
    assert polar.fit_maxima(sound).cautions(1_000) == (
        "Far beyond the data: 1,000 samples is 10 times the 100 you have, so the level is a guess.",
    )
    (few,) = polar.fit_excess(sound, 0.9).cautions(50)
    assert few.startswith("Too few extremes: the fit rests on 10 of the 100 samples")
    assert polar.fit_maxima(lumpy).cautions(50)[0].startswith("Poor fit: ")
    runs = polar.RandomFront(polar.example("tabu-search")).slice([1, 1], ("cost 1", "cost 2"))
    fit = polar.fit_maxima(runs)
    assert not fit.return_level(200).valid
    assert fit.cautions(200)[-1].startswith("A slightly uneven front: another of its points")
    assert polar.fit_excess(runs, 0.75).cautions(1e4)[-1].startswith("An uneven front: ")


def test_a_level_that_the_data_keeps_passing_is_doubted():
    section = polar.RandomFront(polar.example("weibull"), worst_case=True).slice([1, 1])
    fit = polar.fit_maxima(section)
    assert (section.lengths > fit.return_level(1_000).lengths).sum() == 3
    assert fit.cautions(1_000)[0].startswith("Poor fit") and fit.cautions(20) == ()


def test_the_misfit_is_its_integral():
    values = draw(stats.gumbel_r(10), 40)
    fit = polar.fit_maxima(section_of(values))
    own = np.sort(stats.genextreme.cdf(values, -fit.shape[0], fit.location[0], fit.scale[0]))
    shares = (np.arange(200_000) + 0.5) / 200_000
    integral = 40 * np.mean((np.searchsorted(own, shares) / 40 - shares) ** 2 / (1 - shares))
    assert fit._tails.misfit[0] == pytest.approx(integral, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: polar.fit_maxima(s.mean()), "takes a Section, not a Surface"),
        (lambda s: polar.fit_maxima(s, block=5), "10 samples, which make 2 blocks of 5"),
        (lambda s: polar.fit_maxima(s, block=0), "The block must be a whole number"),
        (lambda _: polar.fit_maxima(section_of(np.array([0, 0, 1, 2]))), "beyond the reference"),
        (lambda s: polar.fit_excess(s, 0.9), "Too few extremes.* 1 of 10 samples"),
        (lambda s: polar.fit_excess(s, 90), "must be from 0 to 1"),
        (
            lambda s: polar.fit_excess(
                s, polar.RandomFront(polar.Samples([[[1, 2]]])).slice([1, 1]).mean()
            ),
            "different frames",
        ),
        (lambda s: polar.fit_maxima(s).return_level(1), "longer than 1 sample"),
        (lambda s: polar.fit_maxima(s, block=3).return_level(3), "the block of 3 samples"),
        (lambda s: polar.fit_maxima(s).return_level(np.inf), "must be a finite number"),
        (lambda s: polar.fit_maxima(s).period_for(0), "from 1 to"),
        (lambda s: polar.fit_maxima(s).period_for(5, chance=1), "between 0 and 1"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(polar.InputError, match=message):
        call(section_of(np.arange(1.0, 11)))
