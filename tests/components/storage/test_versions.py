import shutil
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
from alembic import op
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from polar.components.settings import Settings
from polar.components.storage import StoreError, schema, tables
from polar.components.storage.database import Database

from polar.data.records import Objective

KEY = "323130353ebd40ba9098a68272f83117"
KEY_2 = "ca1d4085e2b781dfab9eb648db62890e"
SECRET = "f0837df002cece444703b1333d5505d2"


def test_version_1_opens(store, home):
    """Every release must pass this with the file as it is. Never write the file again."""
    home.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("version-1.sqlite"), home / "polar.sqlite")
    description = store.describe(KEY)
    assert description.title == "Ships 船"
    assert description.size == "3 runs, 4 rows, 2 objectives"
    assert description.digest == "b4cdc144791985bcf768bca2db858cc63706ac2a0a1853673627512ed3d8c5a6"
    assert description.created == datetime(2026, 12, 21, 14, 25, 12, tzinfo=UTC)

    records = store.load(KEY)
    assert records.digest == description.digest
    assert (records.factors, records.sample_instances, records.unused) == ({}, None, ())
    assert records.objectives == (
        Objective("cost", "£/t", maximised=False, log=True),
        Objective("貨物", "t", maximised=True, log=False),
    )
    np.testing.assert_equal(
        records.values.tolist(), [[1.5, 20.0], [np.nan, -0.0], [np.inf, -np.inf], [5e-324, 0.1]]
    )
    assert records.sample.tolist() == [0, 0, 2, 2]
    assert records.sample_labels == ("первый", "idle", "a\0b\udc80")
    assert records.status.tolist() == [0, 2, 1, 0]
    assert records.sample_groups == ("old", "old", "new")
    assert records.design.tolist() == [0, 1, 2, 3]
    assert repr(records.design_labels) == "('hull', 7, (2.5, None, True), np.int64(4))"
    assert list(records.inputs) == ["length", "steel"]
    np.testing.assert_equal(records.inputs["length"], [100.0, np.nan, 120.5, 90.0])
    assert records.inputs["steel"].tolist() == ["mild", "", "高張力", "x\0\ud800"]
    assert records.notes == ("The unit of cost was guessed.",)
    assert records.description == "Four made-up ships."
    assert (records.sample_noun, records.point_noun) == ("run", "design")

    store.delete(KEY, SECRET)
    assert store.describe(KEY) is None


def test_version_2_opens(store, home):
    """Every release must pass this with the file as it is. Never write the file again."""
    home.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("version-2.sqlite"), home / "polar.sqlite")
    records = store.load(KEY_2)
    assert records.digest == store.describe(KEY_2).digest != records.fingerprint
    # The rest is the data of version 1.
    assert records.fingerprint.startswith("b4cdc144791985bcf768bca2db858cc6")
    np.testing.assert_equal(
        {name: column.tolist() for name, column in records.factors.items()},
        {"speed (knots)": [14, np.nan, 17.5], "海": ["calm", "", "rough"]},
    )
    assert records.sample_instances == ("near", "far", "far")
    np.testing.assert_equal(
        [(each.title, each.cells.tolist(), each.labels, each.role) for each in records.unused],
        [
            ("age (years)", [3, np.nan, 1, 0.5], (), "ignored"),
            ("yard", [1, 1, 0, 0], ("north", "南"), "group"),
        ],
    )


def test_the_migrations_make_the_tables(home):
    database = Database(Settings(home))
    with database.reading() as connection:
        options = {"version_table": schema.VERSION_TABLE, "compare_server_default": True}
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, tables.metadata) == []
    database.close()


def test_a_migration_that_fails_leaves_nothing_half_made(store, sql, monkeypatch):
    create_table = op.create_table

    def fail_at_the_second(name, *columns):
        create_table("polar_data_sets" if name == "polar_pieces" else name, *columns)

    with monkeypatch.context() as patch, pytest.raises(StoreError):
        patch.setattr(op, "create_table", fail_at_the_second)
        store.describe(KEY)
    assert sql("SELECT name FROM sqlite_master") == []
    assert store.describe(KEY) is None


def test_a_newer_database_is_refused_and_left_untouched(store, records, home, sql):
    store.add("ships", records)
    store.close()
    sql("UPDATE polar_version SET version_num = '999'")
    sql("PRAGMA journal_mode = DELETE")
    before = {file: file.read_bytes() for file in home.iterdir()}
    with pytest.raises(StoreError, match="written by a newer Polar"):
        store.add("more", records)
    assert {file: file.read_bytes() for file in home.iterdir()} == before


def test_a_newer_format_is_refused(store, records, sql):
    key = store.add("ships", records).key
    sql("UPDATE polar_data_sets SET format = 999")
    with pytest.raises(StoreError, match="stored by a newer Polar"):
        store.load(key)
