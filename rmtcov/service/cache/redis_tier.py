"""The cache's tier in Redis: flask-caching's backend, bounded in bytes and allowed to fail."""

import math
import os
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from cachelib.serializers import RedisSerializer
from flask_caching.backends import RedisCache
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.exceptions import LockError
from redis.lock import Lock
from redis.retry import Retry

from ..outage import RETRY_SECONDS, Outage

_LEASE_SECONDS = 5  # how long a killed replica's claim holds up the others; a live one renews it
_LONGEST_STAY = 30 * 86400  # seconds, so that a Redis which outlives the app is left clean
# The socket's timeout covers a whole send, so a large value goes in pieces. 2 Mbit/s then suffices.
_PIECE_BYTES = 2**19
_UNFINISHED_SECONDS = 60  # after which Redis drops the pieces of a writer that has stopped
_SETTLING_SECONDS = 4 * RETRY_SECONDS  # for every replica to find Redis back, and to refill it

# Enters a key in the ledger, then deletes the oldest keys until the total is within the budget.
_ACCOUNT = """
redis.call('RPUSH', KEYS[1], ARGV[2] .. ' ' .. ARGV[1])
local total = redis.call('INCRBY', KEYS[2], ARGV[2])
while total > tonumber(ARGV[3]) do
    local oldest = redis.call('LPOP', KEYS[1])
    if not oldest then return redis.call('DEL', KEYS[2]) end
    local size, key = string.match(oldest, '(%d+) (.+)')
    redis.call('DEL', key)
    total = redis.call('DECRBY', KEYS[2], size)
end
"""


class _Verbatim(RedisSerializer):
    """Nothing is unpickled before the store has checked it."""

    def dumps(self, value: Any, protocol: int = 0) -> bytes:
        return value

    def loads(self, value: bytes | None) -> bytes | None:
        return value


class RedisTier(RedisCache):
    """Holds bytes for all replicas. While Redis is away it holds nothing and raises nothing."""

    serializer = _Verbatim()

    def __init__(self, url: str, name: str, budget: int) -> None:
        self._redis = Redis.from_url(
            url, socket_connect_timeout=0.5, socket_timeout=2, retry=Retry(NoBackoff(), 0)
        )
        self._prefix, self._budget = f"rmtcov:{name}:", budget
        self._outage = Outage("Redis", f"{name} stay on this machine's disk")
        self._witness = f"{self._prefix}witness:{secrets.token_hex(8)}"
        self._has_witness = False
        self.troubled_at = -math.inf  # when Redis was last found away, or emptied
        super().__init__(host=self._redis, key_prefix=self._prefix)

    def _try(self, action: Any, *arguments: Any) -> Any:
        """What the action returns, or None while Redis is away."""
        if not self._outage:
            with self._outage.absorbing(RedisError, OSError):
                return action(*arguments)
        self.troubled_at = time.monotonic()
        return None

    def look(self) -> None:
        """Bring `troubled_at` up to date. A restart between two requests shows in a lost key."""
        witness = f"{self._witness}:{os.getpid()}"  # the workers are forked from one process
        if self._try(partial(self._redis.set, witness, 1, _LONGEST_STAY, nx=True)):
            if self._has_witness:
                self.troubled_at = time.monotonic()
            self._has_witness = True

    def may_lack_entries(self) -> bool:
        """Whether another replica may have an entry that cannot be had from here just now."""
        self.look()
        return time.monotonic() - self.troubled_at < _SETTLING_SECONDS

    def get(self, key: str) -> bytes | None:
        return self._try(super().get, key)

    def has(self, key: str) -> bool:
        return bool(self._try(super().has, key))

    def put(self, key: str, value: bytes, seconds: int) -> bool:
        if len(value) > self._budget:
            return False
        ledger = (f"{self._prefix}ledger", f"{self._prefix}bytes")
        entry = (self._prefix + key, len(value))
        self._try(self._redis.eval, _ACCOUNT, 2, *ledger, *entry, self._budget)
        send = self.set if len(value) <= _PIECE_BYTES else self._set_in_pieces
        return bool(self._try(send, key, value, seconds or _LONGEST_STAY))

    def _set_in_pieces(self, key: str, value: bytes, seconds: int) -> bool:
        draft, whole = f"{self._prefix}draft:{secrets.token_hex(8)}", self._prefix + key
        for start in range(0, len(value), _PIECE_BYTES):
            sending = self._redis.pipeline()
            sending.append(draft, value[start : start + _PIECE_BYTES])
            sending.expire(draft, _UNFINISHED_SECONDS)
            if start + _PIECE_BYTES >= len(value):
                sending.rename(draft, whole)
                sending.expire(whole, seconds)
            sending.execute()
        return True

    @contextmanager
    def claim(self, key: str) -> Iterator[bool]:
        """Yield whether no other replica is computing `key`."""
        lease = self._redis.lock(
            f"{self._prefix}claim:{key}", _LEASE_SECONDS, blocking=False, thread_local=False
        )
        held = self._try(lease.acquire)
        if not held:
            yield held is None  # without Redis, everyone computes for themselves
            return
        done = threading.Event()
        threading.Thread(target=self._renew, args=(lease, done), daemon=True).start()
        try:
            yield True
        finally:
            done.set()
            self._try(_if_owned, lease.release)

    def _renew(self, lease: Lock, done: threading.Event) -> None:
        while not done.wait(_LEASE_SECONDS / 4):
            self._try(_if_owned, lease.reacquire)


def _if_owned(action: Callable[[], object]) -> None:
    """A lease that lapsed in an outage may be another replica's by now, and is left alone."""
    with suppress(LockError):
        action()
