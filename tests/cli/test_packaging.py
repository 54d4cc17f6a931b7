"""What gets installed: the wheel, the image's settings, the pins and the compose file."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
import yaml
from dask.utils import parse_bytes
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from rmtcov.service import LIMITS
from rmtcov.service.config import Settings, variable
from tests.service.processes import ROOT, Web, program

DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def pip(*words):
    run(sys.executable, "-m", "pip", *words, "--no-deps", "--no-build-isolation", "--no-index")


@pytest.fixture(scope="module")
def context(tmp_path_factory):
    """A repository of just the files that .dockerignore lets into the image."""
    folder = tmp_path_factory.mktemp("context")
    for pattern in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.M):
        for path in ROOT.glob(pattern):
            if path.is_dir():
                shutil.copytree(path, folder / path.name, ignore=shutil.ignore_patterns("__py*"))
            else:
                shutil.copy(path, folder)
    git = [program("git"), "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in ("init", "add .", "-c commit.gpgsign=false commit -m source"):
        run(*git, *words.split())
    return folder


@pytest.fixture(scope="module")
def installed(context, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    pip("install", "--target", folder, f"git+{context.as_uri()}")
    return folder


def test_a_wheel_holds_what_a_git_install_does_and_only_one_package(context, installed, tmp_path):
    pip("wheel", context, "--wheel-dir", tmp_path)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
    files = [path for path in (installed / "rmtcov").rglob("*") if path.is_file()]
    assert names == {str(path.relative_to(installed)) for path in files if path.suffix != ".pyc"}
    assets = [path.relative_to(context) for path in (context / "assets").rglob("*.*")]
    assert {f"rmtcov/_webapp/{path}" for path in assets} <= names


@pytest.mark.slow
def test_the_images_command_serves_from_an_install_and_writes_only_to_its_volume(
    installed, tmp_path
):
    """The Dockerfile's ENV, CMD and HEALTHCHECK, with a folder in place of /data."""
    variables = re.search(r"^ENV (.*)", DOCKERFILE, re.M)[1].replace("/data", str(tmp_path))
    health, start = map(json.loads, re.findall(r"CMD (\[.*\])", DOCKERFILE))
    web = Web(tmp_path, start, workers=1)
    web.env |= dict(word.split("=") for word in shlex.split(variables))
    folders = [installed / "bin", os.path.dirname(sys.executable)]
    web.env |= {"PATH": ":".join(map(str, folders)), "PYTHONPATH": str(installed)}
    web.env["RMTCOV_HOST"] = "127.0.0.1"
    before = set(installed.rglob("*"))
    with web:
        run(*health, env=web.env)
        page = web.get("").text
        assets = re.findall(r'"/(assets/[^"]+)"', page)
        assert assets
        assert {web.get(asset).status_code for asset in assets} == {200}
    assert subprocess.run(health, env=web.env, capture_output=True).returncode == 1
    where = run("python", "-c", "import rmtcov; print(rmtcov.__file__)", env=web.env, cwd=tmp_path)
    assert where.startswith(str(installed))
    options = {"env": web.env, "cwd": tmp_path, "input": '{"r": 0.25, "n": 4}'}
    assert "0.25 to 2.25" in run("rmtcov", "theory", "-", **options)
    assert "N = 4, T = 16" in run("rmtcov", "simulate", "-", **options)
    assert set(installed.rglob("*")) == before
    assert re.search(r"^USER [1-9]", DOCKERFILE, re.M)


@pytest.mark.parametrize("extras", [(), ("dev", "redis", "dask")])
def test_the_pins_satisfy_the_packages_bounds(extras):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = (ROOT / f"requirements{'-dev' if extras else ''}.txt").read_text()
    pins = dict(re.findall(r"^(\S+)==(\S+)", lines, re.M))
    optional = [line for extra in extras for line in project["optional-dependencies"][extra]]
    for wanted in map(Requirement, project["dependencies"] + optional):
        if wanted.name != "rmtcov":
            assert canonicalize_name(wanted.name) in pins, "run `make pins`"
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier


def test_compose_passes_on_every_setting_and_gives_dask_room_for_a_batch():
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    passed = json.dumps([services["app"]["environment"], services["app"]["ports"]])
    named = set(re.findall(r"\$\{(\w+)", passed)) - {"RMTCOV_PUBLISH_IP"}
    assert named == set(map(variable, Settings.model_fields))
    words = services["worker"]["command"]
    assert parse_bytes(words[words.index("--memory-limit") + 1]) >= LIMITS.job_bytes


def test_compose_publishes_only_the_app():
    compose = yaml.safe_load((ROOT / "compose.yaml").read_text())
    services = compose["services"]
    assert set(services) == {"app", "redis", "scheduler", "worker"}
    assert [name for name, service in services.items() if "ports" in service] == ["app"]
    for name in set(services) - {"app"}:
        assert all(compose["networks"][each]["internal"] for each in services[name]["networks"])


@pytest.mark.parametrize("pins_install", [True, False])
def test_make_falls_back_to_the_bounds_only_where_the_pins_fail(pins_install, tmp_path):
    """The real Makefile, with a stand-in for pip that logs what it is asked to install."""
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    python = tmp_path / ".venv/bin/python"
    python.parent.mkdir(parents=True)
    refusal = "" if pins_install else 'case "$*" in *requirements.txt*) exit 1;; esac'
    python.write_text(f'#!/bin/sh\necho "$*" >> asked\n{refusal}\n')
    python.chmod(0o755)
    (tmp_path / ".venv/has-pip").touch()
    said = run(program("make"), ".venv/has-app", cwd=tmp_path)
    asked = (tmp_path / "asked").read_text()
    assert (
        ("--editable .[formats]" in asked) == ("cannot be installed" in said) == (not pins_install)
    )
