"""The layouts of Ax, optuna-dashboard, Dakota, the MOEA Framework and Borg."""

from tests.readers.looking import inputs, noted, points, refusal

AX = (
    "trial_index,arm_name,trial_status,generation_node,cost,mass,is_feasible,width,kind\n"
    "0,1_0,COMPLETED,Sobol,1,2,True,0.5,x\n1,10_0,COMPLETED,Sobol,0,0,False,0.1,y\n"
    "2,2_0,FAILED,MBM,,,,0.2,x\n3,1_00,COMPLETED,MBM,3,4,True,0.25,y\n"
)
MOEA = "# Problem = Two\n# Variables = 1\n# Objectives = 2\n"
SNAPSHOTS = "//NFE=100\n//ElapsedTime=0.1\n0.1 9 9\n#\n//NFE=200\n0.2 1 2\n0.3 3 4\n#\n"


def test_ax_lists_metrics_and_parameters_alike(read):
    assert '"cost", "mass", "width" are objectives' in str(refusal(read, AX))
    samples = read(AX, objectives=["cost", "mass"], design="arm_name")
    assert points(samples) == [[[1, 2], [3, 4]]]
    assert samples.designs[0].tolist() == ["1_0", "1_00"]
    assert inputs(samples) == {"width": [[0.5, 0.25]], "kind": [["x", "y"]]}


def test_ax_trials_go_by_their_index_unless_they_are_batches(read):
    header = "trial_index,arm_name,cost,mass\n"
    assert read(header + "4,4_0,1,2\n2,2_0,2,1\n").designs[0].tolist() == [4, 2]
    assert read(header + "4,4_0,1,2\n4,4_1,2,1\n").designs is None


def test_optuna_dashboard(read):
    for names in (("Objective 0", "Objective 1"), ("seed", "mass")):
        samples = read(
            f"Number,State,{','.join(names)},Param x,UserAttribute z\n"
            "0,Complete,1,2,0.5,7\n1,Fail,,,0.1,7\n2,Pruned,0,0,0.2,7\n"
        )
        assert (samples.names, points(samples)) == (names, [[[1, 2]]])
        assert inputs(samples) == {"x": [[0.5]]}


def test_dakota(read):
    rows = "1     NO_ID   0.5   1   2   -1 \n2     NO_ID   0.1   0   0   0.3 \n"
    samples = read("%eval_id interface  t  obj_fn_1 obj_fn_2 nln_ineq_con_1 \n" + rows, "a.dat")
    assert (points(samples), inputs(samples)) == ([[[1, 2]]], {"t": [[0.5]]})
    assert samples.designs[0].tolist() == [1]
    named = "%eval_id interface t cost mass heat\n" + rows
    assert refusal(read, named).option == "objectives"
    assert points(read(named, objectives=["cost", "mass"], constraints="heat")) == [[[1, 2]]]


def test_each_entry_of_a_result_file_is_a_run(read):
    samples = read(
        MOEA + "//NFE=1000\n0.1 1 2\n#\n//NFE=1003\n#\n//NFE=1001\n0.2 3 4\n#\n", "a.set"
    )
    assert points(samples) == [[[1, 2]], [], [[3, 4]]]
    assert inputs(samples) == {"x1": [[0.1], [], [0.2]]}
    assert points(read(MOEA + "1 2\n#\n3 4\n", "a.ref")) == [[[1, 2]], [[3, 4]]]


def test_only_the_last_snapshot_counts(read):
    last = [[1, 2], [3, 4]]
    for name in ("a.runtime", "a.txt"):
        assert points(read(MOEA + SNAPSHOTS, name)) == [last]
    assert points(read(MOEA + SNAPSHOTS * 2, "a.runtime")) == [last, last]
    interrupted = read(MOEA + SNAPSHOTS + "//NFE=300\n0.4 0 0\n", "a.runtime")
    assert points(interrupted) == [last]
    assert noted(interrupted, "partial")


def test_borg_without_a_header_is_asked_about(read):
    assert '"c1", "c2", "c3"' in str(refusal(read, SNAPSHOTS, "a.runtime"))
    assert points(read(SNAPSHOTS, "a.runtime", objectives=["c2", "c3"])) == [[[1, 2], [3, 4]]]


def test_a_version_5_header_brings_directions_and_constraints(read):
    header = (
        "# Version=5\n# NumberOfVariables=1\n# NumberOfObjectives=2\n# NumberOfConstraints=2\n"
        "# Objective.1.Definition=Minimize\n# Objective.2.Definition=Maximize\n"
        "# Constraint.1.Definition=GreaterThanOrEqual(10.0)\n"
    )
    samples = read(header + "0,2,1 1 2 10 0\n1,0,2 0 9 9 0\n2,1,0 0 9 11 -1\n#\n", "a.set")
    assert (points(samples), samples.maximised) == ([[[1, 2]]], ("f2",))
    assert inputs(samples) == {"x1": [["0,2,1"]]}
    assert "the header promises" in str(refusal(read, header + "1 2 3 4\n#\n", "a.set"))


def test_snapshots_at_even_steps_are_one_run(read):
    content = "".join(f"//NFE={1000 + 100 * n}\n{n} 5\n#\n" for n in range(3))
    assert points(read(content, "borg.txt")) == [[[2, 5]]]


def test_optuna_s_table_with_two_rows_of_names(read):
    samples = read(
        ",number,values,values,params,state\n,,mass,acc,x,\n"
        "0,0,1.5,2.5,0.3,COMPLETE\n1,1,,,0.4,FAIL\n"
    )
    assert (samples.names, points(samples)) == (("mass", "acc"), [[[1.5, 2.5]]])
