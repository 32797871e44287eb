# Adds Stoker's kinds to Kubernetes' own view, edit and admin roles. The same rights govern kubectl and the HTTP API.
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
  - apiGroups: [sparkoperator.k8s.io]
    resources: [scheduledsparkapplications, scheduledsparkapplications/status]
    verbs: [get, list, watch]
  - apiGroups: [stoker.dev]
    resources: [sparkqueues, sparkqueues/status]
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
  - apiGroups: [sparkoperator.k8s.io]
    resources: [scheduledsparkapplications]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
  # Setting status.nextRun to a past time starts a run.
  - apiGroups: [sparkoperator.k8s.io]
    resources: [scheduledsparkapplications/status]
    verbs: [get, update, patch]
  - apiGroups: [stoker.dev]
    resources: [sparkqueues, sparkqueues/status]
    verbs: [get, list, watch]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
---
# Not aggregated: a namespace's own administrators must not be able to lift its limits.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-queue-admin
rules:
  - apiGroups: [stoker.dev]
    resources: [sparkqueues]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
  - apiGroups: [stoker.dev]
    resources: [sparkqueues/status]
    verbs: [get]
