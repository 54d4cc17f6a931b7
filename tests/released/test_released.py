"""What was written against a release, or stored with it, still works.

Each folder here is named after a released commit, and holds what that commit wrote and computed.
Those files are never regenerated.
"""

import inspect
import json
import runpy
from functools import cache
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest

import rmtcov
from callbacks.explorer.opening import open_link
from layouts.links import from_values
from rmtcov.cli import main

RELEASES = "3de7ab8", "b9cfa1c"
each_release = pytest.mark.parametrize("release", RELEASES)


def stored(release, name):
    return json.loads((Path(__file__).with_name(release) / f"{name}.json").read_text())


def entries(name):
    return [(release, *item) for release in RELEASES for item in stored(release, name).items()]


@cache
def program(release):
    return runpy.run_path(str(Path(__file__).with_name(release) / "program.py"))


@each_release
def test_a_program_gives_the_same_numbers(release):
    for name, values in stored(release, "program").items():
        assert program(release)["numbers"][name] == pytest.approx(values, rel=1e-4, abs=1e-6), name


@pytest.mark.parametrize(("name", "attributes"), stored("b9cfa1c", "attributes").items())
def test_a_result_keeps_its_attributes(name, attributes):
    result = program("b9cfa1c")["results"][name]
    assert set(attributes) <= set(dir(result))


@each_release
def test_positional_arguments_keep_their_names_and_places(release):
    for name, arguments in stored(release, "signatures").items():
        today = list(inspect.signature(getattr(rmtcov, name)).parameters)
        assert today[: len(arguments)] == arguments, name


@pytest.mark.parametrize(("release", "traces"), [("3de7ab8", [2, 4]), ("b9cfa1c", None)])
def test_an_exported_script_draws(release, traces, monkeypatch):
    shown = []
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    exec((Path(__file__).with_name(release) / "exported_script.txt").read_text(), {})
    counts = [len(figure.data) for figure in shown]
    assert counts == traces if traces else len(counts) == 2 and min(counts) >= 2


@pytest.mark.parametrize("case", [case for each in RELEASES for case in stored(each, "scenarios")])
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


@pytest.mark.parametrize(("release", "link", "fields"), entries("links"))
def test_a_link_opens_the_same_state(release, link, fields):
    state = opened(link)
    today = {name: getattr(state, name) for name in fields}
    assert json.loads(json.dumps(today, default=rmtcov.Scenario.to_dict)) == fields


@each_release
def test_a_preset_or_lesson_link_opens_the_same_scenario_and_view(release):
    for link, spelt_out in stored(release, "named_links").items():
        state, expected = opened(link), opened(spelt_out)
        for name in ("scenario", "view", "preset", "lesson"):
            assert getattr(state, name) == getattr(expected, name), link


@pytest.mark.parametrize(("release", "command", "flags"), entries("flags"))
def test_a_command_keeps_its_flags(release, command, flags, capsys):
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


@pytest.mark.parametrize(("release", "command", "keys"), entries("json_keys"))
def test_a_commands_json_keeps_its_keys(release, command, keys, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("prices.csv").write_bytes(program(release)["text"])
    Path("equal-time.json").write_text('{"r": 0.5, "n": 4}')
    Path("lagged.json").write_text('{"r": 0.5, "n": 4, "estimator": {"kind": "lagged", "lag": 1}}')
    assert main([*command.split(), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document["version"] == 1
    assert set(keys) <= set(key_paths(document))
