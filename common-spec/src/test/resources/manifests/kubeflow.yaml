apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: nightly-report
  namespace: finance
  labels:
    team: ledger
  annotations:
    example.com/owner: "Zoë's team"
    stoker.dev/timeout-seconds: "7200"
spec:
  type: Scala
  mode: cluster
  sparkVersion: "3.10"
  image: registry.example.com/report:12
  imagePullPolicy: Always
  mainClass: com.example.Report
  mainApplicationFile: local:///opt/report/report.jar
  arguments: ["--day", "2031-02-03", "two words", "", "1.50"]
  sparkConf:
    spark.sql.shuffle.partitions: "48"
    spark.sql.adaptive.enabled: "true"
  hadoopConf:
    fs.s3a.secret.key: hunter2-hunter2
  deps:
    jars: [s3a://libs/tax.jar]
  restartPolicy:
    type: OnFailure
    onFailureRetries: 2
    onFailureRetryInterval: 15
  timeToLiveSeconds: 600
  volumes:
    - name: rates
      configMap:
        name: rates
        defaultMode: 420
  batchScheduler: volcano
  monitoring:
    exposeDriverMetrics: true
    exposeExecutorMetrics: true
    prometheus:
      jmxExporterJar: /opt/jmx/agent.jar
  dynamicAllocation:
    enabled: true
    maxExecutors: 9
  driverIngressOptions:
    - servicePort: 8443
      servicePortName: api
      ingressURLFormat: "{{$appName}}.example.com"
  driver:
    cores: 2
    memory: 2g
    serviceAccount: reporter
    env:
      - name: RETRIES
        value: "3"
    volumeMounts:
      - name: rates
        mountPath: /etc/rates
    tolerations:
      - key: batch
        operator: Exists
  executor:
    instances: 3
    memory: 4g
    volumeMounts:
      - name: rates
        mountPath: /etc/rates
