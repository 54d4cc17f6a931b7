import os

import pytest

from benchmarks.load_page import dash_body


@pytest.fixture(scope="session")
def cache_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("explorer-cache")


@pytest.fixture
def client(cache_dir, monkeypatch):
    for name in [name for name in os.environ if name.startswith("RMTCOV_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("RMTCOV_CACHE_DIR", str(cache_dir))
    monkeypatch.setenv("RMTCOV_WARM", "0")
    from app import server

    return server.test_client()


@pytest.fixture
def ask(client):
    """Sends a request to a callback as the browser does, and returns the answer."""

    def send(channel, **request):
        response = client.post("/_dash-update-component", json=dash_body(channel, request))
        assert response.status_code == 200
        return response.json["response"][f"{channel}-got"]["data"]

    return send
