import gzip
from dataclasses import MISSING, fields, replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from polar.components.storage import StoreError

import polar
from polar.data.packing import pieces, plain
from polar.data.packing.format import VERSION, decode, encode
from polar.data.records import Objective, Records


def reopened(records):
    return decode(VERSION, encode(records))


def test_every_field_is_stored(records):
    """When a field is added, give it a value in `records`, and a place in a new format version."""
    for field in fields(Records):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        assert repr(getattr(records, field.name)) != repr(default), field.name
    for field in fields(Objective):
        assert any(getattr(each, field.name) != field.default for each in records.objectives)
    assert reopened(records).digest == records.digest


@pytest.mark.parametrize(
    "make",
    [
        lambda: polar.Samples([[[1, 2]], []])._records,
        lambda: polar.Samples([[[1, 2]], []])._records.with_samples(np.array([False, True])),
        lambda: polar.Samples([[[1, 2], [3, 4]]], designs=np.array(["a", "b"]))._records,
        lambda: polar.example("bulk-carrier")._records,
    ],
    ids=["an empty sample", "no rows", "numpy labels", "an example"],
)
def test_records_come_back_the_same(make):
    records = make()
    assert reopened(records).digest == records.digest


TEXT = st.text(st.sampled_from('a"\\\0é語😀\ud83d\ude00'))
NUMPY = st.sampled_from([np.True_, np.uint8(3), np.float32(0.1), np.float64("nan"), np.str_("é")])
LABELS = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXT | NUMPY,
    lambda inner: st.lists(inner, max_size=3).map(tuple),
    max_leaves=6,
)


@given(LABELS)
def test_a_label_keeps_its_value_and_type(label):
    assert ascii(plain.untagged(plain.loads(plain.dumps(plain.tagged(label))))) == ascii(label)


def test_no_piece_outgrows_the_limit_however_wide_a_row_or_long_the_header(records, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_BYTES", 10)
    assert max(len(gzip.decompress(piece)) for piece in encode(records)) == 10
    assert reopened(records).digest == records.digest


def test_the_order_in_memory_does_not_matter(records):
    by_column = replace(records, values=np.asfortranarray(records.values))
    assert reopened(by_column).digest == records.digest


def test_repetitive_data_is_compressed():
    assert sum(map(len, pieces.cut(np.zeros(100_000)))) < 8_000


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"design_labels": (date(2020, 1, 1),)}, "A label of type date cannot be stored"),
        ({"inputs": {"x": np.array([None] * 4)}}, "A column of type object cannot be stored"),
    ],
)
def test_what_would_not_come_back_is_refused(store, records, change, message):
    with pytest.raises(StoreError, match=message):
        store.add("ships", replace(records, **change))
