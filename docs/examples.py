"""Runs the examples on a page of the manual, for the tests and for its pictures."""

import json
import re
from pathlib import Path
from unittest import mock

import plotly.graph_objects as go

ROOT = Path(__file__).parents[1]
TUTORIALS = sorted(ROOT.glob("docs/tutorials/*.md"))
NOTEBOOK = ROOT / "docs" / "example.ipynb"


def blocks(page: Path, language: str = "python") -> list[str]:
    """The page's fenced blocks in this language, or a notebook's cells of code."""
    text = page.read_text("utf-8")
    if page.suffix == ".ipynb":
        cells = json.loads(text)["cells"]
        return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def promised(page: Path) -> list[str]:
    """What the page says that its examples print, in a comment after each `print`."""
    return re.findall(r"^print.*  # (.*)$", "\n".join(blocks(page)), re.M)


def run(page: Path) -> list[go.Figure]:
    """Run the page's Python in the present directory, and return the figures that it shows."""
    shown: list[go.Figure] = []
    with mock.patch.object(go.Figure, "show", lambda figure: shown.append(figure)):
        exec(compile("\n".join(blocks(page)), page.name, "exec"), {"__name__": "example"})
    return shown
