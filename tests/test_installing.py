"""A git URL installs the whole product, and it serves from outside the checkout."""

import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import venv
from contextlib import contextmanager
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.installing import ROOT, assert_serves, copy_build_context


def run(*command, **options):
    subprocess.run(command, check=True, timeout=120, **options)


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source").mkdir()
    copy_build_context(tmp_path / "source")
    return tmp_path / "source"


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
