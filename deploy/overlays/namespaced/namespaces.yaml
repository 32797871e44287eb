# Leave this file out for namespaces that exist already: `kubectl delete -k` would delete them.
apiVersion: v1
kind: Namespace
metadata:
  name: team-a
---
apiVersion: v1
kind: Namespace
metadata:
  name: team-b
