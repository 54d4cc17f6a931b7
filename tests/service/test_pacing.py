"""A simulated class, on a simulated clock, against Little's law."""

import heapq
import threading
from collections import deque
from types import SimpleNamespace

import pytest

from rmtcov.service import Pacer, Working, cached
from rmtcov.service.web import pacing

WORK = 0.02


@pytest.fixture(autouse=True)
def no_history(monkeypatch):
    monkeypatch.setattr(pacing, "_recent", deque())


def busy_share(monkeypatch, pages):
    """The share of ten seconds that one worker spends on pages that drag as they are told."""
    clock = SimpleNamespace(now=0.0, worked=0.0)
    fake = SimpleNamespace(monotonic=lambda: clock.now, thread_time=lambda: clock.worked)
    monkeypatch.setattr(pacing, "time", fake)
    due = [(page / pages, str(page), 1.0) for page in range(pages)]
    free_at = busy = 0
    while free_at < 20:
        clock.now, page, since = heapq.heappop(due)
        sent = clock.now
        with Pacer(page) as pacer:
            clock.now = free_at = max(free_at, sent) + WORK
            clock.worked += WORK
        busy += WORK * (free_at > 10)
        pace = pacer.pace(1, since)
        heapq.heappush(due, (sent + pace, page, pace))
    return busy / 10


def test_a_lone_drag_has_the_whole_worker(monkeypatch):
    assert busy_share(monkeypatch, 1) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("pages", [2, 5, 20])
def test_a_crowd_of_any_size_leaves_the_worker_time_to_spare(monkeypatch, pages):
    assert 0.3 < busy_share(monkeypatch, pages) < 0.65


def test_a_request_that_waits_for_a_job_gives_up_its_turn(new_server):
    server, finish = new_server(), threading.Event()
    Pacer("another").pace(1, since=0.1)
    with server.test_request_context(), Pacer("mine") as pacer:
        assert pacing._turn.locked()
        with pytest.raises(Working):
            cached("a", 1, finish.wait, background=True)
        assert not pacing._turn.locked()
    finish.set()
    assert pacer.pace(1) > 0.5  # the wait counts as its work
