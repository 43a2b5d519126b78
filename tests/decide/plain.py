"""Decisions by plain loops, and small data sets with every kind of gap in them."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

import polar
from polar.data.records import Status


def gappy_front(rng):
    """Shared designs with ties, unknown and infeasible outcomes, and any directions and scales.

    Gives the front, its (N, P, M) values, and which outcomes are infeasible.
    """
    samples, designs, objectives = rng.integers(2, 7), rng.integers(2, 9), rng.integers(2, 5)
    values = rng.uniform(1, 9, size=(samples, designs, objectives))
    values = values.round() if rng.random() < 0.5 else values
    values[0, 0], values[1, 0] = 0.9, 9.1
    infeasible = rng.random((samples, designs)) < 0.15
    unknown = rng.random((samples, designs)) < 0.15
    infeasible[:2], unknown[:, 0] = False, False
    values[unknown, 0] = np.nan
    names = np.array([f"f{m + 1}" for m in range(objectives)])
    maximised, worst_case = rng.random(objectives) < 0.5, rng.random() < 0.5
    records = polar.Samples(
        values,
        maximise=names[maximised],
        log=names[rng.random(objectives) < 0.3],
        designs=[f"d{p}" for p in range(designs)],
    )._records
    status = np.where(infeasible.ravel(), Status.INFEASIBLE, Status.OK).astype(np.uint8)
    front = polar.RandomFront(
        polar.Samples._from_records(replace(records, status=status)),
        bounds=[[1] * objectives, [9] * objectives],
        reference=np.where(maximised != worst_case, 1.5, 8.5) if rng.random() < 0.5 else None,
        worst_case=worst_case,
    )
    return front, values, infeasible


def some_target(rng, front):
    """Limits, some free, with the first ahead of any reference."""
    target = rng.uniform(1, 9, size=len(front.samples.names)).round(rng.integers(2))
    target[rng.random(len(target)) < 0.3] = np.nan
    target[0] = rng.integers(2, 9)
    return target


def signs(front):
    samples = front.samples
    higher = [(name in samples.maximised) != front.worst_case for name in samples.names]
    return np.where(higher, 1, -1)


def scaled(front, point):
    def scores(row):
        pairs = zip(front.samples.names, row, strict=True)
        return np.array([math.log(v) if name in front.samples.log else v for name, v in pairs])

    width = scores(front.bounds[1]) - scores(front.bounds[0])
    return signs(front) * (scores(point) - scores(front.reference)) / width


def meets(front, point, target):
    triples = zip(signs(front), point, target, strict=True)
    return all(math.isnan(limit) or sign * value >= sign * limit for sign, value, limit in triples)


def merits(front, values, infeasible, target, score):
    """For each design's label: its loss, mean length, hits and missing outcomes."""
    aim = np.array([z if z > 0 else 0 for z in scaled(front, target)])
    distance, found = math.hypot(*aim), {}
    for p in range(values.shape[1]):
        lengths, hits = [], 0
        for point, broken in zip(values[:, p], infeasible[:, p], strict=True):
            if broken:
                lengths.append(0)
            elif not np.isnan(point).any():
                z = scaled(front, point)
                lengths.append(min(z[aim > 0] / (aim[aim > 0] / distance)) if min(z) > 0 else 0)
                hits += meets(front, point, target)
        gaps = [distance - s if score == "squared" else max(distance - s, 0) for s in lengths]
        means = [np.mean(each) if lengths else np.nan for each in (np.square(gaps), lengths)]
        found[f"d{p}"] = (*means, hits, len(values) - len(lengths))
    return found


def reach(front, limits, percentage):
    reached = []
    for m, sign in enumerate(signs(front)):
        others = [np.nan if each == m else limit for each, limit in enumerate(limits)]
        bests = [
            max((sign * p[m] for p in points if meets(front, p, others)), default=-math.inf)
            for points in front.samples.sets
        ]
        place = max(1, math.ceil(Fraction(percentage, 100) * len(bests)))
        best = sorted(bests, reverse=True)[place - 1]
        reached.append(sign * best if best > -math.inf else np.nan)
    return reached
