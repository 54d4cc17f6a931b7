"""The manual matches the code."""

import re
from pathlib import Path

import pytest

from docs import generate

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_generated_tables_are_current():
    page = generate.PAGE.read_text("utf-8")
    assert generate.current(page) == page, "run: python -m docs.generate"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+)[)#]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", ["README.md", "docs/library.md"])
def test_examples_print_what_they_say(name, capsys):
    code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL))
    exec(compile(code, name, "exec"), {"__name__": "example"})
    assert (
        capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)$", code, re.M) != []
    )
