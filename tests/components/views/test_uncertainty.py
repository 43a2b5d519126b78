"""The Uncertainty view's figures and sentences, against the definitions."""

import csv
import io
import re
from urllib.parse import urlencode

import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage, stats

import polar
from tests import definition
from tests.awkward import DATA, MARKUP, sphere
from tests.components.waiting import finished

OPEN = dict.fromkeys(["map", "straying", "enough", "places", "luck"], 1)
PLOTS = ["chance", "deviation", "bootstrap", "spread", "correlation", "hypervolumes", "single"]
NEED_TWO = set(PLOTS) - {"chance", "hypervolumes"}
WEIGHTS = np.array([30.0, 60, 45])


def scene(client, **state):
    return finished(client, f"/_scene/uncertainty?{urlencode(state)}")


def trace(answer, plot, uid):
    return next(each for each in answer["figures"][plot]["data"] if each["uid"] == uid)


def line(answer, plot, uid):
    found = trace(answer, plot, uid)
    return np.array([found["x"], found["y"]], dtype=float).T


def numbers(answer, name):
    """The numbers in a text, less those in names."""
    found = re.findall(r"(?<![\w.])[−+]?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?", answer["texts"][name])
    return [float(each.replace(",", "").replace("−", "-")) for each in found]


def assert_says(answer, name, expected):
    """To the four figures of a value, or the one decimal of a percentage."""
    said = numbers(answer, name)
    assert len(said) == len(expected), answer["texts"][name]
    for ours, theirs in zip(said, expected, strict=True):
        assert ours in (pytest.approx(theirs, rel=6e-4), round(theirs, 1), round(theirs, 2))


def inside(polygon, points):
    """(T,) by the parity of the edges that lie to the right of each point."""
    (x0, y0), (x1, y1) = polygon.T[:, :, None], np.roll(polygon, 1, axis=0).T[:, :, None]
    x, y = points.T
    crossing = (y0 > y) != (y1 > y)
    where = x0 + (y - y0) * (x1 - x0) / np.where(crossing, y1 - y0, 1)
    return (crossing & (where > x)).sum(axis=0) % 2 == 1


class Case:
    """Three objectives, one of them maximised, worked out from the definitions."""

    def __init__(self):
        rng = np.random.default_rng(1)
        values = sphere(23, 12, 3) * rng.uniform(0.8, 1.2, size=(23, 1, 3)) * [10, -200, 3]
        self.samples = polar.Samples(
            values + np.array([5, 900, 1]), names=list("abc"), maximise="b"
        )
        self.front = polar.RandomFront(self.samples)
        self.direction = WEIGHTS / np.linalg.norm(WEIGHTS)
        self.radius = np.hypot(*self.direction[:2])
        angles = np.linspace(0, np.pi / 2, 201)
        self.directions = np.tile(self.direction, (201, 1))
        self.directions[:, :2] = self.radius * np.sin([angles[::-1], angles]).T
        self.ray = definition.lengths(self.front, [self.direction])[:, 0]
        self.curve = definition.lengths(self.front, self.directions)

    def point(self, length, direction=None):
        steps = np.ptp(self.front.bounds, axis=0) * [-1, 1, -1]
        direction = self.direction if direction is None else direction
        return self.front.reference + np.asarray(length)[..., None] * direction * steps

    def line(self, lengths):
        return self.point(lengths, self.directions)[:, :2]

    def span(self, first, second, direction=None):
        ends = np.sort(self.point([first, second], direction), axis=0)
        return ends[:, :2].T.ravel().tolist()

    def chance(self, points):
        signs = np.array([-1, 1, -1])
        meets = [
            (each * signs >= points[:, None] * signs).all(2).any(1) for each in self.samples.sets
        ]
        return np.mean(meets, axis=0)


@pytest.fixture(scope="module")
def case():
    return Case()


@pytest.fixture
def client(client_for, case):
    return client_for(case.samples)


@pytest.fixture
def answer(client):
    return scene(client, w="30,60,45", drawn="worst", beta=2, **OPEN)


def table(client, name, **state):
    text = client.get(f"/_table/uncertainty/{name}?{urlencode(state)}").data.decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text)))


def cells(client, name, **state):
    rows = table(client, name, w="30,60,45", **OPEN, **state)
    grid = np.array([row[1:] for row in rows if row[0] == "cell"], dtype=float)
    return grid[:, :3], grid[:, 3]


