"""The explorer's views. Each has a module here with its `VIEW`, and a line in `registry.py`.

A view says when it applies and which charts it shows. A chart, in rmtcov/plots/charts, solves
what it needs and gives its figure and its table.
"""

from .registry import solved_charts, sources, view_name, view_of, views

__all__ = ["solved_charts", "sources", "view_name", "view_of", "views"]
