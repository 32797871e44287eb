# The pi example in the format of Apache's Spark operator.
apiVersion: spark.apache.org/v1
kind: SparkApplication
metadata:
  name: pi-apache
spec:
  mainClass: dev.stoker.examples.Pi
  jars: local:///opt/stoker/examples/stoker-examples.jar
  driverArgs: ["10"]
  runtimeVersions:
    sparkVersion: 4.0.1
  sparkConf:
    spark.kubernetes.container.image: stoker/examples:0.1.0
    spark.driver.memory: 512m
    spark.executor.memory: 512m
    spark.executor.instances: "1"
  # For Pod Security's level `restricted`. 185 is the Spark image's user.
  driverSpec: &restricted
    podTemplateSpec:
      spec:
        containers:
          - name: spark
            securityContext:
              runAsNonRoot: true
              runAsUser: 185
              allowPrivilegeEscalation: false
              capabilities: {drop: [ALL]}
              seccompProfile: {type: RuntimeDefault}
  executorSpec: *restricted
