"""Replays the Dockerfile into a folder, which stands for the image's root.

So that nothing is downloaded, the new environment is lent this one's pip and its copy of each
package that requirements.txt pins, and no other. pip then checks the pins, and builds Polar with
the lent setuptools. With REPLAY_DOWNLOADS=1 nothing is lent. `useradd` is left out, since it would
change this machine; a process needs no name to run as a number.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

from packaging.requirements import Requirement

from tests.installing import ROOT, copy_build_context
from tests.stack.processes import as_user

_PIP = ["pip"] if find_spec("pip") else []
"""Lending it saves seconds. An environment that uv made has none."""


class Image:
    def __init__(self, root):
        self.root, self.folder, self.user = root, root, 0
        self.environment = self._base()
        text = re.sub(r"(?m)^#.*|\\\n", "", (ROOT / "Dockerfile").read_text())
        for word, rest in re.findall(r"(?m)^(\w+) (.*)", text):
            getattr(self, f"_{word.lower()}")(rest)

    def options(self, **settings):
        """For `subprocess`, to run a program as the container would."""
        return {"cwd": self.folder, "env": self.environment | settings, **as_user(self.user)}

    def command(self, port):
        return [part.replace("0.0.0.0:8050", f"127.0.0.1:{port}") for part in self._command]

    def is_healthy(self, port, **settings):
        check = [part.replace("8050", str(port)) for part in self._check]
        return not subprocess.run(check, capture_output=True, **self.options(**settings)).returncode

    def _base(self):
        """This Python, copied out of a home folder that the image's user could not enter."""
        home, local = Path(sys.base_prefix), self.root / "usr/local"
        (local / "bin").mkdir(parents=True)
        python = Path(sys.executable).resolve()
        environment = {"PATH": f"{local}/bin:/usr/bin:/bin", "HOME": str(self.root / "nonexistent")}
        if os.geteuid() or all(each.stat().st_mode & 1 for each in python.parents):
            (local / "bin/python").symlink_to(python)
            return environment
        _link_tree(home / "lib", local / "lib")
        _link(python, local / "bin/python")
        return environment | {"LD_LIBRARY_PATH": str(local / "lib")}

    def _inside(self, text):
        return re.sub(r"(?<![\w/])(?=/(opt|source|data)\b)", str(self.root), text)

    def _from(self, _):
        """The stages share a root, so the first one's sources must go."""
        if self.folder != self.root:
            shutil.rmtree(self.folder)
        self.folder = self.root

    def _workdir(self, path):
        self.folder = Path(self._inside(path))
        self.folder.mkdir(exist_ok=True)

    def _copy(self, rest):
        *stage, source, target = self._inside(rest).split()
        if stage:
            assert source == target and Path(source).exists()
        else:
            copy_build_context(self.folder / target, source)

    def _run(self, line):
        if line.startswith("useradd"):
            return
        line = self._inside(line)
        if os.geteuid():
            line = re.sub(r"--owner \d+", "", line)
        environment = os.environ | self.environment | {"PYTHONPATH": "", "PIP_QUIET": "1"}
        if not os.environ.get("REPLAY_DOWNLOADS"):
            environment |= {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"}
            if _PIP:
                line = line.replace("-m venv", "-m venv --without-pip")
            if "--requirement" in line:
                self._lend(Path(line.split()[0]).parents[1])
        subprocess.run(line, shell=True, check=True, cwd=self.folder, env=environment, umask=0o22)

    def _lend(self, home):
        packages = Path(sysconfig.get_path("purelib", vars={"base": home}))
        pins = re.findall(r"(?m)^\w.*", (self.folder / "requirements.txt").read_text())
        for pin in map(Requirement, _PIP + pins):
            if pin.marker and not pin.marker.evaluate():
                continue
            for older in packages.glob(f"{pin.name}-*.dist-info"):  # venv's own setuptools
                for name in (older, packages / pin.name):
                    shutil.rmtree(name)
            lent = distribution(pin.name)
            for name in {file.parts[0] for file in lent.files} - {"..", "__pycache__"}:
                source, target = Path(lent.locate_file(name)), packages / name
                if source.is_dir():
                    _link_tree(source, target)
                else:
                    _link(source, target)
            for script in lent.entry_points.select(group="console_scripts"):
                call = (
                    f"from {script.module} import {script.attr} as main\nraise SystemExit(main())"
                )
                (home / "bin" / script.name).write_text(f"#!{home}/bin/python\n{call}\n")
                (home / "bin" / script.name).chmod(0o755)
        # pip would have compiled them. Here that is left to whoever first imports them.
        for folder, _, _ in os.walk(packages):
            Path(folder).chmod(0o1777)

    def _user(self, number):
        self.user = int(number)

    def _env(self, rest):
        pairs = shlex.split(self._inside(rest).replace("$PATH", self.environment["PATH"]))
        self.environment |= dict(pair.split("=", 1) for pair in pairs)

    def _volume(self, path):
        self.volume = Path(self._inside(path))

    def _expose(self, port):
        assert port == "8050"

    def _healthcheck(self, rest):
        self._check = json.loads(rest.partition("CMD")[2])

    def _cmd(self, rest):
        self._command = json.loads(rest)


def _link_tree(source, target):
    spare = ("site-packages", "test", "tests", "include", "*.opt-?.pyc", "*.pyi")
    ignore = shutil.ignore_patterns(*spare)
    shutil.copytree(source, target, ignore=ignore, copy_function=_link, dirs_exist_ok=True)


def _link(source, target):
    """Much quicker than a copy, where the two are on one disk."""
    Path(target).unlink(missing_ok=True)
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)
