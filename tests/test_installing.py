"""A wheel and a git URL install the whole product, and it serves from outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from zipfile import ZipFile

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
FOLDERS = {"polar": "polar", "components": "polar/components", "assets": "polar/assets"}


def run(*command, **options):
    subprocess.run(command, check=True, timeout=120, **options)


@pytest.fixture
def source(tmp_path):
    """A copy of what a Docker build is given, since building leaves files behind."""
    copy = tmp_path / "source"
    copy.mkdir()
    for name in re.findall("^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, copy)
    return copy


@pytest.fixture
def install(tmp_path):
    """Installs Polar in a new environment that borrows only its dependencies from this one."""
    home = tmp_path / "venv"
    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths(vars={"base": home, "platbase": home})
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    def install(what):
        flags = ["--quiet", "--no-deps", "--no-build-isolation", "--no-cache", "--no-index"]
        run(sys.executable, "-m", "uv", "pip", "install", "--python", home, *flags, what)
        return Path(paths["scripts"])

    return install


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


def assert_serves(port):
    def get(path):
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET", path)
        with connection.getresponse() as response:
            assert response.status == 200, path
            return response.read().decode()

    files = re.findall(r'(?:src|href)="([^"]+)"', get("/"))
    assert any("assets/scene.js" in path for path in files)
    assert all(map(get, files))
    assert json.loads(get("/_scene/explore"))["texts"]["size"].startswith("128 scenarios")


def test_the_wheel_is_whole_and_runs_as_the_container_would(source, install, tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", source, capture_output=True)
    (wheel,) = (source / "dist").iterdir()
    with ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert packed == {
        f"{package}/{file.relative_to(source / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for file in (source / folder).rglob("*")
        if file.is_file()
    }

    python = install(wheel) / "python"
    health, command = map(json.loads, re.findall(r"CMD (\[.*])", (ROOT / "Dockerfile").read_text()))
    command = [part.replace("0.0.0.0:8050", "127.0.0.1:0") for part in command]
    with started([python, "-m", *command], tmp_path) as port:
        assert_serves(port)
        check = [python, *health[1:-1], str(port)]
        run(*check, cwd=tmp_path)
    with pytest.raises(subprocess.CalledProcessError):
        run(*check, cwd=tmp_path, capture_output=True)


def test_a_git_url_installs_both_commands(source, install, tmp_path):
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--no-gpg-sign", "-m."]):
        run(*git, *step)
    scripts = install(f"git+{source.as_uri()}")
    run(scripts / "polar", "info", "--example", "four-bar-truss", cwd=tmp_path)
    with started([scripts / "polar-dashboard", "--port=0", "--no-browser"], tmp_path) as port:
        assert_serves(port)


@pytest.mark.parametrize(
    ("lock", "extras"),
    [
        ("requirements.txt", ["server", "postgres", "redis"]),
        ("requirements-dev.txt", ["server", "postgres", "redis", "optuna", "dev"]),
    ],
)
def test_the_lock_meets_every_requirement(lock, extras):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    optional = [line for extra in extras for line in project["optional-dependencies"][extra]]
    pins = re.findall(r"^(\S+)==(\S+)", (ROOT / lock).read_text(), re.MULTILINE)
    for wanted in map(Requirement, project["dependencies"] + optional):
        versions = [version for name, version in pins if name == wanted.name]
        met = versions and all(version in wanted.specifier for version in versions)
        assert met or wanted.name == project["name"], f"{lock} lacks {wanted}. Run `make lock`."
