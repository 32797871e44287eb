# What deploy/crds/apache.yaml has besides the fields of its spec. ManifestSchemasTest adds those.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: sparkapplications.spark.apache.org
spec:
  group: spark.apache.org
  scope: Namespaced
  names:
    kind: SparkApplication
    listKind: SparkApplicationList
    plural: sparkapplications
    singular: sparkapplication
    shortNames: [sparkapp]
  versions:
    - &v1
      name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - {name: Current State, type: string, jsonPath: .status.currentState.currentStateSummary}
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
              description: The application, in the fields of Apache's operator.
              type: object
            status:
              description: The status in the shape of Apache's operator, and under `stoker` in Stoker's own words.
              type: object
              properties:
                currentState:
                  description: Where the application stands.
                  type: object
                  properties:
                    currentStateSummary: {type: string, description: "The state, such as RunningHealthy. After the end, the outcome is the second-to-last entry of the history."}
                    lastTransitionTime: {type: string, description: "When it entered that state."}
                    message: {type: string, description: "Why it did."}
                stateTransitionHistory: {type: object, description: "The states of the current attempt, by their number in order."}
                currentAttemptSummary: {type: object, description: "The current attempt, whose id counts from 0."}
                previousAttemptSummary: {type: object, description: "The attempt before it, with its states."}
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
    - <<: *v1
      name: v1beta1
      storage: false
