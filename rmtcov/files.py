"""Writing a user's file so that a failure leaves the old one as it was."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary stream whose content takes the place of `path` once the block has ended well.

    A link is followed, and the old file's permissions are kept. A device or pipe, such as
    /dev/stdout, has no content to lose and is written directly.
    """
    named = Path(path).expanduser()
    if named.exists() and not named.is_file():
        with named.open("wb") as stream:
            yield stream
        return
    target = named.resolve()
    draft = target.with_name(f".rmtcov-{secrets.token_hex(6)}.part")
    try:
        if target.exists():
            target.open("ab").close()  # renaming would ignore that the file is write-protected
        with _deleted_if_terminated(draft), draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.errno and error.filename in (None, str(draft)):
            raise OSError(error.errno, error.strerror, str(named)) from error
        raise
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _deleted_if_terminated(path: Path) -> Iterator[None]:
    """These signals end Python without running `finally` blocks, unless the program takes them."""

    def terminate(number: int, _: object) -> None:
        path.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    endings = [it for it in signal.Signals if it.name in ("SIGTERM", "SIGHUP")]
    in_main_thread = threading.current_thread() is threading.main_thread()
    taken = [it for it in endings if in_main_thread and signal.getsignal(it) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, terminate)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def refuse_to_overwrite(source: str | os.PathLike[str], output: str | os.PathLike[str]) -> None:
    """Raise a `ValueError` if `output` is the input file, under whatever name or link."""
    read, written = Path(source).expanduser(), Path(output).expanduser()
    if read.is_file() and written.exists() and read.samefile(written):
        raise ValueError(f"{output} is the input file, and would be lost; choose another name")
