"""Runs a SparkApplication as an orchestrator does: create, watch the driver by label, read its log, delete.

Usage: orchestrator.py KUBECONFIG LABEL_SELECTOR < manifest.json
"""

import json
import sys

from kubernetes import client, config, watch

kubeconfig, selector = sys.argv[1:]
manifest = json.load(sys.stdin)
config.load_kube_config(kubeconfig)
objects, core = client.CustomObjectsApi(), client.CoreV1Api()
namespace, name = manifest["metadata"]["namespace"], manifest["metadata"]["name"]
where = (*manifest["apiVersion"].split("/"), namespace, "sparkapplications")


def driver_event(wanted, **options):
    for event in watch.Watch().stream(
        core.list_namespaced_pod, namespace, label_selector=selector, timeout_seconds=60, **options
    ):
        if wanted(event):
            return event["object"]
    sys.exit("the driver never came to that")


objects.create_namespaced_custom_object(*where, manifest)
pod = driver_event(lambda event: event["object"].status.phase == "Running")
print("pod:", pod.metadata.name)
print("log:", core.read_namespaced_pod_log(pod.metadata.name, namespace, container="spark-kubernetes-driver"))
# The driver may run before the object has its first status.
for change in watch.Watch().stream(objects.list_namespaced_custom_object, *where, timeout_seconds=60):
    if "status" in change["object"]:
        break
print("status:", json.dumps(objects.get_namespaced_custom_object_status(*where, name)["status"]))
objects.delete_namespaced_custom_object(*where, name, body=client.V1DeleteOptions(propagation_policy="Background"))
driver_event(lambda event: event["type"] == "DELETED", resource_version=pod.metadata.resource_version)
print("deleted")
