apiVersion: v1
kind: Namespace
metadata:
  name: stoker
  labels:
    pod-security.kubernetes.io/enforce: restricted
