# Example Prometheus rules. They expect a `namespace` and a `pod` label on every target, and Stoker in the namespace
# "stoker". For the Prometheus operator, put `groups` under the `spec` of a PrometheusRule.
groups:
  - name: stoker
    rules:
      - alert: StokerServiceUnavailable
        # From kube-state-metrics.
        expr: kube_deployment_status_replicas_available{namespace="stoker"} == 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.deployment }} has no ready replica."
          description: Running drivers go on. /q/health/ready of its pods says what they wait for.
      - alert: StokerCannotReachKafka
        expr: stoker_kafka_connected == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.pod }} cannot reach Kafka."
          description: Submissions get 503, and no application starts or changes its state.
      - alert: StokerTopicsUnusable
        expr: stoker_kafka_topics_unusable == 1
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "A lost or changed topic has stopped {{ $labels.pod }}."
          description: Running drivers go on. The pod's /q/health/ready has the cause and the cure.
      - alert: StokerTopicsUnderReplicated
        expr: max by (namespace) (stoker_kafka_topics_under_replicated) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} of Stoker's topics have too few replicas to outlive a broker."
          description: The services' logs name them. Add replicas with kafka-reassign-partitions.sh, then set min.insync.replicas=2.
      - alert: StokerHasNoWatcher
        expr: max by (namespace) (stoker_watcher_leader) < 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No watcher holds the Lease.
          description: Drivers that start or end are not noticed until one does.
      - alert: StokerLagging
        expr: stoker_lag_records > 1000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.pod }} is {{ $value }} records behind."
          description: Look for CPU throttling, a slow broker or a slow API server.
      - alert: StokerObjectsWaiting
        expr: stoker_resources_backlog > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: SparkApplication objects have been waiting for their turn for ten minutes.
          description: The log of {{ $labels.pod }} says what they wait for.
      - alert: StokerSlowToCreateDrivers
        expr: histogram_quantile(0.95, sum by (namespace, le) (rate(stoker_submit_to_driver_seconds_bucket[10m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One submission in twenty waits more than 5 s for its driver pod.
          description: The applications' messages name the cause, such as a full quota.
      - alert: StokerUnknownDrivers
        expr: max by (namespace, state) (stoker_unknown_drivers) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Kafka has no record of {{ $value }} driver pods that are {{ $labels.state }}."
          description: "Stoker may be using the wrong Kafka or topic prefix. `stoker unknown-drivers` lists them."
      - alert: StokerDeadLetters
        expr: increase(stoker_dead_letters_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.pod }} skipped records that it could not read."
          description: The dead-letters topic holds each one's origin and the reason.
      - alert: StokerRefusingRequests
        expr: sum by (namespace) (rate(stoker_gateway_refused_total{status=~"429|503"}[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The gateway is turning requests away.
          description: It is overloaded, or Kafka does not take its writes.
      - alert: StokerDestinationDown
        expr: >-
          sum by (namespace, destination) (increase(stoker_notifications_total{result="failed"}[15m])) > 0
          unless sum by (namespace, destination) (increase(stoker_notifications_total{result="delivered"}[15m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The destination {{ $labels.destination }} takes no notifications."
          description: They wait in Kafka and are tried again. The gateway's log has the answer that it got.
      - alert: StokerNotificationsDropped
        expr: sum by (namespace, destination) (increase(stoker_notifications_total{result="dropped"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Notifications to {{ $labels.destination }} were given up."
          description: The destination refused them, or they grew too old. They are still on the events topic.
      - alert: StokerLogsNotKept
        expr: sum by (namespace) (increase(stoker_watcher_logs_total{result="failed"}[1h])) > 10
        labels: {severity: warning}
        annotations:
          summary: More than 10 driver logs could not be kept in an hour.
          description: The watcher's log says why. It needs to get pods/log, and to write the logs topic.
      - alert: StokerManyFailures
        expr: >-
          sum by (namespace) (increase(stoker_applications_finished_total{state="FAILED"}[30m]))
          > clamp_min(sum by (namespace) (increase(stoker_applications_finished_total{state="SUCCEEDED"}[30m])), 5)
        labels: {severity: warning}
        annotations:
          summary: More than 5 applications failed in 30 minutes, and fewer succeeded.
          description: "`stoker list --state FAILED` shows which, and why."
      - alert: StokerManyRestarts
        expr: sum by (namespace, reason) (increase(stoker_restarts_total{reason!="Completed"}[15m])) > 20
        labels: {severity: info}
        annotations:
          summary: "More than 20 attempts were retried after {{ $labels.reason }} in 15 minutes."
          description: "`stoker list --state RESTARTING` shows which."
      - alert: StokerManyPreemptions
        expr: sum by (namespace) (increase(stoker_preemptions_total{role="driver"}[15m])) > 10
        labels: {severity: info}
        annotations:
          summary: More than 10 drivers were preempted or evicted in 15 minutes.
          description: The dashboard's preemptions page shows by whom, and on which nodes.
      - alert: StokerSchedulesOverdue
        expr: max by (namespace) (stoker_schedules{state="overdue"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} schedules have a tick that is due and has no run."
          description: Under the policy Forbid, an earlier run is still active. Otherwise gc is away. The dashboard marks them.
      - alert: StokerQueueStalled
        expr: max by (namespace, queue) (stoker_queue_longest_wait_seconds) > 3600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "An application has waited more than an hour in the queue {{ $labels.queue }}."
          description: The queue's page says what the first one lacks, and who holds the places.
      - alert: StokerQueueNearlyFull
        expr: max by (namespace, queue) (stoker_queue_waiting / stoker_queue_waiting_limit) > 0.9
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The queue {{ $labels.queue }} is close to its maxWaiting."
          description: An application that arrives past that limit fails at once.
