"""DAGs that upload and run the program which a run's parameters name."""

from datetime import timedelta

from airflow.sdk import DAG
from stoker.airflow import StokerOperator

VARIANTS = {
    "stoker": {},
    "stoker_with_retry": {"retries": 1},
    "stoker_deferrable": {"deferrable": True},
    "stoker_deferrable_with_retry": {"deferrable": True, "retries": 1},
}

for dag_id, options in VARIANTS.items():
    with DAG(dag_id):
        StokerOperator(
            task_id="job",
            name="{{ params.name }}",
            main="{{ params.program }}",
            args=["{{ params.arguments[0] }}"],
            upload=True,
            image="apache/spark:4.0.1",
            driver_memory="512m",
            conf={"spark.kubernetes.driver.master": "local[1]"},
            retry_delay=timedelta(0),
            **options,
        )
