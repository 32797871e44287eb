apiVersion: spark.apache.org/v1
kind: SparkApplication
metadata:
  name: click-stream
  namespace: web
  labels:
    team: clicks
spec:
  mainClass: com.example.Clicks
  jars: local:///opt/clicks/clicks.jar
  driverArgs: ["--from", "earliest"]
  sparkConf:
    spark.kubernetes.container.image: "registry.example.com/clicks:{{SPARK_VERSION}}"
    spark.executor.memory: 2g
    spark.executor.instances: "4"
  driverSpec:
    podTemplateSpec:
      spec:
        priorityClassName: routine
        containers:
          - name: main
            env:
              - name: KAFKA_PASSWORD
                value: hunter2-hunter2
  configMapSpecs:
    - name: click-rules
      data:
        rules.txt: |
          drop bots
          keep ${HOME}
  driverServiceIngressList:
    - serviceMetadata: {name: clicks}
      serviceSpec:
        ports: [{port: 80, targetPort: 4040}]
      ingressMetadata: {name: clicks}
  driverHttpRouteList:
    - serviceSpec:
        ports: [{port: 8080}]
      httpRouteSpec:
        parentRefs: [{name: edge}]
  driverGrpcRouteList:
    - serviceSpec:
        ports: [{port: 15002}]
      grpcRouteSpec:
        parentRefs: [{name: edge}]
  applicationTolerations:
    restartConfig:
      restartPolicy: Always
      maxRestartAttempts: 20
    instanceConfig:
      initExecutors: 2
    resourceRetainPolicy: OnFailure
    ttlAfterStopMillis: 90000
  runtimeVersions:
    sparkVersion: "4.0.1"