def test_the_map_holds_the_chance_of_each_point(case, client, answer):
    points, chances = cells(client, "chance")
    assert len(points) == 128 * 128
    assert_allclose(chances, case.chance(points))
    scaled = definition.in_frame(case.front, points)
    assert_allclose(scaled[:, 2] / np.hypot(*scaled[:, :2].T), case.direction[2] / case.radius)
    assert_allclose(np.transpose(trace(answer, "chance", "cells")["z"]).ravel(), chances, atol=1e-4)


@pytest.mark.parametrize("centre", [None, "mean", "median", "vorobev"])
def test_the_painted_zones_agree_with_the_cells(client, centre):
    name, state = ("deviation", {"from": centre}) if centre else ("chance", {})
    answer = scene(client, w="30,60,45", **OPEN, **state)
    points, values = cells(client, name, **state)
    for step in range(10):
        painted = inside(line(answer, name, f"zone{step}"), points[:, :2])
        wanted = values >= max(step / (20 if centre else 10), 1e-9)
        # A zone's edge is straight between two directions, so it may cut a cell's corner.
        painted, wanted, around = painted.reshape(128, -1), wanted.reshape(128, -1), np.ones((3, 3))
        assert (painted <= ndimage.binary_dilation(wanted, around)).all()
        assert (painted >= ndimage.binary_erosion(wanted, around)).all()
        assert (painted != wanted).sum() < 60
    assert values.max() > 0.45


def test_the_maps_lines_and_sentences(case, answer):
    ordered, mean, ray = np.sort(case.curve, axis=0), case.ray.mean(), np.sort(case.ray)
    fronts = {"mean": case.curve.mean(axis=0), "contour0": ordered[-3], "contour1": ordered[11]}
    for uid, lengths in (fronts | {"contour2": ordered[-21], "sure": ordered[-21]}).items():
        assert_allclose(line(answer, "chance", uid), case.line(lengths))
    assert trace(answer, "chance", "levels")["text"] == ["3 of 23", "12 of 23", "21 of 23"]
    said = [21, 23, *case.point(ray[-21]), 3, 23, *case.point(ray[-3])]
    assert_allclose(numbers(answer, "chance-finding"), said, rtol=1e-3)
    point, least = case.point(mean), np.floor(100 * stats.beta.ppf(0.05, 21, 3))
    said = [88, least, 95, 23 * case.chance(point[None])[0], 23, *point]
    assert_allclose(numbers(answer, "chance-detail"), said, rtol=1e-3)


def test_the_median_and_the_vorobev_front_are_drawn_when_chosen(case, client):
    ordered, vorobev = np.sort(case.curve, axis=0), case.front.vorobev()
    needed = round(vorobev.share * 23)
    for centre, lengths in {"median": ordered[11], "vorobev": ordered[-needed]}.items():
        answer = scene(client, w="30,60,45", straying=1, **{"from": centre})
        assert_allclose(line(answer, "deviation", centre), case.line(lengths))
    shares = 100 * np.array([vorobev.deviation, vorobev.deviation_error]) / vorobev.hypervolume
    said = [needed, 23, *shares[shares > 0].round(1)]
    assert numbers(answer, "deviation-finding")[-len(said) :] == pytest.approx(said)


def test_the_band_is_marked_where_it_is_no_front(case, client, answer):
    mean, sd, marked = case.curve.mean(axis=0), case.curve.std(axis=0, ddof=1), []
    for side, lengths in {"worse": mean - 2 * sd, "better": mean + 2 * sd}.items():
        assert_allclose(line(answer, "deviation", side), case.line(lengths))
        scaled = lengths[:, None] * case.directions
        beaten = (scaled[None] > scaled[:, None] * (1 + 1e-9)).all(axis=2).any(axis=1)
        marked += case.line(lengths)[beaten].tolist()
    assert marked
    assert_allclose(line(answer, "deviation", "invalid"), marked)
    assert_says(answer, "deviation-guide", [100 * len(marked) / 402])
    centre, reach = case.ray.mean(), 2 * case.ray.std(ddof=1)
    sides = [np.sum(case.ray < centre), 23, np.sum(case.ray > centre), 23]
    held = [2, np.sum(abs(case.ray - centre) <= reach), 23]
    span = case.span(centre - reach, centre + reach)
    assert_says(answer, "deviation-finding", [*sides, *held, *span])
    rows = table(client, "band", w="30,60,45", beta=2)[1:202]
    assert_allclose(np.array(rows)[:, 1:3].astype(float), case.line(mean - 2 * sd))


