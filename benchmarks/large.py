"""The largest study within the limits: 10,000 designs in 1,000 scenarios, with 5 objectives.

Times are processor times, of all threads. LARGE_SCENARIOS=100 runs a tenth of it.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import moocore
import numpy as np
import pandas as pd

import polar
from polar import internal
from polar.base.arrays import Floats

from .measure import Result, versus

_DESIGNS, _OBJECTIVES = 10_000, 5
_SCENARIOS = int(os.environ.get("LARGE_SCENARIOS") or 1_000)
_REFERENCE = np.full(_OBJECTIVES, 1.3)
"""It cuts off some outcomes, which is the slower case."""
_Value = TypeVar("_Value")


def run() -> Iterator[Result]:
    yield from _opening()
    with tempfile.TemporaryDirectory() as folder:
        for total, points in ((500, 1_000), (5_000, 100)):
            yield from _stats_on_spheres(total, points, Path(folder))
        yield from _stats_on_the_study(Path(folder))
    yield _twelve_objectives()


def study() -> Floats:
    """(N, D, M) designs in a shell, stretched and jittered by each scenario. 40% are on a front."""
    rng = np.random.default_rng(0)
    designs = _sphere(rng, _DESIGNS, _OBJECTIVES) * rng.uniform(1, 1.3, (_DESIGNS, 1))
    values = rng.normal(0, 0.02, (_SCENARIOS, _DESIGNS, _OBJECTIVES))
    for scenario in values:
        scenario += designs * rng.uniform(0.9, 1.1, _OBJECTIVES)
    return values


def _opening() -> Iterator[Result]:
    values = study()
    masks, rival = _timed(lambda: [moocore.is_nondominated(each) for each in values])

    def answer(samples: polar.Samples, **frame: Any) -> tuple[polar.RandomFront, polar.Surface]:
        front = polar.RandomFront(samples, **frame)
        section = front.slice(np.ones(_OBJECTIVES), ("f1", "f2"))
        section.mean()
        return front, section.committed(0.9)

    samples, making = _timed(lambda: polar.Samples(values, designs=range(_DESIGNS)))
    (front, fixed), first = _timed(lambda: answer(samples))
    assert np.array_equal(internal.non_dominated(front), np.flatnonzero(masks))
    _check(values, front, fixed)
    yield _ratio("making `Samples`, and the first answer / moocore", making + first, rival, 0.75)
    frames = {"reference": _REFERENCE, "bounds": [[0] * _OBJECTIVES, [2] * _OBJECTIVES]}
    for name, given in frames.items():
        (front, fixed), again = _timed(lambda: answer(samples, **{name: given}))  # noqa: B023
        _check(values, front, fixed)
        yield _ratio(f"new {name} / moocore", again, rival, 0.2)

    command = [sys.executable, "-m", __name__]
    page = json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[1]))
    named = polar.RandomFront(samples).slice(np.ones(_OBJECTIVES)).committed(0.9).designs
    assert named is not None
    assert all(f"esign {named[0]} " in page[view][0] for view in ("explore", "decide"))
    yield _ratio("the page: Explore / moocore", page["explore"][1], rival, 0.75)
    yield _ratio("the page: Decide, after it / moocore", page["decide"][1], rival)
    yield _ratio("the page: a new reference / moocore", page["reference"][1], rival, 0.2)
    detail = f"{page['peak'] / 1e6:,.0f} MB / {values.nbytes / 1e6:,.0f} MB"
    case = "the server's peak memory, with Explore and Decide / the values"
    yield Result(case, page["peak"] / values.nbytes, detail, at_most=5)
    case, detail = "the same after that reference and a rule", f"{page['ruled'] / 1e6:,.0f} MB"
    yield Result(case, page["ruled"] / values.nbytes, detail)


def _check(values: Floats, front: polar.RandomFront, fixed: polar.Surface) -> None:
    """The mean and the committed length of one direction, from the definition."""
    direction, lengths = fixed.directions[70], np.empty(values.shape[:2])
    for row, scenario in zip(lengths, values, strict=True):
        scaled = (front.reference - scenario) / np.ptp(front.bounds, axis=0)
        row[:] = np.maximum((scaled / direction).min(axis=1), 0)
    assert np.allclose(front.along(direction).lengths[:, 0], lengths.max(axis=1))
    lengths.sort(axis=0)
    assert np.isclose(fixed.lengths[70], lengths[-round(0.9 * len(values))].max())


def _serve() -> None:
    """Open the study in a process of its own, whose memory is all the server's."""
    from components.factory import create_app
    from components.services.library import GIVEN, DataSet
    from components.settings import Settings

    data = DataSet(GIVEN, "Study", polar.Samples(study(), designs=range(_DESIGNS)))
    with tempfile.TemporaryDirectory() as home:
        client = create_app(Settings(Path(home)), data).server.test_client()

        def summary(address: str) -> tuple[str, float]:
            return _timed(lambda: _scene(client, address)["texts"]["summary"])

        found: dict[str, object] = {view: summary(view) for view in ("explore", "decide")}
        found["peak"] = _peak()
        found["reference"] = summary(f"explore?ref={','.join(map(str, _REFERENCE))}")
        summary("explore?rule=1")
        found["ruled"] = _peak()
    print(json.dumps(found))


