import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from components.server import turns as module


def test_quick_work_goes_one_at_a_time(monkeypatch):
    monkeypatch.setattr(module, "_TURN", 600)
    turns, inside = module.Turns(), []

    def work(number):
        with turns.taken():
            inside.append(number)
            np.sort(np.random.default_rng(number).random(100_000))
            return len(inside), inside.remove(number)

    work(0)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(40))) == {(1, None)}


def test_slow_work_holds_nothing_up():
    turns, passed = module.Turns(), threading.Event()

    def quick():
        with turns.taken():
            passed.set()

    with turns.taken():
        threading.Thread(target=quick).start()
        assert passed.wait(60)
