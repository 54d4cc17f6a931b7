import re

import pytest

from rmtcov.service import LIMITS, settings
from rmtcov.service.config import Settings, variable
from tests.service.processes import ROOT


def test_by_default_only_this_machine_is_served_and_nothing_else_is_needed(configure):
    configure(host="", redis_url="")
    assert (settings().host, settings().path_prefix) == ("127.0.0.1", "/")
    assert settings().redis_url == settings().scheduler == ""


@pytest.mark.parametrize("text", ["lab/rmt", "/lab/rmt", "/lab//rmt/"])
def test_a_prefix_may_be_written_with_or_without_slashes(configure, text):
    configure(path_prefix=text)
    assert settings().path_prefix == "/lab/rmt/"


@pytest.mark.parametrize(
    ("name", "text"),
    [("port", "http"), ("workers", "0"), ("cache_mb", "inf"), ("path_prefix", "https://a/b")],
)
def test_a_bad_value_is_named(configure, name, text):
    configure(**{name: text})
    with pytest.raises(ValueError, match=f"{variable(name)} is '{text}': it should"):
        settings()


def test_the_port_that_kubernetes_sets_for_a_service_named_rmtcov_is_ignored(configure):
    configure(port="tcp://127.0.0.1:80")
    assert settings().port == 8050


def test_secrets_stay_out_of_messages(configure):
    configure(password="sesame")
    assert "sesame" not in repr(settings())
    configure(redis_url="http://:sesame@127.0.0.1")
    with pytest.raises(ValueError, match="RMTCOV_REDIS_URL: it should start") as caught:
        settings()
    assert "sesame" not in str(caught.value)


def test_the_docs_state_every_setting_and_limit():
    docs = (ROOT / "docs/deployment.md").read_text()
    named = set(re.findall(r"RMTCOV_\w+", docs)) - {"RMTCOV_PUBLISH_IP"}  # which is Compose's alone
    assert named == set(map(variable, Settings.model_fields))
    for name, limit in vars(LIMITS).items():
        size = f"| {limit // 2**30} GB" if limit >= 2**30 else f"| {limit // 2**20} MB"
        assert (size if "bytes" in name else f"| {limit:,} ") in docs
