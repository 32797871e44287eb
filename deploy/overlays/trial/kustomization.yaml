# For trying Stoker out: all namespaces, one replica of each service, one Kafka broker, and an account to sign in with.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../all-namespaces
  - kafka.yaml
  - user.yaml
replicas:
  - {name: stoker-gateway, count: 1}
  - {name: stoker-gc, count: 1}
  - {name: stoker-submitter, count: 1}
  - {name: stoker-watcher, count: 1}
configMapGenerator:
  - name: stoker-settings
    namespace: stoker
    behavior: merge
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=kafka.stoker.svc:9092
