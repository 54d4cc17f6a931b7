"""How a long call tells its caller how far it has got."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# True shows a bar, and a function is called with the steps done and their total.
Progress = bool | Callable[[int, int], object]


@contextmanager
def reporting(progress: Progress, total: int, description: str) -> Iterator[Callable[..., None]]:
    """Give a function that counts steps as done: one, or the number that it is given.

    A call that ends early without an error is reported as complete.
    """
    if not callable(progress) and progress:
        from tqdm.auto import tqdm  # a notebook gets its own kind of bar

        stream = getattr(sys.stderr, "unguarded", sys.stderr)  # the commands escape control codes
        with (
            tqdm(total=total, desc=description, file=stream, leave=False) as bar,
            reporting(lambda done, _: bar.update(done - bar.n), total, description) as advance,
        ):
            yield advance
        return
    done = 0

    def count(steps: int = 1) -> None:
        nonlocal done
        done = min(done + steps, total)
        if callable(progress):
            progress(done, total)

    yield count
    if done < total:
        count(total)
