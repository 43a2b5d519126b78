"""What each layer may import."""

import pkgutil
import subprocess
import sys

import polar


def loaded_by(code):
    """The top-level packages that a fresh interpreter holds after `code`."""
    script = f"import sys\n{code}\nprint(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return {name.partition(".")[0] for name in printed.stdout.decode().splitlines()[-1].split()}


def test_the_engine_knows_nothing_of_the_dashboard():
    modules = [each.name for each in pkgutil.walk_packages(polar.__path__, "polar.")]
    assert "polar.readers.load.files" in modules
    loaded = loaded_by("\n".join(f"import {name}" for name in modules))
    assert not loaded & {"dash", "plotly", "flask", "sqlalchemy", "components"}


def test_the_commands_start_without_the_heavy_libraries():
    loaded = loaded_by("import polar.cli, polar.components.serve")
    assert "numpy" in loaded
    assert not loaded & {"pandas", "scipy", "pyarrow", "moocore", "optuna", "dash"}
