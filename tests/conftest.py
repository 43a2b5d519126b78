import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("polar", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("polar")


@pytest.fixture(scope="session", autouse=True)
def _own_data_folder(tmp_path_factory):
    """Keeps every test, and every command that one starts, out of the user's database."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("POLAR_HOME", str(tmp_path_factory.mktemp("polar-home")))
        patch.delenv("POLAR_DATABASE_URL", raising=False)
        patch.delenv("POLAR_CACHE_URL", raising=False)
        yield


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real data by other people, which lies beside the checkout in CI."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the real data sets in ../shared/data")
    return folder


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI: {report.longrepr}"
    return report


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
