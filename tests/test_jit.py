"""Numba's cache as it really behaves, on a small function in processes of its own."""

import os
import subprocess
import sys

import pytest

from tests.service.processes import ROOT

MODULE = """
import logging
from rmtcov.jit import compiled
logging.basicConfig(level="INFO")

@compiled
def double(x):
    return 2 * x

print(double(21))
"""


def run(*words, **variables):
    env = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    env |= {"PYTHONPATH": ROOT, **variables}
    done = subprocess.run([sys.executable, *words], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def compiles(tmp_path):
    """Runs the function in a new process, and tells whether it said that it had to compile."""
    (tmp_path / "small.py").write_text(MODULE)

    def start(**variables):
        done = run(tmp_path / "small.py", **variables)
        assert done.stdout == "42\n"
        return "happens once" in done.stderr

    return start


def test_a_damaged_cache_is_replaced(compiles, tmp_path):
    assert compiles()
    for suffix in ("nbi", "nbc"):
        (file,) = tmp_path.glob(f"__pycache__/*.{suffix}")
        file.write_bytes(file.read_bytes()[:40])
        assert compiles()
    assert not compiles()


@pytest.mark.slow
def test_what_was_compiled_into_an_install_is_used_on_that_processor_only(compiles, tmp_path):
    assert compiles()
    volume = {"NUMBA_CACHE_DIR": tmp_path / "volume"}
    assert not compiles(**volume)
    other = volume | {"NUMBA_CPU_NAME": "generic"}
    assert [compiles(**other), compiles(**other)] == [True, False]


@pytest.mark.slow
def test_precompiling_reaches_every_compiled_function():
    script = """
import glob, importlib, pkgutil, runpy, rmtcov.jit
runpy.run_module("rmtcov.service.precompile", run_name="__main__")
for module in pkgutil.walk_packages(rmtcov.__path__, "rmtcov."):
    importlib.import_module(module.name)
for each in rmtcov.jit.dispatchers:  # one that only compiled code calls has just its file to show
    if not glob.glob(f"{each.stats.cache_path}/*.{each.py_func.__qualname__}-*.nbi"):
        print(each.py_func)
"""
    assert run("-c", script).stdout == ""
