"""The HTML report: what it holds, that names stay text, and that its command makes it again."""

import json
import shlex
import subprocess
import sys
from html.parser import HTMLParser

import pytest

import rmtcov
from rmtcov.cli import main
from rmtcov.data.examples import EXAMPLES, printer
from rmtcov.data.report.findings import Findings
from rmtcov.data.report.sections import section
from rmtcov.plots.report import Origin, report
from tests.data.reading.samples import PRICES

NAMES = [
    "</script><script>alert(1)</script>",
    "<!--<img src=//x.invalid>",
    "{{ 7*7 }}",
    "-it's $(x)",
]


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.texts = [], {}
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        tag, attributes = self.tags[-1] if self.tags else ("", {})
        key = attributes.get("id", "code" if tag in ("script", "style") else "prose")
        self.texts[key] = self.texts.get(key, "") + text

    def count(self, name):
        return sum(tag == name for tag, _ in self.tags)


def test_the_command_in_a_report_makes_the_same_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = tmp_path / "-my <b>prices; $HOME.csv"
    PRICES.assign(Extra=PRICES.Alpha[::-1].values).set_axis([*NAMES, "-x y"], axis=1).to_csv(source)
    options = ["--exclude=-x y", "--missing-values=-1", "--standardise", "--lag", "2"]
    assert not main(["analyze", f"./{source.name}", *options, "--html", "first.html"])
    page = Page((tmp_path / "first.html").read_bytes())

    assert (page.count("script"), page.count("img"), page.count("b")) == (3, 0, 0)
    assert not any("src" in attributes for _, attributes in page.tags)
    assert all(name in page.texts["prose"] for name in NAMES)
    assert len(json.loads(page.texts["drawing"])) == page.count("figure") >= 9
    panel = rmtcov.read(source, exclude=["-x y"], missing_values=[-1], standardise=True)
    findings = Findings(panel, lag=2)
    for text in (*panel.notes, findings.leads.summary, *section(findings, "structure").meaning):
        assert text in page.texts["prose"]

    assert not main(shlex.split(page.texts["command"])[1:])
    assert (tmp_path / "report.html").read_bytes() == (tmp_path / "first.html").read_bytes()


def test_the_input_is_never_overwritten(tmp_path, capsys):
    PRICES.to_csv(source := tmp_path / "prices.csv")
    (tmp_path / "link.html").symlink_to(source)
    assert main(["analyze", str(source), "--html", str(tmp_path / "link.html")])
    assert "is the input file" in capsys.readouterr().err
    assert source.read_text("utf-8") == PRICES.to_csv()


def test_levels_get_the_advice_and_no_figures():
    panel = rmtcov.read((PRICES - PRICES.mean()).to_csv().encode())
    page = Page(report(Findings(panel), Origin("levels", "levels.csv")))
    assert "--values changes" in page.texts["prose"] and page.count("figure") == 0


@pytest.mark.slow
def test_an_example_can_be_piped_into_the_command():
    printed = subprocess.run([sys.executable, *printer("ecb")[1:]], capture_output=True, check=True)
    assert printed.stdout == EXAMPLES["ecb"].content()
