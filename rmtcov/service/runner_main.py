"""A runner process: calls each pickled function that arrives on stdin, until stdin closes.

It is started by path, so that it imports only what its jobs need and not the web stack.
"""

import os
import pickle
import signal
import sys
import threading
import time
import traceback

NICENESS = 10


def main() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a job prints must not mix with the answers
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server to handle
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    threading.Thread(target=_follow_parent, args=(int(sys.argv[1]),), daemon=True).start()
    try:
        while True:
            answers.write(_answer(pickle.load(sys.stdin.buffer)))
            answers.flush()
    except (EOFError, OSError, pickle.UnpicklingError):  # the web worker has gone
        os._exit(0)


def _follow_parent(parent: int) -> None:
    """End in the middle of a job, too, if the web worker is killed."""
    while os.name == "posix":  # elsewhere an orphan keeps its parent's number
        if os.getppid() != parent:
            os._exit(0)
        time.sleep(1)


def _answer(job: bytes) -> bytes:
    """The pair (result, error), pickled twice so that a failure to load it spares the stream."""
    try:
        function, arguments = pickle.loads(job)
        outcome = pickle.dumps((function(*arguments), None))
    except Exception as error:
        error.add_note(f"In the runner process:\n{traceback.format_exc()}")
        outcome = pickle.dumps((None, error))
    return pickle.dumps(outcome)


if __name__ == "__main__":
    main()
