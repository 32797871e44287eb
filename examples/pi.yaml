# Estimates pi on one executor. The argument is the number of tasks.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: pi
spec:
  type: Java
  mode: cluster
  sparkVersion: 4.0.1
  image: stoker/examples:0.1.0
  mainApplicationFile: local:///opt/stoker/examples/stoker-examples.jar
  mainClass: dev.stoker.examples.Pi
  arguments: ["10"]
  driver:
    cores: 1
    memory: 512m
    # For Pod Security's level `restricted`. 185 is the Spark image's user.
    securityContext: &restricted
      runAsNonRoot: true
      runAsUser: 185
      allowPrivilegeEscalation: false
      capabilities: {drop: [ALL]}
      seccompProfile: {type: RuntimeDefault}
  executor:
    instances: 1
    cores: 1
    memory: 512m
    securityContext: *restricted
