"""The cache's tier on disk: flask-caching's file backend, made private and bounded in bytes."""

import os
import re
import struct
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from cachelib.serializers import FileSystemSerializer
from filelock import FileLock, Timeout
from flask_caching.backends import FileSystemCache

from ..outage import Outage

_ENTRY = re.compile(r"[0-9a-f]{64}(-[a-z]+)?")  # a hash, or a note about the job that computes one
_KEPT_SHARE = 0.75
_LOCK_SUFFIX = ".lock"
_ABANDONED_SECONDS = 600  # a lock or a half-written entry this old has lost its writer
_EXPIRY = struct.Struct("I")  # how cachelib begins a file: the second when it expires, or 0
_BLOCK = 4096  # what a file may take up on disk beyond its length


def make_private(directory: Path) -> Path:
    """Create a directory that only this user can enter, or raise `OSError`.

    Entries are unpickled, so whoever could write here could run code as this user.
    """
    directory.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    directory.mkdir(mode=0o700, exist_ok=True)
    if hasattr(os, "getuid"):
        if directory.lstat().st_uid != os.getuid():
            raise PermissionError(f"{directory} belongs to another user")
        directory.chmod(0o700)
    return directory


class _Verbatim(FileSystemSerializer):
    """Nothing is unpickled before the store has checked it."""

    def load(self, f: IO[bytes]) -> bytes:
        return f.read()


class DiskTier(FileSystemCache):
    """Holds bytes, and drops the least recently used to stay within `budget`.

    Scanning the directory is slow, so it is rare: a sweep leaves a quarter of the budget free, and
    each of the `writers` processes sweeps again before it has filled its part of that quarter.
    """

    serializer = _Verbatim()

    def __init__(self, directory: Path, budget: int, writers: int) -> None:
        self.directory = make_private(directory)
        super().__init__(str(directory), threshold=0, default_timeout=0)
        self._budget = budget
        self._allowance = budget * (1 - _KEPT_SHARE) / writers
        self._written = self._allowance  # so that the first write sweeps
        self._outage = Outage(f"The disk at {directory}", "what does not fit is not kept")

    def get(self, key: str) -> bytes | None:
        with suppress(OSError):
            os.utime(self._get_filename(key))
        return super().get(key)

    def put(self, key: str, value: bytes, seconds: int) -> bool:
        """Store `value` for so many seconds (0: until it is pushed out); False if it cannot be."""
        if len(value) > self._budget * _KEPT_SHARE:
            return False
        self._written += len(value) + _BLOCK
        with suppress(OSError):  # someone may have deleted the cache under a running server
            make_private(self.directory)
        if self._written > self._allowance:
            self.sweep(room=len(value) + _BLOCK)
        with self._outage.absorbing(OSError):  # a smaller entry may still fit, so each is tried
            self._write(key, value, seconds)
            return True
        return False

    def _write(self, key: str, value: bytes, seconds: int) -> None:
        """cachelib's `set` would leave the part that it wrote, and so keep a full disk full."""
        handle, draft = tempfile.mkstemp(self._fs_transaction_suffix, dir=self.directory)
        try:
            with open(handle, "wb") as file:
                file.write(_EXPIRY.pack(seconds and int(time.time()) + seconds))
                file.write(value)
            os.replace(draft, self._get_filename(key))
        except OSError:
            os.unlink(draft)
            raise

    def expiring(self) -> Iterator[tuple[str, int]]:
        """The key of each live entry that will expire, and the seconds that it has left."""
        for _, path in self._files():
            with suppress(OSError, struct.error), path.open("rb") as file:
                seconds = _EXPIRY.unpack(file.read(_EXPIRY.size))[0] - int(time.time())
                if seconds > 0 and _ENTRY.fullmatch(path.name):
                    yield path.name, seconds

    def sweep(self, room: int = 0) -> None:
        """Delete what killed writers left, and old entries until `room` more bytes fit."""
        self._written = 0
        total = room
        for status, path in sorted(self._files(), key=lambda file: -file[0].st_mtime):
            if _ENTRY.fullmatch(path.name):
                total += status.st_size + _BLOCK
                unwanted = total > self._budget * _KEPT_SHARE
            else:
                unfinished = path.name.endswith((self._fs_transaction_suffix, _LOCK_SUFFIX))
                unwanted = unfinished and status.st_mtime < time.time() - _ABANDONED_SECONDS
            if unwanted and path.suffix == _LOCK_SUFFIX:
                with self.claim(path.stem):  # which deletes it, unless it is held
                    pass
            elif unwanted:
                _delete(path)

    def delete_expired(self) -> None:
        with suppress(OSError):
            self._remove_expired(time.time())

    def _get_filename(self, key: str) -> str:
        """Keys are hashes already, and `expiring` reads them back from the names."""
        return os.path.join(self.directory, key)

    def _is_mgmt(self, name: str) -> bool:
        """Tells cachelib which files are not entries."""
        return not _ENTRY.fullmatch(name)

    def _files(self) -> Iterator[tuple[os.stat_result, Path]]:
        with suppress(OSError):
            for path in self.directory.iterdir():
                with suppress(OSError):
                    yield path.stat(), path

    @contextmanager
    def claim(self, key: str) -> Iterator[bool]:
        """Yield whether the right to compute `key` was free. A killed holder loses it at once."""
        path = self._get_filename(key) + _LOCK_SUFFIX
        with ExitStack() as held:
            try:
                # A holder deletes the file as it leaves, so a lock counts only on the file that
                # had this name before it was taken and still has it. `named` keeps that file's
                # number from being given to another.
                named = held.enter_context(open(path, "ab"))
                held.enter_context(FileLock(path, blocking=False))
                free = _is_still_at(path, named)
                if free:
                    held.callback(_delete, path)
            except OSError as error:  # on a full disk, computing twice is better than not at all
                free = not isinstance(error, Timeout)
            yield free


def _is_still_at(path: str, file: IO[bytes]) -> bool:
    try:
        return os.path.samestat(os.fstat(file.fileno()), os.stat(path))
    except FileNotFoundError:
        return False


def _delete(path: str | Path) -> None:
    with suppress(OSError):
        os.unlink(path)
