"""DAGs as a team writes them for kubeflow's operator. A run's parameters say which job to run."""

from datetime import timedelta

from airflow.providers.cncf.kubernetes.operators.spark_kubernetes import SparkKubernetesOperator
from airflow.providers.cncf.kubernetes.sensors.spark_kubernetes import SparkKubernetesSensor
from airflow.sdk import DAG

NAMESPACE = "{{ params.namespace }}"
DEFAULTS = {"arguments": [], "modules": [], "conf": {}, "suspend": False}
RESOURCES = {"cpu": {"request": 1, "limit": 1}, "memory": {"request": "1Gi", "limit": "1Gi"}}

# The provider's own shape, from which it makes the manifest.
TEMPLATE = {
    "spark": {
        "apiVersion": "sparkoperator.k8s.io/v1beta2",
        "apiGroup": "sparkoperator.k8s.io",
        "version": "v1beta2",
        "kind": "SparkApplication",
        "metadata": {"name": "{{ params.name }}", "annotations": {"stoker.dev/installation": "sandbox"}},
        "spec": {
            "type": "Python",
            "mode": "cluster",
            "sparkVersion": "4.0.1",
            "mainApplicationFile": "local://{{ params.program }}",
            "arguments": ["{{ params.arguments[0] }}"],
            "labels": {"team": "data"},
            "driver": {"serviceAccount": "spark", "container_resources": RESOURCES},
            "executor": {"instances": 1, "container_resources": RESOURCES},
        },
    },
    "kubernetes": {
        "env_vars": {"DAY": "monday"},
        "env_from": [],
        "from_env_config_map": [],
        "from_env_secret": [],
        "config_map_mounts": {},
        "volumes": [],
        "volume_mounts": [],
        "image_pull_secrets": "",
        "affinity": {"nodeAffinity": {}, "podAffinity": {}, "podAntiAffinity": {}},
        "tolerations": [],
        "node_selector": {},
    },
}

with DAG("application_file", params=DEFAULTS):
    SparkKubernetesOperator(task_id="job", namespace=NAMESPACE, application_file="job.yaml")

with DAG("template_spec", params=DEFAULTS):
    SparkKubernetesOperator(
        task_id="job",
        namespace=NAMESPACE,
        template_spec=TEMPLATE,
        image="apache/spark:4.0.1",
        retries=1,
        retry_delay=timedelta(0),
    )

with DAG("deferrable", params={**DEFAULTS, "suspend": True}):
    SparkKubernetesOperator(task_id="job", namespace=NAMESPACE, application_file="job.yaml", deferrable=True)

with DAG("sensor"):
    SparkKubernetesSensor(
        task_id="job", namespace=NAMESPACE, application_name="{{ params.name }}", attach_log=True, poke_interval=1
    )
