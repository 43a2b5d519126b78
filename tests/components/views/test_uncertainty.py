"""The Uncertainty view's figures and sentences, against the definitions."""

import csv
import io
import re
from urllib.parse import urlencode

import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import polar
from tests import definition
from tests.awkward import DATA, MARKUP, sphere
from tests.components.waiting import finished

OPEN = dict.fromkeys(["straying", "enough", "places", "luck"], 1)
PLOTS = ["chance", "deviation", "band", "bootstrap", "narrowing"]
PLOTS += ["spread", "correlation", "hypervolumes", "single"]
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
    ordered, mean, vorobev = np.sort(case.curve, axis=0), case.ray.mean(), case.front.vorobev()
    fronts = {"mean": case.curve.mean(axis=0), "median": ordered[11], "contour0": ordered[-3]}
    fronts |= {"contour2": ordered[-21], "vorobev": ordered[-round(vorobev.share * 23)]}
    for uid, lengths in fronts.items():
        assert_allclose(line(answer, "chance", uid), case.line(lengths))
    point, ray = case.point(mean), np.sort(case.ray)
    assert_says(answer, "chance-finding", [100 * case.chance(point[None])[0], *point])
    assert_says(answer, "contours-key", [90, 10, *case.span(ray[-21], ray[-3])])
    gap = vorobev.deviation / vorobev.hypervolume
    assert_says(answer, "vorobev-key", [100 * vorobev.share, 100 * gap])
    shares = [100 * np.mean(ray < mean), 100 * np.mean(ray > mean)]
    assert_says(answer, "deviation-finding", [*shares, 10, *case.span(ray[2], ray[-3])])


def test_the_band_is_marked_where_it_is_no_front(case, answer):
    mean, sd, marked, shares = case.curve.mean(axis=0), case.curve.std(axis=0, ddof=1), [], []
    for side, lengths in {"worse": mean - 2 * sd, "better": mean + 2 * sd}.items():
        assert_allclose(line(answer, "band", side), case.line(lengths))
        scaled = lengths[:, None] * case.directions
        beaten = (scaled[None] > scaled[:, None] * (1 + 1e-9)).all(axis=2).any(axis=1)
        marked += case.line(lengths)[beaten].tolist()
        shares += [100 * beaten.mean()] * int(beaten.any())
    assert marked
    assert_allclose(line(answer, "band", "invalid"), marked)
    centre, reach = case.ray.mean(), 2 * case.ray.std(ddof=1)
    held = 100 * np.mean(abs(case.ray - centre) <= reach)
    assert_says(answer, "band-finding", [held, *case.span(centre - reach, centre + reach), *shares])


def test_the_bootstrap_band_is_near_the_normal_one(case, client, answer):
    def half(lengths):
        return 1.96 * lengths.std(axis=0) / np.sqrt(24)

    size, *ends = numbers(answer, "bootstrap-finding")
    expected = case.span(case.ray.mean() - half(case.ray), case.ray.mean() + half(case.ray))
    assert size == 23
    assert_allclose(np.diff(ends)[::2], np.diff(expected)[::2], rtol=0.08)
    assert_allclose(ends, expected, rtol=0.005)
    width = 200 * np.mean(half(case.curve) * case.directions.max(axis=1))
    assert answer["texts"]["narrowing-finding"].startswith("Not yet")
    assert_allclose(numbers(answer, "narrowing-finding"), [23, width, 23 * width**2 / 4, 2], 0.12)
    assert_allclose(line(answer, "narrowing", "measured")[-1], [23, width / 100], rtol=0.06)
    assert scene(client, enough=1, aim=0.2)["texts"]["narrowing-finding"].startswith("Yes")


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
    assert_says(answer, "correlation-finding", [values[0, -1], values.min()])


