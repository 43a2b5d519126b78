"""Data sets on which every view must work."""

from dataclasses import replace

import moocore
import numpy as np

import polar

MARKUP = '<img src=x onerror="alert(1)">'
LINK = '<a href="/elsewhere">R&D</a>'


def sphere(samples, points, objectives):
    rng = np.random.default_rng(0)
    values = abs(rng.normal(size=(samples, points, objectives))) + 0.05
    values /= np.linalg.norm(values, axis=2, keepdims=True)
    return values * rng.uniform(0.85, 1.15, size=(samples, 1, 1))


def long_names():
    names = [f"Lifetime operating expenditure of the northern site, phase {m}" for m in range(9)]
    names += ["二酸化炭素の年間排出量の合計", "Стоимость обслуживания", "استهلاك الطاقة"]
    units = dict.fromkeys(names[:5], "thousand € a year")
    return polar.Samples(sphere(20, 60, 12) * 40_000, names=names, units=units, maximise=names[2])


def constant():
    values = sphere(8, 30, 3)
    values[..., 1] = 7
    return polar.Samples(values)


def diverged():
    values = 1.3 - sphere(1, 40, 3)
    values[0, :3] = [[900, 0.01, 0.01], [700, 0.02, 0.005], [800, 0.005, 0.02]]
    return polar.Samples(values, names=["loss", "latency", "memory"])


def groups():
    values = sphere(12, 30, 3) * np.repeat([1, 1.3], 6)[:, None, None]
    labels = ("NSGA-II",) * 6 + (MARKUP,) * 6
    records = replace(polar.Samples(values)._records, sample_groups=labels, sample_noun="run")
    return polar.Samples._from_records(records)


DATA = {
    "one-sample": lambda: polar.Samples(sphere(1, 40, 3)),
    "one-point": lambda: polar.Samples([[[3, 4]]]),
    "no-points": lambda: polar.Samples([[], []], names=["cost", "mass", "time"]),
    "mostly-empty": lambda: polar.Samples([*sphere(3, 20, 3), *[[]] * 7]),
    "constant": constant,
    "diverged": diverged,
    "groups": groups,
    "long-names": long_names,
    "32-objectives": lambda: polar.Samples(sphere(6, 30, 32)),
    "tiny-and-huge": lambda: polar.Samples(sphere(8, 30, 3) * [1e-12, 1e12, 1] + [0, 0, 1e7]),
    "markup": lambda: polar.Samples(
        sphere(5, 20, 3),
        names=[MARKUP, "=1+1", LINK],
        units={"=1+1": "<b>kg</b>"},
        designs=[f"@{MARKUP}{p}" for p in range(20)],
        inputs={LINK: [MARKUP] * 20},
    ),
    "wrots": lambda: polar.read(moocore.get_dataset_path("wrots_l100w10_dat.xz")),
    "nine-objectives": lambda: polar.read(moocore.get_dataset_path("ran.10pts.9d.10")),
}
