"""The public surface as the code has it, in the lines of `surface.txt`."""

import argparse
import contextlib
import inspect
import io
import json
import re
import shutil
from dataclasses import fields
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

import components
import polar
from components import notebook_plots, serve
from components.factory import create_app
from components.page.state import State
from components.services.library import GIVEN, DataSet
from components.settings import Settings
from components.views import VIEWS
from polar import cli
from polar.problems import EXAMPLES

_MADE_BY_USERS = polar.Samples, polar.RandomFront, polar.Surrogate
_OPERATORS = {
    "__len__": "len({})",
    "__or__": "{0} | {0}",
    "__add__": "{0} + {0}",
    "__mul__": "{} * number",
    "__rmul__": "number * {}",
    "__enter__": "with {}",
}
_ENTRY_POINTS = {
    r'^if __name__ == "__main__":': "python -m {}",
    r"^(try:\n(    .*\n)*    )?server = ": "{}:server",
    r"^wsgi_app = ": "--config=python:{}",
    r"^def main\((?s:.*)listening\.serve\(": "{}:main",
}
_KEYED_BY_USERS = {"groups", "inputs", "kinds", "accuracy", "box"}
_RUNS = [
    "info runs.csv",
    "info saved.polar",
    "slice runs.csv --attained 0.9",
    "slice --example four-bar-truss --committed 0.9",
    "probability runs.csv --target 1,1 --deviation mean",
    "probability runs.csv --axes cost,mass",
    "stats runs.csv --rays 256",
    "recommend runs.csv --target 1,1",
    "recommend --example four-bar-truss --target 1900,0.02",
    "failures --example bulk-carrier --target cost=10 --choose 80",
    "report runs.csv --target 1,1",
    "compare runs.csv --permutations 19",
    "extremes runs.csv --periods 10",
    "extremes runs.csv --periods 10 --threshold 0.5",
    "suggest trials.csv --inputs x --candidates 16",
]
"""Between them, these print every key."""
_LINKS = [
    ("explore", "data=flow-shop"),
    ("explore", "data=bulk-carrier&deep=1"),
    ("uncertainty", "data=flow-shop&straying=1&enough=1&places=1&luck=1"),
    ("uncertainty", "data=bulk-carrier"),
    ("decide", "data=bulk-carrier"),
    ("compare", "data=flow-shop&duel=1&time=1"),
    ("extremes", "data=tabu-search&rare-map=1"),
    ("experiments", "data=try-gmm&paused=1&history=1"),
    ("experiments", "paused=1"),
]
"""Between them, these read every key."""


def listing(folder):
    """Every line. It writes files in `folder`, which must be the current one."""
    rng, x = np.random.default_rng(0), np.linspace(0, 1, 8)
    runs = pd.DataFrame(rng.random((120, 2)), columns=["cost", "mass"])
    runs["run"], runs["algorithm"] = np.arange(120) // 3, np.repeat(["a", "b"], 60)
    runs.to_csv(folder / "runs.csv", index=False)
    trials = pd.DataFrame({"x": x, "cost": x**2, "mass": (1 - x) ** 2})
    trials.to_csv(folder / "trials.csv", index=False)
    shutil.copy(Path(__file__).parent / "sessions" / "version-1.polar", folder / "saved.polar")
    return [
        *_python(results(polar.read(runs), trials)),
        *(f'example "{name}"' for name in EXAMPLES),
        *(f'plot "{kind}"' for kind in notebook_plots.KINDS),
        *_flags(),
        *_json(),
        *(f"POLAR_{each.name.upper()}" for each in fields(Settings)),
        *_entry_points(),
        *_routes(folder),
        *_link_keys(folder),
    ]


def results(samples, trials):
    """One object of each class that users can come by."""
    front = polar.RandomFront(samples)
    section, comparison = front.slice([1, 1]), polar.compare(samples.groups, permutations=19)
    maxima = polar.fit_maxima(section)
    model = polar.Surrogate(trials[["x"]], trials[["cost", "mass"]])
    with components.dashboard(samples, wait=False) as dashboard:
        pass
    return [
        *(samples, front, section, section.mean()),
        *(front.coordinates([1, 1]), front.utilities(rays=256), front.vorobev()),
        polar.recommend(front, [1, 1]),
        *polar.failures(
            polar.RandomFront(polar.Samples([[[1, 1]], [[2, 2]]], designs="a")), "a", [1, 2]
        ),
        *(comparison, comparison.ranking, comparison.test("a", "b")),
        polar.change(*samples.groups.values()),
        *(maxima, polar.fit_excess(section, 0.5), maxima.band(10, draws=10)),
        *(model, model.accuracy["cost"], dashboard),
    ]


