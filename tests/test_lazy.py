import threading

from rmtcov.lazy import lazy


def test_two_instances_compute_at_the_same_time_and_only_once():
    both_inside = threading.Barrier(2, timeout=30)
    calls = []

    class Slow:
        @lazy
        def value(self):
            calls.append(self)
            return both_inside.wait()

    first, second = Slow(), Slow()
    thread = threading.Thread(target=lambda: first.value)
    thread.start()
    seen = second.value
    thread.join()
    assert {seen, first.value} == {0, 1}
    assert len(calls) == 2
