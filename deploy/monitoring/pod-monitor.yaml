# Has the Prometheus operator scrape every replica of the four services. Add the labels that your Prometheus's
# podMonitorSelector asks for.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: stoker
  namespace: stoker
spec:
  selector:
    matchExpressions:
      - key: app.kubernetes.io/name
        operator: In
        values: [stoker-gateway, stoker-gc, stoker-submitter, stoker-watcher]
  podMetricsEndpoints:
    - port: http
      path: /q/metrics
