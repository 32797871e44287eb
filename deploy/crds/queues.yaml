# SparkQueue. The spec has no schema: Stoker validates it and reports in the status.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: sparkqueues.stoker.dev
spec:
  group: stoker.dev
  scope: Namespaced
  names:
    kind: SparkQueue
    listKind: SparkQueueList
    plural: sparkqueues
    singular: sparkqueue
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - {name: Running, type: string, jsonPath: .status.usage.applications}
        - {name: CPU, type: string, jsonPath: .status.usage.cpu}
        - {name: Memory, type: string, jsonPath: .status.usage.memory}
        - {name: Waiting, type: integer, jsonPath: .status.waiting}
        - {name: Refusal, type: string, jsonPath: .status.refusal.reason}
        - {name: Age, type: date, jsonPath: .metadata.creationTimestamp}
        - {name: Message, type: string, jsonPath: .status.message, priority: 1}
      schema:
        openAPIV3Schema:
          description: Limits on the Spark applications that run at once in a namespace. The others wait.
          type: object
          properties:
            spec:
              description: The limits maxApplications, cpu, memory and maxWaiting. Each is optional.
              type: object
              x-kubernetes-preserve-unknown-fields: true
            status:
              description: The limits in force, what is used of them, and how many wait.
              type: object
              x-kubernetes-preserve-unknown-fields: true
