import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from components.server.turns import Turns
from tests.stack.processes import eventually


def test_quick_work_goes_one_at_a_time():
    turns, inside = Turns(600), []

    def work(number):
        with turns.taken():
            inside.append(number)
            np.sort(np.random.default_rng(number).random(100_000))
            return len(inside), inside.remove(number)

    work(0)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(40))) == {(1, None)}


def test_slow_work_holds_nothing_up():
    turns, passed = Turns(0.01), threading.Event()

    def quick():
        with turns.taken():
            passed.set()

    with turns.taken():
        threading.Thread(target=quick).start()
        assert passed.wait(60)


def test_turns_go_in_order_of_arrival_and_other_lines_do_not_wait():
    turns, order = Turns(600), []

    def work(number):
        with turns.taken("a"):
            order.append(number)

    with ThreadPoolExecutor(8) as pool, turns.taken("a"):
        for number in range(8):
            pool.submit(work, number)
            eventually(lambda waiting=number + 2: len(turns._lines["a"]) == waiting)
        with turns.taken("b"):
            assert order == []
    assert (order, turns._lines) == (list(range(8)), {})
