"""Fifty people drag the sliders on the bulk carrier, and what that says about a thousand.

Each drags for 2 s in every 10, with the page's own script, so this suite needs Node. LOAD_SECONDS
shortens the minute, for a trial.
"""

import hashlib
import json
import math
import os
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import polar
from components.factory import create_app
from components.settings import Settings

from .frames import unpacked
from .measure import Result
from .replicas import Replica, replica

_PEOPLE, _FEW, _MOVES, _PERIOD = 50, 5, 120, 10
_MINUTE = float(os.environ.get("LOAD_SECONDS", 60))
_BUSY = 0.6
"""The share of its time that a replica should be planned to work, so that queues stay short."""
_Drag = dict[str, Any]


def run() -> Iterator[Result]:
    application = "polar.components.wsgi:server"
    with replica(application) as first, replica(application) as second:
        replicas = [first, second]
        _drags(replicas, 2, _PERIOD)
        for people in (_FEW, _PEOPLE):
            used = -sum(each.cpu_seconds() for each in replicas)
            drags = _drags(replicas, people, _MINUTE)
            used += sum(each.cpu_seconds() for each in replicas)
            exact, near = (
                np.mean([each[key] for each in drags]) / _MOVES for key in ("exact", "near")
            )
            detail = (
                f"{near:.0%} drew a nearer position; {_checked(drags):,} answers, none wrong; a "
                f"release took {np.median([each['release'] for each in drags]):.2f} s; "
                f"{max(each.megabytes() for each in replicas):,.0f} MB a replica"
            )
            yield Result(
                f"{people} people on two replicas: moves redrawn exactly", float(exact), detail
            )
            if people == _FEW:  # Their drags are served in full, so they give the cost of one.
                cores = 1_000 * used / len(drags) / _PERIOD
                needed = f"{math.ceil(cores / _BUSY)} replicas at {_BUSY:.0%}"
                detail = f"{used / len(drags):.2f} s a drag; {needed}"
                yield Result("busy cores for 1,000 such people, served as well", cores, detail)


def _drags(replicas: Sequence[Replica], people: int, seconds: float) -> list[_Drag]:
    origins = [f"http://127.0.0.1:{each.port}" for each in replicas]
    command = ["node", str(Path(__file__).with_name("people.mjs")), str(people), str(seconds)]
    printed = subprocess.run([*command, *origins], stdout=subprocess.PIPE, check=True).stdout
    return [json.loads(line) for line in printed.splitlines()]


def _checked(drags: list[_Drag]) -> int:
    """Counts the answers, each against an app with one user, and one a drag against the engine."""
    front, total = polar.RandomFront(polar.example(), rules={"violation": 0}), 0
    with tempfile.TemporaryDirectory() as home:
        client = create_app(Settings(Path(home))).server.test_client()
        for drag in drags:
            state = f"rule=,,,0&w=30,{drag['others']}"
            assert (
                client.get(f"/_moves/explore?{state}").get_json()["texts"]["summary"]
                == drag["summary"]
            )
            for place, (position, digest) in enumerate(drag["frames"].items()):
                frame = client.get(f"/_ahead/explore?{state}&slider=w.0&positions={position}").data
                assert hashlib.sha1(frame).hexdigest() == digest, f"{position}, {state} is wrong."
                if not place:
                    weights = [int(position), *map(float, drag["others"].split(",")), 50]
                    mean = (
                        front.slice(weights, ("cost", "cargo"), resolution=101).mean().points[:, 0]
                    )
                    traces = unpacked(frame)["moves"]["trade-off"]
                    (drawn,) = (trace["x"] for trace in traces if trace["uid"] == "mean")
                    np.testing.assert_allclose(drawn, mean, rtol=1e-4)
            total += len(drag["frames"]) + 1
    return total
