# Applications may run in the listed namespaces only, and the services have no rights in any other.
# Each namespace needs a folder here and its name in STOKER_NAMESPACES.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
  - namespaces.yaml
  - team-a
  - team-b
configMapGenerator:
  - name: stoker-settings
    namespace: stoker
    behavior: merge
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=kafka.kafka.svc:9092
      - STOKER_NAMESPACES=team-a,team-b
