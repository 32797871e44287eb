"""The operator's decisions, try by try, without a scheduler."""

import asyncio
import json
import os
from datetime import datetime, timedelta, timezone
from types import SimpleNamespace
from unittest.mock import Mock

import httpx
import pytest
from airflow.sdk import DAG
from airflow.sdk.exceptions import TaskDeferralError, TaskDeferralTimeout, TaskDeferred

import stoker
from stoker.airflow import StokerHook, StokerOperator, StokerTrigger


@pytest.fixture
def attempt(name, tmp_path):
    """Makes the operator and the context of one try of the test's task."""

    def make(try_number=1, max_tries=3, run_id="manual", map_index=-1, started=1, **arguments):
        dag = DAG(name, template_searchpath=[str(tmp_path)])
        operator = StokerOperator(task_id="group.étl", dag=dag, conn_id=None, **{"deferrable": True, **arguments})
        xcom = {}
        task = SimpleNamespace(
            dag_id=name,
            task_id=operator.task_id,
            run_id=run_id,
            map_index=map_index,
            try_number=try_number,
            max_tries=max_tries,
            xcom=xcom,
            xcom_push=lambda key, value: xcom.update({key: value}),
        )
        dag_run = SimpleNamespace(start_date=datetime.fromtimestamp(started, timezone.utc))
        context = {"ti": task, "dag_run": dag_run, "ds": "2031-02-03"}
        operator.render_template_fields(context)
        return operator, context

    return make


@pytest.fixture
def start(attempt):
    """Runs a try until it defers, and returns its application."""

    def run(**arguments):
        operator, context = attempt(**arguments)
        with pytest.raises(TaskDeferred):
            operator.execute(context)
        return stoker.Application(**context["ti"].xcom["application"])

    return run


@pytest.fixture
def idle(manifest):
    return manifest(more="suspend: true")


def test_a_retry_reattaches_until_the_job_has_ended_badly(client, start, idle, name):
    first = start(manifest=idle)
    assert first.name.startswith(f"{name}-")
    assert start(manifest=idle, try_number=2) == first

    client.stop(first)
    second = start(manifest=idle, try_number=3)
    client.delete(second)
    assert client.status(second).removed

    assert len({first, second, start(manifest=idle, try_number=4)}) == 3


def test_a_retry_takes_a_success_and_a_clearing_or_a_new_run_does_not(client, start, manifest):
    text = manifest("exit:0")
    first = start(manifest=text)
    client.wait(first)
    assert start(manifest=text, try_number=2) == first

    cleared = start(manifest=text, try_number=3, max_tries=5)
    client.wait(cleared)

    assert len({first, cleared, start(manifest=text, try_number=2, max_tries=5, started=2)}) == 3


def test_a_clearing_stops_the_job_that_still_runs(client, start, idle):
    first = start(manifest=idle)

    assert start(manifest=idle, try_number=2, max_tries=4) != first
    assert client.status(first).state == "STOPPED"


def test_a_retry_that_cannot_see_the_job_yet_gets_it_all_the_same(start, idle, monkeypatch):
    first = start(manifest=idle)
    monkeypatch.setattr(stoker.Client, "list", lambda *_, **__: [])

    assert start(manifest=idle, try_number=2) == first


def test_runs_and_mapped_tasks_have_jobs_of_their_own(client, start, idle):
    jobs = {start(manifest=idle, **own) for own in ({}, {"run_id": "other"}, {"map_index": 0}, {"map_index": 1})}

    assert [client.status(job).state for job in jobs] == ["SUSPENDED"] * 4


def test_a_failed_job_fails_the_task_after_its_log(attempt, manifest, monkeypatch):
    log = Mock()
    monkeypatch.setattr(StokerOperator, "log", log)
    operator, context = attempt(manifest=manifest("exit:3"), deferrable=False)

    with pytest.raises(stoker.JobFailed, match="exited with code 3"):
        operator.execute(context)
    log.info.assert_any_call("%s", "Exit code 3")


def test_the_trigger_holds_no_token_and_leaves_the_job_when_it_is_only_cancelled(client, attempt, idle):
    operator, context = attempt(manifest=idle, execution_timeout=timedelta(hours=1))
    with pytest.raises(TaskDeferred) as deferred:
        operator.execute(context)
    _, arguments = deferred.value.trigger.serialize()
    assert os.environ["STOKER_TOKEN"] not in json.dumps(arguments)
    assert timedelta(0) < deferred.value.timeout < timedelta(hours=1)
    trigger = StokerTrigger(**arguments)

    with pytest.raises(asyncio.TimeoutError):
        asyncio.run(asyncio.wait_for(anext(trigger.run()), 0.2))
    assert not client.status(trigger.application).done

    asyncio.run(trigger.on_kill())
    event = asyncio.run(asyncio.wait_for(anext(trigger.run()), 60))
    with pytest.raises(stoker.JobStopped):
        operator.execute_complete(context, event.payload)


