"""The definitions, written as plainly as possible, and data that is awkward for them."""

import numpy as np

import polar


def length(points, direction):
    """The length of one sample's points, given in the frame."""
    used = direction > 0
    ahead = [z for z in points if (z > 0).all()]
    return max((min(z[used] / direction[used]) for z in ahead), default=0.0)


def in_frame(front, values):
    """Values in the user's units as points of the frame, from public attributes alone."""
    samples = front.samples

    def scores(rows):
        rows = np.array(rows, dtype=float)
        for m, name in enumerate(samples.names):
            if name in samples.log:
                rows[..., m] = np.log(rows[..., m])
            if name not in samples.maximised:
                rows[..., m] *= -1
        return rows

    low, high = scores(front.bounds)
    return (scores(values) - scores(front.reference)) / abs(high - low)


def lengths(front, directions):
    """(N, K) lengths from every point, dominated ones included."""
    sets = [in_frame(front, points) for points in front.samples.sets]
    return np.array([[length(points, each) for each in directions] for points in sets])


def ragged_sets(rng, objectives, ties=False):
    """A few samples of different sizes, maybe empty. No objective is constant."""
    sizes = rng.integers(0, 25, size=rng.integers(1, 7))
    sets = [rng.uniform(1, 9, size=(size, objectives)) for size in sizes]
    sets += [np.full((1, objectives), 4.0), np.full((1, objectives), 6.0)]
    return [points.round() for points in sets] if ties else sets


def awkward_front(rng, objectives):
    """Mixed directions and scales, maybe ties, and maybe points behind the reference."""
    names = np.array([f"f{m + 1}" for m in range(objectives)])
    maximised = rng.random(objectives) < 0.5
    samples = polar.Samples(
        ragged_sets(rng, objectives, ties=rng.random() < 0.5),
        maximise=names[maximised],
        log=names[rng.random(objectives) < 0.3],
    )
    reference = np.where(maximised, 2.0, 8.0) if rng.random() < 0.5 else None
    return polar.RandomFront(samples, reference=reference)


def awkward_weights(rng, objectives):
    """Weights with zeros and ties, not all zero."""
    weights = rng.choice([0, 1, 1, rng.random(), rng.random(), 1e-7], size=objectives)
    weights[rng.integers(objectives)] += 0.5
    return weights
