# Objects that a CRD with types would refuse or change. Stoker reads each, or refuses it in its own words.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata: {name: scalars}
spec:
  type: python
  mode: Cluster
  sparkVersion: 4
  suspend: "no"
  timeToLiveSeconds: "60"
  arguments: [10, true, 0.5]
  sparkConf: {spark.ui.enabled: false, spark.sql.shuffle.partitions: 8}
  deps: {jars: "a.jar,b.jar", files: [c.txt]}
  labels: {dag_id: daily, try_number: 1}
  driver: {cores: "2", coreLimit: 2, env: [{name: PORT, value: 80}]}
  executor: {instances: "3", coreRequest: 0.5, gpu: {quantity: "1"}}
---
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata: {name: nothing}
spec:
  type: ""
  image: null
  arguments: [null]
  sparkConf: {spark.app.note: null}
  volumes: {}
  deps: []
  monitoring: ""
  driverIngressOptions: [null]
  driver: ""
  executor: {secrets: {}, envSecretKeyRefs: {TOKEN: null}, memory: null, template: {metadata: {creationTimestamp: null}}}
---
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata: {name: mistakes}
spec:
  mode: client
  imagee: spark
  instances: 2
  restartPolicy: Never
  sparkConf: [spark.a=b]
  dynamicAllocation: true
  driver: {memroy: 1g, secrets: [text, {nme: a}], envSecretKeyRefs: {TOKEN: {secret: a}}}
  executor: [{instances: many}]
---
apiVersion: spark.apache.org/v1
kind: SparkApplication
metadata: {name: older-shape}
spec: {type: Scala, image: spark, driver: {cores: 1}, restartPolicy: {type: Never}}
---
apiVersion: spark.apache.org/v1beta1
kind: SparkApplication
metadata: {name: apache}
spec:
  jars: [a.jar]
  runtimeVersions: {sparkVersion: 4, other: null}
  applicationTolerations: {ttlAfterStopMillis: "5", restartConfig: ""}
  configMapSpecs: [{data: {a: 1}, nme: b}]
---
apiVersion: sparkoperator.k8s.io/v1beta2
kind: ScheduledSparkApplication
metadata: {name: schedule}
spec: {schedule: 5, suspend: "true", failedRunHistoryLimit: "2", template: {spec: {image: spark}, driver: null}}
---
apiVersion: stoker.dev/v1
kind: SparkQueue
metadata: {name: queue}
spec: {cpu: 1.5, maxApplications: "20", memory: null, gpu: 1}
