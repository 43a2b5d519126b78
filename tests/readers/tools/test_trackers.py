"""The exports of MLflow, Weights & Biases, Ray Tune, DeepHyper, jEPlus, COCO and Borg."""

import shutil

import polar
from tests.readers.looking import inputs, noted, points, refusal


def test_mlflow_from_its_page(read):
    content = (
        "Start Time,Duration,Run ID,Name,User,Status,optimizer,width,loss,size\n"
        "2031-03-01 09:00:00,2.0min,f3a,owl,al,FINISHED,adam,8,0.3,1.5\n"
        "2031-03-01 09:10:00,750ms,b77,elk,al,KILLED,sgd,16,0.1,0.5\n"
        "2031-03-02 09:20:00,6.5s,c01,yak,al,FINISHED,sgd,32,0.2,2.5\n"
    )
    assert refusal(read, content).kind == "which-objectives"
    samples = read(content, objectives=["loss", "Duration"])
    assert points(samples) == [[[0.3, 120], [0.2, 6.5]]]
    assert samples.designs[0].tolist() == ["owl", "yak"]


def test_mlflow_from_search_runs(read):
    samples = read(
        "run_id,experiment_id,status,start_time,metrics.loss,metrics.size,params.lr,tags.by\n"
        "f3a,1,FINISHED,2031-03-01,0.3,1.5,0.1,al\nb77,1,FINISHED,2031-03-02,0.1,2.5,0.2,al\n"
    )
    assert (samples.names, inputs(samples)) == (("loss", "size"), {"lr": [[0.1, 0.2]]})


def test_weights_and_biases(read):
    samples = read(
        "Name,State,Notes,User,Created,Runtime,Sweep,loss,size\n"
        "a-1,finished,-,al,2031-03-01T09:00:00,61,s,0.3,1.5\n"
        "b-2,crashed,-,al,2031-03-02T09:00:00,7,s,0.1,0.5\n"
    )
    assert points(samples) == [[[0.3, 1.5]]]


def test_ray_tune(write, tmp_path):
    heading = "loss,size,done,training_iteration,trial_id,time_total_s,pid\n"
    for n in range(3):
        write(f'{{"lr": 0.{n + 1}, "net": {{"kind": "k{n}"}}}}', f"exp/t_{n}/params.json")
        write(b"\x80\x04", f"exp/t_{n}/params.pkl")
    for n in range(2):
        rows = f"9.5,9.5,False,1,t{n},1.5,7\n{n}.5,{2 - n}.5,True,2,t{n},3.5,7\n"
        write(heading + rows, f"exp/t_{n}/progress.csv")
    write("Traceback", "exp/t_2/error.txt")
    for source in (tmp_path / "exp", shutil.make_archive(tmp_path / "e", "zip", tmp_path / "exp")):
        samples = polar.read(source)
        assert points(samples) == [[[0.5, 2.5], [1.5, 1.5]]]
        assert inputs(samples) == {"lr": [[0.1, 0.2]], "net/kind": [["k0", "k1"]]}
        assert noted(samples, "1 failed trial")


def test_deephyper_maximises(read):
    samples = read(
        "p:w,objective_0,objective_1,job_id,m:submit\n1,F_oom,F_oom,0,0.5\n2,3.5,-4,1,0.7\n"
    )
    assert (points(samples), len(samples.maximised)) == ([[[3.5, -4]]], 2)


def test_jeplus(read):
    samples = read(
        "#,Job_ID,@@wall@@,Warnings,c0: Gas [MJ],c1: Power [MJ]\n0,a,2,7,4.5,6\n1,b,3,9,5,2\n"
    )
    assert (samples.names, list(samples.inputs)) == (("Gas", "Power"), ["wall"])


def test_coco(read):
    block = (
        "% instance = {0}\n% function evaluation | 2 objectives | 1 variables\n"
        "{0}\t4.5\t6\t0.5\t\n% evaluations = 9\n"
    )
    samples = read(block.format(1) + block.format(2), "f01_d01.adat")
    assert (points(samples), inputs(samples)) == ([[[4.5, 6]]] * 2, {"x1": [[0.5]] * 2})


def test_a_hash_may_open_each_snapshot(read):
    content = "# Objectives = 2\n#\n//NFE=50\n7 8\n#\n//NFE=100\n1 2\n2 1\n"
    assert points(read(content, "a.data")) == [[[1, 2], [2, 1]]]
    assert refusal(read, "1.5 2 3 4\n2 1 4 3\n", "a.resultfile").kind == "which-objectives"
