"""The page for users' own data. Results are filled in by the jobs in `callbacks.data`."""

from .frame import page

__all__ = ["page"]
