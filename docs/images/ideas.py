"""Draws the pictures of ideas.md, from a made-up data set."""

from pathlib import Path

import numpy as np
from polar.components.theme import LIGHT

import polar

SIDE, LEFT, TOP, PITCH = 250, 34, 34, 300
REFERENCE = np.array([10.0, 10.0])
INK, BLUE, ORANGE, GREY = LIGHT.ink, LIGHT.mean, LIGHT.sure, LIGHT.sample
PURPLE = LIGHT.point


def made_up_front():
    rng = np.random.default_rng(11)
    angles = np.linspace(0.2, 1.37, 5) + rng.normal(0, 0.06, (20, 5))
    radii = rng.normal(7.2, 0.7, (20, 1)) + rng.normal(0, 0.25, (20, 5))
    points = REFERENCE - radii[..., None] * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    samples = polar.Samples(points, names=["cost", "mass"])
    return polar.RandomFront(samples, bounds=[[0, 0], REFERENCE], reference=REFERENCE)


def pixels(points):
    return np.atleast_2d(points) / REFERENCE * [SIDE, -SIDE] + [0, SIDE]


def path(points, stroke="none", width=2, fill="none", opacity=1, dash="none"):
    # A point that lies on the line between its neighbours only makes the file larger.
    corners = pixels(points)
    before, after = np.diff(corners, axis=0)[:-1], np.diff(corners, axis=0)[1:]
    turns = abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) > 1e-6
    steps = " ".join(f"{x:.1f},{y:.1f}" for x, y in corners[[True, *turns, True]])
    return (
        f'<polyline points="{steps}" stroke="{stroke}" stroke-width="{width}" fill="{fill}" '
        f'opacity="{opacity}" stroke-dasharray="{dash}"/>'
    )


def area(surface, opacity):
    return path([REFERENCE, *surface.points], fill=LIGHT.band, opacity=opacity)


def dots(points, colour, radius=4):
    return "".join(
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{colour}"/>'
        for x, y in pixels(points)
    )


def label(point, text, colour=INK, anchor="start"):
    ((x, y),) = pixels(point)
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="{colour}" text-anchor="{anchor}">{text}</text>'


def save(name, panels):
    """Two plots side by side, each given as its title and its marks."""
    frame = [
        path([[0, 10], [0, 0], [10, 0]], GREY, 1),
        label([5, -0.8], "cost", GREY, "middle"),
        f'<g transform="rotate(-90 -10 {SIDE / 2})">{label([-0.4, 5], "mass", GREY, "middle")}</g>',
        label([0.2, 0.25], "better", GREY),
    ]
    groups = [
        f'<g transform="translate({LEFT + PITCH * place} {TOP})">'
        f'<text y="-14" font-weight="bold" fill="{INK}">{title}</text>{"".join(frame + marks)}</g>'
        for place, (title, marks) in enumerate(panels.items())
    ]
    size = f'width="{2 * PITCH + 6}" height="{TOP + SIDE + 32}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">',
        f'<rect {size} rx="8" fill="{LIGHT.card}"/>',
        *groups,
        "</svg>\n",
    ]
    (Path(__file__).parent / f"{name}.svg").write_text("\n".join(lines), encoding="utf-8")


def three_designs():
    """Each does well in some scenarios, and badly in the others."""
    rng = np.random.default_rng(5)
    lucky = np.arange(20)[:, None] % 2 == [0, 1, 0]
    points = np.array([[5.0, 7.6], [6.4, 6.2], [7.8, 4.8]]) - 3.0 * lucky[..., None]
    points += rng.normal(0, 0.18, points.shape)
    samples = polar.Samples(points, names=["cost", "mass"], designs=list("ABC"))
    return polar.RandomFront(samples, bounds=[[0, 0], REFERENCE], reference=REFERENCE)


def main():
    front = made_up_front()
    curve = front.slice([1, 1], ("cost", "mass"), resolution=601)
    coarse, ray = front.slice([1, 1], ("cost", "mass"), resolution=121), front.slice([1, 1.25])
    first, mean = curve.sample(0), coarse.mean()
    every = [path(curve.sample(n).points, GREY, 1, opacity=0.5) for n in range(20)]
    one = [path(first.points, BLUE), dots(front.samples.sets[0], BLUE)]
    beaten = dots([[6.5, 7], [8, 5.6], [5.4, 8.7], [8.3, 8.2]], GREY, 3)
    save(
        "fronts",
        {
            "One sample, one front": [area(first, 0.15), *one, beaten],
            "Twenty samples, twenty fronts": every,
        },
    )

    origin = [dots(REFERENCE, INK), label([10, 10.3], "reference", anchor="middle")]
    fan = front.slice([1, 1], ("cost", "mass"), resolution=11).sample(0).points[1:-1]
    rays = [path([REFERENCE, point], ORANGE, 1) for point in fan]
    hits = np.vstack([ray.sample(n).points for n in range(20)])
    crossing = [
        path([REFERENCE, (1.15 * ray.quantile(1)).points[0]], ORANGE, 1),
        dots(hits, ORANGE, 2.5),
    ]
    save(
        "rays",
        {
            "A length along each ray": [one[0], *rays, dots(fan, ORANGE, 3), *origin],
            "One ray gives twenty lengths": [*every, *crossing, *origin],
        },
    )

    sure = curve.attained(0.9)
    summaries = [path(mean.points, BLUE, 3), path(sure.points, ORANGE, dash="6 4")]
    summaries += [label([10.15, 2.75], "mean", BLUE), label([6.3, 7], "reached in 90%", ORANGE)]
    target = np.array([[5.0, 6.0]])
    chance = [area(curve.attained(n / 20), 0.06) for n in range(1, 21)]
    reading = f"reached in {front.probability(target)[0]:.0%}"
    chance += [dots(target, INK), label(target + 0.25, reading)]
    save(
        "statistics",
        {
            "Summarise each ray’s lengths": [*every, *summaries],
            "Count the fronts beyond a point": chance,
        },
    )

    ships = three_designs()
    fronts = ships.slice([1, 1], ("cost", "mass"), resolution=601)
    outcomes = np.stack(ships.samples.sets, axis=1)
    clouds = [dots(each, GREY, 2) for each in outcomes]
    named = []
    for name, each in zip("ABC", outcomes, strict=True):
        ends = np.sort(each, axis=0)[[5, 15]]
        named += [path(ends, GREY, 1, dash="2 3"), label(ends[1] + 0.45, name)]
    both = [
        path(fronts.attained(0.9).points, ORANGE, dash="6 4"),
        path(fronts.committed(0.9).points, PURPLE, 2.5),
        label([5.7, 8.7], "one fixed design", PURPLE),
        label([6.2, 2.5], "with hindsight", ORANGE),
    ]
    save(
        "committed",
        {
            "Three designs, twenty scenarios": [*clouds, *named],
            "Reached in 90% of them": [*clouds, *both],
        },
    )


if __name__ == "__main__":
    main()
