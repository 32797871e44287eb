"""An Airflow 3 DAG that runs the PySpark example each day. It needs the connection `stoker_default`."""

from datetime import UTC, datetime, timedelta

from airflow.sdk import DAG
from stoker.airflow import StokerOperator

with DAG("words", schedule="@daily", start_date=datetime(2025, 1, 1, tzinfo=UTC), catchup=False):
    StokerOperator(
        task_id="count",
        manifest="../python/job.yaml",
        upload=True,
        labels={"day": "{{ dag_run.run_after | ds }}"},
        deferrable=True,
        retries=2,
        execution_timeout=timedelta(hours=1),
    )