def _python(objects):
    functions = []
    for module, prefix in ((polar, "polar"), (components, "polar.components")):
        for name in module.__all__:
            value = getattr(module, name)
            called = inspect.isfunction(value) or value in _MADE_BY_USERS
            functions += [value] * inspect.isfunction(value)
            yield f"{prefix}.{name}{_signature(value) if called else ''}"
    for each in objects:
        kind = type(each)
        assert kind.__repr__ is not object.__repr__, f"{kind.__name__} has no repr."
        if isinstance(each, tuple):
            yield f"{', '.join(each._fields)} = {kind.__name__}"
        else:
            yield from (f.format(kind.__name__) for k, f in _OPERATORS.items() if k in vars(kind))
        for name in dir(each):
            if not (name.startswith("_") or (isinstance(each, tuple) and hasattr(tuple, name))):
                member = inspect.getattr_static(each, name)
                functions.append(getattr(member, "fget", getattr(member, "func", member)))
                called = inspect.isfunction(member) or isinstance(member, classmethod)
                yield f"{kind.__name__}.{name}{_signature(getattr(each, name)) if called else ''}"
    returned = (inspect.signature(f).return_annotation for f in functions if inspect.isfunction(f))
    unlisted = {kind for each in returned for kind in _classes(each)} - set(map(type, objects))
    assert not unlisted, f"Users can come by {unlisted}. Add one of each to `results`."


def _classes(annotation):
    kind = getattr(annotation, "__origin__", annotation)
    if inspect.isclass(kind) and kind.__module__.startswith(("polar.", "components.")):
        yield kind
    for each in getattr(annotation, "__args__", ()):
        yield from _classes(each)


def _signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def _flags():
    """A flag that is the same in every command is listed once, as one of `polar*`."""
    top = cli._parser()
    commands = next(each for each in top._actions if isinstance(each, argparse._SubParsersAction))
    parsers = {f"polar {name}": parser for name, parser in commands.choices.items()}
    parsers["polar-dashboard"] = serve._parser()
    flags = {name: list(map(_flag, parser._actions)) for name, parser in parsers.items()}
    common = [flag for flag in flags["polar info"] if all(flag in each for each in flags.values())]
    yield from (f"polar {_flag(each)}" for each in top._actions if each is not commands)
    yield from (f"polar* {flag}" for flag in common)
    for name, own in flags.items():
        yield from (f"{name} {flag}" for flag in own if flag not in common)


def _flag(action):
    value = "|".join(action.choices) if action.choices else "VALUE" * (action.nargs != 0)
    default = f"(default {action.default})" if value and action.default not in (None, []) else ""
    repeats = "…" * isinstance(action, argparse._AppendAction)
    parts = [", ".join(action.option_strings), value + repeats, default]
    return " ".join(filter(None, parts)) if action.option_strings else f"{action.metavar}…"


def _json():
    found = {}
    for run in _RUNS:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert cli.main([*run.split(), "--json"]) == 0, run
        keys = _keys(json.loads(printed.getvalue()))
        found |= dict.fromkeys(f"polar {run.split()[0]} --json: {key}" for key in keys)
    return found


def _keys(value, path=""):
    """`[]` stands for each entry of a list, and `*` for a name of the user's."""
    if isinstance(value, list):
        for each in value:
            yield from _keys(each, f"{path}[]")
    elif isinstance(value, dict):
        theirs = path.rpartition(".")[2] in _KEYED_BY_USERS
        for key, each in value.items():
            inner = f"{path}.{'*' if theirs else key}".lstrip(".")
            yield from [inner] * (not theirs)
            yield from _keys(each, inner)


def _entry_points():
    """Read from the source, since to import some of them is to start a server."""
    top = Path(components.__file__).parent
    for file in sorted(top.rglob("*.py")):
        name = ".".join(["polar.components", *file.relative_to(top).with_suffix("").parts])
        for sign, line in _ENTRY_POINTS.items():
            if re.search(sign, file.read_text("utf-8"), re.MULTILINE):
                yield f"start {line.format(name)}"


def _routes(folder):
    rules = create_app(Settings(folder)).server.url_map.iter_rules()
    found = [f"{min(rule.methods - {'OPTIONS'})} {rule}" for rule in rules]
    # Dash's catch-all serves the views, and the assets are the page's own.
    private = ("/_", "/<path:", "/assets/")
    public = sorted(line for line in found if not line.split()[1].startswith(private))
    return [*public, *(f"GET /{path}" for path in VIEWS)]


def _link_keys(folder):
    """The keys that the views read, which links that users have shared rely on."""
    trials = DataSet(GIVEN, "Trials", polar.read(folder / "trials.csv", inputs="x"))
    client = create_app(Settings(folder), trials).server.test_client()
    asked, text = set(), State.text

    def noted(state, key, default=""):
        asked.add(key)
        return text(state, key, default)

    with mock.patch.object(State, "text", noted):
        for path, query in _LINKS:
            answer = client.get(f"/_scene/{path}?{query}").json
            assert "figures" in answer, answer
    # The page adds its own look and size to each request. They are in no link.
    return sorted(f"?{key}" for key in asked if not key.startswith(("theme", "width.")))
