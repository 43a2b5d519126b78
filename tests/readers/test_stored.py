"""Changing the roles of data whose file is gone, and keeping its unused columns private."""

import io
from unittest.mock import Mock

import numpy as np
import pytest

import polar
from components.storage.sessions import Sessions
from polar.cli import main
from polar.data.packing.checking import check
from polar.data.packing.format import VERSION, decode, encode
from polar.readers import Role
from polar.readers.stored import Change, columns_of, revised, roles_for
from polar.sessions import file
from polar.sessions.question import Question
from polar.sessions.session import Session
from tests.readers.looking import refusal

TABLE = """lot,scenario,policy,rain (mm),width (m),cost ($),damage,jobs,owner,state
a,dry,dike,410,2,20.5,1.5,7,ann,complete
a,dry,pump,410,3,10.5,5.5,4,bo,complete
b,wet,dike,930,2,21.5,2.5,8,cy,failed
b,wet,pump,930,3,14.5,,5,di,running
"""
FIRST = {"objectives": ["cost", "damage"], "inputs": "width", "ignore": ["jobs", "lot"]}


def stored(samples):
    return decode(VERSION, encode(samples._records))


def facts(records):
    check(records)
    arrays = {**records.inputs, **records.factors, "": records.values, "d": records.design}
    return (
        *(records.objectives, records.sample_labels, records.sample_groups, records.design_labels),
        *(records.sample.tolist(), records.status.tolist(), records.sample_noun),
        {name: str(cells) for name, cells in arrays.items()},
    )


def test_every_column_is_kept(read):
    roles = {each.title: each.role.value for each in columns_of(stored(read(TABLE, **FIRST)))}
    assert roles == {
        **{"scenario": "sample", "policy": "design", "cost ($)": "objective"},
        **{"damage": "objective", "width (m)": "input", "rain (mm)": "factor"},
        **{"lot": "ignored", "jobs": "ignored", "owner": "ignored", "state": "constraint"},
    }


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({"cost": Change(maximised=True, unit="€")}, {"maximise": "cost", "units": {"cost": "€"}}),
        (
            {"jobs": Change("objective", maximised=True)},
            {"objectives": ["cost", "damage", "jobs"], "maximise": "jobs", "ignore": "lot"},
        ),
        (
            {"width": Change("objective"), "damage": Change("input")},
            {"objectives": ["cost", "width"], "inputs": "damage"},
        ),
        ({"owner": Change("input")}, {"inputs": ["width", "owner"]}),
        ({"rain": Change("ignored")}, {"factors": ()}),
        ({"lot": Change("factor")}, {"factors": ["rain", "lot"], "ignore": "jobs"}),
        ({"lot": Change("group")}, {"group": "lot", "ignore": "jobs"}),
        ({"policy": Change("ignored")}, {"design": (), "group": ()}),
        (
            {"lot": Change("sample"), "scenario": Change("ignored")},
            {"sample": "lot", "ignore": ["jobs", "scenario"]},
        ),
    ],
)
def test_a_change_gives_what_reading_the_file_again_gives(read, changes, options):
    changed = revised(stored(read(TABLE, **FIRST)), changes)
    assert facts(changed) == facts(read(TABLE, **FIRST | options)._records)


def test_a_change_can_be_undone(read):
    first = stored(read(TABLE, **FIRST))
    changed = revised(first, {"jobs": Change("objective"), "damage": Change("ignored")})
    assert not any("Lower is taken" in note for note in changed.notes)
    back = revised(changed, {"jobs": Change("ignored"), "damage": Change("objective")})
    assert facts(back) == facts(first)
    assert revised(first, {"cost": Change("objective")}) is first


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"owner": Change("objective")}, "option"),
        ({"state": Change("ignored")}, "option"),
        ({"cost": Change("input")}, "few-objectives"),
        ({"jobs": Change("factor")}, "factor"),
        ({"scenario": Change("ignored")}, "repeated"),
        ({"cost": Change(name="damage")}, "option"),
        ({"price": Change("input")}, "no-column"),
    ],
)
def test_a_change_that_the_data_does_not_allow_is_refused(read, changes, kind):
    assert refusal(revised, stored(read(TABLE, **FIRST)), changes).kind == kind


def test_records_without_their_columns_can_change_too():
    records = polar.Samples([[[1, 2, 3]], [[4, 5, 6]], []], names=list("abc"))._records
    sample = columns_of(records)[0]
    assert roles_for(records, sample) == (Role.SAMPLE,)  # The empty one must not be lost.
    changed = revised(records, {"c": Change("input")})
    assert (changed.inputs["c"].tolist(), changed.sample_labels) == ([3, 6], ("1", "2", "3"))


def test_added_rows_keep_the_unused_columns_whole(read):
    columns = {each.title: each.extended(1) for each in read(TABLE, **FIRST)._records.unused}
    assert np.isnan(columns["jobs"].cells[4])
    assert [it.labels[it.cells[4]] for it in (columns["owner"], columns["scenario"])] == ["", "dry"]


def exported(samples):
    content = io.BytesIO()
    asked = dict.fromkeys(("target", "weights", "low", "high", "reference"), (None, None))
    names = samples.names
    question = Question(names, **asked, log=(), pair=names)
    file.write(content, Session("t", "design", question), samples)
    return content


def test_an_exported_session_has_no_unused_column(read):
    samples = read(TABLE, **FIRST)
    _, opened = file.read(exported(samples), "t.polar")
    assert samples._records.unused
    assert opened._records.unused == ()
    assert opened._records.fingerprint == samples._records.fingerprint


def test_info_says_what_a_session_file_is(read, write, capsys):
    path = write(exported(read(TABLE, **FIRST)).getvalue(), "plan.polar")
    assert main(["info", str(path)]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith('A saved session, "t", on the data "t".')
    assert "damage" in printed
    assert "saved Polar session" in str(refusal(polar.read, path))


def test_a_stored_session_has_no_unused_column(read, monkeypatch):
    samples, rows = read(TABLE, **FIRST), Mock()
    monkeypatch.setattr(Sessions, "_rows", rows)
    session, _ = file.read(exported(samples), "t.polar")
    Sessions(Mock()).start(Mock(key="k"), session, samples._records)
    assert decode(VERSION, rows.insert.call_args.args[-1]).unused == ()
