import os

import pytest

from callbacks.explorer.exporting import export
from callbacks.explorer.opening import open_request
from rmtcov.service import patiently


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
    """Makes a request of a route, or of the callback behind "open" or "export", and answers."""

    def send(name, /, **request):
        with patiently():
            if name == "open":
                return open_request(request)
            if name == "export":
                text, problem = export(request["what"], request)
                return {"text": text, "problem": problem}
            response = client.post(f"/_api/{name}", json=request)
        assert response.status_code == 200
        return response.json

    return send
