openapi: 3.1.0
info:
  description: >-
    Runs Apache Spark applications on Kubernetes. A write answers once it is decided, and a GET on the same replica then
    shows it. Every error is an RFC 9457 problem document; 429 and 503 carry Retry-After. A query parameter
    that is not listed here is ignored, and named in a Warning header.
security: [{kubernetesToken: []}]
paths:
  /api/v1/applications:
    post:
      operationId: create
      summary: Create an application
      parameters: &submitting
        - {name: namespace, in: query, description: For a manifest that names none, schema: {type: string, default: default}}
        - {name: dryRun, in: query, description: Only read the manifest, schema: {type: boolean}}
        - &upload
          name: upload
          in: query
          description: The body is a JSON object with the manifest's text as `manifest`, and a zip of its files in base64 as `upload`
          schema: {type: boolean}
        - &variables
          name: variables
          x-prefix: var.
          in: query
          description: Each `var.NAME=value` fills the placeholder `${NAME}`
          schema: {type: object, additionalProperties: {type: string}}
          example: {var.DAY: "2026-01-31"}
        - {name: Idempotency-Key, in: header, description: A repeat gets the first answer, schema: {type: string, maxLength: 64}}
        - &prefer {$ref: "#/components/parameters/Prefer"}
        - &requestId {$ref: "#/components/parameters/RequestId"}
      requestBody: {$ref: "#/components/requestBodies/Manifest"}
      responses: &submitted
        "200": {$ref: "#/components/responses/Submitted"}
        "201": {$ref: "#/components/responses/Decided"}
        "202": {$ref: "#/components/responses/Pending"}
        default: &problem {$ref: "#/components/responses/Problem"}
    put:
      operationId: apply
      summary: Create an application, or replace its spec
      parameters: *submitting
      requestBody: {$ref: "#/components/requestBodies/Manifest"}
      responses: *submitted
    get:
      operationId: list
      summary: List applications, newest first, or the members of a queue in its order
      parameters:
        - &inNamespace {name: namespace, in: query, description: "Absent: all that you may see", schema: {type: string}}
        - &named {name: name, in: query, description: The whole name, schema: {type: string}}
        - &search {name: search, in: query, description: A part of the name or of `displayName`, schema: {type: string}}
        - &state {name: state, in: query, description: States separated by commas, schema: {type: string}, example: "RUNNING,FAILED"}
        - &label {name: label, in: query, description: A Kubernetes label selector, schema: {type: string}, example: team=data}
        - &reason {name: reason, in: query, description: Reasons separated by commas, schema: {type: string}, example: "OutOfMemory,Evicted"}
        - &activeSince {name: since, in: query, description: "Active since this age, date or time", schema: {type: string}, example: 12h}
        - &activeUntil {name: until, in: query, description: "Submitted by this age, date or time", schema: {type: string}}
        - &removed {name: removed, in: query, description: "Removed applications too. Default: only with `since` or `until`", schema: {type: boolean}}
        - &queue {name: queue, in: query, description: "With `namespace`: those that wait in this queue, then those that hold a place", schema: {type: string}}
        - &waiting {name: waiting, in: query, description: "With `queue`: only those that wait, or only those that hold a place", schema: {type: boolean}}
        - &limit {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - &cursor {name: cursor, in: query, description: An earlier page's `next`, schema: {type: string}}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: {type: array, items: &status {$ref: "#/components/schemas/ApplicationStatus"}}
                  next: {type: [string, "null"]}
                  position: {type: string, description: Where a watch goes on from this page}
        default: *problem
  /api/v1/applications/{namespace}/{name}:
    parameters: &application
      - {name: namespace, in: path, required: true, schema: {type: string}, example: default}
      - {name: name, in: path, required: true, schema: {type: string}, example: pi}
    get:
      operationId: get
      summary: Get the status document
      parameters:
        - {name: removed, in: query, description: "If none exists, the latest that was removed", schema: {type: boolean}}
        - &uid {name: uid, in: query, description: "The run whose uid begins so, also a removed one", schema: {type: string}}
      responses:
        "200": {description: The status, content: {application/json: {schema: *status}}}
        default: *problem
    delete:
      operationId: delete
      summary: Kill the application and remove it
      parameters: &endingByUid
        - &force {name: force, in: query, description: Delete the driver without waiting for its node, schema: {type: boolean}}
        - &sameUid {name: uid, in: query, description: Refuse unless the application has this uid, schema: {type: string}}
        - *prefer
        - *requestId
      responses: &commanded
        "200": {$ref: "#/components/responses/Decided"}
        "202": {$ref: "#/components/responses/Pending"}
        default: *problem
  /api/v1/applications/{namespace}/{name}/stop:
    parameters: *application
    post: {operationId: stop, summary: End the application as STOPPED, parameters: *endingByUid, responses: *commanded}
  /api/v1/applications/{namespace}/{name}/restart:
    parameters: *application
    post: {operationId: restart, summary: End the attempt and start afresh, parameters: &ending [*force, *prefer, *requestId], responses: *commanded}
  /api/v1/applications/{namespace}/{name}/rerun:
    parameters: *application
    post:
      operationId: rerun
      summary: Start afresh with an edited copy of the redacted manifest, keeping its hidden values
      parameters:
        - *sameUid
        - {name: dryRun, in: query, description: Only read the manifest, schema: {type: boolean}}
        - *variables
        - *prefer
        - *requestId
      requestBody: {$ref: "#/components/requestBodies/Manifest"}
      responses:
        "200": {$ref: "#/components/responses/Submitted"}
        "202": {$ref: "#/components/responses/Pending"}
        default: *problem
  /api/v1/applications/{namespace}/{name}/suspend:
    parameters: *application
    post: {operationId: suspend, summary: End the attempt and start none, parameters: *ending, responses: *commanded}
  /api/v1/applications/{namespace}/{name}/resume:
    parameters: *application
    post: {operationId: resume, summary: Start a suspended application, parameters: [*prefer, *requestId], responses: *commanded}
  /api/v1/applications/{namespace}/{name}/events:
    parameters: *application
    get:
      operationId: events
      summary: Get the history, oldest first
      responses:
        "200":
          description: The first event and the latest ones, 500 at most
          content:
            application/json:
              schema: {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/ApplicationEvent"}}}}
        default: *problem
  /api/v1/applications/{namespace}/{name}/spec:
    parameters: *application
    get:
      operationId: spec
      summary: Get what was last submitted, redacted
      responses:
        "200":
          description: The manifest as it was sent, and the spec that was read from it
          content:
            application/json:
              schema: {type: object, properties: {uid: {type: string}, manifest: {type: object}, spec: {type: object}, submittedBy: {type: string}}}
        default: *problem
  /api/v1/applications/{namespace}/{name}/logs:
    parameters: *application
    get:
      operationId: logs
      summary: Read or follow a log
      parameters:
        - {name: follow, in: query, description: Wait for the driver and end with it, schema: {type: boolean}}
        - {name: tail, in: query, description: Only the last lines, schema: {type: integer, minimum: 0}}
        - {name: executor, in: query, description: An executor's number or pod name, schema: {type: string}}
        - {name: attempt, in: query, description: "Absent: the current one", schema: {type: integer, minimum: 1}}
        - *uid
      responses:
        "200":
          description: The pod's log, or the one that was kept once the pod is gone
          headers: {Stoker-Log-Source: {schema: {type: string, enum: [pod, kept, none]}}}
          content: {text/plain: {schema: {type: string}, example: "Pi is roughly 3.1416\n"}}
        default: *problem
  /api/v1/watch:
    get:
      operationId: watch
      summary: Follow status changes
      parameters:
        - *inNamespace
        - *named
        - *search
        - *state
        - *label
        - *reason
        - *queue
        - *waiting
        - &initial {name: initial, in: query, description: Begin with all that matches now, schema: {type: boolean, default: true}}
        - &since {name: since, in: query, description: An event's id or a list's `position`, schema: {type: string}}
        - &lastEventId {name: Last-Event-ID, in: header, description: Goes before `since`, schema: {type: string}}
      responses: &watched
        "200":
          description: The events `status`, `left`, `removed`, `synced` and `reset`
          content:
            text/event-stream:
              schema: {type: string}
              example: |
                event: removed
                id: 1769846400-12-40-7-9
                data: {"namespace":"default","name":"pi"}
        default: *problem
  /api/v1/transitions:
    get:
      operationId: transitions
      summary: Follow changes of state, each once
      description: "`state` and `reason` are those of the transition. Without a position, the stream begins now."
      parameters:
        - *inNamespace
        - *named
        - *search
        - *state
        - *label
        - *reason
        - {name: since, in: query, description: The id of an event of this stream, schema: {type: string}}
        - *lastEventId
      responses:
        "200":
          description: The events `transition`, whose data is a Transition, and `synced`
          content:
            text/event-stream:
              schema: {type: string}
              example: |
                event: transition
                id: 5d0c19a7.1769846400-12-40-7-9
                data: {"namespace":"default","name":"pi","state":"FAILED","previousState":"RUNNING","reason":"OutOfMemory"}
        "410": *problem
        default: *problem
  /api/v1/counts:
    get:
      operationId: counts
      summary: Count applications by state
      parameters: [*inNamespace, *named, *search, *state, *label, *reason, *activeSince, *activeUntil, *removed, *queue, *waiting]
      responses:
        "200":
          description: A count for every state
          content:
            application/json: {schema: {type: object, additionalProperties: {type: integer}}, example: {RUNNING: 3, FAILED: 0}}
        default: *problem
  /api/v1/usage:
    get:
      operationId: usage
      summary: Sum the core-hours and memory-hours that applications requested
      parameters:
        - {name: by, in: query, description: "`namespace`, `name` or `label:KEY`", schema: {type: string, default: namespace}}
        - *inNamespace
        - *named
        - *search
        - *state
        - *label
        - *reason
        - *activeSince
        - *activeUntil
        - {name: removed, in: query, description: Removed applications too, schema: {type: boolean, default: true}}
        - *limit
      responses:
        "200":
          description: The largest groups by core-hours, and the total of all
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: &sum
                      type: object
                      properties:
                        group: {type: string, description: Absent for the applications without the label}
                        applications: {type: integer}
                        coreHours: {type: number}
                        memoryGibHours: {type: number}
                  groups: {type: integer}
                  total: *sum
                  since: {type: string, format: date-time}
                  until: {type: string, format: date-time}
                  completeSince: {type: string, format: date-time, description: Applications that were removed earlier are not counted}
        default: *problem
  /api/v1/preemptions:
    get:
      operationId: preemptions
      summary: List the last week's preemptions and evictions, newest first
      parameters: [*inNamespace, *limit]
      responses:
        "200":
          description: One item for each pod
          content:
            application/json:
              schema: {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/Preemption"}}}}
        default: *problem
  /api/v1/unknown-drivers:
    get:
      operationId: unknownDrivers
      summary: List the driver pods of which Kafka has no record, live ones first
      parameters: [*inNamespace, *limit]
      responses:
        "200":
          description: One item for each pod, and how many there are in all
          content:
            application/json:
              schema: {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/UnknownDriver"}}, total: {type: integer}}}
        default: *problem
  /api/v1/unknown-drivers/{namespace}/{name}:
    parameters: *application
    delete: {operationId: removeUnknownDriver, summary: Delete the unknown driver of that name even if it runs, parameters: [*prefer, *requestId], responses: *commanded}
  /api/v1/schedules/{namespace}/{name}/run:
    parameters: *application
    post: {operationId: runSchedule, summary: Start a run now, parameters: [*prefer, *requestId], responses: *commanded}
  /api/v1/schedules/{namespace}/{name}/backfill:
    parameters: *application
    post:
      operationId: backfill
      summary: Start a run for each tick of a past span of time, oldest first
      parameters:
        - name: from
          in: query
          required: true
          description: An RFC 3339 time, or a date or local time in the schedule's zone. Inclusive
          schema: &moment {type: string, maxLength: 256}
          example: "2026-01-01"
        - {name: to, in: query, required: true, description: "The same. A time in the future means now", schema: *moment, example: "2026-01-31"}
        - {name: parallel, in: query, description: How many runs at once, schema: {type: integer, minimum: 1, maximum: 100, default: 1}}
        - {name: again, in: query, description: Also the ticks that have had a run, schema: {type: boolean}}
        - *prefer
        - *requestId
      responses: *commanded
  /api/v1/schedules/{namespace}/{name}/cancel-backfill:
    parameters: *application
    post: {operationId: cancelBackfill, summary: Start no further runs of the backfill, parameters: [*prefer, *requestId], responses: *commanded}
  /lakehouse/api/{version}/spark_engines/{engine}/applications:
    parameters:
      - &version {name: version, in: path, required: true, schema: {type: string, enum: [v2, v3]}}
      - &engine {name: engine, in: path, required: true, description: The namespace, schema: {type: string}}
    post:
      operationId: watsonxSubmit
      tags: &watsonx [watsonx.data]
      summary: Submit a payload
      parameters: [*upload, *variables]
      requestBody: &ibmBody {required: true, content: {application/json: {examples: {watsonx: &payload {$ref: "#/components/examples/Watsonx"}}}}}
      responses: &ibmSubmitted
        "201": &accepted
          description: Accepted; with 202, safely queued and not yet decided
          content: {application/json: {example: {id: 0b0e6d0e-5f3c-4c56-9d0a-3a1f6f1c2b7e, state: accepted}}}
        "202": *accepted
        default: *problem
    get:
      operationId: watsonxList
      tags: *watsonx
      summary: List applications, newest first
      parameters: &ibmListParameters
        - {name: state, in: query, schema: {type: string}, example: "accepted,running"}
        - {name: submission_time_interval, in: query, schema: {type: string}, example: "2026-01-31T08:00:00Z,CURRENT"}
        - {name: start_time_interval, in: query, schema: {type: string}, example: "BEGINNING,CURRENT"}
        - {name: end_time_interval, in: query, schema: {type: string}, example: "BEGINNING,2026-01-31T08:00:00Z"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 1000}}
        - {name: start, in: query, description: An earlier page's `next.start`, schema: {type: string}}
      responses: &ibmPage
        "200":
          description: One page, with links to the `first` and to any `next`
          content: {application/json: {example: {applications: [{id: pi, state: running}], limit: 1000}}}
        default: *problem
    delete:
      operationId: watsonxStopSeveral
      tags: *watsonx
      summary: Stop several applications
      parameters: [{name: application_id, in: query, required: true, description: Ids separated by commas, schema: {type: string}}]
      responses: &stopped
        "202": {description: Safely queued and not yet decided}
        "204": {description: Stopping or already over}
        default: *problem
  /lakehouse/api/{version}/spark_engines/{engine}/applications/{id}:
    parameters: &identified [*version, *engine, &ibmId {name: id, in: path, required: true, description: The name, schema: {type: string}}]
    get:
      operationId: watsonxGet
      tags: *watsonx
      summary: Get the details
      responses: &ibmDetails
        "200":
          description: The details
          content:
            application/json:
              example: {id: pi, state: running, retry_attempt: "0", application_details: {application: /jobs/pi.py}}
        default: *problem
    delete: {operationId: watsonxStop, tags: *watsonx, summary: Stop the application, responses: *stopped}
  /lakehouse/api/{version}/spark_engines/{engine}/applications/{id}/state:
    parameters: *identified
    get:
      operationId: watsonxState
      tags: *watsonx
      summary: Get the state
      responses: &ibmState
        "200":
          description: The state
          content: {application/json: {example: {id: pi, state: running, start_time: "2026-01-31T08:00:02Z"}}}
        default: *problem
  /v3/analytics_engines/{namespace}/spark_applications:
    parameters: [&instance {name: namespace, in: path, required: true, description: Stands for the instance id, schema: {type: string}}]
    post:
      operationId: analyticsEngineSubmit
      tags: &analyticsEngine [Analytics Engine]
      summary: Submit a payload
      parameters: [*upload, *variables]
      requestBody: *ibmBody
      responses: *ibmSubmitted
    get: {operationId: analyticsEngineList, tags: *analyticsEngine, summary: "List applications, newest first", parameters: *ibmListParameters, responses: *ibmPage}
  /v3/analytics_engines/{namespace}/spark_applications/{id}:
    parameters: [*instance, *ibmId]
    get: {operationId: analyticsEngineGet, tags: *analyticsEngine, summary: Get the details, responses: *ibmDetails}
    delete: {operationId: analyticsEngineStop, tags: *analyticsEngine, summary: Stop the application, responses: *stopped}
  /v3/analytics_engines/{namespace}/spark_applications/{id}/state:
    parameters: [*instance, *ibmId]
    get: {operationId: analyticsEngineState, tags: *analyticsEngine, summary: Get the state, responses: *ibmState}
# OpenApiReader adds these paths for each registered kind, and the one with $ACTION for each of the kind's actions, unless it is above.
x-kind-paths:
  /api/v1/$ROUTE:
    post: {summary: Create a $KIND, parameters: *submitting, requestBody: &manifest {required: true, content: {application/json: {schema: {type: object}}}}, responses: *submitted}
    put: {summary: Create a $KIND or replace its spec, parameters: *submitting, requestBody: *manifest, responses: *submitted}
    get:
      summary: List each $KIND, newest first
      parameters: [*inNamespace, *named, *search, *state, *label, *reason, *activeSince, *activeUntil, *removed, *limit, *cursor]
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema: {type: object, properties: {items: {type: array, items: &object {$ref: "#/components/schemas/$SCHEMA"}}, next: {type: [string, "null"]}, position: {type: string}}}
        default: *problem
  /api/v1/$ROUTE/{namespace}/{name}:
    parameters: *application
    get: {summary: Get the status of a $KIND, responses: {"200": {description: The status, content: {application/json: {schema: *object}}}, default: *problem}}
    delete: {summary: Delete a $KIND and what it owns, parameters: [*prefer, *requestId], responses: *commanded}
  /api/v1/$ROUTE/{namespace}/{name}/events:
    parameters: *application
    get:
      summary: Get the history of a $KIND, oldest first
      responses:
        "200":
          description: The first event and the latest ones, 50 at most
          content: {application/json: {schema: {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/ObjectEvent"}}}}}}
        default: *problem
  /api/v1/$ROUTE/{namespace}/{name}/$ACTION:
    parameters: *application
    post: {summary: Ask a $KIND to $ACTION, parameters: [*prefer, *requestId], responses: *commanded}
  /api/v1/watch/$ROUTE:
    get: {summary: Follow the status of each $KIND, parameters: [*inNamespace, *named, *search, *state, *label, *reason, *initial, *since, *lastEventId], responses: *watched}
components:
  securitySchemes:
    kubernetesToken: {type: http, scheme: bearer, description: Any token that the cluster's API server accepts}
  parameters:
    Prefer: {name: Prefer, in: header, description: Answer 202 once Kafka has the request, schema: {type: string, enum: [respond-async]}}
    RequestId: {name: Stoker-Request-Id, in: header, description: A repeat with this id counts once, schema: {type: string, maxLength: 64}}
  requestBodies:
    Manifest:
      required: true
      description: Any format, in YAML or JSON whatever the Content-Type, up to 512 KiB
      content:
        application/json:
          schema: {type: object}
          examples:
            kubeflow:
              value:
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata: {name: pi}
                spec:
                  type: Java
                  image: &image "stoker/examples:0.1.0"
                  mainClass: &main dev.stoker.examples.Pi
                  mainApplicationFile: &jar "local:///opt/stoker/examples/stoker-examples.jar"
            apache:
              value:
                apiVersion: spark.apache.org/v1
                kind: SparkApplication
                metadata: {name: pi}
                spec: {mainClass: *main, jars: *jar, sparkConf: {spark.kubernetes.container.image: *image}}
            watsonx: *payload
  examples:
    Watsonx: {value: {application_details: {application: *jar, class: *main}, max_retries: "3", idempotency_key: pi-2026-01-31}}
  responses:
    Submitted:
      description: Updated, unchanged or a repeat; with `dryRun`, the spec as it was read, `exists` if the name is taken, and a new schedule's or queue's `status`
      content: {application/json: {schema: {anyOf: [&answer {$ref: "#/components/schemas/Answer"}, {$ref: "#/components/schemas/DryRun"}]}}}
    Decided:
      description: The answer, with the fields of the status document while the object exists
      content: {application/json: {schema: *answer}}
    Pending:
      description: Safely in Kafka, and not yet decided
      content: {application/json: {schema: *answer, example: {namespace: default, name: pi, requestId: r-1, result: PENDING, warnings: [], warningDetails: []}}}
    Problem:
      description: >-
        400 bad input, 401 no good token, 403 no right, 404 no such object, 408 slow body, 409 conflict,
        413 too large, 429 overloaded, 503 Kafka or Kubernetes is away or the gateway is rebuilding.
        On IBM's routes, `errors[0].message` tells the whole problem, each error has a `code`, and `status_code` repeats `status`
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
  schemas:
    Answer:
      type: object
      additionalProperties: true
      properties:
        namespace: &text {type: string}
        name: *text
        requestId: *text
        result: {type: string, enum: [CREATED, UPDATED, UNCHANGED, REPEATED, DONE, PENDING]}
        message: {type: string, description: "An application's own, and for any other kind what was done"}
        warnings: {type: array, items: *text}
        warningDetails: {type: array, items: {$ref: "#/components/schemas/Fault"}}
    ScheduledSparkApplication:
      allOf: [&anyObject {$ref: "#/components/schemas/ObjectStatus"}, {properties: {status: {$ref: "#/components/schemas/ScheduleStatus"}}}]
    SparkQueue:
      allOf: [*anyObject, {properties: {status: {$ref: "#/components/schemas/QueueStatus"}}}]
    # The fields of these and of all other schemas are generated from the records: see the package-info of dev.stoker.gateway.api.
    Problem:
      examples:
        - {type: "about:blank", title: Bad Request, status: 400, detail: "limit: expected a whole number", errors: [{field: limit, message: expected a whole number}]}
    ApplicationStatus:
      properties: {attempts: {maxItems: 20}}
      examples:
        - {namespace: default, name: pi, state: RUNNING, attempt: 1, driver: {podName: pi-driver, node: node-1}, executors: {running: 2}}
