apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: {{ params.name }}
  annotations:
    # The installation that other tests share sees this namespace too.
    stoker.dev/installation: sandbox
spec:
  type: Python
  mode: cluster
  sparkVersion: 4.0.1
  image: apache/spark:4.0.1
  mainApplicationFile: local://{{ params.program }}
  arguments: {{ params.arguments | tojson }}
  deps:
    pyFiles: [{% for module in params.modules %}"local://{{ module }}",{% endfor %}]
  sparkConf: {{ params.conf | tojson }}
  suspend: {{ params.suspend | tojson }}
  driver: {cores: 1, memory: 512m, serviceAccount: spark}
  executor: {instances: 1, cores: 1, memory: 512m}
