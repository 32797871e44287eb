# Runs until you stop or delete it, and comes back whenever its driver ends.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: until-stopped
spec:
  type: Java
  mode: cluster
  sparkVersion: 4.0.1
  image: stoker/examples:0.1.0
  mainApplicationFile: local:///opt/stoker/examples/stoker-examples.jar
  mainClass: dev.stoker.examples.UntilStopped
  restartPolicy:
    type: Always
  driver:
    cores: 1
    memory: 512m
  executor:
    instances: 1
    cores: 1
    memory: 512m