def test_the_band_of_the_mean_is_students(case, client, answer):
    low, high = stats.ttest_1samp(case.curve, 0).confidence_interval()
    assert_allclose(line(answer, "bootstrap", "worse"), case.line(low))
    assert_allclose(line(answer, "bootstrap", "better"), case.line(high))
    width = np.mean((high - low) * case.directions.max(axis=1))
    sizes = np.arange(2, 2_000)
    halves = stats.t.ppf(0.975, sizes - 1) / np.sqrt(sizes)
    needed = sizes[width * halves / halves[21] <= 0.02][0]
    rounded = needed if needed < 100 else 10 * np.ceil(needed / 10)
    span = case.span(*stats.ttest_1samp(case.ray, 0).confidence_interval())
    assert answer["texts"]["bootstrap-finding"].startswith("Not yet")
    assert_says(answer, "bootstrap-finding", [23, 100 * width, rounded, 2, *span])
    measured = next(row for row in table(client, "narrowing", w="30,60,45") if row[0] == "measured")
    assert_allclose(np.array(measured[1:], dtype=float), [23, width])
    assert scene(client, enough=1, aim=0.2)["texts"]["bootstrap-finding"].startswith("Yes")


def test_a_band_wider_than_the_data_states_no_impossible_value(client_for):
    texts = scene(client_for(polar.Samples([[[1, 1]], [[9, 9]]])), beta=3, **OPEN)["texts"]
    assert "f1" not in texts["bootstrap-finding"] + texts["deviation-finding"]


def test_the_design_that_explore_names_leads(client_for):
    client, ships = client_for(), polar.example("bulk-carrier")
    answer, explore = scene(client, rule=",,,0"), client.get("/_scene/explore?rule=,,,0").json
    assert set(answer["figures"]) == {"outcomes"}
    assert "the best of all designs in each scenario" in answer["texts"]["best-of-all"]
    design, *limits, hits, total, missed = numbers(answer, "outcomes-finding")
    assert numbers(explore, "summary") == [design, hits, total, *limits]
    assert answer["texts"]["outcomes-detail"].startswith(explore["texts"]["outlook"])
    own = np.array(ships.sets)[:, int(design), :3]
    met = ((own - limits) * [1, 1, -1] <= 0).all(axis=1)
    assert [met.sum(), (~met).sum()] == [hits, missed]
    front = polar.RandomFront(ships, rules={"violation": 0})
    scaled = (own - front.reference[:3]) * [-1, -1, 1] / np.ptp(front.bounds, axis=0)[:3]
    worst = scaled.min(axis=1).argmin()
    assert f"worst in scenario {ships.labels[worst]} (speed " in answer["texts"]["outcomes-detail"]
    across = line(answer, "outcomes", "misses")[:, 0].reshape(-1, 3)
    assert_allclose(across, scaled[~met] / 1.2, atol=6e-4)
    assert all("(speed " in text for text in trace(answer, "outcomes", "meets")["hovertext"])
    rows = np.array(table(client, "outcomes", rule=",,,0")[1:])
    assert_allclose(rows[:, 1:4].astype(float), own)
    assert (rows[:, -1] == "yes").tolist() == met.tolist()
    assert scene(client)["texts"]["outcomes-finding"].endswith("It is not legal.")


def test_colours_mean_what_they_do_in_explore(client_for):
    client = client_for()
    ours = scene(client, rule=",,,0", share=0.75, drawn="best", **OPEN, **{"from": "vorobev"})
    theirs = client.get("/_scene/explore?rule=,,,0&share=0.75").json
    for uid in ("sure", "committed", "mean"):
        assert_allclose(line(ours, "chance", uid), line(theirs, "trade-off", uid))
    for uid in ("sure", "committed"):
        colour = trace(theirs, "trade-off", uid)["line"]["color"]
        marks = [
            (name, each["uid"])
            for name, figure in ours["figures"].items()
            for each in figure["data"]
            if colour in str(each) and name != "outcomes"
        ]
        assert marks == [("chance", uid)]


