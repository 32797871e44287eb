# The same job as a manifest: bin/stoker submit --upload --follow examples/python/job.yaml
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: words
spec:
  type: Python
  mode: cluster
  sparkVersion: 4.0.1
  image: apache/spark:4.0.1
  mainApplicationFile: job.py
  deps:
    pyFiles: [helpers.py]
  sparkConf:
    spark.stoker.restricted.runAsUser: "185"
  driver:
    cores: 1
    memory: 512m
  executor:
    instances: 1
    cores: 1
    memory: 512m
