# The four services. An overlay says where Kafka is, and binds the roles in the namespaces where applications run.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: stoker
resources:
  - namespace.yaml
  - generated/gateway.yaml
  - generated/gc.yaml
  - generated/submitter.yaml
  - generated/watcher.yaml
  - disruption-budgets.yaml
  - roles.yaml
  - own-bindings.yaml
  - user-roles.yaml
  - priority-classes.yaml
configMapGenerator:
  - name: stoker-settings
    literals:
      - QUARKUS_LOG_CONSOLE_JSON_ENABLED=true
      # The gateway serves this long after SIGTERM, until its Service has let go of it.
      - QUARKUS_SHUTDOWN_DELAY=3s
  - name: stoker-spark-defaults
    files:
      - spark-defaults.conf
  - name: stoker-namespace-defaults
    files:
      - namespace-defaults/default.conf
patches:
  - path: patches/every-service.yaml
    target: {kind: Deployment}
  - path: patches/gc.yaml
  - path: patches/spark-defaults.yaml
    target: {kind: Deployment, name: stoker-(submitter|gc)}
