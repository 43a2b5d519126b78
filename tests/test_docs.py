"""The docs' commands run, their links hold, and the site that they make stands alone."""

import re
import shlex
from importlib import metadata
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from components import serve
from components.page.glossary import TERMS
from components.server import listening
from components.services import logs
from polar import cli
from polar.sessions import file
from tests.manual import built
from tests.sessions.making import session, ships

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
POLLUTANTS = ["Nitrogen dioxide", "Ozone", "Sulphur dioxide"]


def shown():
    """Each distinct `polar` and `polar-dashboard` line of a shell block, as its words."""
    text = "".join(page.read_text("utf-8") for page in PAGES)
    blocks = "".join(re.findall("```sh\n(.*?)```", text, re.DOTALL)).replace("\\\n", "")
    lines = re.findall(r"^\s*(polar(?:-dashboard)?(?: .*)?)$", blocks, re.MULTILINE)
    return sorted({tuple(shlex.split(line, comments=True)) for line in lines})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Small files with the names that the docs use."""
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_work_in_a_plain_viewer_of_the_repository(page):
    def anchors(file):
        headings = re.findall("^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]

    for path, anchor in re.findall(r"]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.xdist_group("manual")
def test_the_site_loads_nothing_from_another_host(tmp_path_factory):
    pages = built(tmp_path_factory.getbasetemp())
    loaded = {
        each.get("src") or each["href"]
        for page in pages.values()
        for each in page.select("[src], link[href]")
    }
    assert "_static/manual.css" in {each.partition("?")[0] for each in loaded}
    assert not [each for each in loaded if "//" in each]


@pytest.mark.xdist_group("manual")
def test_the_glossary_is_the_one_on_the_page(tmp_path_factory):
    glossary = built(tmp_path_factory.getbasetemp())["glossary"]
    shown = [each.get_text() for each in glossary.select("#on-the-page :is(dt, dd p)")]
    assert shown == [text for term in TERMS for text in (term.name, term.meaning)]


def test_the_citation_is_of_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == metadata.version("polar-fronts")
