import pytest

from components.factory import create_app
from components.services.library import GIVEN, DataSet
from components.settings import Settings


@pytest.fixture
def client_for(tmp_path):
    """Makes a test client of a dashboard that opens on some samples, or on the default example."""

    def make(samples=None, **settings):
        first = None if samples is None else DataSet(GIVEN, "Test data", samples)
        return create_app(Settings(tmp_path, **settings), first).server.test_client()

    return make
