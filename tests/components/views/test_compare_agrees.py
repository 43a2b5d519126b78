"""Compare's rules, instances and pairing, and that page, command and Python give one answer."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import polar
from benchmarks.calibration import comparing as simulated
from benchmarks.calibration.comparing import labelled
from polar.cli import main
from polar.comparing.groups import pool
from tests.comparing.test_like_with_like import crashing, on_instances
from tests.components.views.test_compare import rows, scene


def cheating():
    """A leads only with points whose violation is positive, or in one run unknown."""
    values = np.random.default_rng(0).uniform(size=(3, 10, 2, 3))
    values[..., 2] = 0
    values[0, :, 0] += [-2, -2, 1]
    values[0, :, 1] += [1, 1, 0]
    values[0, 0, 0, 2] = np.nan
    return {
        k: polar.Samples(each, names=["a", "b", "v"]) for k, each in zip("ABC", values, strict=True)
    }


def test_rules_hold_in_the_verdict_the_maps_and_the_timeline(client_for):
    groups, client = cheating(), client_for(pool(cheating()))
    lawful = {
        label: polar.Samples([points[points[:, 2] <= 0] for points in each.sets], names=each.names)
        for label, each in groups.items()
    }
    assert polar.compare(groups, rules={"v": 0}).verdict == polar.compare(lawful).verdict
    assert polar.compare(groups).verdict != polar.compare(lawful).verdict
    query, plain = "duel=1&time=1&x=a&y=b", client_for(pool(lawful))
    for name in ("steps", "maps", "difference", "ranking", "trade-off", "where"):
        for each, link in ((client, f"{query}&rule=,,0"), (plain, query)):
            scene(each, link)
        ruled, expected = rows(client, name, f"{query}&rule=,,0"), rows(plain, name, query)
        assert ruled == expected
    assert "v ≤ 0" in scene(client, "rule=,,0")["texts"]["doubts"]
    pair = [groups[label].select(["a", "b"]) for label in "AB"]
    assert polar.change(*pair, rules={"a": -1}).rise == 0


@pytest.mark.parametrize("case", ["seasons", "crashes", "instances", "diverged", "rules"])
def test_the_page_the_command_and_python_agree(case, client_for, tmp_path, capsys):
    rng, rules = np.random.default_rng(0), {"v": 0} if case == "rules" else None
    groups = {
        "seasons": lambda: simulated.years(rng, 0.5),
        "crashes": lambda: crashing(14),
        "instances": on_instances,
        "diverged": lambda: simulated.diverged(rng, 2),
        "rules": cheating,
    }[case]()
    records, path = pool(groups)._records, tmp_path / "runs.csv"
    table = pd.DataFrame(records.values, columns=[each.name for each in records.objectives])
    table["algorithm"] = np.array(records.sample_groups)[records.sample]
    numbers = [label.split(" / ")[1] for label in records.sample_labels]
    table["day" if case == "seasons" else "run"] = np.array(numbers)[records.sample]
    if records.sample_instances:
        table["instance"] = np.array(records.sample_instances)[records.sample]
    table.to_csv(path, index=False)
    names = [each.name for each in records.objectives]
    samples = polar.read(path, objectives=names)
    expected = polar.compare(samples.groups, rules=rules)
    flags = ["--objectives", ",".join(names), *["--rules", "v=0"] * bool(rules)]
    assert main(["compare", str(path), "--json", *flags]) == 0
    data, client = json.loads(capsys.readouterr().out), client_for(samples)
    query = f"duel=1{'&rule=,,0' * bool(rules)}"
    assert data["verdict"] == scene(client, query)["texts"]["verdict"] == expected.verdict
    shown = [float(row[2]) for row in rows(client, "ranking", query)[1:]]
    assert_allclose([shown, data["ranking"]["hypervolume"]], [expected.ranking.hypervolume] * 2)
    assert bool(data["instances"]) == (case == "instances")
    if data["instances"]:
        listed = [(row[0], row[4]) for row in rows(client, "instances", query)[1:]]
        assert listed == [(row["instance"], row["ahead"]) for row in data["instances"]]


def test_a_row_puts_its_instance_on_the_map_in_its_own_units(client_for):
    client = client_for(pool(on_instances()))
    every, one = scene(client), scene(client, "instance=p4")
    assert every["texts"]["verdict"] == one["texts"]["verdict"]
    assert every["texts"]["difference-finding"].startswith("A leads most")
    assert one["texts"]["difference-finding"].startswith("B leads most")
    assert max(every["figures"]["difference"]["data"][0]["x"]) == 1
    assert min(one["figures"]["difference"]["data"][0]["x"]) > 10_000


def test_pairing_is_offered_only_where_labels_are_shared(client_for):
    groups = simulated.seeds(np.random.default_rng(0), 1)
    assert "pairable" in scene(client_for(pool(groups)))["shown"]
    groups["B"] = labelled(groups["B"].sets, "run", sample_labels=tuple("abcdefghijklmno"))
    assert "pairable" not in scene(client_for(pool(groups)))["shown"]
