import os

import psutil

from components.jobs.manager import identity, running


def test_a_job_is_still_known_after_the_clock_is_set(monkeypatch):
    job, began = identity(os.getpid()), psutil.Process().create_time()
    boot = psutil.boot_time()
    monkeypatch.setattr("psutil._pslinux.boot_time", lambda: boot + 3600)
    assert psutil.Process().create_time() > began
    assert running(job)
    assert not running(f"{os.getpid()}-0")
