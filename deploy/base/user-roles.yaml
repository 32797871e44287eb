# Adds SparkApplications to Kubernetes' own view, edit and admin roles. The same rights govern kubectl and the HTTP API.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-view
  labels:
    rbac.authorization.k8s.io/aggregate-to-view: "true"
rules:
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications, sparkapplications/status]
    verbs: [get, list, watch]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-edit
  labels:
    rbac.authorization.k8s.io/aggregate-to-edit: "true"
rules:
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications/status]
    verbs: [get]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
