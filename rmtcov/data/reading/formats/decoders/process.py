"""What the decoding process runs."""

import json
import sys
from importlib import import_module

from .wire import Job, Refusal, send


def main() -> None:
    """Decodes standard input as the JSON on its first line asks."""
    asked = json.loads(sys.stdin.buffer.readline())
    decoder = import_module(f".{asked.pop('decoder')}", __package__)
    job = Job(sys.stdin.buffer.read(), **asked)
    try:
        job.allow()
        decoder.decode(job)
    except Refusal as refusal:
        send({"refusal": refusal.args[0]})
    except MemoryError:
        send({"refusal": {"memory": True}})
    except Exception as error:  # Each library reports damage in its own way.
        send({"refusal": {"damage": str(error) or type(error).__name__}})
