"""The commands that the docs show, run on small files with the names that they use."""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from components import serve
from components.server import listening
from components.services import logs
from polar import cli
from polar.sessions import file
from tests.sessions.making import session, ships

ROOT = Path(__file__).parents[1]
POLLUTANTS = ["Nitrogen dioxide", "Ozone", "Sulphur dioxide"]


def shown():
    """Each distinct `polar` and `polar-dashboard` line of a shell block, as its words."""
    text = "".join(
        page.read_text("utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    )
    blocks = "".join(re.findall("```sh\n(.*?)```", text, re.DOTALL)).replace("\\\n", "")
    lines = re.findall(r"^\s*(polar(?:-dashboard)?(?: .*)?)$", blocks, re.MULTILINE)
    return sorted({tuple(shlex.split(line, comments=True)) for line in lines})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    import optuna

    folder, rng = tmp_path_factory.mktemp("docs"), np.random.default_rng(0)

    def write(name, table, above=""):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(above + table.to_csv(index=False))

    runs = pd.DataFrame(rng.uniform(5, 11, (30, 2)), columns=["cost", "cargo"])
    write("runs.csv", runs.assign(run=np.arange(30) // 10))
    for run in range(2):
        write(f"results/run{run}.csv", runs[run::2])
    settings = {"heat": rng.uniform(20, 90, 8), "rate": rng.uniform(1, 9, 8)}
    inputs = {f"params_{name}": column for name, column in settings.items()}
    trials = {"number": range(8), "values_cost": runs.cost[:8], "values_time": runs.cargo[:8]}
    write("experiments.csv", pd.DataFrame({**trials, **inputs, "state": "COMPLETE"}))
    for year in (2019, 2020, 2021):
        days = pd.date_range(f"{year}-01-01", periods=80)
        air = pd.DataFrame(rng.random((80, 3)) * [100, 100, 6], columns=POLLUTANTS)
        write(f"air/{year}.csv", air.assign(day=days.day_of_year))
        hours = {"Date": days.strftime("%d-%m-%Y"), "Time": "12:00:00"}
        write(f"site_{year}.csv", pd.DataFrame(hours | dict(air)), "Data supplied by UK-air\n")
    study = optuna.create_study(storage=f"sqlite:///{folder}/study.db", directions=["minimize"] * 2)
    study.add_trial(optuna.trial.create_trial(values=[1, 2]))
    with (folder / "fleet.polar").open("wb") as stream:
        file.write(stream, session(), ships())
    return folder


@pytest.mark.parametrize("words", shown(), ids=" ".join)
def test_a_command_in_the_docs_runs(words, folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    arguments = [
        str(each)
        for word in words[1:]
        for each in (sorted(Path().glob(word)) if "*" in word else [word])
    ]
    scenes = []
    if words[0] == "polar":
        code = cli.main(arguments)
    else:
        monkeypatch.setattr(logs, "start", lambda **_: None)
        monkeypatch.setattr(
            listening,
            "serve",
            lambda app, _: scenes.append(app.test_client().get("/_scene/explore").json),
        )
        code = serve.main([*arguments, "--host", "127.0.0.1", "--port", "0", "--no-browser"])
    printed = capsys.readouterr()
    assert code == 0, f"{printed.err}If the docs name a new file, make it in `folder`."
    assert printed.out
    assert all(scene["figures"] for scene in scenes)
