"""A git URL installs the whole product, and it serves from outside the checkout."""

import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import venv
from contextlib import contextmanager
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from packaging.requirements import Requirement

from tests.installing import ROOT, assert_serves, copy_build_context

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def run(*command, **options):
    subprocess.run(command, check=True, timeout=120, **options)


def required(lines, extras=()):
    """The distributions that pip would install for these requirements."""
    for wanted in map(Requirement, lines):
        if not wanted.marker or any(wanted.marker.evaluate({"extra": e}) for e in ("", *extras)):
            found = distribution(wanted.name)
            yield found
            yield from required(found.requires or [], wanted.extras)


def lend(distributions, packages):
    for each in {each.name: each for each in distributions}.values():
        for name in {file.parts[0] for file in each.files} - {"..", "__pycache__"}:
            if not (packages / name).exists():
                (packages / name).symlink_to(each.locate_file(name))


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """Installs Polar from a git URL, beside what it declares and nothing else, such as pandas."""
    source, home = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("venv")
    copy_build_context(source)
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--no-gpg-sign", "-m."]):
        run(*git, *step)
    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths(vars={"base": home, "platbase": home})
    lend(required([*PROJECT["dependencies"], "setuptools"]), Path(paths["purelib"]))
    flags = ["--quiet", "--no-deps", "--no-build-isolation", "--no-cache", "--no-index"]
    url = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "uv", "pip", "install", "--python", home, *flags, url)
    return Path(paths["scripts"])


@contextmanager
def started(command, folder):
    """Runs a server until the block ends, and gives the port that it has announced."""
    environment = os.environ | {"POLAR_HOME": str(folder / "home"), "PYTHONPATH": ""}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, cwd=folder, env=environment, **pipes) as server:
        try:
            lines = []
            for line in server.stdout:
                lines.append(line)
                if found := re.search(r"http://127.0.0.1:(\d+)", line):
                    yield int(found[1])
                    return
            pytest.fail("".join(lines))
        finally:
            server.terminate()


def test_the_dashboard_serves_the_bulk_carrier(scripts, tmp_path):
    with started([scripts / "polar-dashboard", "--port=0", "--no-browser"], tmp_path) as port:
        assert_serves(port)


def test_the_command_runs(scripts, tmp_path):
    run(scripts / "polar", "info", "--example", "four-bar-truss", cwd=tmp_path)


WITHOUT_PANDAS = """
import importlib.util, sys
import polar, polar.cli
from polar.components.wsgi import server

assert not importlib.util.find_spec("pandas")
for name in sys.argv[1:]:
    assert polar.cli.main(["info", name, "--objectives", "cost,mass"]) == 0, name
    assert polar.cli.main(["slice", name, "--objectives", "cost,mass"]) == 0, name
aimed = [f"{command} --target 4100,17000" for command in ("probability", "recommend", "report")]
for command in ("stats", "compare --permutations 19", "extremes", *aimed):
    assert polar.cli.main([*command.split(), "--example", "flow-shop"]) == 0, command
assert polar.cli.main("suggest trials.csv --inputs x --candidates 16".split()) == 0
for view in ("explore", "uncertainty", "decide", "compare", "extremes"):
    assert server.test_client().get(f"/_scene/{view}?data=flow-shop").json["figures"], view
assert polar.components.plot(polar.RandomFront(polar.example("flow-shop")), "trade-off").data
"""


def test_nothing_needs_pandas(scripts, tmp_path):
    """Arrow turns to pandas for times in nanoseconds, and for what pandas itself has written."""
    rng, x = np.random.default_rng(0), np.linspace(0, 1, 8)
    table = pd.DataFrame(rng.random((60, 2)), columns=["cost", "mass"])
    table["run"], table["kind"] = np.arange(60) // 20, pd.Categorical(["a", "b"] * 30)
    table["when"] = pd.date_range("2020-01-01", periods=60, unit="ns", tz="UTC")
    table.to_csv(tmp_path / "runs.csv", index=False)
    table.drop(columns="when").to_excel(tmp_path / "runs.xlsx", index=False)
    table["when"] += pd.Timedelta(1, "ns")
    table["took"] = pd.to_timedelta(np.arange(60) + 1, "ns")
    table.to_parquet(tmp_path / "runs.parquet")
    pd.DataFrame({"x": x, "cost": x**2, "mass": (1 - x) ** 2}).to_csv(
        tmp_path / "trials.csv", index=False
    )
    files = ["runs.csv", "runs.xlsx", "runs.parquet"]
    run(scripts / "python", "-c", WITHOUT_PANDAS, *files, cwd=tmp_path)


@pytest.mark.parametrize(
    ("lock", "extras"),
    [
        ("requirements.txt", ["server", "postgres", "redis"]),
        ("requirements-dev.txt", ["server", "postgres", "redis", "optuna", "dev"]),
    ],
)
def test_the_lock_meets_every_requirement(lock, extras):
    optional = [line for extra in extras for line in PROJECT["optional-dependencies"][extra]]
    pins = re.findall(r"^(\S+)==(\S+)", (ROOT / lock).read_text(), re.MULTILINE)
    for wanted in map(Requirement, PROJECT["dependencies"] + optional):
        versions = [version for name, version in pins if name == wanted.name]
        met = versions and all(version in wanted.specifier for version in versions)
        assert met or wanted.name == PROJECT["name"], f"{lock} lacks {wanted}. Run `make lock`."


@pytest.mark.parametrize("lock", ["requirements.txt", "requirements-dev.txt", "package-lock.json"])
def test_a_lock_names_no_registry(lock):
    assert not re.search(r'"resolved"|^-|@ \w+://', (ROOT / lock).read_text(), re.MULTILINE)
