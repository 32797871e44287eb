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
  executor:
    instances: 1
    cores: 1
    memory: 512m