def test_outcomes_without_a_dot_are_owned_up_to(client_for):
    values = [[[1, 2], [3, 3]], [[2, 1], [3, 3]], [[9, 1], [9, 9]]]
    client = client_for(polar.Samples(values, designs="ab", factors={"rain": [1, 2, 30]}))
    texts = scene(client, rule=5, share=0.5)["texts"]
    assert "in 2 of 3 samples, and misses in 1" in texts["outcomes-finding"]
    assert "breaks a rule, fails or has no result in sample 3 (rain 30)" in texts["outcomes-detail"]
    answer = scene(client, rule=5)
    assert answer["texts"]["outcomes-finding"].startswith("No one design can be counted on in 3 of")
    assert not answer["figures"]


def test_the_worst_designs_are_led_by_the_map(client_for):
    answer = scene(client_for(), worst=1)
    assert set(answer["figures"]) == {"chance"}
    assert "design" not in answer["shown"]


def test_the_greatest_spread_and_the_correlation(case, answer):
    sd = case.curve.std(axis=0, ddof=1)
    top, splits = sd.argmax(), case.directions[:, 1] / case.directions[:, :2].sum(axis=1)
    assert_allclose(line(answer, "spread", "spread"), np.column_stack([splits, sd * case.radius]))
    mean, share = case.curve[:, top].mean(), round(100 * splits[top])
    spreads = 100 * case.radius * np.array([sd[top], case.ray.std(ddof=1)])
    span = case.span(mean - sd[top], mean + sd[top], case.directions[top])
    assert_says(answer, "spread-finding", [100 - share, share, *spreads, *span])
    values = np.array(trace(answer, "correlation", "cells")["z"])
    assert_allclose(values[::3, ::3], np.corrcoef(case.curve[:, ::10].T), atol=6e-4)
    assert_says(answer, "correlation-finding", [values[0, -1], -1, 1, values.min()])


def test_the_best_median_and_worst_samples(case, client, answer):
    reference, maximise = case.front.reference, [False, True, False]
    volumes = [moocore.hypervolume(s, ref=reference, maximise=maximise) for s in case.samples.sets]
    worst, median, best = np.argsort(volumes)[[0, 11, -1]]
    more, less = (100 * abs(volumes[n] / volumes[median] - 1) for n in (best, worst))
    expected = [best + 1, more, worst + 1, less]
    assert_says(answer, "hypervolumes-finding", expected)
    assert sum(trace(answer, "hypervolumes", "bars")["y"]) == 23
    assert trace(answer, "hypervolumes", "ticks")["meta"]["changes"][-1] == {"drawn": f"{best + 1}"}
    rows = table(client, "hypervolumes", luck=1)
    assert_allclose([float(row[1]) for row in rows[1:]], volumes)
    for drawn, sample in {"best": best, "median": median, "worst": worst, "7": 6}.items():
        picked = scene(client, w="30,60,45", luck=1, drawn=drawn)
        for plot in ("single", "chance"):
            assert_allclose(line(picked, plot, "drawn"), case.line(case.curve[sample]))
        ahead = np.sum(case.ray < case.ray[sample])
        said = [sample + 1, *case.point(case.ray[sample])[:2], *([ahead, 23] if ahead else [])]
        assert_says(picked, "single-finding", said)
    assert "Pick the best" in scene(client, luck=1, drawn=24)["texts"]["single-finding"]


def test_only_what_is_open_is_computed_and_a_drag_sends_only_lines(client, answer):
    assert set(answer["figures"]) == set(PLOTS)
    assert set(scene(client)["figures"]) == {"chance"}
    state = urlencode({"w": "30,60,45", "drawn": "worst", "beta": 2} | OPEN)
    moves = client.get(f"/_moves/uncertainty?{state}").json["moves"]
    assert set(moves) == set(PLOTS) - {"correlation"}
    for name, traces in moves.items():
        assert all(each.items() <= trace(answer, name, each["uid"]).items() for each in traces)
    assert len(moves["chance"]) == len(answer["figures"]["chance"]["data"]) - 1


@pytest.mark.parametrize("name", DATA)
def test_every_panel_has_a_plot_or_says_why_not(client_for, name):
    client = client_for(DATA[name]())
    answer = scene(client, drawn="best", **OPEN)
    texts = answer["texts"]
    assert not re.search(r"\b(nan|inf|None)\b|∞", " ".join(texts.values()))
    plots = [name.removesuffix("-empty") for name in texts if name.endswith("-empty")]
    assert len(plots) >= len(PLOTS)
    for plot in plots:
        drawn = plot in answer["figures"]
        assert bool(texts[f"{plot}-empty"]) != drawn
        if drawn:
            assert texts[f"{plot}-finding"].endswith(".")
            header, *rows = table(client, plot, drawn="best", **OPEN)
            assert {len(row) for row in rows} == {len(header)}
            answer["figures"][plot]["layout"].pop("uirevision")
    assert MARKUP[:4] not in str(answer["figures"])


