"""A web worker's background threads: the warm-up, and the tidying that goes on for ever."""

import threading
import time
from collections.abc import Callable

from ..cache.store import Store, upload_store
from ..jobs import polling, runners
from ..jobs.runner_process import prepare_runners
from ..logs import log
from ..preloading import load_analyses
from ..solves import make_solver_ready

_RETRY_SECONDS = 10
_TIDY_SECONDS = 60
_SHARE_SECONDS = 1
_RUNNER_IDLE_SECONDS = 600


class Background:
    """Started in the worker and not at import, because threads do not survive a fork."""

    def __init__(self, warm: Callable[[], object] | None) -> None:
        self._warm = warm
        self._started = threading.Lock()
        self.ready = warm is None

    def start(self) -> None:
        """Only the first call does anything."""
        if self._started.acquire(blocking=False):
            threading.Thread(target=self._warm_up, name="warm-up", daemon=True).start()
            threading.Thread(target=_tidy, name="tidy", daemon=True).start()
            if (uploads := upload_store()).redis:
                threading.Thread(target=_share, args=(uploads,), name="share", daemon=True).start()

    def _warm_up(self) -> None:
        began = time.monotonic()
        while self._warm and not self.ready:
            try:
                make_solver_ready()
                self._warm()
                prepare_runners(load_analyses)
            except Exception:
                log.exception("the warm-up failed, and will be tried again")
                time.sleep(_RETRY_SECONDS)
            else:
                self.ready = True
                log.info("warmed up in %.1f s", time.monotonic() - began)


def _tidy() -> None:
    disk = upload_store().disk
    while True:
        if disk:
            disk.delete_expired()
            disk.sweep()
        polling.forget_finished()
        runners.retire(_RUNNER_IDLE_SECONDS)
        time.sleep(_TIDY_SECONDS)


def _share(uploads: Store) -> None:
    """A result that Redis has lost can be computed again by any replica, but an upload cannot."""
    while True:
        uploads.refill_redis()
        time.sleep(_SHARE_SECONDS)
