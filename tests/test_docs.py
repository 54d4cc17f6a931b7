"""The manual matches the code."""

import re
import shlex

import pytest

from callbacks.explorer.opening import open_link
from docs import examples, generate
from docs.examples import ROOT, TUTORIALS
from rmtcov.cli import main

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
WITH_EXAMPLES = [ROOT / "README.md", ROOT / "docs/library.md", *TUTORIALS]


def test_the_generated_tables_are_current():
    page = generate.PAGE.read_text("utf-8")
    assert generate.current(page) == page, "run: python -m docs.generate"


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    broken = []
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_print_what_they_say(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figures = examples.run(page)
    assert capsys.readouterr().out.splitlines() == examples.promised(page) != []
    assert all(figure.data for figure in figures)
    if page in TUTORIALS:
        assert len(figures) == len(re.findall(rf"/{page.stem}-\d\.png", page.read_text("utf-8")))
        for command in re.findall(r"^rmtcov (analyze .*)", "".join(examples.blocks(page, "sh"))):
            assert main(shlex.split(command)) == 0


def test_the_links_that_a_teacher_hands_out_open():
    page = (ROOT / "docs/tutorials/running-a-class.md").read_text("utf-8")
    links = re.findall(r"^ *(\?\S+)$", page, re.M)
    assert [open_link(link)["message"] for link in links] == [""] * 3
