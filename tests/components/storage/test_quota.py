import secrets
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace

import numpy as np
import pytest
from polar.components.storage import Store, StoreError

from tests.sessions.making import ships


def limited(store, megabytes):
    return closing(Store(replace(store._settings, max_stored_mb=megabytes)))


def of_400_kb(records):
    return replace(records, values=np.random.default_rng(0).random((25_000, 2)))


def test_what_would_pass_the_limit_is_refused_until_there_is_room(store, records, sql):
    large = of_400_kb(records)
    with limited(store, 1) as small:
        first, second = small.add("first", large), small.add("second", large)
        with pytest.raises(StoreError, match=r"stores 1 MB at most.*POLAR_MAX_STORED_MB"):
            small.add("third", large)
        assert sql("SELECT count(*) FROM polar_data_sets") == [(2,)]
        assert small.load(second.key).digest == large.digest
        small.add("tiny", records)
        small.delete(first.key, first.secret)
        small.add("third", large)


def test_writers_that_come_together_do_not_share_the_same_room(store, records, sql):
    def add(_):
        with limited(store, 1) as own, suppress(StoreError):
            return own.add("ships", of_400_kb(records))

    with ThreadPoolExecutor(6) as pool:
        assert sum(map(bool, pool.map(add, range(6)))) == 2
    assert sql("SELECT count(*) FROM polar_data_sets") == [(2,)]


def test_sessions_count_and_a_lowered_limit_still_lets_them_open_and_go(client_for):
    roomy, tight = client_for(), client_for(ships(), max_stored_mb=1)
    owner, other = secrets.token_hex(16), secrets.token_hex(16)

    def post(client, route, **body):
        return client.post(f"/_session/{route}", json=body).json

    tokens = post(roomy, "start", owner=owner, state={})
    edit = {"id": "0" * 8, "kind": "note", "text": "Too much"}
    assert "no room" in post(tight, "save", **tokens, edit=edit)["problem"]
    assert "no room" in post(tight, "start", owner=other, state={})["problem"]
    assert "figures" in tight.get(f"/_scene/decide?data={tokens['key']}").json
    post(tight, "delete", owner=owner)
    assert "key" in post(tight, "start", owner=other, state={})
