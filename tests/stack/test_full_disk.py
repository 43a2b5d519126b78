"""A real full disk: a small tmpfs, which needs no privilege in a namespace of the server's own."""

import shutil
import subprocess
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import polar
from components.settings import Settings
from components.storage import Store, StoreError
from tests.stack.people import Person, table
from tests.stack.processes import as_user, own_folder
from tests.stack.services import Postgres, Replica


def with_small_disk(place, megabytes, command):
    unshare = ["unshare", "--user", "--map-current-user", "--keep-caps", "--mount"]
    mount = f'mount -t tmpfs -o size={megabytes}m,mode=700 tmpfs "$0" && exec "$@"'
    prefix = [*unshare, "sh", "-c", mount, str(place)]
    if not shutil.which("unshare") or subprocess.run([*prefix, "true"], **as_user()).returncode:
        pytest.skip("They need Linux with user namespaces.")
    return [*prefix, *command]


def test_sqlite_refuses_the_upload_and_keeps_the_rest(image, folder, tmp_path):
    person, replica = Person("/"), Replica(image, folder)
    replica.command = with_small_disk(image.volume, 1, replica.command)
    with replica:
        first = person.store(replica.wait(), table())
        assert "disk is full" in person.store(replica, table(100_000))["problem"]
        second = person.store(replica, table(seed=1))
        # Read from the disk, since the replica has both in its cache.
        shutil.copytree(Path(f"/proc/{replica.process.pid}/root{image.volume}"), tmp_path / "copy")
    with closing(Store(Settings(tmp_path / "copy"))) as store:
        for key in (first["key"], second["key"]):
            assert store.load(key).digest == store.describe(key).digest


def test_postgresql_refuses_the_data_and_keeps_the_rest(folder):
    postgres = Postgres(own_folder(folder / "full"))
    disk = own_folder(postgres.folder / "disk", postgres.owner)
    postgres.command = with_small_disk(disk, 12, postgres.command)
    generator = np.random.default_rng(0)
    small, large = (polar.Samples(generator.random((4, n, 2)))._records for n in (10, 200_000))
    with postgres:
        postgres.wait().sql(f"CREATE TABLESPACE small LOCATION '{disk}'")
        with closing(
            Store(Settings(folder, postgres.create("polar", "TABLESPACE small")))
        ) as store:
            key = store.add("small", small).key
            with pytest.raises(StoreError, match="disk is full"):
                store.add("large", large)
            assert store.load(key).digest == small.digest
        assert postgres.sql("SELECT count(*) FROM polar_data_sets", "polar") == [(1,)]
