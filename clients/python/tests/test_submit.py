import hashlib
import os
import pickle
import random

import pytest
import yaml

import stoker
from stoker._upload import pack

SUSPENDED = "suspend: true"


def uploaded(dry_run):
    return {file["name"]: file["sha256"] for file in dry_run.raw["spec"]["workload"]["upload"]["files"]}


def test_a_manifest_is_a_path_a_text_or_a_mapping(client, manifest, name, tmp_path):
    text = manifest(more=SUSPENDED)
    path = tmp_path / "job.yaml"
    path.write_text(text, encoding="utf-16")

    first = client.submit(text)
    again = [client.submit(source) for source in (path, str(path), yaml.safe_load(text))]

    assert (first.result, first.name, first.namespace) == ("CREATED", name, os.environ["STOKER_NAMESPACE"])
    assert [(job.result, job.uid) for job in again] == [("UNCHANGED", first.uid)] * 3
    assert client.dry_run(text).exists


def test_another_spec_is_a_conflict_unless_it_replaces(client, manifest):
    client.submit(manifest(more=SUSPENDED))
    changed = manifest(memory="1g", more=SUSPENDED)

    with pytest.raises(stoker.Conflict, match="another spec"):
        client.submit(changed)
    assert client.submit(changed, replace=True).result == "UPDATED"