def test_the_best_median_and_worst_samples(case, client, answer):
    reference, maximise = case.front.reference, [False, True, False]
    volumes = [moocore.hypervolume(s, ref=reference, maximise=maximise) for s in case.samples.sets]
    worst, median, best = np.argsort(volumes)[[0, 11, -1]]
    more, less = (100 * abs(volumes[n] / volumes[median] - 1) for n in (best, worst))
    expected = [median + 1, volumes[median], best + 1, more, worst + 1, less]
    assert_says(answer, "hypervolumes-finding", expected)
    assert sum(trace(answer, "hypervolumes", "bars")["y"]) == 23
    assert trace(answer, "hypervolumes", "ticks")["meta"]["changes"][-1] == {"drawn": f"{best + 1}"}
    rows = table(client, "hypervolumes", luck=1)
    assert_allclose([float(row[1]) for row in rows[1:]], volumes)
    for drawn, sample in {"best": best, "median": median, "worst": worst, "7": 6}.items():
        picked = scene(client, w="30,60,45", luck=1, drawn=drawn)
        for plot in ("single", "chance"):
            assert_allclose(line(picked, plot, "drawn"), case.line(case.curve[sample]))
        ahead = 100 * np.mean(case.ray < case.ray[sample])
        said = [sample + 1, *case.point(case.ray[sample])[:2], *([ahead] if ahead else [])]
        assert_says(picked, "single-finding", said)
    assert "Pick the best" in scene(client, luck=1, drawn=24)["texts"]["single-finding"]


def test_only_what_is_open_is_computed_and_a_drag_sends_only_lines(client, answer):
    assert set(answer["figures"]) == set(PLOTS)
    assert set(scene(client)["figures"]) == {"chance"}
    state = urlencode({"w": "30,60,45", "drawn": "worst", "beta": 2} | OPEN)
    moves = client.get(f"/_moves/uncertainty?{state}").json["moves"]
    assert set(moves) == set(PLOTS) - {"bootstrap", "narrowing", "correlation"}
    for name, traces in moves.items():
        assert all(each.items() <= trace(answer, name, each["uid"]).items() for each in traces)
    assert len(moves["chance"]) == len(answer["figures"]["chance"]["data"]) - 1


@pytest.mark.parametrize("name", DATA)
def test_every_panel_has_a_plot_or_says_why_not(client_for, name):
    client = client_for(DATA[name]())
    answer = scene(client, drawn="best", **OPEN)
    texts = answer["texts"]
    assert not re.search(r"\b(nan|inf|None)\b|∞", " ".join(texts.values()))
    for plot in PLOTS:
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
    assert texts["chance-finding"].startswith("In 100% of samples")
    assert texts["narrowing-finding"].startswith("Yes")
    assert "holds 100%" in texts["band-finding"]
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
        "In 33.3% of samples, some point is as bad as the mean: f1 ≥ 3, f2 ≥ 3."
    )
    assert "66.7% of samples are milder than the mean" in texts["deviation-finding"]
    assert "The worst, sample 3, covers 9 times as much" in texts["hypervolumes-finding"]
    assert "f1 ≥" in trace(answer, "chance", "cells")["hovertemplate"]
    assert_allclose(line(answer, "single", "drawn")[100], [6, 6])
    assert (line(answer, "band", "worse")[100] > 3).all()


def test_volumes_beyond_floating_point_leave_the_rest_on_show(client_for):
    answer = scene(client_for(polar.Samples(sphere(4, 9, 3) * 1e110)), drawn="best", **OPEN)
    assert set(PLOTS) - set(answer["figures"]) == {"hypervolumes"}
    assert "floating point" in answer["texts"]["hypervolumes-empty"]
    assert "floating point" in answer["texts"]["vorobev-key"]


@pytest.mark.parametrize("state", [{"from": "mode"}, {"beta": "-1"}, {"aim": "0"}, {"drawn": "x"}])
def test_a_bad_link_is_explained(client, state):
    assert f'for "{next(iter(state))}"' in scene(client, **OPEN, **state)["problem"]
