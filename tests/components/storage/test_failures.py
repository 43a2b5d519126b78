import sqlite3
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from polar.components.storage import StoreError, sqlite
from polar.components.storage.failures import explained
from sqlalchemy.exc import OperationalError

from tests.stack.processes import eventually

KEY = "0" * 32
PASSWORD = "swordfish"


@pytest.mark.parametrize(
    "damage",
    [
        "DELETE FROM polar_pieces WHERE position = 2",
        "DELETE FROM polar_pieces WHERE position = 7",
        "UPDATE polar_pieces SET content = substr(content, 1, 20) WHERE position = 2",
        "UPDATE polar_pieces SET content = 'text' WHERE position = 1",
        "UPDATE polar_pieces SET content = (SELECT content FROM polar_pieces WHERE position = 2)",
        "UPDATE polar_pieces SET content = CAST(substr(content, 1, 20) || x'ff' || "
        "substr(content, 22) AS BLOB) WHERE position = 2",
    ],
    ids=["a gap", "no end", "cut short", "text", "misplaced", "one byte"],
)
def test_damaged_data_is_reported_and_can_be_deleted(store, records, sql, damage):
    receipt = store.add("ships", records)
    sql(damage)
    with pytest.raises(StoreError, match="This data set is damaged"):
        store.load(receipt.key)
    store.delete(receipt.key, receipt.secret)
    assert sql("SELECT * FROM polar_pieces") == []


def test_a_damaged_description(store, records, sql):
    key = store.add("ships", records).key
    sql("UPDATE polar_data_sets SET description = x'00'")
    with pytest.raises(StoreError, match="This data set is damaged"):
        store.describe(key)


def test_a_lost_table(store, records, sql):
    key = store.add("ships", records).key
    sql("DROP TABLE polar_pieces")
    with pytest.raises(StoreError, match="failed with error SQLITE_ERROR"):
        store.load(key)


def test_a_full_disk_refuses_the_data_and_keeps_the_rest(store, records, sql, monkeypatch):
    def small_disk(connection, _record):
        connection.execute("PRAGMA max_page_count = 50")

    monkeypatch.setattr(sqlite, "_configure", small_disk)
    key = store.add("small", records).key
    large = replace(records, values=np.random.default_rng(0).random((50_000, 2)))
    with pytest.raises(StoreError, match="disk is full"):
        store.add("large", large)
    assert sql("SELECT count(*) FROM polar_data_sets") == [(1,)]
    assert store.load(key).digest == records.digest
    assert store.describe(store.add("next", records).key).title == "next"


def test_another_writer_holds_up_writing_but_not_reading(store, open_store, records, home):
    key = store.add("ships", records).key
    path = home.rename(home.parents[1] / "plain") / "polar.sqlite"
    store.close()
    impatient = open_store(f"sqlite:///{path}?timeout=0")
    with closing(sqlite3.connect(path)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        assert impatient.load(key).digest == records.digest
        with pytest.raises(StoreError, match="busy"):
            impatient.add("more", records)


def test_a_home_that_cannot_be_made_is_tried_again(store, home):
    home.parent.write_text("in the way")
    with pytest.raises(StoreError, match="Set POLAR_HOME"):
        store.describe(KEY)
    home.parent.unlink()
    assert store.describe(KEY) is None


def test_a_file_that_is_no_database_is_left_alone(store, home):
    home.mkdir(parents=True)
    (home / "polar.sqlite").write_text("cost,cargo\n" * 100)
    with pytest.raises(StoreError, match="is not a database"):
        store.describe(KEY)
    assert (home / "polar.sqlite").read_text() == "cost,cargo\n" * 100


@pytest.mark.parametrize(
    ("url", "message"),
    [
        (PASSWORD, "not the URL of a known kind"),
        (f"postgresql://me:{PASSWORD}/name", "not the URL of a known kind"),
        (f"abacus://me:{PASSWORD}@/name", "not the URL of a known kind"),
        (f"sqlite://me:{PASSWORD}@/name", "not the URL of a known kind"),
        (f"postgres://me:{PASSWORD}@/name", r'Install "polar-fronts\[postgres\]"'),
        (f"postgresql+pg8000://me:{PASSWORD}@/name", "Install pg8000"),
        ("sqlite://", "in memory"),
        ("sqlite:///{folder}/absent/polar.db", "cannot be opened for writing"),
    ],
)
def test_a_bad_url_is_explained_without_its_password(
    open_store, monkeypatch, tmp_path, url, message
):
    for driver in ("psycopg", "pg8000"):
        monkeypatch.setitem(sys.modules, driver, None)
    with pytest.raises(StoreError, match=message) as caught:
        open_store(url.format(folder=tmp_path)).describe(KEY)
    assert PASSWORD not in "".join(traceback.format_exception(caught.value))


def test_a_drivers_own_words_are_withheld():
    with pytest.raises(StoreError, match="does not answer") as caught, explained():
        raise OperationalError(None, None, OSError(f"cannot log in with {PASSWORD}"))
    assert PASSWORD not in "".join(traceback.format_exception(caught.value))


def test_a_reader_holds_up_no_write_and_what_was_deleted_goes_after_it(store, records, home):
    first = store.add("ships", records)
    log = home / "polar.sqlite-wal"
    with closing(sqlite3.connect(home / "polar.sqlite")) as reader, ThreadPoolExecutor() as pool:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM polar_data_sets").fetchall()
        pool.submit(store.add, "more", records).result(30)
        pool.submit(store.delete, first.key, first.secret).result(30)
        assert log.stat().st_size
        reader.rollback()
        eventually(lambda: not log.stat().st_size)
