"""`rmtcov.explore` outside a notebook; tests/browser/test_notebook.py has it inside one."""

import re
import sys

import psutil
import pytest

import rmtcov
from layouts.links import from_values, split_query
from rmtcov.cli.explore import _query, explore
from rmtcov.presets import presets
from tests.service.processes import Process, running, session, until

SCRIPT = """import rmtcov
from rmtcov.cli.explore import explore
explore(rmtcov.Scenario(r=0.25))
explore()
"""


def test_the_link_holds_the_whole_scenario():
    profile = rmtcov.Profile(variances=[4, 1e-7], ranks=[1, 30], cuts=[2], partials=[0.5, 0.1])
    others = [rmtcov.Scenario(r=1 / 3, n=30, assets=profile)]
    for scenario in [preset.scenario for preset in presets().values()] + others:
        assert from_values(split_query(_query(scenario))).scenario == scenario


def test_what_the_dashboard_cannot_show_is_refused_at_once():
    with pytest.raises(ValueError, match="must be a Scenario, not a dict"):
        explore({"r": 1})
    with pytest.raises(ValueError, match="N is 5,000"):
        explore(rmtcov.Scenario(r=1, n=5000))


@pytest.mark.slow
def test_a_script_opens_a_browser_on_loopback_and_its_server_dies_with_it(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" >> {opened}\n')
    browser.chmod(0o700)
    settings = {"RMTCOV_HOST": "0.0.0.0", "RMTCOV_CACHE_DIR": str(tmp_path / "cache")}
    command = [sys.executable, "-c", SCRIPT]
    with Process(tmp_path, command, env=settings | {"BROWSER": str(browser)}) as script:
        until(lambda: "Ctrl-C stops" in script.log or script.process.poll() is not None)
        first, second = re.findall(r"is at (\S+)", script.log)
        assert first.startswith(f"{second}?r=0.25&")
        until(lambda: opened.exists() and set(opened.read_text().split()) == {first, second})
        assert session().get(first).status_code == 200

        family = [it for it in script.process.children(recursive=True) if running(it)]
        sockets = [each for member in family for each in member.net_connections()]
        assert {it.laddr.ip for it in sockets if it.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        script.process.kill()
        until(lambda: not any(map(running, family)), patience=60)
