import dataclasses
import io
import json
import math
import os
import pty
import signal
import subprocess
import sys
import termios
from unittest.mock import Mock

import numpy as np
import psutil
import pytest

import rmtcov
from rmtcov.cli import main, simulate, theory
from rmtcov.cli.output import guarded_streams, print_json
from tests.service.processes import ROOT, Process, free_port, running, until

LAGGED = {"kind": "lagged", "lag": 1}


@pytest.fixture
def command(tmp_path, capsys):
    """Runs a subcommand on a scenario and gives (status, stdout, stderr)."""

    def run(name, scenario, *flags):
        file = tmp_path / "scenario.json"
        file.write_bytes(scenario if isinstance(scenario, bytes) else json.dumps(scenario).encode())
        return main([name, str(file), *flags]), *capsys.readouterr()

    return run


def test_theory_gives_the_marchenko_pastur_law(command):
    status, out, _ = command("theory", {"r": 4}, "--json")
    law = json.loads(out)
    x = np.clip(law["x"], 1, 9)
    assert (status, law["zero_mass"]) == (0, pytest.approx(0.75))
    np.testing.assert_allclose(law["edges"], [[1, 9]], rtol=1e-8)
    exact = np.sqrt((x - 1) * (9 - x)) / (8 * np.pi * x)
    np.testing.assert_allclose(law["density"], exact, atol=1e-6)
    assert rmtcov.Scenario.from_dict(law["scenario"]) == rmtcov.Scenario(r=4)
    text = command("theory", {"r": 4})[1]
    assert "1 to 9" in text
    assert "75%" in text


def test_theory_gives_the_disk_of_lagged_white_noise(command):
    scenario, radius = {"r": 0.5, "estimator": LAGGED}, math.sqrt(0.5 * 1.5)
    law = json.loads(command("theory", scenario, "--json")[1])
    (circle,) = law["borderlines"]
    np.testing.assert_allclose(np.hypot(*np.transpose(circle)), radius, rtol=1e-6)
    assert f"0 to {radius:.6g}" in command("theory", scenario)[1]


