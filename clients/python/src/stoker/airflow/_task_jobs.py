"""Decides whether a try of a task starts a job, or takes over that of an earlier try.

Airflow clears a task's XComs before each try, so the state is kept in Stoker, as labels. All jobs of one task instance
share one label. Another names the round: the tries between two clearings of the task.

A job's idempotency key comes from the name of the job before it. So if a try dies while its submission is on its way, the
next one sends the same key, and gets the same job.
"""

from __future__ import annotations

import hashlib
import json
import logging
import re
from collections.abc import Callable
from typing import Any

from .. import Client, Gone, Status, Submission
from ._compat import installation

log = logging.getLogger("stoker")

_PREFIX = "airflow.stoker.dev/"
_INSTANCE = _PREFIX + "instance"
_ROUND = _PREFIX + "round"


class TaskJobs:
    def __init__(self, client: Client, namespace: str, task: Any, dag_run: Any) -> None:
        self._client = client
        self._namespace = namespace
        self._is_retry = task.try_number > 1
        map_index = -1 if task.map_index is None else task.map_index
        self.labels = {
            _PREFIX + "dag": _label(task.dag_id),
            _PREFIX + "task": _label(task.task_id),
            _INSTANCE: _digest(installation(), task.dag_id, task.run_id, task.task_id, map_index),
            # Clearing raises max_tries, and a retry does not. A DAG run that was deleted and made again has a new start.
            _ROUND: _digest(task.max_tries, dag_run.start_date and dag_run.start_date.timestamp()),
        }

    def current(self) -> Status | None:
        """The latest job since the task was last cleared."""
        latest = self._latest()
        return latest if latest and self._is_of_this_round(latest) else None

    def start(self, submit: Callable[[str], Submission]) -> Status:
        """The job for this try. `submit` takes an idempotency key."""
        previous = self._latest()
        if previous and self._is_of_this_round(previous):
            active = not previous.done and previous.state != "STOPPING"
            if active or (previous.state == "SUCCEEDED" and self._is_retry):
                log.info("Reattaching to %s, which an earlier try started", previous)
                return previous
        while True:
            if previous and not previous.done:
                log.info("Waiting for %s, which an earlier try started, to stop", previous)
                self._client.stop(previous)
                self._client.wait(previous, check=False)
            job: Status
            try:
                job = submit(_digest(self.labels[_INSTANCE], previous and previous.name))
            except Gone as gone:
                job = self._client.status(f"{gone.namespace}/{gone.name}", removed=True)
            if self._is_of_this_round(job):
                return job
            previous = job

    def _latest(self) -> Status | None:
        labels = {_INSTANCE: self.labels[_INSTANCE]}
        return next(iter(self._client.list(namespace=self._namespace, labels=labels, removed=True, limit=1)), None)

    def _is_of_this_round(self, job: Status) -> bool:
        return job.labels.get(_ROUND) == self.labels[_ROUND]


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def _label(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9._-]+", "-", text)[:63].strip("._-")
