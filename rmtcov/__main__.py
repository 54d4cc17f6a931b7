"""`python -m rmtcov` is the `rmtcov` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
