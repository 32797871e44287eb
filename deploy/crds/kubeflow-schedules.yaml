# ScheduledSparkApplication in kubeflow's API group. The spec has no schema: Stoker validates it and reports in the status.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: scheduledsparkapplications.sparkoperator.k8s.io
  annotations:
    # Kubernetes refuses a group under k8s.io without this annotation.
    api-approved.kubernetes.io: "unapproved, the group is kept for compatibility with kubeflow's Spark operator"
spec:
  group: sparkoperator.k8s.io
  scope: Namespaced
  names:
    kind: ScheduledSparkApplication
    listKind: ScheduledSparkApplicationList
    plural: scheduledsparkapplications
    singular: scheduledsparkapplication
    shortNames: [scheduledsparkapp]
  versions:
    - name: v1beta2
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - {name: Schedule, type: string, jsonPath: .spec.schedule}
        - {name: TimeZone, type: string, jsonPath: .spec.timeZone}
        - {name: Suspend, type: string, jsonPath: .spec.suspend}
        - {name: Last Run, type: date, jsonPath: .status.lastRun}
        - {name: Last Run Name, type: string, jsonPath: .status.lastRunName}
        - {name: Age, type: date, jsonPath: .metadata.creationTimestamp}
        - {name: State, type: string, jsonPath: .status.scheduleState, priority: 1}
        # kubectl shows a column of type date as an age, which a time in the future does not have.
        - {name: Next Run, type: string, jsonPath: .status.nextRun, priority: 1}
        - {name: Active, type: integer, jsonPath: .status.stoker.activeRuns, priority: 1}
        - {name: Message, type: string, jsonPath: .status.stoker.message, priority: 1}
      schema:
        openAPIV3Schema:
          description: A Spark application that Stoker runs on a cron schedule.
          type: object
          properties:
            spec:
              description: The schedule and the application's template, in kubeflow's v1beta2 fields.
              type: object
              x-kubernetes-preserve-unknown-fields: true
            status:
              description: The status in kubeflow's shape, and under `stoker` in Stoker's own words.
              type: object
              x-kubernetes-preserve-unknown-fields: true
