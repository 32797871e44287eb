# SparkApplication in kubeflow's API group. The spec has no schema: Stoker validates it and reports in the status.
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
              x-kubernetes-preserve-unknown-fields: true
            status:
              description: The status in kubeflow's shape, and under `stoker` in Stoker's own words.
              type: object
              x-kubernetes-preserve-unknown-fields: true
