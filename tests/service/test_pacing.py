"""A simulated class, on a simulated clock."""

import heapq
import threading
from collections import deque
from types import SimpleNamespace

import pytest

from rmtcov.service import Turn, Working, cached
from rmtcov.service.web import pacing

WORK = 0.02


@pytest.fixture(autouse=True)
def no_history(monkeypatch):
    monkeypatch.setattr(pacing, "_steps", deque())


def busy_share(monkeypatch, pages):
    """The share of ten seconds that one worker spends on pages that drag as they are told."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(pacing, "time", SimpleNamespace(monotonic=lambda: clock.now))
    due = [(page / pages, str(page), WORK) for page in range(pages)]
    busy = 0
    while clock.now < 20:
        sent, page, since = heapq.heappop(due)
        clock.now = max(clock.now, sent)
        with Turn(page, since) as turn:
            clock.now += WORK
        busy += WORK * (clock.now > 10)
        pace = turn.pace(1)
        heapq.heappush(due, (sent + pace, page, pace))
    return busy / 10


def test_a_lone_drag_has_the_whole_worker(monkeypatch):
    assert busy_share(monkeypatch, 1) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("pages", [2, 5, 20])
def test_a_crowd_of_any_size_leaves_the_worker_time_to_spare(monkeypatch, pages):
    assert busy_share(monkeypatch, pages) == pytest.approx(0.5, abs=0.1)


def test_a_request_that_waits_for_a_job_gives_up_its_turn(new_server):
    server, finish = new_server(), threading.Event()
    Turn("another", since=0.1)
    with server.test_request_context(), Turn("mine"):
        assert pacing._turn.locked()
        with pytest.raises(Working):
            cached("a", 1, finish.wait, background=True)
        assert not pacing._turn.locked()
    finish.set()
