import os
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings

from tests import needs

settings.register_profile("polar", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("polar")

REAL_DATA = Path(os.environ.get("REAL_DATA") or Path(__file__).parents[2] / "shared" / "data")
_WITHOUT_DATA = pytest.StashKey[int]()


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
    """Real data by other people. A test that asks for it is collected only where it exists."""
    return REAL_DATA


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if REAL_DATA.is_dir():
        return
    extras = {item for item in items if "shared_data" in getattr(item, "fixturenames", ())}
    items[:] = [item for item in items if item not in extras]
    config.hook.pytest_deselected(items=list(extras))
    config.stash[_WITHOUT_DATA] = getattr(config, "workeroutput", {})["without_data"] = len(extras)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    """Under xdist only the workers collect, and each finds the same tests."""
    node.config.stash[_WITHOUT_DATA] = getattr(node, "workeroutput", {}).get("without_data", 0)


def _forbid_skipping(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _forbid_skipping((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _forbid_skipping((yield))


def pytest_unconfigure(config):
    """The last words of a run: what it left out, and what would bring that in."""
    terminal = config.pluginmanager.get_plugin("terminalreporter")
    if not terminal or hasattr(config, "workerinput"):
        return
    skipped = terminal.stats.get("skipped", [])
    reasons = Counter(each.longrepr[2].removeprefix("Skipped: ") for each in skipped)
    extras = f"They are extras, on other people's data, which is not in {REAL_DATA}."
    reasons[extras] = config.stash.get(_WITHOUT_DATA, 0)
    for reason, count in (+reasons).items():
        terminal.line(f"Left out: {count} test{'s' * (count > 1)}. {reason}", yellow=True)
    if os.environ.get("WITHOUT_NODE"):  # Set by the Makefile.
        terminal.line(f"Left out: the checks of the scripts. {needs.NODE}", yellow=True)


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
