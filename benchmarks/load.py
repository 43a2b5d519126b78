"""Fifty people drag the sliders on the bulk carrier, and what that says about a thousand.

LOAD_SECONDS shortens the minute, and the other runs with it, for a trial.
"""

import math
import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np

import polar
from components.factory import create_app
from components.settings import Settings
from polar.base.arrays import Floats

from .crowd import Question, Replica, crowd, replica
from .measure import Result, seconds, versus

_PEOPLE, _RATE = 50, 5
_MINUTE = float(os.environ.get("LOAD_SECONDS", 60))
_BRIEF = _MINUTE / 10
_BROWSER = "gzip, deflate, br, zstd"
_BUSY = 0.6
"""The share of its time that a replica should be planned to work, so that queues stay short."""


def run() -> Iterator[Result]:
    front = polar.RandomFront(polar.example("bulk-carrier"))
    weights = np.random.default_rng(0).integers(1, 101, (250, 4)).astype(float)
    moves = _questions("moves", weights, front)
    # More than the cache holds, so that each is worked out anew.
    scenes = _questions("scene", weights, front)
    with ExitStack() as running:
        applications = ["polar.components.wsgi:server"] * 2 + ["benchmarks.crowd:empty"] * 2
        servers = [running.enter_context(replica(each)) for each in applications]
        polars, empties, nothing = servers[:2], servers[2:], [Question("/", _BROWSER, b"")]
        for replicas, questions in ((polars, moves), (empties, nothing)):
            crowd(replicas, questions, 16, 0)
        yield _against_the_computation(polars[0], moves[0], front, weights[0])
        for workers in (1, 2):
            ours = _throughput(polars[:workers], moves)
            floor = _throughput(empties[:workers], nothing)
            case = f"requests a second, {workers} of each: workers of empty Flask / of Polar"
            yield Result(case, floor / ours, f"{floor:,.0f} / {ours:,.0f}")
        yield from _fifty_people(polars, moves, scenes)


def _questions(kind: str, weights: Floats, front: polar.RandomFront) -> list[Question]:
    """What an app with one user answers. Its mean front is checked against the engine's."""
    questions = []
    with tempfile.TemporaryDirectory() as home:
        client = create_app(Settings(Path(home))).server.test_client()
        for row in weights:
            path = f"/_{kind}/explore?x=cost&y=cargo&w={','.join(f'{w:g}' for w in row)}"
            sent = client.get(path, headers={"Accept-Encoding": _BROWSER}).data
            plain = client.get(path).get_json()
            traces = plain.get("moves", {}).get("trade-off")
            traces = traces or plain["figures"]["trade-off"]["data"]
            (drawn,) = (trace["x"] for trace in traces if trace["uid"] == "mean")
            mean = front.slice(row, ("cost", "cargo")).mean()
            costs = np.where(
                mean.reached, mean.points[:, front.samples.names.index("cost")], np.nan
            )
            np.testing.assert_allclose(np.array(drawn, float), costs, rtol=1e-12)
            questions.append(Question(path, _BROWSER, sent))
    return questions


def _against_the_computation(
    server: Replica, move: Question, front: polar.RandomFront, weights: Floats
) -> Result:
    def compute() -> list[Floats]:
        return [
            surface.points
            for section in (front.slice(weights), front.slice(weights, ("cost", "cargo")))
            for surface in (
                section.mean(),
                section.attained(0.9),
                *map(section.quantile, (0.05, 0.25, 0.75, 0.95)),
            )
        ]

    request, sums = min(crowd([server], [move], 1, _BRIEF / 2)), seconds(compute, 500)
    case = "a slice request over HTTP, compressed / its computation"
    return Result(case, request / sums, versus(request, sums), at_most=3)


def _throughput(replicas: Sequence[Replica], questions: Sequence[Question]) -> float:
    start = time.perf_counter()
    return len(crowd(replicas, questions, 16, _BRIEF)) / (time.perf_counter() - start)


def _fifty_people(
    replicas: Sequence[Replica], moves: Sequence[Question], scenes: Sequence[Question]
) -> Iterator[Result]:
    alone = crowd(replicas[:1], moves, 1, 3 * _BRIEF, _RATE)
    used, memory = -sum(each.cpu_seconds() for each in replicas), []
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(partial(crowd, replicas, moves, _PEOPLE, _MINUTE, _RATE))
        for _ in range(6):
            wait([running], _MINUTE / 6)
            memory.append(max(each.megabytes() for each in replicas))
        waits = running.result()
    used += sum(each.cpu_seconds() for each in replicas)

    due = round(_PEOPLE * _RATE * _MINUTE)
    case = f"{_PEOPLE} people on two workers for {_MINUTE:g} s: right answers / moves"
    yield Result(case, len(waits) / due, f"{len(waits):,} / {due:,}", at_least=1)
    for name, level in (("median", 0.5), ("95th percentile", 0.95)):
        many, one = (float(np.quantile(each, level)) for each in (waits, alone))
        yield Result(f"{name} of their waits / of one person's", many / one, versus(many, one))
    detail = f"{', '.join(f'{each:,.0f}' for each in memory)} MB, every {_MINUTE / 6:.2g} s"
    yield Result("a replica's memory at the end / half-way", memory[5] / memory[2], detail, 1.05)

    move, before = used / len(waits), replicas[0].cpu_seconds()
    released = len(crowd(replicas[:1], scenes, 1, _BRIEF))
    scene = (replicas[0].cpu_seconds() - before) / released
    sizes = " / ".join(f"{len(each[0].answer) / 1e3:.0f} kB" for each in (scenes, moves))
    detail = f"{versus(scene, move)}; {sizes}; then {replicas[0].megabytes():,.0f} MB"
    yield Result("processor time for a release of the slider / a move", scene / move, detail)
    for dragging in (100, 1_000):
        cores = dragging * (_RATE * move + scene / 2)
        megabits = 8e-6 * dragging * (_RATE * len(moves[0].answer) + len(scenes[0].answer) / 2)
        case = f"busy cores for {dragging:,} people who all drag, and let go every 2 s"
        detail = f"{math.ceil(cores / _BUSY)} replicas at {_BUSY:.0%}; {megabits:,.0f} Mbit/s"
        yield Result(case, cores, detail)
