import sqlite3
from contextlib import ExitStack, closing

import numpy as np
import pytest
from polar.components.settings import Settings
from polar.components.storage import Store

from polar.data.records import Objective, Records, Unused


@pytest.fixture
def home(tmp_path):
    return tmp_path / "100% données?" / "polar"


@pytest.fixture
def open_store(home):
    with ExitStack() as stack:
        yield lambda url="": stack.enter_context(closing(Store(Settings(home, url))))


@pytest.fixture
def store(open_store):
    return open_store()


@pytest.fixture
def sql(home):
    """Runs a statement behind the store's back."""

    def run(statement):
        with closing(sqlite3.connect(home / "polar.sqlite")) as connection, connection:
            return connection.execute(statement).fetchall()

    return run


@pytest.fixture
def records():
    """No field has its default, and the run "idle" is empty."""
    return Records(
        objectives=(Objective("cost", "£/t", log=True), Objective("貨物", "t", maximised=True)),
        values=np.array([[1.5, 20.0], [np.nan, -0.0], [np.inf, -np.inf], [5e-324, 0.1]]),
        sample=np.array([0, 0, 2, 2]),
        sample_labels=("первый", "idle", "a\0b\udc80"),
        status=np.array([0, 2, 1, 0], np.uint8),
        sample_groups=("old", "old", "new"),
        design=np.array([0, 1, 2, 3]),
        design_labels=("hull", 7, (2.5, None, True), np.int64(4)),
        inputs={
            "length": np.array([100.0, np.nan, 120.5, 90.0]),
            "steel": np.array(["mild", "", "高張力", "x\0\ud800"]),
        },
        notes=("The unit of cost was guessed.",),
        description="Four made-up ships.",
        sample_noun="run",
        point_noun="design",
        factors={
            "speed (knots)": np.array([14.0, np.nan, 17.5]),
            "海": np.array(["calm", "", "rough"]),
        },
        sample_instances=("near", "far", "far"),
        unused=(
            Unused("age (years)", np.array([3.0, np.nan, 1.0, 0.5])),
            Unused("yard", np.array([1, 1, 0, 0], np.int32), ("north", "南"), "group"),
        ),
    )
