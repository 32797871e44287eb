import asyncio
import dataclasses
import pickle

import pytest

import stoker
from stoker._model import read_status


def test_follow_gives_each_attempts_log_and_then_the_outcome(client, manifest):
    policy = "restartPolicy: {type: OnFailure, onFailureRetries: 1, onFailureRetryInterval: 1}"

    items = list(client.follow(client.submit(manifest("exit:3,exit:0", more=policy))))

    lines = [(item.attempt, item.text) for item in items if isinstance(item, stoker.LogLine)]
    assert [attempt for attempt, _ in lines] == [1, 1, 2, 2]
    assert (lines[1][1], lines[3][1]) == ("Exit code 3", "Exit code 0")
    assert items[-1].state == "SUCCEEDED"


def test_a_failed_job_raises_with_its_root_cause_and_a_cut_log_is_whole(client, proxied, proxy, manifest):
    # PythonPackageIT writes the log of the driver with this label: 300 equal lines, and a traceback.
    job = client.submit(manifest("manual", label="no-price"))

    with pytest.raises(stoker.JobFailed, match=r"ValueError: order 7 has no price \(job.py:11\)") as failed:
        client.wait(job)

    error = pickle.loads(pickle.dumps(failed.value))
    assert (error.reason, error.exit_code, error.status.uid) == ("DriverError", 1, job.uid)
    assert (error.cause.type, error.cause.message) == ("ValueError", "order 7 has no price")
    assert error.cause.location == "job.py:11"
    assert "Traceback" in error.log_tail

    whole = list(client.logs(job))
    proxy.cut("GET .*/logs.*follow=true", after=b"working\n" * 100 + b"wor")
    proxy.cut("GET .*/logs.*follow=true", after=b"Traceback")
    assert list(proxied.logs(job, follow=True)) == whole
    assert whole.count("working") == 300


def test_a_timeout_leaves_the_job_running_and_a_stop_ends_it(client, manifest):
    job = client.submit(manifest())

    with pytest.raises(TimeoutError, match="keeps running"):
        client.wait(job, timeout=0.2)
    assert not client.status(job).done

    client.stop(job)
    with pytest.raises(stoker.JobStopped, match="STOPPED"):
        client.wait(job)
    assert client.wait(job.name, check=False).reason == "Stopped"


def test_an_application_that_took_the_name_is_neither_stopped_nor_followed(client, manifest):
    old = client.submit(manifest(more="suspend: true"))
    following = client.follow(old)
    assert next(following).state == "SUSPENDED"
    client.delete(old)
    new = client.submit(manifest(more="suspend: true"))

    with pytest.raises(stoker.JobStopped, match="was removed"):
        list(following)
    client.stop(old)
    client.delete(old)

    assert client.status(old).removed
    assert list(client.logs(old)) == []
    assert (client.status(new.name).uid, client.status(new.name).state) == (new.uid, "SUSPENDED")


def test_a_list_filters_and_follows_its_pages(client, proxied, proxy, manifest, name, monkeypatch):
    jobs = [client.submit(manifest(name=f"{name}-{n}", more="suspend: true")) for n in range(3)]
    client.stop(jobs[0])
    monkeypatch.setattr("stoker._http._PAGE_SIZE", 2)

    assert [job.name for job in proxied.list(labels={"test": name})] == [job.name for job in reversed(jobs)]
    assert len(proxy.requests) == 2
    assert [job.name for job in client.list(labels=f"test in ({name})", state=["STOPPED", "FAILED"])] == [jobs[0].name]
    assert [job.name for job in client.list(search=name, limit=1)] == [jobs[2].name]


def test_the_asynchronous_client_waits_for_several_at_once(manifest, name):
    async def run(code):
        client = stoker.AsyncClient()
        job = await client.submit(manifest(f"exit:{code}", name=f"{name}-{code}"))
        return (await client.wait(job, check=False)).attempts[-1].exit_code

    async def run_all():
        return await asyncio.gather(run(0), run(3))

    assert asyncio.run(run_all()) == [0, 3]


def test_fields_and_reasons_of_a_later_release_are_tolerated(client, manifest):
    job = client.submit(manifest(more="suspend: true"))
    attempt = {"number": 1, "reason": "New", "startedAt": "2031-02-03T04:05:06.123456789Z", "new": 1}

    later = read_status({**job.raw, "new": {"a": 1}, "attempts": [attempt]})

    assert dataclasses.replace(later, attempts=()) == read_status(job.raw)
    assert later.attempts[0].started_at.isoformat() == "2031-02-03T04:05:06.123456+00:00"
    assert later.raw["new"] == {"a": 1}
