"""What differs between Airflow's releases."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import airflow

__all__ = ["BaseHook", "BaseOperator", "conf", "get_current_context", "installation", "is_deferred"]

_RELEASE = tuple(int(part) for part in airflow.__version__.split(".")[:2])

if TYPE_CHECKING or _RELEASE >= (3, 0):
    from airflow.sdk import BaseOperator, get_current_context
else:
    from airflow.models.baseoperator import BaseOperator
    from airflow.operators.python import get_current_context

if TYPE_CHECKING or _RELEASE >= (3, 1):
    from airflow.sdk import BaseHook
else:
    from airflow.hooks.base import BaseHook

if TYPE_CHECKING or _RELEASE >= (3, 2):
    from airflow.sdk.configuration import conf
else:
    from airflow.configuration import conf


def installation() -> str:
    """What tells this Airflow from another that runs the same DAGs."""
    return str(conf.get("api" if _RELEASE >= (3, 0) else "webserver", "base_url", fallback=""))


def is_deferred(task: Any) -> bool:
    """Whether a trigger's task instance still waits for it. It blocks."""
    if _RELEASE < (3, 0):
        return bool(task.current_state() == "deferred")
    from airflow.sdk.execution_time.task_runner import RuntimeTaskInstance

    runs = RuntimeTaskInstance.get_task_states(
        dag_id=task.dag_id, task_ids=[task.task_id], run_ids=[task.run_id], map_index=task.map_index
    )
    return "deferred" in runs.get(task.run_id, {}).values()
