import re
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from polar.components.storage import StoreError

from polar.data.packing import pieces
from polar.problems import EXAMPLES


def on_disk(home):
    """Read by another process, since closing a file here would drop SQLite's locks on it."""
    script = "import sys\nfor f in sys.argv[1:]: sys.stdout.buffer.write(open(f, 'rb').read())"
    return subprocess.check_output([sys.executable, "-Sc", script, *home.iterdir()])


def test_a_data_set_survives_a_restart(store, open_store, records):
    title = "船 \0 \ud83d\ude00 \udc80"
    before = datetime.now(UTC).replace(microsecond=0)
    key = store.add(title, records).key
    store.close()
    description = open_store().describe(key)
    assert (description.title, description.digest) == (title, records.digest)
    assert description.size == "3 runs, 4 rows, 2 objectives"
    assert before <= description.created <= datetime.now(UTC)
    assert store.load(key).digest == records.digest


def test_keys_and_secrets_are_fresh_and_are_written_nowhere(store, records, home, caplog):
    caplog.set_level("DEBUG", "sqlalchemy")
    receipts = [store.add("ships", records) for _ in range(2)]
    store.load(receipts[0].key)
    store.delete(receipts[0].key, receipts[0].secret)
    tokens = {token for each in receipts for token in (each.key, each.secret)}
    written = on_disk(home).decode("latin-1") + caplog.text + repr(receipts)
    assert len(tokens) == 4
    for token in tokens:
        assert re.fullmatch("[0-9a-f]{32}", token)
        assert token not in written


def test_what_cannot_be_a_key_does_not_touch_the_disk(store, home):
    for key in (*EXAMPLES, "given", "", "\0\udc80", "0" * 32 + "\n"):
        assert store.describe(key) is None
    assert not home.exists()


def test_deleting_takes_the_secret_and_is_seen_by_others(store, open_store, records, sql):
    gone, kept = store.add("gone", records), store.add("kept", records)
    other = open_store()
    for wrong in ("", "\udc80", gone.key, kept.secret):
        with pytest.raises(StoreError, match="Only the person who uploaded"):
            store.delete(gone.key, wrong)
    assert other.describe(gone.key).title == "gone"
    store.delete(gone.key, gone.secret)
    store.delete(gone.key, gone.secret)
    assert other.describe(gone.key) is None
    with pytest.raises(StoreError, match="not on this server"):
        other.load(gone.key)
    assert other.load(kept.key).digest == records.digest
    assert sql("SELECT count(DISTINCT key_hash) FROM polar_pieces") == [(1,)]


def test_deleted_data_leaves_the_files(store, open_store, records, home):
    values = np.random.default_rng(0).random((50_000, 2))
    gone = store.add("a private title", replace(records, values=values))
    open_store().add("kept", records)
    traces = [b"a private title", *(row.tobytes() for row in values[::10_000])]
    before = on_disk(home)
    assert all(trace in before for trace in traces)
    store.delete(gone.key, gone.secret)
    after = on_disk(home)
    assert not any(trace in after for trace in traces)
    assert len(after) < len(before) - 700_000


def test_a_deletion_during_a_load_is_not_called_damage(store, records, monkeypatch):
    receipt = store.add("ships", records)
    unseal = pieces.unseal

    def delete_then_unseal(piece):
        store.delete(receipt.key, receipt.secret)
        return unseal(piece)

    monkeypatch.setattr(pieces, "unseal", delete_then_unseal)
    with pytest.raises(StoreError, match="may have been deleted"):
        store.load(receipt.key)


def test_a_long_title_is_refused(store, records):
    with pytest.raises(StoreError, match=r"has 1,001 characters\. Shorten it to 1,000"):
        store.add("x" * 1001, records)


def test_the_files_are_private(store, records, home):
    store.add("ships", records)
    assert stat.S_IMODE(home.stat().st_mode) == 0o700
    assert {stat.S_IMODE(file.stat().st_mode) for file in home.iterdir()} == {0o600}


def test_a_url_replaces_the_home(open_store, records, home, tmp_path):
    url = f"sqlite:///{tmp_path}/other.db"
    key = open_store(url).add("ships", records).key
    assert open_store(url).load(key).digest == records.digest
    assert not home.exists()


def test_threads_that_start_together(open_store, records):
    stores = [open_store(), open_store()]

    def visit(n):
        receipt = stores[n % 2].add(str(n), records)
        other = stores[1 - n % 2]
        seen = other.describe(receipt.key).title, other.load(receipt.key).digest
        other.delete(receipt.key, receipt.secret)
        return seen

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(visit, range(16))) == [(str(n), records.digest) for n in range(16)]


PROCESS = """
import pathlib, sys
import polar
from polar.components.settings import Settings
from polar.components.storage import Store

store = Store(Settings(pathlib.Path(sys.argv[1])))
print(sorted({"sqlalchemy", "alembic"} & set(sys.modules)))
import polar.components.storage.data_sets
print("ready", flush=True)
print(store.add(input(), polar.Samples([[[1, 2]]])._records).key)
"""


def test_processes_import_lazily_and_can_start_together(store, home):
    command = [sys.executable, "-c", PROCESS, home]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    processes = {title: subprocess.Popen(command, **pipes) for title in "abc"}
    for process in processes.values():
        assert [process.stdout.readline() for _ in range(2)] == ["[]\n", "ready\n"]
    assert not home.exists()
    for title, process in processes.items():
        print(title, file=process.stdin, flush=True)
    for title, process in processes.items():
        assert store.describe(process.communicate()[0].strip()).title == title