@pytest.mark.parametrize("flags", [["--workers", "1"], ["--workers", "2"]])
def test_simulate_gives_the_librarys_eigenvalues_on_any_number_of_processes(command, flags):
    scenario = {"r": 2, "n": 8, "estimator": LAGGED}
    flags = [*flags, "--samples", "300", "--seed", "4", "--real"]
    document = json.loads(command("simulate", scenario, "--json", *flags)[1])
    expected = rmtcov.simulate(rmtcov.Scenario.from_dict(scenario), 300, seed=4, real=True)
    np.testing.assert_array_equal(np.array(document["eigenvalues"]) @ [1, 1j], expected.eigenvalues)
    assert "Zero modes      50%" in command("simulate", scenario, *flags)[1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_scenario_may_come_from_stdin_and_from_any_editor(monkeypatch, capsys, encoding):
    monkeypatch.setattr(sys, "stdin", Mock(buffer=io.BytesIO('{"r": 1, "n": 4}'.encode(encoding))))
    assert main(["simulate", "-"]) == 0
    assert "50 of N = 4, T = 4" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "scenario", "message"),
    [
        ("theory", b"", "is not JSON"),
        ("theory", b"\x89PNG\r\n", "is not JSON"),
        ("theory", [1], "scenario must be a mapping"),
        ("theory", {"r": -1}, "r must be a finite number that is above 0, not -1"),
        ("simulate", {"r": 1, "q": 2}, "q is an unknown key"),
        ("simulate", {"r": 1, "estimator": LAGGED | {"lag": 500}}, "lag must be below T"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(command, name, scenario, message):
    status, out, err = command(name, scenario, "--json")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_missing_file_is_named(capsys):
    assert main(["theory", "nowhere.json"]) == 2
    assert capsys.readouterr().err == "rmtcov theory: nowhere.json: No such file or directory\n"


@pytest.mark.parametrize("line", ["", "solve", "simulate a --samples 0", "serve --port 70000"])
def test_a_bad_command_line_gets_the_usage(capsys, line):
    with pytest.raises(SystemExit, match="2"):
        main(line.split())
    assert "usage: rmtcov" in capsys.readouterr().err


@pytest.mark.parametrize(("error", "status"), [(rmtcov.NoTheory, 3), (rmtcov.NotConverged, 4)])
def test_no_answer_has_its_own_status(command, monkeypatch, error, status):
    monkeypatch.setattr(theory, "picture", Mock(side_effect=error("the reason")))
    found, out, err = command("theory", {"r": 1}, "--json")
    assert (found, out) == (status, "")
    assert err.endswith(": the reason\n")


def test_an_absent_scheduler_is_named(command, monkeypatch):
    monkeypatch.setattr(simulate, "_CONNECT_SECONDS", 0.1)
    address = f"tcp://127.0.0.1:{free_port()}"
    status, _, err = command("simulate", {"r": 1}, "--scheduler", address)
    assert (status, err) == (1, f"rmtcov simulate: no Dask scheduler answers at {address}\n")


def test_json_is_strict(capsys):
    print_json({"a": [(0.5, math.inf)], "b": np.array([1 + 2j]), "c": np.array([np.nan, 1])})
    assert capsys.readouterr().out == '{"a": [[0.5, null]], "b": [[1.0, 2.0]], "c": [null, 1.0]}\n'


def test_a_terminal_shows_progress_and_ctrl_c_stops_every_process(tmp_path):
    file = tmp_path / "scenario.json"
    file.write_text(json.dumps({"r": 0.5, "estimator": LAGGED}))
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    words = [sys.executable, "-m", "rmtcov", "simulate", file, "--samples=9000", "--workers=2"]
    with subprocess.Popen(words, cwd=ROOT, stderr=terminal, start_new_session=True) as process:
        shown = b""
        try:
            while shown.count(b"/9000") < 2:
                shown += os.read(screen, 4096)
            children = psutil.Process(process.pid).children()
        finally:
            os.killpg(process.pid, signal.SIGINT)
    shown += os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
    assert process.returncode == 130
    assert b"Traceback" not in shown
    assert len(children) >= 2
    until(lambda: not any(map(running, children)))


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_ending_the_parent_alone_ends_its_workers(tmp_path, ending):
    file = tmp_path / "scenario.json"
    file.write_text(json.dumps({"r": 0.5, "estimator": LAGGED}))
    words = [sys.executable, "-m", "rmtcov", "simulate", file, "--samples=9000", "--workers=2"]
    with Process(tmp_path, words) as parent:
        until(lambda: len(parent.process.children()) >= 2)
        children = parent.process.children()
        parent.process.send_signal(ending)
        try:
            until(lambda: not any(map(running, children)), 60)
        finally:
            for child in filter(running, children):
                child.kill()


@pytest.mark.parametrize("name", ["theory", "simulate", "analyze"])
def test_control_characters_never_reach_the_terminal(command, capsys, name):
    text, spelt = "a\x1b[2J\x07\r\x9b\u202eb", r"a\x1b[2J\x07\r\x9b\u202eb"
    assert main([name, text + "\n"]) == 2
    with pytest.raises(SystemExit):
        main([name, "file", f"--{text}"])
    said = capsys.readouterr().err + command(name, {"r": 1, text: 1})[2]
    assert spelt in said
    assert said.replace("\n", "").isprintable()


def test_a_tilde_means_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "s.json").write_text('{"r": 1, "n": 4}')
    assert main(["simulate", "~/s.json"]) == 0


def test_a_malformed_scheduler_address_is_refused_before_any_connection(command):
    status, _, err = command("simulate", {"r": 1}, "--scheduler", "tpc://127.0.0.1:1")
    assert (status, err.count("\n")) == (2, 1)
    assert "such as tcp://HOST:8786" in err


def test_a_law_without_a_borderline_claims_no_number_of_components(command, monkeypatch):
    solved = theory.picture(rmtcov.Scenario(r=0.5, estimator=rmtcov.Lagged(lag=1)))
    bare = dataclasses.replace(solved, radii=None, borderlines=[], components=0)
    monkeypatch.setattr(theory, "picture", lambda _: bare)
    status, out, _ = command("theory", {"r": 1})
    assert (status, "Moduli" in out, "Components" in out) == (0, True, False)


def test_signs_that_the_output_cannot_encode_are_spelt_out(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    with guarded_streams():
        print("−0.42 ≤ τ × σ² of 10¹⁵, café 日", flush=True)
    assert stream.buffer.getvalue().decode("cp1252") == (
        "-0.42 <= tau × sigma² of 10^15, café \\u65e5\n"
    )


def test_the_help_of_analyze_waits_for_neither_scipy_nor_pandas():
    words = [sys.executable, "-X", "importtime", "-m", "rmtcov", "analyze", "--help"]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "--covariance" in done.stdout and "argparse" in imported
    assert not imported & {"scipy", "pandas"}
