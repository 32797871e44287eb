# What deploy/crds/kubeflow.yaml has besides the fields of its spec. ManifestSchemasTest adds those.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: sparkapplications.sparkoperator.k8s.io
  annotations:
    # Kubernetes refuses a group under k8s.io without this annotation.
    api-approved.kubernetes.io: "unapproved, the group is kept for compatibility with kubeflow's Spark operator"
spec:
  group: sparkoperator.k8s.io
  scope: Namespaced
  names:
    kind: SparkApplication
    listKind: SparkApplicationList
    plural: sparkapplications
    singular: sparkapplication
    shortNames: [sparkapp]
  versions:
    - name: v1beta2
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - {name: Status, type: string, jsonPath: .status.applicationState.state}
        - {name: Reason, type: string, jsonPath: .status.stoker.reason}
        - {name: Attempt, type: integer, jsonPath: .status.stoker.attempt}
        - {name: Executors, type: integer, jsonPath: .status.stoker.executors}
        - {name: Age, type: date, jsonPath: .metadata.creationTimestamp}
        - {name: Driver, type: string, jsonPath: .status.stoker.driver, priority: 1}
        - {name: Message, type: string, jsonPath: .status.stoker.message, priority: 1}
      schema:
        openAPIV3Schema:
          description: A Spark application that Stoker runs.
          type: object
          properties:
            spec:
              description: The application, in kubeflow's v1beta2 fields.
              type: object
            status:
              description: The status in kubeflow's shape, and under `stoker` in Stoker's own words.
              type: object
              properties:
                applicationState:
                  description: Where the application stands.
                  type: object
                  properties:
                    state: {type: string, description: "SUBMITTED, RUNNING, PENDING_RERUN or SUSPENDED; SUCCEEDING, FAILING, INVALIDATING or SUSPENDING while it stops; COMPLETED or FAILED at its end."}
                    errorMessage: {type: string, description: "Why it failed, was refused or waits in a queue."}
                driverInfo:
                  description: The driver of the current attempt.
                  type: object
                  properties:
                    podName: {type: string, description: "The name of its pod."}
                    webUIServiceName: {type: string, description: "The Service in front of the Spark UI."}
                    webUIAddress: {type: string, description: "That Service's address and port."}
                    webUIPort: {type: integer, description: "That Service's port."}
                    webUIIngressName: {type: string, description: "The Ingress in front of the Spark UI."}
                    webUIIngressAddress: {type: string, description: "That Ingress's URL."}
                sparkApplicationId: {type: string, description: "Spark's id of the current attempt."}
                submissionID: {type: string, description: "The same id, which the pods have as their submission-id label."}
                lastSubmissionAttemptTime: {type: string, description: "When the last attempt was requested."}
                terminationTime: {type: string, description: "When the application ended."}
                executorState: {type: object, description: "The state of each executor by its pod's name, for up to 1,000 pods."}
                executionAttempts: {type: integer, description: "How many attempts had a driver."}
                submissionAttempts: {type: integer, description: "How many attempts there were."}
                stoker:
                  description: The status in Stoker's own words, which is the same in both API groups.
                  type: object
                  properties:
                    state: {type: string, description: "The application's state, as in the HTTP API."}
                    reason: {type: string, description: "Why it is in that state, in one word."}
                    message: {type: string, description: "What it waits for, or what went wrong."}
                    attempt: {type: integer, description: "The number of the current attempt, from 1."}
                    executors: {type: integer, description: "How many executors are running."}
                    driver: {type: string, description: "The name of the driver pod."}
                    warnings: {type: array, items: {type: string}, description: "What in the spec has no effect, or may be a mistake."}
                    queue: {type: object, description: "The name of the queue that it waits in, and for the first ten its position."}
                    observedGeneration: {type: integer, description: "The generation of the object that this status is about."}
