"""Remembers that something optional is down, so that requests do not each wait to find out."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .logs import log

RETRY_SECONDS = 5.0


class Outage:
    """True while the service should be left alone. Logs once when it goes and once when back."""

    def __init__(self, service: str, fallback: str) -> None:
        self._service, self._fallback = service, fallback
        self._since = -math.inf

    def __bool__(self) -> bool:
        return time.monotonic() - self._since < RETRY_SECONDS

    @contextmanager
    def absorbing(self, *errors: type[BaseException]) -> Iterator[None]:
        """Swallow these errors and take them as the start of an outage."""
        try:
            yield
        except errors as error:
            if self._since == -math.inf:
                log.warning("%s is unavailable (%r); %s", self._service, error, self._fallback)
            self._since = time.monotonic()
        else:
            if self._since != -math.inf:
                log.info("%s is back", self._service)
            self._since = -math.inf
