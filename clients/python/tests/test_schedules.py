from datetime import date

import pytest
import yaml

import stoker


def test_a_schedule_is_applied_run_once_backfilled_paused_and_deleted(client, proxied, proxy, manifest, name):
    schedules = client.schedules
    application = yaml.safe_load(manifest("exit:0"))
    spec = {"schedule": "0 0 29 2 *", "timeZone": "Europe/Berlin", "template": application["spec"]}

    created = schedules.apply({**application, "kind": "ScheduledSparkApplication", "spec": spec})
    assert (created.name, created.next_run_at.month, created.time_zone) == (name, 2, "Europe/Berlin")
    assert [schedule.uid for schedule in schedules.list()] == [created.uid]

    proxy.lose_answer("POST .*/run")
    run = proxied.schedules.run(name)
    assert client.wait(run).state == "SUCCEEDED"
    assert [started["uid"] for started in schedules.get(name).raw["status"]["runs"]] == [run.uid]

    assert schedules.backfill(name, date(1980, 1, 1), "2024-12-31").raw["status"]["backfill"]["ticks"] == 12
    assert schedules.cancel_backfill(name).raw["status"]["backfill"]["cancelled"]
    with pytest.raises(stoker.Invalid, match="from"):
        schedules.backfill(name, "yesterday", "2024-12-31")

    assert schedules.suspend(name).suspended
    assert not schedules.resume(name).suspended
    schedules.delete(name)
    with pytest.raises(stoker.Refused):
        schedules.run(name)
