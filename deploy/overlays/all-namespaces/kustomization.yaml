# Applications may run in any namespace. The drivers' service account comes for the namespace "default".
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
  - bindings.yaml
  - default
configMapGenerator:
  - name: stoker-settings
    namespace: stoker
    behavior: merge
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=kafka.kafka.svc:9092
