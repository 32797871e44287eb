# Stoker on one Docker host: Kafka, the four services and a one-node Kubernetes. Build the jars first:
#   mvn -Dquick -DskipTests package && docker compose up --build
# docs/deploying.md says how to sign in, and how to use a cluster of your own instead.

x-service: &service
  environment:
    KAFKA_BOOTSTRAP_SERVERS: kafka:9092
    KUBECONFIG: /etc/stoker/kube/config
    # The small cluster's kubeconfig names 127.0.0.1. Set KUBERNETES_SERVER to nothing to go by the kubeconfig.
    KUBERNETES_MASTER: ${KUBERNETES_SERVER-https://kubernetes:6443}
    STOKER_SUBMITTER_SPARK_DEFAULTS_FILE: &defaults-file /etc/stoker/spark-defaults.conf
    STOKER_SUBMITTER_NAMESPACE_DEFAULTS_DIR: &defaults-dir /etc/stoker/namespace-defaults
  volumes:
    - ${KUBECONFIG_DIR:-kubeconfig}:/etc/stoker/kube:ro
    - &defaults-file-mount ./deploy/base/spark-defaults.conf:/etc/stoker/spark-defaults.conf:ro
    - &defaults-dir-mount ./deploy/base/namespace-defaults:/etc/stoker/namespace-defaults:ro
  depends_on:
    kafka: {condition: service_started}
    kubernetes: {condition: service_healthy}
  read_only: true
  # RocksDB and the compression codecs unpack native libraries here.
  tmpfs: ["/tmp:exec,mode=1777"]
  mem_limit: 1g
  restart: unless-stopped

services:
  gateway:
    <<: *service
    image: stoker/stoker-gateway:0.1.0
    build: {context: ., dockerfile: deploy/images/service.Dockerfile, args: {SERVICE: gateway}}
    ports: ["127.0.0.1:${STOKER_PORT:-8080}:8080"]

  submitter:
    <<: *service
    image: stoker/stoker-submitter:0.1.0
    build: {context: ., dockerfile: deploy/images/service.Dockerfile, args: {SERVICE: submitter}}

  watcher:
    <<: *service
    image: stoker/stoker-watcher:0.1.0
    build: {context: ., dockerfile: deploy/images/service.Dockerfile, args: {SERVICE: watcher}}

  gc:
    <<: *service
    image: stoker/stoker-gc:0.1.0
    build: {context: ., dockerfile: deploy/images/service.Dockerfile, args: {SERVICE: gc}}
    # gc never calls Kubernetes, so it gets no kubeconfig. It counts the Spark defaults in what a queue charges.
    environment:
      KAFKA_BOOTSTRAP_SERVERS: kafka:9092
      STOKER_SUBMITTER_SPARK_DEFAULTS_FILE: *defaults-file
      STOKER_SUBMITTER_NAMESPACE_DEFAULTS_DIR: *defaults-dir
    volumes:
      - *defaults-file-mount
      - *defaults-dir-mount
    depends_on:
      kafka: {condition: service_started}

  kafka:
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data/log
    volumes: ["kafka:/var/lib/kafka/data"]
    restart: unless-stopped

  kubernetes:
    image: rancher/k3s:v1.33.4-k3s1
    command: [server, --disable=traefik, --disable=servicelb, --disable=metrics-server, --tls-san=kubernetes]
    hostname: kubernetes
    privileged: true
    environment:
      K3S_KUBECONFIG_OUTPUT: /kube/config
      K3S_KUBECONFIG_MODE: "644"
      KUBECONFIG: /kube/config
    tmpfs: [/run, /var/run]
    volumes:
      - kubernetes:/var/lib/rancher/k3s
      - kubeconfig:/kube
      # k3s applies what it finds in this folder.
      - ./deploy/crds:/var/lib/rancher/k3s/server/manifests/stoker-crds:ro
      - ./deploy/base/user-roles.yaml:/var/lib/rancher/k3s/server/manifests/stoker-user-roles.yaml:ro
      - ./deploy/base/priority-classes.yaml:/var/lib/rancher/k3s/server/manifests/stoker-priority-classes.yaml:ro
      - ./deploy/spark-account/account.yaml:/var/lib/rancher/k3s/server/manifests/stoker-spark-account.yaml:ro
      - ./deploy/overlays/trial/user.yaml:/var/lib/rancher/k3s/server/manifests/stoker-user.yaml:ro
    healthcheck:
      test: [CMD, kubectl, get, --raw=/readyz]
      interval: 3s
      retries: 60
    restart: unless-stopped

  # Only builds the image: docker compose --profile images build examples
  examples:
    profiles: [images]
    image: stoker/examples:0.1.0
    build: {context: ., dockerfile: deploy/images/examples.Dockerfile}

volumes:
  kafka:
  kubernetes:
  kubeconfig:
