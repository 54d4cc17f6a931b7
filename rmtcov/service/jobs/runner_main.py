"""The child processes of a web worker.

A *runner* calls each pickled function that arrives, until its pipe closes. On Linux runners are
forked from a *template*, which has the libraries and the compiled solver loaded, so a runner that
was killed is replaced in milliseconds. The web worker cannot fork itself, since it has threads.

Each runner leads a process group. What its job starts, such as the decoder of a workbook, is in
that group, and so is measured, slowed and ended with it.

This file is started by path, so that it imports only what its jobs need and not the web stack.
"""

import os
import pickle
import signal
import socket
import sys
import threading
import time
import traceback
from contextlib import suppress
from importlib import import_module
from typing import BinaryIO, NoReturn

TEMPLATE_NICENESS = 5  # no kind of work has less
LONGEST_ORDER = 2**16

runner_answers: BinaryIO | None = None  # set in a runner, where this module is `__main__`


def report_progress(done: int, total: int) -> None:
    """A `progress=` for work in a runner, whose page then shows it. Elsewhere it does nothing."""
    if total and (answers := getattr(sys.modules["__main__"], "runner_answers", None)):
        answers.write(pickle.dumps(float(done / total)))
        answers.flush()


def main(role: str, parent: int) -> None:
    answers = os.dup(1)
    os.dup2(2, 1)  # whatever a job prints must not mix with the answers
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server to handle
    if role == "template":
        os.nice(TEMPLATE_NICENESS)
        _be_template(socket.socket(fileno=0))
    else:
        _be_runner(sys.stdin.buffer, os.fdopen(answers, "wb"), parent)


def _be_template(orders: socket.socket) -> None:
    """An order with two pipes names a module, and asks for a runner. One without is a job."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # the kernel reaps the runners
    with suppress(OSError):
        while True:
            order, pipes, _, _ = socket.recv_fds(orders, LONGEST_ORDER, 2)
            if not order:  # the web worker has gone
                break
            pid = 0
            if not pipes:
                _answer(order)  # whatever fails here fails again, and is reported, in a runner
            else:
                pid = _fork_runner(order.decode(), *pipes)
            for pipe in pipes:
                os.close(pipe)
            orders.send(str(pid).encode())
    os._exit(0)


def _fork_runner(module: str, jobs: int, answers: int) -> int:
    """The new runner's number, or 0. To fail here would end the template, and so every runner."""
    with suppress(Exception):
        import_module(module)
    own = os.getpid()
    try:
        pid = os.fork()
    except OSError:
        return 0
    with suppress(OSError):  # in both processes, so that neither has to wait for the other
        os.setpgid(pid, pid)
    if not pid:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        _be_runner(os.fdopen(jobs, "rb"), os.fdopen(answers, "wb"), own)
    return pid


def _be_runner(jobs: BinaryIO, answers: BinaryIO, parent: int) -> NoReturn:
    global runner_answers
    runner_answers = answers
    threading.Thread(target=_follow_parent, args=(parent,), daemon=True).start()
    try:
        while True:
            answers.write(_answer(pickle.load(jobs)))
            answers.flush()
    finally:  # the web worker has closed the pipe, or has gone
        _end()


def _follow_parent(parent: int) -> None:
    """End in the middle of a job, too, if the web worker is killed."""
    while os.name == "posix":  # elsewhere an orphan keeps its parent's number
        if os.getppid() != parent:
            _end()
        time.sleep(1)


def _end() -> NoReturn:
    """With whatever a job has started."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(0)


def _answer(job: bytes) -> bytes:
    """The pair (result, error), pickled twice so that a failure to load it spares the stream."""
    try:
        function, arguments = pickle.loads(job)
        outcome = pickle.dumps((function(*arguments), None))
    except MemoryError:
        outcome = pickle.dumps((None, MemoryError()))
    except Exception as error:
        error.add_note(f"In the runner process:\n{traceback.format_exc()}")
        outcome = pickle.dumps((None, error))
    return pickle.dumps(outcome)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
