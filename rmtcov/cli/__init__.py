"""The `rmtcov` command.

Each subcommand is a module here with `add_arguments(parser)` and `run(arguments)`. Only the one
that is asked for is imported, so that none waits for another's libraries.
"""

from .dispatch import main

__all__ = ["main"]