def _peak() -> int:
    """In bytes. Linux's `ru_maxrss` starts from that of the parent process."""
    status = Path("/proc/self/status")
    if not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])


def _scene(client: Any, address: str) -> Any:
    while (scene := client.get(f"/_scene/{address}").json).get("waiting"):
        time.sleep(0.05)
    return scene


def _stats_on_spheres(total: int, points: int, folder: Path) -> Iterator[Result]:
    """The samples are one set, shuffled and scaled, so that one exact hypervolume checks all."""
    rng = np.random.default_rng(0)
    sphere, radii = _sphere(rng, points, 6), rng.uniform(0.9, 1.1, total)
    values = np.array([radius * rng.permutation(sphere, axis=1) for radius in radii])
    exact = moocore.hypervolume(sphere, ref=0, maximise=True) * radii**6
    flags = ["--maximise", "all", "--reference", "0,0,0,0,0,0"]
    yield from _stats(f"{total:,} × {points:,} × 6", values, folder, flags, exact)


def _stats_on_the_study(folder: Path) -> Iterator[Result]:
    values = study()
    exact = [moocore.hypervolume(each, ref=1.6) for each in values[:20]]
    flags = ["--reference", ",".join(["1.6"] * _OBJECTIVES)]
    yield from _stats("the study", values, folder, flags, np.array(exact))


def _stats(
    case: str, values: Floats, folder: Path, flags: list[str], exact: Floats
) -> Iterator[Result]:
    """Against `polar slice`, which reads the same file and gives the first answer."""
    total, points, objectives = values.shape
    names = [f"f{m + 1}" for m in range(objectives)]
    table = pd.DataFrame(values.reshape(-1, objectives), columns=names, copy=False)
    table.assign(run=np.repeat(np.arange(total), points)).to_parquet(folder / "runs.parquet")

    def command(name: str) -> tuple[Any, float]:
        """In a process of its own, so that each pays for its own imports."""
        words = [name, str(folder / "runs.parquet"), "--sample=run", *flags, "--json"]
        before = sum(os.times()[2:4])
        printed = subprocess.check_output([Path(sys.executable).with_name("polar"), *words])
        return json.loads(printed), sum(os.times()[2:4]) - before

    (_, opening), (found, taken) = command("slice"), command("stats")
    yield _ratio(f"`polar stats` / `polar slice`, {case}", taken, opening, 5)
    value, error = (np.array(found["hypervolumes"][k][: len(exact)]) for k in ("value", "error"))
    detail = f"{len(exact)} samples; the median error stated is {np.median(error / value):.1%}"
    held = float(np.mean(abs(value - exact) <= error))
    yield Result("its hypervolumes within their stated error", held, detail, at_least=0.8)


def _twelve_objectives() -> Result:
    """Only the Vorob'ev front is slow, and it is worked out when it is asked for."""
    from components.factory import create_app
    from components.settings import Settings

    with tempfile.TemporaryDirectory() as home:
        client = create_app(Settings(Path(home))).server.test_client()
        _scene(client, "explore?data=dtlz2")
        scene, first = _timed(lambda: _scene(client, "uncertainty?data=dtlz2&map=1"))
    front = polar.RandomFront(polar.example("dtlz2"))
    mean = front.slice(np.ones(12), front.samples.names[:2]).mean().points[:, 0]
    drawn = next(each for each in scene["figures"]["chance"]["data"] if each["uid"] == "mean")
    assert np.allclose(drawn["x"], mean)
    case = "Uncertainty with 12 objectives / that and the Vorob'ev front"
    return _ratio(case, first, first + _timed(front.vorobev)[1], 0.33)


def _sphere(rng: np.random.Generator, points: int, objectives: int) -> Floats:
    sphere = abs(rng.normal(size=(points, objectives)))
    return np.asarray(sphere / np.linalg.norm(sphere, axis=1, keepdims=True))


def _timed(work: Callable[[], _Value]) -> tuple[_Value, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def _ratio(case: str, ours: float, theirs: float, at_most: float = float("inf")) -> Result:
    return Result(case, ours / theirs, versus(ours, theirs), at_most=at_most)


if __name__ == "__main__":
    _serve()
