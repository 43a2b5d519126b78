"""What `docker run` would start, with no service beside it."""

from contextlib import closing
from pathlib import Path

from components.settings import Settings
from components.storage import Store
from tests.installing import ROOT, assert_serves
from tests.stack.people import Person, table
from tests.stack.services import Replica

FOLDERS = {"polar": "polar", "components": "polar/components", "assets": "polar/assets"}


def test_the_image_holds_the_whole_product(image):
    (record,) = image.root.glob("opt/polar/lib/*/site-packages/polar_fronts-*/RECORD")
    names = [line.partition(",")[0] for line in record.read_text().splitlines()]
    installed = {name for name in names if name.startswith("polar/") and "__pycache__" not in name}
    assert installed == {
        f"{package}/{file.relative_to(ROOT / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for file in (ROOT / folder).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts
    }


def test_alone_it_keeps_its_data_in_the_volume_and_loads_no_client(image, folder):
    person = Person("/")
    with Replica(image, folder, PYTHONPROFILEIMPORTTIME="1") as replica:
        assert_serves(replica.wait().port)
        assert image.is_healthy(replica.port)
        assert Path(f"/proc/{replica.process.pid}").stat().st_uid != 0
        key = person.store(replica, table())["key"]
        assert "figures" in person.get(replica, "_scene/explore", data=key)
        lines = replica.log.read_text().splitlines()
        loaded = {line.split("|")[-1].strip() for line in lines if line.startswith("import time")}
        assert "sqlalchemy" in loaded and not loaded & {"redis", "psycopg", "celery"}
    assert not image.is_healthy(replica.port)
    with closing(Store(Settings(image.volume))) as store:
        assert len(store.load(key).values) == 40
