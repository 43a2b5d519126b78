"""The Data view on long files, and Explore on one run of 50,000 trials."""

import io
import json
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from flask import Flask

import polar
from components.factory import create_app
from components.settings import Settings

from .drag import dragged
from .harness import serving
from .measure import Result, seconds, versus


def run() -> list[Result]:
    with TemporaryDirectory() as home:
        server = create_app(Settings(Path(home))).server
        results = [_preview(server, Path(home) / "long.csv")]
        key = _stored(server, _trials(50_000))
        with serving(server) as origin:
            for points, case in (("", "redraws in a drag"), ("1", "the same with raw points")):
                ours, usual = (
                    dragged(f"{origin}/explore?data={data}&points={points}", objective)
                    for data, objective in ((key, "loss"), ("", "cost"))
                )
                name = f"{case}: 50,000 trials / bulk carrier"
                detail = f"{ours.detail} / {usual.detail}"
                results.append(Result(name, ours.share / usual.share, detail, at_least=0.67))
    return results


def _trials(rows: int) -> bytes:
    """One run with three objectives, a tenth of whose trials lie on its front."""
    rng = np.random.default_rng(0)
    values = abs(rng.normal(size=(rows, 3)))
    values /= np.linalg.norm(values, axis=1, keepdims=True)
    values[rows // 10 :] += rng.uniform(0.1, 1, size=(rows - rows // 10, 3))
    table = pd.DataFrame(values, columns=["loss", "latency", "memory"])
    return table.to_csv(index=False, float_format="%.6f").encode()


def _post(server: Flask, route: str, **request: object) -> dict[str, str]:
    response = server.test_client().post(f"/_data/{route}", headers={"X-Polar": "1"}, **request)
    answer: dict[str, str] = json.loads(response.text.splitlines()[-1])
    return answer


def _upload(server: Flask, content: bytes) -> dict[str, str]:
    return _post(server, "upload", data={"files": (io.BytesIO(content), "trials.csv")})


def _stored(server: Flask, content: bytes) -> str:
    draft = _upload(server, content)["draft"]
    return _post(server, "keep", json={"draft": draft, "title": ""})["key"]


def _preview(server: Flask, path: Path) -> Result:
    content = _trials(1_000_000)
    path.write_bytes(content)
    if polar.read(path)._size not in str(_upload(server, content)):
        raise AssertionError("The preview and polar.read disagree.")
    page, plain = seconds(lambda: _upload(server, content), 3), seconds(lambda: polar.read(path), 3)
    case = "upload and preview of a million rows / polar.read"
    return Result(case, page / plain, versus(page, plain), at_most=3)
