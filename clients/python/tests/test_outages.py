import asyncio
import itertools
import time

import pytest

import stoker
from stoker._logs import Bookmark

SUBMIT = "POST /api/v1/applications"
GAP = "[Stoker left out the middle of this log.]"


@pytest.fixture
def unnamed(manifest):
    """Each submission of this manifest is a new application."""
    return manifest(more="suspend: true").replace(" name:", " generateName:")


def test_a_submission_counts_once_through_lost_and_pending_answers(client, proxied, proxy, unnamed, name):
    proxy.refuse(SUBMIT, 502)
    proxy.lose_answer(SUBMIT)
    proxy.cut(SUBMIT, after=b'"uid"')
    proxy.add_header(SUBMIT, "Prefer: respond-async")

    job = proxied.submit(unnamed)

    ids = proxy.headers(SUBMIT, "Stoker-Request-Id")
    assert (len(ids), len(set(ids))) == (5, 1)
    assert [found.uid for found in client.list(labels={"test": name})] == [job.uid]


def test_a_pending_request_that_is_refused_raises(client, proxied, proxy, manifest):
    client.submit(manifest(more="suspend: true"))
    proxy.add_header(SUBMIT, "Prefer: respond-async")

    with pytest.raises(stoker.Conflict):
        proxied.submit(manifest(memory="1g"))


def test_a_request_in_doubt_can_be_finished_by_its_id(client, proxy, unnamed, name):
    proxy.lose_answer(SUBMIT)
    with pytest.raises(stoker.Unavailable, match="may take effect") as doubt:
        stoker.Client(proxy.url, retry_for=0).submit(unnamed)

    job = client.submit(unnamed, request_id=doubt.value.request_id)

    assert job.result == "REPEATED"
    assert len(client.list(labels={"test": name})) == 1


def test_retry_after_is_honoured_within_the_patience(proxied, proxy):
    proxy.refuse("GET", 429, "Retry-After: 1")
    began = time.monotonic()
    proxied.list(limit=1)
    assert time.monotonic() - began >= 1

    proxy.refuse("GET", 503, "Retry-After: 3600")
    with pytest.raises(stoker.Unavailable, match="HTTP 503"):
        proxied.list()


@pytest.mark.parametrize("expired", [False, True])
def test_a_watch_gives_what_it_missed_and_nothing_twice(client, proxied, proxy, manifest, name, expired):
    def submit(suffix):
        return client.submit(manifest(name=f"{name}-{suffix}", more="suspend: true"))

    def take(count):
        return [(c.kind, c.application and c.application.name[-3:]) for c in itertools.islice(changes, count)]

    _, doomed = submit("old"), submit("del")
    changes = proxied.watch(labels={"test": name}, state="SUSPENDED")
    assert sorted(take(3)) == [("status", "del"), ("status", "old"), ("synced", None)]
    proxy.go_down()
    client.delete(doomed)
    submit("new")
    if expired:
        proxy.age_position("GET /api/v1/watch")
    proxy.up = True

    assert sorted(take(2)) == [("left" if expired else "removed", "del"), ("status", "new")]
    submit("end")
    assert take(1) == [("status", "end")]


def test_following_survives_a_restart_of_the_gateway(client, proxied, proxy, manifest):
    job = client.submit(manifest())
    items = proxied.follow(job, check=False)
    first = next(item for item in items if isinstance(item, stoker.LogLine))
    proxy.go_down()
    client.stop(job)
    client.wait(job, check=False)
    proxy.refuse("GET", 503)
    proxy.up = True

    rest = list(items)

    assert first not in rest
    assert rest[-1].state == "STOPPED"


def test_a_log_that_may_not_be_read_leaves_the_outcome(client, proxied, proxy, manifest, caplog):
    proxy.refuse("GET .*/logs", 403)

    assert list(proxied.follow(client.submit(manifest("exit:0"))))[-1].state == "SUCCEEDED"
    assert "Cannot read the log of attempt 1" in caplog.text


@pytest.mark.parametrize(
    ("now", "unread"),
    [
        pytest.param([*range(200)], [*range(100, 200)], id="grown"),
        pytest.param([*range(90, 200)], [*range(100, 200)], id="rotated"),
        pytest.param([*range(150, 200)], [*range(150, 200)], id="rotated past the place"),
        pytest.param([*range(120), GAP, 199], [*range(100, 120), GAP, 199], id="kept, before the gap"),
        pytest.param([*range(20), GAP, 199], [GAP, 199], id="kept, in the gap"),
        pytest.param([*range(20), GAP, *range(95, 200)], [*range(100, 200)], id="kept, after the gap"),
    ],
)
def test_the_place_in_a_log_is_found_again(now, unread):
    async def text():
        for line in now:
            yield str(line)

    bookmark = Bookmark()
    for line in range(100):
        bookmark.advance(str(line))

    assert now[asyncio.run(bookmark.find(text())) :] == unread
