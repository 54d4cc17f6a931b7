"""Python values kept on this machine's disk and, if there is one, in Redis."""

import hashlib
import math
import pickle
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ..config import Settings, SettingsError, settings
from ..logs import log
from .disk import DiskTier

if TYPE_CHECKING:
    from .redis_tier import RedisTier

T = TypeVar("T")

MISSING: Any = object()
# Seconds between two looks for what another is computing: a tenth of the wait so far, within these.
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.005, 0.2
_DIGEST_BYTES = 32


class Tier(Protocol):
    def get(self, key: str) -> bytes | None: ...
    def has(self, key: str) -> bool: ...
    def put(self, key: str, value: bytes, seconds: int) -> bool: ...
    def claim(self, key: str) -> AbstractContextManager[bool]: ...


class Store:
    """Each entry carries a checksum of its key and content; one that fails it counts as absent."""

    def __init__(self, disk: DiskTier | None = None, redis: "RedisTier | None" = None) -> None:
        self.disk, self.redis = disk, redis
        self.tiers: list[Tier] = [tier for tier in (disk, redis) if tier]
        self._refilled_at = -math.inf

    def get(self, key: str) -> Any:
        """The value, or `MISSING`."""
        for tier in self.tiers:
            if (entry := tier.get(key)) is None:
                continue
            content = memoryview(entry)[_DIGEST_BYTES:]
            if entry[:_DIGEST_BYTES] == _checksum(key, content):
                return pickle.loads(content)
            log.warning("ignored a corrupt cache entry in %s", type(tier).__name__)
        return MISSING

    def has(self, key: str) -> bool:
        return any(tier.has(key) for tier in self.tiers)

    def put(self, key: str, value: Any, seconds: int = 0) -> bool:
        """Store in every tier, for ever if `seconds` is 0; False if none took it."""
        content = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        entry = _checksum(key, content) + content
        return sum(tier.put(key, entry, seconds) for tier in self.tiers) > 0

    def once(
        self,
        key: str,
        compute: Callable[[], T],
        seconds: int = 0,
        waiting: Callable[[], None] = lambda: None,
    ) -> T:
        """The stored value, computed first if need be, by one caller only.

        The other callers wait for it, and call `waiting` again and again, which may raise.
        """
        began = time.monotonic()
        while (value := self.get(key)) is MISSING:
            with ExitStack() as claims:
                if all(claims.enter_context(tier.claim(key)) for tier in self.tiers):
                    if (value := self.get(key)) is MISSING:
                        value = compute()
                        self.put(key, value, seconds)
                    break
            waited = time.monotonic() - began
            waiting()
            time.sleep(min(_SHORTEST_PAUSE + waited / 10, _LONGEST_PAUSE))
        return value

    def refill_redis(self) -> None:
        """If Redis has been away or emptied, give it the expiring entries that it lacks."""
        if not (self.disk and self.redis):
            return
        began = time.monotonic()
        self.redis.look()
        if self.redis.troubled_at <= self._refilled_at or self.redis.troubled_at >= began:
            return  # nothing has happened, or it is happening now
        self._refilled_at = began
        for key, seconds in self.disk.expiring():
            with self.disk.claim(f"{key}-refill") as free:  # each worker does this
                if free and not self.redis.has(key) and (entry := self.disk.get(key)):
                    self.redis.put(key, entry, seconds)


def _checksum(key: str, content: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(content)
    return digest.digest()


def result_store() -> Store:
    config = settings()
    return _open(config, "results", config.cache_mb)


def upload_store() -> Store:
    """Apart from the results, so that neither can push the other out."""
    config = settings()
    return _open(config, "uploads", config.uploads_mb)


@cache
def _open(config: Settings, name: str, megabytes: float) -> Store:
    budget = int(megabytes * 2**20)
    if not budget:
        return Store()
    directory = config.cache_dir.expanduser() / name
    disk = None
    try:
        disk = DiskTier(directory, budget, config.workers)
    except OSError as error:
        log.warning("nothing will be kept in %s (%s); set RMTCOV_CACHE_DIR", directory, error)
    return Store(disk, _in_redis(config.redis_url, name, budget) if config.redis_url else None)


def _in_redis(url: str, name: str, budget: int) -> "RedisTier":
    try:
        from .redis_tier import RedisTier

        return RedisTier(url, name, budget)
    except ImportError:
        raise SettingsError("RMTCOV_REDIS_URL needs a package: pip install redis") from None
    except ValueError as error:
        raise SettingsError(f"RMTCOV_REDIS_URL cannot be read: {error}") from None
