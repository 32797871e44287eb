# What deploy/crds/queues.yaml has besides the fields of its spec. ManifestSchemasTest adds those.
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
              description: The limits. Each is optional.
              type: object
            status:
              description: The limits in force, what is used of them, and how many wait.
              type: object
              properties:
                limits: {type: object, description: "The limits in force, with CPU in thousandths and memory in bytes."}
                running: {type: integer, description: "How many applications hold a place."}
                used: {type: object, description: "What they are charged together, in the units of the limits."}
                usage: {type: object, description: "The applications, CPU and memory in use out of their limits, as text for kubectl's columns."}
                waiting: {type: integer, description: "How many applications wait."}
                message: {type: string, description: "What the first of them lacks, or why the queue admits none."}
                warnings: {type: array, items: {type: string}, description: "What in the spec has no effect, or may be a mistake."}
                refusal:
                  description: Why the last spec was refused. The previous limits stay in force.
                  type: object
                  properties:
                    reason: {type: string, description: "The cause, in one word."}
                    message: {type: string, description: "Each fault, with its field."}
