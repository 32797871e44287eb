# Estimates pi every five minutes, through the queue of queue.yaml if that exists.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: ScheduledSparkApplication
metadata:
  name: scheduled-pi
  labels:
    stoker.dev/queue: one-at-a-time
spec:
  schedule: "*/5 * * * *"
  timeZone: Europe/Berlin
  concurrencyPolicy: Allow
  successfulRunHistoryLimit: 3
  failedRunHistoryLimit: 3
  template:
    type: Java
    mode: cluster
    sparkVersion: 4.0.1
    image: stoker/examples:0.1.0
    mainApplicationFile: local:///opt/stoker/examples/stoker-examples.jar
    mainClass: dev.stoker.examples.Pi
    # The second argument becomes the time for which the run is due, also in a backfill.
    arguments: ["10", "${STOKER_SCHEDULED_TIME}"]
    driver:
      cores: 1
      memory: 512m
      # For Pod Security's level `restricted`. 185 is the Spark image's user.
      securityContext: &restricted
        runAsNonRoot: true
        runAsUser: 185
        allowPrivilegeEscalation: false
        capabilities: {drop: [ALL]}
        seccompProfile: {type: RuntimeDefault}
    executor:
      instances: 1
      cores: 1
      memory: 512m
      securityContext: *restricted
