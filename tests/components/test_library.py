import subprocess
import sys
from contextlib import closing

import pytest

import polar
from components.settings import Settings
from components.storage import Store

SAMPLES = polar.Samples([[[1, 5], [2, 3]], [[2, 4]]], names=["price", "delay"])


@pytest.fixture
def store(tmp_path):
    """The database of `client_for`, as another process would see it."""
    with closing(Store(Settings(tmp_path))) as store:
        yield store


def laid_out(client, view, **state):
    address = {"view": view, "state": state, "visit": 1}
    call = {
        "output": "page.children",
        "outputs": {"id": "page", "property": "children"},
        "inputs": [{"id": "address", "property": "data", "value": address}],
        "changedPropIds": ["address.data"],
    }
    answer = client.post("/_dash-update-component", json=call)
    assert answer.status_code == 200
    return str(answer.json)


def test_a_stored_data_set_is_served_until_it_is_deleted(client_for, store):
    receipt, client = store.add("Bids", SAMPLES._records), client_for()
    paths = [f"/_{path}?data={receipt.key}" for path in ("scene/explore", "moves/explore")]
    paths.append(f"/_table/explore/profile?data={receipt.key}")
    assert all("price" in client.get(path).text for path in paths)
    store.delete(receipt.key, receipt.secret)
    assert all("may have been deleted" in client.get(path).json["problem"] for path in paths)
    assert "price" not in laid_out(client, "explore", data=receipt.key)


def test_only_the_holder_of_a_link_sees_its_title(client_for, store):
    receipt, client = store.add("Bids \udc80", SAMPLES._records), client_for()
    assert "Bids \ufffd" in laid_out(client, "explore", data=receipt.key)
    assert "Bids" not in laid_out(client, "explore")


def test_the_examples_need_no_database(client_for, tmp_path):
    client = client_for(database_url=f"sqlite:///{tmp_path}/absent/polar.sqlite")
    assert "figures" in client.get("/_scene/explore").json
    assert "cannot be opened" in client.get(f"/_scene/explore?data={'0' * 32}").json["problem"]
    assert not list(tmp_path.iterdir())


def test_starting_loads_no_database_library(pytestconfig):
    code = "import sys, app; print({'sqlalchemy', 'alembic', 'pandas'} & set(sys.modules))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=pytestconfig.rootpath)
    assert printed.splitlines()[-1] == b"set()"
