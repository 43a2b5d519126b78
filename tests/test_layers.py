"""What each layer may import, and what the dashboard may read of the engine."""

import ast
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import polar

ROOT = Path(__file__).parents[1]
LAYERS = {
    "polar": [
        "base",
        "data",
        "kernels",
        "statistics html_repr",
        "samples surface",
        "rules section",
        "front",
        "readers",
        "explore problems",
        "decide comparing extremes",
        "surrogate sessions",
        "report internal",
        "cli",
        "__init__",
    ],
    "components": [
        "settings theme",
        "storage figures health",
        "services",
        "jobs uploads page",
        "views",
        "server",
        "factory",
        "serve wsgi replica notebook notebook_plots",
        "__init__",
    ],
}
"""From the ground up. A part imports only from the rows before its own."""
_NAMED_TUPLE = {"_asdict", "_replace", "_fields"}


def modules(folder):
    for path in sorted((ROOT / folder).rglob("*.py")):
        yield path.relative_to(ROOT).with_suffix("").parts, ast.parse(path.read_text("utf-8"))


def imports(folder):
    """Each module's path, with the path of a thing that it imports when it runs."""
    for parts, tree in modules(folder):
        tree.body = [node for node in tree.body if "TYPE_CHECKING:" not in ast.unparse(node)[:20]]
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                start = parts[: -node.level] if node.level else ()
                source = (*start, *(node.module.split(".") if node.module else ()))
                yield from ((parts, (*source, each.name)) for each in node.names)
            elif isinstance(node, ast.Import):
                yield from ((parts, tuple(each.name.split("."))) for each in node.names)


def loaded_by(code):
    """The top-level packages that a fresh interpreter holds after `code`."""
    script = f"import sys\n{code}\nprint(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return {name.partition(".")[0] for name in printed.stdout.decode().splitlines()[-1].split()}


@pytest.mark.parametrize("package", LAYERS)
def test_a_layer_imports_only_from_those_beneath_it(package):
    rows = {part: row for row, parts in enumerate(LAYERS[package]) for part in parts.split()}
    assert {parts[1] for parts, _ in modules(package)} == set(rows)
    upward = [
        f"{'.'.join(own)} imports {'.'.join(other)}"
        for own, other in imports(package)
        if other[0] == package and other[1:2] != own[1:2]
        if len(other) == 1 or rows.get(other[1], len(rows)) >= rows[own[1]]
    ]
    assert upward == []


@pytest.mark.parametrize(("one", "other"), [("load", "roles"), ("roles", "load")])
def test_the_two_steps_of_a_read_know_nothing_of_each_other(one, other):
    found = [each for _, each in imports(f"polar/readers/{one}")]
    assert found
    assert [each for each in found if each[:3] == ("polar", "readers", other)] == []


def test_the_dashboard_reads_nothing_private_of_the_engine():
    """What it needs beyond the public attributes has a name in `polar/internal.py`."""

    def attributes(package):
        for parts, tree in modules(package):
            for node in ast.walk(tree):
                if isinstance(node, ast.Attribute) and node.attr.startswith("_"):
                    yield parts, ast.unparse(node.value), node.attr

    engines = {name for _, _, name in attributes("polar") if not name.endswith("__")} - _NAMED_TUPLE
    assert {"_records", "_frame", "_values"} <= engines
    read = [
        f"{'.'.join(parts)} reads {owner}.{name}"
        for parts, owner, name in attributes("components")
        if name in engines and owner not in ("self", "cls", "super()")
    ]
    read += [
        f"{'.'.join(own)} imports {'.'.join(other)}"
        for own, other in imports("components")
        if other[0] == "polar" and any(each.startswith("_") for each in other)
    ]
    assert read == []


def test_no_folder_holds_more_than_can_be_taken_in():
    folders = {path.parent for top in (*LAYERS, "assets") for path in (ROOT / top).rglob("*.*")}
    sizes = {
        str(each.relative_to(ROOT)): sum(path.stem != "__init__" for path in each.glob("*.*"))
        for each in folders
        if each.name != "__pycache__"
    }
    assert {folder: size for folder, size in sizes.items() if size > 18} == {}


def test_the_engine_knows_nothing_of_the_dashboard():
    names = [each.name for each in pkgutil.walk_packages(polar.__path__, "polar.")]
    assert "polar.readers.load.files" in names
    loaded = loaded_by("\n".join(f"import {name}" for name in names))
    assert not loaded & {"dash", "plotly", "flask", "sqlalchemy", "components"}


def test_the_commands_start_without_the_heavy_libraries():
    loaded = loaded_by("import polar.cli, polar.components.serve")
    assert "numpy" in loaded
    assert not loaded & {"pandas", "scipy", "pyarrow", "moocore", "optuna", "dash"}
