"""Every public name can be found, and explains itself with an example that is true."""

import doctest
import inspect
import pydoc
import subprocess
import sys

import numpy as np
import pytest

import rmtcov
import rmtcov.estimators
import rmtcov.teaching

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (rmtcov, rmtcov.teaching, rmtcov.estimators)
    for name in module.__all__
}


def test_dir_and_help_show_every_name():
    assert set(rmtcov.__all__) <= set(dir(rmtcov))
    text = pydoc.render_doc(rmtcov, renderer=pydoc.plaintext)
    assert [name for name in rmtcov.__all__ if f" {name}(" not in text] == []


def test_importing_loads_no_heavy_library():
    heavy = {"dash", "flask", "numba", "pandas", "plotly", "sklearn"}
    code = "import sys, rmtcov; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert heavy & set(loaded.stdout.split()) == set()


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_its_sections(name):
    thing = PUBLIC[name]
    wanted = ["Examples"]
    if inspect.isfunction(thing):
        wanted += ["Parameters", "Returns"]
    elif set(getattr(thing, "model_fields", ())) - {"kind"}:
        wanted += ["Parameters"]
    text = inspect.cleandoc(thing.__doc__)
    assert [title for title in wanted if f"\n{title}\n---" not in text] == []


@pytest.mark.parametrize("name", ["rmtcov", *PUBLIC])
def test_examples_print_what_they_say(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    finder = doctest.DocTestFinder(recurse=name in PUBLIC)
    for test in finder.find(PUBLIC.get(name, rmtcov), name, globs={"rmtcov": rmtcov, "np": np}):
        runner.run(test)
    assert runner.tries > 0
    assert runner.failures == 0
