import os

import pytest
from flask import Flask

from rmtcov.service import install


@pytest.fixture
def configure(monkeypatch, tmp_path):
    """Starts from default settings and an empty cache; call it to change settings."""
    for name in [name for name in os.environ if name.startswith("RMTCOV_")]:
        monkeypatch.delenv(name)

    def change(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"RMTCOV_{name.upper()}", str(value))

    change(cache_dir=tmp_path / "cache")
    return change


@pytest.fixture
def new_server(configure):
    def build(warm=None, **settings):
        configure(**settings)
        server = Flask(__name__)
        install(server, warm)
        return server

    return build