@pytest.mark.parametrize(
    ("error", "raised", "state"),
    [("Trigger timeout", TaskDeferralTimeout, "STOPPED"), ("Trigger failure", TaskDeferralError, "SUSPENDED")],
)
def test_a_timeout_in_the_triggerer_stops_the_job_and_a_failure_leaves_it_for_the_retry(
    client, attempt, start, idle, error, raised, state
):
    job = start(manifest=idle)
    resumed, context = attempt(manifest=idle)

    with pytest.raises(raised):
        resumed.resume_execution("__fail__", {"error": error}, context)
    assert client.status(job).state == state


def test_a_manifest_file_is_a_template_whose_values_stay_as_written(client, start, manifest, tmp_path):
    more = "suspend: true\n  arguments: [3.10, 010, no, '{{ ds }}']\n  executor: {labels: *shared}"
    text = manifest(main="job.py", more=more).replace("  labels:", "  labels: &shared", 1)
    (tmp_path / "job.yaml").write_text(text)
    (tmp_path / "job.py").touch()

    job = start(manifest="job.yaml", upload=True, labels={"day": "{{ ds }}"})

    labels = client.status(job).labels
    assert (labels["day"], labels["airflow.stoker.dev/task"]) == ("2031-02-03", "group.-tl")
    route = f"{client.server}/api/v1/applications/{job}/spec"
    spec = httpx.get(route, headers={"Authorization": f"Bearer {os.environ['STOKER_TOKEN']}"}).json()["spec"]
    assert spec["workload"]["arguments"] == ["3.10", "010", "no", "2031-02-03"]
    assert [file["name"] for file in spec["workload"]["upload"]["files"]] == ["job.py"]


def test_keywords_are_templates_and_never_template_files(client, start):
    script = {"spark.kubernetes.driver.annotation.test.stoker.dev/script": "exit:0"}

    job = start(main="local:///a.py", name="Day {{ ds }}", args=["out.json"], conf=script, service_account="spark")

    assert job.name.startswith("day-2031-02-03-")
    assert client.wait(job).warnings == ()


def test_a_fault_has_the_line_that_the_user_wrote(start, manifest):
    with pytest.raises(stoker.Invalid, match="line 16: spec.driver.memory"):
        start(manifest="# two more\n\n" + manifest(memory="2048"))


@pytest.mark.parametrize(
    ("connection", "server"),
    [
        ('{"conn_type": "generic", "host": "https://127.0.0.1/stoker", "port": 8}', "https://127.0.0.1:8/stoker"),
        ('{"conn_type": "http", "host": "127.0.0.1", "schema": "https"}', "https://127.0.0.1"),
        ("https://127.0.0.1:8", "https://127.0.0.1:8"),
        ("http://127.0.0.1:8", "http://127.0.0.1:8"),
    ],
)
def test_a_connection_names_the_server(monkeypatch, name, connection, server):
    monkeypatch.setenv(f"AIRFLOW_CONN_{name.upper()}", connection)

    assert StokerHook(name).get_conn().server == server


def test_a_connection_has_the_token_and_the_namespace(monkeypatch):
    token, namespace = os.environ["STOKER_TOKEN"], os.environ["STOKER_NAMESPACE"]
    connection = {"conn_type": "generic", "password": token, "extra": {"namespace": namespace}}
    monkeypatch.setenv("AIRFLOW_CONN_STOKER_DEFAULT", json.dumps(connection))
    monkeypatch.delenv("STOKER_TOKEN")
    monkeypatch.delenv("STOKER_NAMESPACE")

    assert StokerHook().get_conn().list(search="no-such-name") == []


def test_a_misspelt_extra_is_not_dropped_in_silence(monkeypatch, name):
    monkeypatch.setenv(
        f"AIRFLOW_CONN_{name.upper()}", json.dumps({"conn_type": "generic", "extra": {"namepsace": "etl"}})
    )
    monkeypatch.setattr(StokerHook, "log", Mock())

    StokerHook(name).get_conn()

    assert "namepsace" in StokerHook.log.warning.call_args.args
