# What deploy/crds/kubeflow-schedules.yaml has besides the fields of its spec. ManifestSchemasTest adds those.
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
            status:
              description: The status in kubeflow's shape, and under `stoker` in Stoker's own words.
              type: object
              properties:
                scheduleState: {type: string, description: "Scheduled, or FailedValidation until the spec is corrected."}
                reason: {type: string, description: "Why the spec was refused, or why a takeover waits."}
                nextRun: {type: string, description: "The time of the next tick. Set it to a past time to start one run now."}
                lastRun: {type: string, description: "When the last run was started."}
                lastRunName: {type: string, description: "The name of the last run."}
                pastSuccessfulRunNames: {type: array, items: {type: string}, description: "The successful runs that are kept."}
                pastFailedRunNames: {type: array, items: {type: string}, description: "The failed runs that are kept."}
                stoker:
                  description: The status as in the HTTP API.
                  type: object
                  properties:
                    message: {type: string, description: "What the schedule does or waits for."}
                    activeRuns: {type: integer, description: "How many runs have not ended."}
                    warnings: {type: array, items: {type: string}, description: "What in the spec has no effect, or may be a mistake."}
                    observedGeneration: {type: integer, description: "The generation of the object that this status is about."}
