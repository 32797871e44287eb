# The submitter applies the Spark defaults, and gc counts them in what a queue charges. Both must get the same.
- op: add
  path: /spec/template/spec/containers/0/env/-
  value: {name: STOKER_SUBMITTER_SPARK_DEFAULTS_FILE, value: /etc/stoker/spark/spark-defaults.conf}
- op: add
  path: /spec/template/spec/containers/0/env/-
  value: {name: STOKER_SUBMITTER_NAMESPACE_DEFAULTS_DIR, value: /etc/stoker/namespace-defaults}
- op: add
  path: /spec/template/spec/containers/0/volumeMounts/-
  value: {name: spark-defaults, mountPath: /etc/stoker/spark, readOnly: true}
- op: add
  path: /spec/template/spec/containers/0/volumeMounts/-
  value: {name: namespace-defaults, mountPath: /etc/stoker/namespace-defaults, readOnly: true}
- op: add
  path: /spec/template/spec/volumes/-
  value:
    name: spark-defaults
    configMap: {name: stoker-spark-defaults}
- op: add
  path: /spec/template/spec/volumes/-
  value:
    name: namespace-defaults
    configMap: {name: stoker-namespace-defaults}
