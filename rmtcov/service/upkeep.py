"""A web worker's background threads: the warm-up, and the tidying that goes on for ever."""

import threading
import time
from collections.abc import Callable

from ..scenario import Lagged, Levy, Scenario, Sectors
from ..simulation import sample_batch
from ..spectra.picture import picture
from . import runners
from .disk import DiskTier
from .logs import log
from .slots import patient
from .store import upload_store

_RETRY_SECONDS = 10
_TIDY_SECONDS = 60
_RUNNER_IDLE_SECONDS = 600


class Upkeep:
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

    def _warm_up(self) -> None:
        patient.set(True)
        began = time.monotonic()
        while self._warm and not self.ready:
            try:
                self._warm()
                _load_kernels()
            except Exception:
                log.exception("the warm-up failed, and will be tried again")
                time.sleep(_RETRY_SECONDS)
            else:
                self.ready = True
                log.info("warmed up in %.1f s", time.monotonic() - began)


def _load_kernels() -> None:
    """Compile or load the solver and the sampler, which a warm-up from a full cache never runs."""
    memory = Scenario(r=0.5, n=4, assets=Sectors(tau=1), estimator=Lagged(lag=1))
    for scenario in (memory, Scenario(r=0.5, distribution=Levy(alpha=1.5))):
        picture(scenario, draft=True)
    runners.offload(sample_batch, memory, 0, 0, 1)


def _tidy() -> None:
    disks = [tier for tier in upload_store().tiers if isinstance(tier, DiskTier)]
    while True:
        for disk in disks:
            disk.delete_expired()
            disk.sweep()
        runners.retire(_RUNNER_IDLE_SECONDS)
        time.sleep(_TIDY_SECONDS)
