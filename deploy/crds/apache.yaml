# SparkApplication in Apache's API group. The spec has no schema: Stoker validates it and reports in the status.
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
    - name: v1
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
              x-kubernetes-preserve-unknown-fields: true
            status:
              description: The status in the shape of Apache's operator, and under `stoker` in Stoker's own words.
              type: object
              x-kubernetes-preserve-unknown-fields: true
    - name: v1beta1
      served: true
      storage: false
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
              x-kubernetes-preserve-unknown-fields: true
            status:
              description: The status in the shape of Apache's operator, and under `stoker` in Stoker's own words.
              type: object
              x-kubernetes-preserve-unknown-fields: true
