apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: stoker-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: stoker-gateway}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: stoker-gc
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: stoker-gc}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: stoker-submitter
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: stoker-submitter}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: stoker-watcher
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: stoker-watcher}