def test_keywords_become_settings_and_patterns_become_files(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in ("My Job.py", "a.py", "b.py"):
        (tmp_path / file).write_text(file)

    checked = client.dry_run(
        main=tmp_path / "My Job.py",
        args=["--day", 3, "${DAY}"],
        py_files="[ab].py",
        executor_memory="2g",
        conf={"spark.sql.adaptive.enabled": False, "spark.executor.memory": "1g"},
        labels={"team": "ads"},
        variables={"DAY": "a&b=c d+é"},
        upload=True,
    )

    workload = checked.raw["spec"]["workload"]
    assert checked.name.startswith("my-job-")
    assert checked.warnings == ()
    assert checked.raw["spec"]["labels"] == {"team": "ads"}
    assert workload["arguments"] == ["--day", "3", "a&b=c d+é"]
    assert workload["conf"]["spark.executor.memory"] == "2g"
    assert workload["conf"]["spark.sql.adaptive.enabled"] == "false"
    assert uploaded(checked) == {file: hashlib.sha256(file.encode()).hexdigest() for file in os.listdir(tmp_path)}


def test_files_are_looked_for_beside_the_manifest_and_then_here(client, manifest, tmp_path, monkeypatch):
    (tmp_path / "jobs").mkdir()
    monkeypatch.chdir(tmp_path)
    for file in ("jobs/job.py", "job.py", "data.zip"):
        (tmp_path / file).write_text(file)
    deps = "deps: {archives: ['file:data.zip#data'], pyFiles: [/opt/only-in-image.py, 's3a://b/c.py']}"
    (tmp_path / "jobs/job.yaml").write_text(manifest(main="${MAIN}.py", more=deps))

    checked = client.dry_run("jobs/job.yaml", variables={"MAIN": "job"}, upload=True)

    assert uploaded(checked) == {
        "job.py": hashlib.sha256(b"jobs/job.py").hexdigest(),
        "data.zip": hashlib.sha256(b"data.zip").hexdigest(),
    }
    assert [warning.message.split()[0] for warning in checked.warnings] == ["/opt/only-in-image.py"]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (["missing.py"], "there is no file missing.py"),
        (["lib"], "pack a folder as a zip"),
        (["lib/job.py"], "has the name of another file"),
        (["/in/image/job.py"], "has the name of another file"),
        (["noise"], "KiB compressed, and an upload holds"),
        (["zeros"], "more than 32 MiB"),
    ],
)
def test_an_upload_that_cannot_work_is_refused(client, tmp_path, monkeypatch, files, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lib").mkdir()
    for file in ("job.py", "lib/job.py", "zeros"):
        (tmp_path / file).touch()
    os.truncate(tmp_path / "zeros", 33 << 20)
    (tmp_path / "noise").write_bytes(random.randbytes(901 << 10))

    with pytest.raises(stoker.Invalid, match=words):
        client.submit(main="job.py", files=files, upload=True)


def test_only_files_that_the_manifest_spells_out_are_packed(tmp_path):
    (tmp_path / "key").touch()

    with pytest.raises(stoker.Invalid, match="does not spell out"):
        pack(stoker.Manifest("files: [key.pub, other/key]", (tmp_path,)), {}, ["key"])


def test_a_refused_manifest_has_each_fault_with_its_field_and_line(client, manifest):
    with pytest.raises(stoker.Invalid, match="line 14: spec.driver.memory") as refused:
        client.submit(manifest(memory="2048", more="executor: {instances: many, instanses: 2}"))

    error = pickle.loads(pickle.dumps(refused.value))
    assert error.code == 400
    assert {(f.field, f.line) for f in error.faults} == {("spec.driver.memory", 14), ("spec.executor.instances", 18)}
    assert any("has no unit" in fault.message for fault in error.faults)
    assert [warning.field for warning in error.warnings] == ["spec.executor.instanses"]


def test_warnings_are_returned_and_logged(client, manifest, caplog):
    job = client.submit(manifest(more=f"{SUSPENDED}\n  imaeg: x"))

    assert [(warning.field, warning.line) for warning in job.warnings] == [("spec.imaeg", 19)]
    assert "spec.imaeg: unknown field" in caplog.text


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({}, "manifest"),
        ({"manifest": "missing.yaml"}, "manifest"),
        ({"manifest": {"spec": {1, 2}}}, "manifest"),
        ({"manifest": "{}", "image": "spark"}, "image"),
        ({"main": "job.py", "args": "a b"}, "args"),
        ({"main": "job.py", "idempotency_key": "a\nb"}, "idempotency_key"),
        ({"main": "job.py", "request_id": "a b"}, "request_id"),
        ({"manifest": __file__}, "manifest"),
        ({"manifest": b"kind: SparkApplication"}, "manifest"),
        ({"main": "job.py", "args": {"--day": "monday"}}, "args"),
        ({"main": "job.py", "args": {"--day", "monday"}}, "args"),
        ({"main": "job.py", "args": ["--day", None]}, "args[1]"),
        ({"main": "job.py", "args": [["a", "b"]]}, "args[0]"),
        ({"main": "job.py", "jars": [b"a.jar"]}, "jars[0]"),
        ({"main": "job.py", "conf": ["a=b"]}, "conf"),
        ({"main": "job.py", "labels": "a=b"}, "labels"),
        ({"main": "job.py", "variables": ["DAY=monday"]}, "variables"),
        ({"main": "job.py", "variables": {"DAY": None}}, "variables[DAY]"),
    ],
)
def test_a_wrong_argument_is_named(client, arguments, field):
    with pytest.raises(stoker.Invalid) as refused:
        client.submit(**arguments)

    assert [fault.field for fault in refused.value.faults] == [field]


def test_a_set_or_a_generator_counts_as_its_items(client):
    checked = client.dry_run(
        main="local:///job.py", packages={"b:b:1", "a:a:1"}, jars=(f"local:///{n}.jar" for n in "yx")
    )

    assert "a:a:1,b:b:1" in str(checked.raw)
    assert "local:///y.jar,local:///x.jar" in str(checked.raw)


def test_a_wrong_timeout_or_limit_is_named(client):
    with pytest.raises(stoker.Invalid, match="timeout: expected a number of seconds"):
        client.wait("any", timeout="5m")
    with pytest.raises(stoker.Invalid, match="limit: expected a whole number"):
        client.list(limit="5")


def test_an_unknown_keyword_is_not_dropped(client):
    with pytest.raises(TypeError, match="executor_memroy"):
        client.submit(main="job.py", executor_memroy="1g")


def test_a_repeated_key_never_gives_the_application_that_took_the_name(client, manifest, name):
    text = manifest(more=SUSPENDED)
    first = client.submit(text, idempotency_key=name)
    assert client.submit(text, idempotency_key=name).uid == first.uid
    client.delete(first)
    client.submit(text)

    with pytest.raises(stoker.Gone):
        client.submit(text, idempotency_key=name)
