"""What was written against a release, or stored with it, still works.

Each folder here is named after a released commit, and holds what that commit wrote and computed.
Those files are never regenerated.
"""

import inspect
import json
import runpy
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest

import rmtcov
from callbacks.explorer.opening import open_link
from layouts.links import from_values
from rmtcov.cli import main

RELEASE = Path(__file__).with_name("3de7ab8")


def stored(name):
    return json.loads((RELEASE / f"{name}.json").read_text())


@pytest.fixture(scope="module")
def program():
    return runpy.run_path(str(RELEASE / "program.py"))


def test_a_program_gives_the_same_numbers(program):
    for name, values in stored("program").items():
        assert program["numbers"][name] == pytest.approx(values, rel=1e-4, abs=1e-6), name


def test_positional_arguments_keep_their_names_and_places():
    for name, arguments in stored("signatures").items():
        today = list(inspect.signature(getattr(rmtcov, name)).parameters)
        assert today[: len(arguments)] == arguments, name


def test_an_exported_script_draws(monkeypatch):
    shown = []
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    exec((RELEASE / "exported_script.txt").read_text(), {})
    assert [len(figure.data) for figure in shown] == [2, 4]


@pytest.mark.parametrize("case", stored("scenarios"), ids=lambda case: case["options"]["seed"])
def test_a_scenario_file_reads_back_and_its_seed_gives_the_same_eigenvalues(case):
    scenario = rmtcov.Scenario.from_dict(case["file"])
    assert json.loads(json.dumps(scenario.to_dict())) == case["file"]
    drawn = rmtcov.simulate(scenario, samples=2, **case["options"]).eigenvalues[1]
    expected = np.array(case["re"]) + 1j * np.array(case["im"])
    gaps = np.abs(drawn[:, None] - expected)  # a conjugate pair may come in either order
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 1e-8 * np.abs(expected).max()
    if "cdf" in case:
        assert rmtcov.theory(scenario).cdf([0.3, 2]) == pytest.approx(case["cdf"], abs=1e-4)


def opened(link):
    page = open_link(link)
    assert not page["message"], link
    return from_values(page["values"])


@pytest.mark.parametrize(("link", "fields"), stored("links").items())
def test_a_link_opens_the_same_state(link, fields):
    state = opened(link)
    today = {name: getattr(state, name) for name in fields}
    assert json.loads(json.dumps(today, default=rmtcov.Scenario.to_dict)) == fields


def test_a_preset_or_lesson_link_opens_the_same_scenario_and_view():
    for link, spelt_out in stored("named_links").items():
        state, expected = opened(link), opened(spelt_out)
        for name in ("scenario", "view", "preset", "lesson"):
            assert getattr(state, name) == getattr(expected, name), link


@pytest.mark.parametrize(("command", "flags"), stored("flags").items())
def test_a_command_keeps_its_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags) <= set(capsys.readouterr().out.split())


def key_paths(value, prefix=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield prefix + key
            yield from key_paths(item, f"{prefix}{key}.")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, prefix)


@pytest.mark.parametrize(("command", "keys"), stored("json_keys").items())
def test_a_commands_json_keeps_its_keys(command, keys, program, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("prices.csv").write_bytes(program["text"])
    Path("equal-time.json").write_text('{"r": 0.5, "n": 4}')
    Path("lagged.json").write_text('{"r": 0.5, "n": 4, "estimator": {"kind": "lagged", "lag": 1}}')
    assert main([*command.split(), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document["version"] == 1
    assert set(keys) <= set(key_paths(document))
