apiVersion: apps/v1
kind: Deployment
metadata:
  name: stoker-submitter
spec:
  template:
    spec:
      containers:
        - name: stoker-submitter
          env:
            - {name: STOKER_SUBMITTER_SPARK_DEFAULTS_FILE, value: /etc/stoker/spark/spark-defaults.conf}
          volumeMounts:
            - {name: spark-defaults, mountPath: /etc/stoker/spark, readOnly: true}
      volumes:
        - name: spark-defaults
          configMap: {name: stoker-spark-defaults}
