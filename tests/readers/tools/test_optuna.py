"""Files that the real Optuna writes."""

import sys
from types import SimpleNamespace

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend

import polar
from polar.readers import parse
from tests.readers.looking import inputs, noted, points, refusal

pytestmark = pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
GOOD = [[0, 10], [4, 14], [5, 15]]


def objective(trial):
    n = trial.number
    trial.suggest_int("depth", n, n)
    trial.suggest_categorical("optimizer", ["adam"])
    if n == 1:
        raise ValueError
    if n == 2:
        raise optuna.TrialPruned
    trial.set_constraint("heat", 1 if n == 3 else -1)
    return np.inf if n == 6 else n, 10 + n


def run(storage=None, name="first", directions=("minimize", "maximize")):
    study = optuna.create_study(storage=storage, study_name=name, directions=directions)
    study.set_metric_names(["mass", "cargo"])
    study.optimize(objective, n_trials=7, catch=ValueError)
    study.ask()
    return study


@pytest.fixture(scope="module", params=["studies.db", "journal.log"])
def stored(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("optuna") / request.param
    storage = f"sqlite:///{path}"
    if path.suffix == ".log":
        storage = optuna.storages.JournalStorage(JournalFileBackend(str(path)))
    run(storage)
    run(storage, "second")
    optuna.create_study(storage=storage, study_name="unused", directions=["minimize"] * 3)
    optuna.create_study(storage=storage, study_name="single").optimize(lambda _: 1, n_trials=1)
    return path


def test_a_storage_brings_its_names_directions_and_constraints(stored):
    before = stored.read_bytes(), stored.stat().st_mtime_ns, list(stored.parent.iterdir())
    samples = polar.read(stored)
    assert (samples.names, samples.maximised) == (("mass", "cargo"), ("cargo",))
    assert (samples.labels, points(samples)) == (("first", "second"), [GOOD, GOOD])
    assert inputs(samples) == {"depth": [[0, 4, 5]] * 2, "optimizer": [["adam"] * 3] * 2}
    for note in ("2 FAIL, 2 PRUNED, 2 RUNNING", "2 infeasible trials", '"unused"', '"single"'):
        assert noted(samples, note)
    assert before == (stored.read_bytes(), stored.stat().st_mtime_ns, list(stored.parent.iterdir()))


def test_an_uploaded_storage(stored):
    preview = parse([("upload", stored.read_bytes())]).preview()
    assert preview.studies == ("first", "second", "unused", "single")
    assert points(preview.samples) == [GOOD, GOOD]


def test_without_optuna_the_message_says_how_to_install_it(stored, monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna.storages", None)
    assert 'pip install "polar-fronts[optuna]"' in str(refusal(polar.read, stored))


def test_studies_in_memory():
    studies = [run(), run(name="other", directions=["maximize", "maximize"])]
    assert points(polar.read(studies[0], objectives=["depth", "cargo"])) == [[*GOOD, [6, 16]]]
    assert refusal(polar.read, studies).choices == (("first",), ("other",))
    assert points(polar.read(studies, study="first")) == [GOOD]
    error = refusal(polar.read, studies[1])
    assert 'study "other", trial 6: inf in column "mass" is infinitely good' in str(error)


def test_the_trials_table(tmp_path):
    study = run()
    study.trials_dataframe().to_csv(tmp_path / "trials.csv")
    for source in (tmp_path / "trials.csv", study.trials_dataframe(multi_index=True)):
        samples = polar.read(source, maximise="values_cargo")
        assert (samples.names, samples.maximised) == (("mass", "cargo"), ("cargo",))
        assert points(samples) == [GOOD]
        assert list(samples.inputs) == ["depth", "optimizer"]


def test_the_trials_of_one_study_go_by_their_own_numbers(read):
    assert polar.read(run()).designs[0].tolist() == [0, 4, 5]
    header, rows = "number,values_0,values_1,state\n", "17,1,2,COMPLETE\n3,2,1,COMPLETE\n"
    assert read(header + rows).designs[0].tolist() == [17, 3]
    assert read(header + rows, ignore="number").designs is None


def test_the_same_number_in_two_studies_is_not_one_design():
    samples = polar.read([run(), run(name="second")])
    assert (len(samples), samples.designs) == (2, None)
    assert not any("number" in note for note in samples.notes)


def test_constraints_as_a_list(read):
    samples = read(
        "number,values_0,values_1,system_attrs_constraints,state\n"
        '0,1,2,"[-1.0, 0.0]",COMPLETE\n1,0,0,"(-1.0, 1e-3)",COMPLETE\n2,0,0,,PRUNED\n'
        '3,0,0,"[np.float64(2.0)]",COMPLETE\n4,3,4,[-1],COMPLETE\n'
    )
    assert points(samples) == [[[1, 2], [3, 4]]]


def test_a_table_that_went_through_a_spreadsheet(shared_data):
    path = shared_data / "results" / "optuna_trials.csv"
    samples = polar.read(path)
    expected = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 6), encoding="utf-8")
    np.testing.assert_array_equal(samples.sets, [expected])
    assert len(samples.inputs) == 9


def test_a_journal_of_single_objective_studies(shared_data):
    error = str(refusal(polar.read, shared_data / "results" / "optuna_journal.log"))
    assert "has one objective" in error
    assert "single_optimization" in error
    assert "deleted" not in error


def test_studies_joined_into_one_table_are_asked_about(read):
    content = "number,values_0,values_1,user_attrs_seed,state\n" + "".join(
        f"{n % 2},{n},{9 - n},{n // 2},COMPLETE\n" for n in range(4)
    )
    assert refusal(read, content).choices == ("user_attrs_seed", ())
    assert len(read(content, sample="user_attrs_seed")) == 2


def test_constraints_by_name_need_no_help_from_optuna():
    """Optuna 4 gives those that Optuna 5 set only as a trial's system attributes."""
    trials = [
        SimpleNamespace(
            number=n,
            values=[n, -n],
            params={},
            state=optuna.trial.TrialState.COMPLETE,
            system_attrs={"constraints:load": load},
        )
        for n, load in enumerate([0.5, -0.5])
    ]
    study = SimpleNamespace(
        get_trials=lambda deepcopy: trials,
        study_name="s",
        directions=[optuna.study.StudyDirection.MINIMIZE] * 2,
        metric_names=None,
    )
    assert points(polar.read(study)) == [[[1, -1]]]
