"""Two replicas with separate disks and one redis-server."""

import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count

import pytest
from redis import Redis

from rmtcov.service import cached
from rmtcov.service.cache.redis_tier import _LEASE_SECONDS, RedisTier
from tests.service import processes
from tests.service.processes import until
from tests.service.slow_link import slow_link


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with processes.redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def replicas(redis, tmp_path_factory):
    with ExitStack() as stack:
        folders = [tmp_path_factory.mktemp("replica") for _ in range(2)]
        servers = [processes.small_app(each, workers=1, redis_url=redis.url) for each in folders]
        yield [stack.enter_context(server) for server in servers]


def times_computed(replicas, x):
    files = [file for replica in replicas for file in replica.folder.glob("computed.txt")]
    return sum(line.startswith(f"{x} ") for f in files for line in f.read_text().splitlines())


def test_thirty_identical_requests_compute_once_across_replicas(replicas):
    def ask(k):
        return replicas[k % 2].get("square", x=3, seconds=0.5).text

    with ThreadPoolExecutor(30) as clients:
        assert list(clients.map(ask, range(30))) == ["9"] * 30
    assert times_computed(replicas, 3) == 1


@pytest.mark.slow
def test_a_job_longer_than_its_lease_is_still_computed_once(replicas):
    def ask(replica):
        return replica.get("square", x=4, seconds=_LEASE_SECONDS + 2).text

    with ThreadPoolExecutor(2) as clients:
        assert list(clients.map(ask, replicas)) == ["16"] * 2
    assert times_computed(replicas, 4) == 1


def test_a_lapsed_lease_does_not_release_its_successor(redis):
    tier, client = RedisTier(redis.url, "lapsed", 1000), Redis.from_url(redis.url)
    with tier.claim("key") as free:
        client.set("rmtcov:lapsed:claim:key", "another replica")
    assert free
    assert client.get("rmtcov:lapsed:claim:key") == b"another replica"


def test_an_upload_to_one_replica_is_found_on_the_other(replicas):
    browser = processes.session()
    token = browser.post(replicas[0].url + "file", data=b"1,2\n3,4").text
    assert browser.get(replicas[1].url + "file", params={"token": token}).text == "1,2\n3,4"
    assert replicas[1].get("file", token=token).status_code == 404


def test_a_corrupt_entry_in_redis_is_computed_again(replicas, redis):
    client = Redis.from_url(redis.url)
    before = set(client.keys("rmtcov:results:*"))
    replicas[0].get("square", x=11)
    (key,) = {key for key in client.keys("rmtcov:results:*") if len(key) > 64} - before
    client.set(key, client.get(key)[:-2] + b"z.")  # still a valid pickle, of 122
    assert replicas[1].get("square", x=11).text == "121"
    assert times_computed(replicas, 11) == 2


def test_the_bytes_in_redis_are_bounded(configure, redis):
    url = redis.url.replace("/0", "/1")
    configure(redis_url=url, cache_mb=1)
    for k in range(60):
        cached("a", k, lambda: bytes(50_000))
    client = Redis.from_url(url)
    stored = sum(client.strlen(key) for key in client.keys("*") if len(key) > 64)
    assert 2**20 - 51_000 < stored <= 2**20


def test_a_value_arrives_over_a_link_on_which_it_takes_longer_than_the_timeout(redis):
    value = os.urandom(40 * 2**20)
    with slow_link(redis.port, 0.001, megabits=100) as port:
        assert RedisTier(f"redis://127.0.0.1:{port}/2", "far", 2**30).put("key", value, 60)
    near = Redis.from_url(redis.url.replace("/0", "/2"))
    assert near.get("rmtcov:far:key") == value
    assert 0 < near.ttl("rmtcov:far:key") <= 60


def test_a_live_upload_is_never_called_gone_and_returns_with_redis(replicas, redis):
    browser = processes.session()

    def from_other(token):
        answer = browser.get(replicas[1].url + "file", params={"token": token})
        assert answer.status_code in (200, 429)
        return answer.text

    before = browser.post(replicas[0].url + "file", data=b"before").text
    redis.kill()
    during = browser.post(replicas[0].url + "file", data=b"during").text
    assert "keeps trying" in from_other(before) and "keeps trying" in from_other(during)
    redis.start()  # empty
    until(lambda: [from_other(before), from_other(during)] == ["before", "during"], 60)


def test_a_lost_redis_costs_only_sharing_which_resumes_by_itself(replicas, redis):
    redis.process.suspend()  # the worse way to lose it: connections open and then hang
    assert replicas[0].get("square", x=6).text == "36"
    redis.kill()
    assert [replica.get("square", x=7).text for replica in replicas * 2] == ["49"] * 4
    assert times_computed(replicas, 7) == 2
    assert replicas[0].log.count("results stay on this machine's disk") == 1

    redis.start()
    numbers = count(100)

    def shared_again():
        x = next(numbers)
        assert [replica.get("square", x=x).text for replica in replicas] == [str(x * x)] * 2
        return times_computed(replicas, x) == 1

    until(shared_again)
    assert "Redis is back" in replicas[0].log