def test_with_one_sample_what_needs_two_says_so(client_for):
    answer = scene(client_for(DATA["one-sample"]()), **OPEN)
    assert set(answer["figures"]) == set(PLOTS) - NEED_TWO
    assert all("needs at least two samples" in answer["texts"][f"{n}-empty"] for n in NEED_TWO)


@pytest.mark.parametrize(
    ("name", "state", "reason"),
    [
        ("no-points", {}, "No sample has a feasible point"),
        ("groups", {"ref": "0.01,0.01,0.01"}, "No point beats the reference"),
        ("constant", {"y": "f2"}, "f2 never varies"),
        ("groups", {"w": "0,0,50"}, "Give one of these two objectives some priority"),
    ],
)
def test_the_map_says_why_it_is_empty(client_for, name, state, reason):
    answer = scene(client_for(DATA[name]()), **OPEN, **state)
    assert set(answer["figures"]) <= {"hypervolumes"}
    assert reason in answer["texts"]["chance-finding"]


def test_identical_samples_have_no_uncertainty(client_for):
    texts = scene(client_for(polar.Samples([sphere(1, 9, 2)[0]] * 12)), **OPEN)["texts"]
    assert texts["chance-finding"].startswith("In 12 of 12 samples")
    assert texts["bootstrap-finding"].startswith("Yes")
    assert "holds 12 of 12" in texts["deviation-finding"]
    for name in ("spread-finding", "correlation-empty", "hypervolumes-finding"):
        assert texts[name].startswith("Every sample")


def test_a_group_has_its_own_statistics_on_the_same_axes(client_for):
    client = client_for(DATA["groups"]())
    pooled, one = scene(client, luck=1), scene(client, luck=1, group="NSGA-II")
    assert [sum(trace(each, "hypervolumes", "bars")["y"]) for each in (pooled, one)] == [12, 6]
    assert trace(pooled, "chance", "cells")["x"] == trace(one, "chance", "cells")["x"]
    assert np.sum(trace(pooled, "chance", "cells")["z"]) < np.sum(
        trace(one, "chance", "cells")["z"]
    )


def test_in_the_worst_case_further_is_worse(client_for):
    client = client_for(polar.Samples([[[1, 1]], [[2, 2]], [[6, 6]]]))
    answer = scene(client, worst=1, drawn="worst", beta=0.5, **OPEN)
    texts = {
        name: text.replace("\N{NO-BREAK SPACE}", " ") for name, text in answer["texts"].items()
    }
    assert texts["chance-finding"] == (
        "In 3 of 3 samples, some point is as bad as f1 ≥ 1, f2 ≥ 1. "
        "In just 1 of 3 samples, one is as bad as f1 ≥ 6, f2 ≥ 6."
    )
    assert "in 1 of 3 samples, one is as bad as f1 ≥ 3, f2 ≥ 3" in texts["chance-detail"]
    assert "2 of 3 samples are milder than the mean" in texts["deviation-finding"]
    assert "The worst is sample 3, with 9 times the" in texts["hypervolumes-finding"]
    assert "f1 ≥" in trace(answer, "chance", "cells")["hovertemplate"]
    assert_allclose(line(answer, "single", "drawn")[100], [6, 6])
    assert (line(answer, "deviation", "worse")[100] > 3).all()


def test_volumes_beyond_floating_point_leave_the_rest_on_show(client_for):
    client = client_for(polar.Samples(sphere(4, 9, 3) * 1e110))
    answer = scene(client, drawn="best", **OPEN)
    assert set(PLOTS) - set(answer["figures"]) == {"hypervolumes"}
    assert "floating point" in answer["texts"]["hypervolumes-empty"]
    assert (
        "floating point" in scene(client, **OPEN, **{"from": "vorobev"})["texts"]["deviation-empty"]
    )


@pytest.mark.parametrize("state", [{"from": "mode"}, {"beta": "-1"}, {"aim": "0"}, {"drawn": "x"}])
def test_a_bad_link_is_explained(client, state):
    assert f'for "{next(iter(state))}"' in scene(client, **OPEN, **state)["problem"]
