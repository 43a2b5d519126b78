"""The store on PostgreSQL, and a backup of each kind of database."""

import re
import shlex
import subprocess
import sys
from contextlib import ExitStack, closing
from uuid import uuid4

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from polar.components.settings import Settings
from polar.components.storage import Store, StoreError, tables
from sqlalchemy import create_engine

from tests.components.conftest import client_for as client_for
from tests.components.storage import test_quota, test_store
from tests.components.storage.conftest import records as records
from tests.components.views.test_sessions import Editor
from tests.installing import ROOT
from tests.stack.processes import program
from tests.stack.services import ENV_FILE


@pytest.fixture
def name(postgres):
    postgres.create(name := f"test_{uuid4().hex[:8]}")
    return name


@pytest.fixture
def open_store(postgres, name, tmp_path):
    with ExitStack() as stack:
        own = postgres.url(name)
        yield lambda url=own: stack.enter_context(closing(Store(Settings(tmp_path, url))))


@pytest.fixture
def store(open_store):
    return open_store()


@pytest.fixture
def sql(postgres, name):
    return lambda statement: postgres.sql(statement, name)


test_a_restart = test_store.test_a_data_set_survives_a_restart
test_deleting = test_store.test_deleting_takes_the_secret_and_is_seen_by_others
test_deleting_during_a_load = test_store.test_a_deletion_during_a_load_is_not_called_damage
test_the_limit = test_quota.test_what_would_pass_the_limit_is_refused_until_there_is_room
test_the_limit_in_a_race = test_quota.test_writers_that_come_together_do_not_share_the_same_room
test_threads = test_store.test_threads_that_start_together


def test_the_migrations_make_the_tables(store, postgres, name):
    store.describe("0" * 32)
    engine = create_engine(postgres.url(name).replace(":", "+psycopg:", 1))
    with engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": "polar_version"})
        assert compare_metadata(context, tables.metadata) == []
    engine.dispose()


def test_a_newer_polars_tables_are_refused(store, open_store, sql):
    store.describe("0" * 32)
    sql("UPDATE polar_version SET version_num = 'later'")
    with pytest.raises(StoreError, match="newer Polar"):
        open_store().describe("0" * 32)


def test_a_wrong_password_is_not_repeated(open_store, postgres, name):
    with pytest.raises(StoreError, match="refuses the login") as caught:
        open_store(postgres.url(name).replace("secret", "mistake")).describe("0" * 32)
    assert "mistake" not in str(caught.value)


def test_replicas_that_start_together_migrate_once(store, postgres, name, tmp_path):
    script = test_store.PROCESS.replace("[1])", "[1]), sys.argv[2]")
    command = [sys.executable, "-c", script, tmp_path, postgres.url(name)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with ExitStack() as running:
        processes = {it: running.enter_context(subprocess.Popen(command, **pipes)) for it in "ab"}
        for process in processes.values():
            assert "ready\n" in (process.stdout.readline(), process.stdout.readline())
        for title, process in processes.items():
            print(title, file=process.stdin, flush=True)
        for title, process in processes.items():
            assert store.describe(process.communicate()[0].strip()).title == title


def documented(start):
    """The manual's command, without the part that enters the container."""
    text = (ROOT / "docs/replicas.md").read_text()
    return shlex.split(re.search(rf"(?m)^docker .*? ({start} [^<>\n]*)", text)[1])


def test_the_manuals_backup_is_restored(store, postgres, name, records, client_for):
    login = {"PGHOST": "127.0.0.1", "PGPORT": str(postgres.port)}
    login["PGPASSWORD"] = ENV_FILE["POSTGRES_PASSWORD"]

    def run(tool, **options):
        flags = [re.sub("^(--dbname=)?polar$", rf"\g<1>{name}", it) for it in documented(tool)[1:]]
        return subprocess.check_output([program(tool), *flags], env=login, **options)

    kept = store.add("kept", records)
    editor = Editor(client_for(database_url=postgres.url(name)), data="four-bar-truss")
    editor.edit("note", text="Agreed on Monday.")
    backup = run("pg_dump")
    later = store.add("later", records)
    store.delete(kept.key, kept.secret)
    run("dropdb"), run("createdb"), run("pg_restore", input=backup)
    assert store.load(kept.key).digest == records.digest
    assert store.describe(later.key) is None
    assert "Agreed on Monday." in editor.get("/_scene/decide").text
    store.delete(kept.key, kept.secret)
    assert store.describe(store.add("next", records).key).title == "next"


def test_the_manuals_backup_of_sqlite_is_restored(records, tmp_path):
    with closing(Store(Settings(tmp_path / "data"))) as store:
        kept = store.add("kept", records)
        _, *arguments = (it.replace("/data/", f"{tmp_path}/data/") for it in documented("python"))
        subprocess.run([sys.executable, *arguments], check=True)
        store.delete(kept.key, kept.secret)
    (tmp_path / "anew").mkdir()
    (tmp_path / "data/backup.sqlite").rename(tmp_path / "anew/polar.sqlite")
    with closing(Store(Settings(tmp_path / "anew"))) as store:
        assert store.load(kept.key).digest == records.digest
