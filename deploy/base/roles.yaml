# What each service does in a namespace where applications run. A role grants nothing until an overlay binds it.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-gateway
rules:
  # patch: the stoker.dev/claim annotation, and an operator's leftover finalizer. delete: TTL, and a schedule's old runs.
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications]
    verbs: [get, list, watch, patch, delete]
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications/status]
    verbs: [patch]
  # An object for each run of a schedule.
  - apiGroups: [sparkoperator.k8s.io]
    resources: [sparkapplications]
    verbs: [create]
  # patch: Stoker's annotations.
  - apiGroups: [sparkoperator.k8s.io]
    resources: [scheduledsparkapplications]
    verbs: [get, list, watch, patch]
  - apiGroups: [sparkoperator.k8s.io]
    resources: [scheduledsparkapplications/status]
    verbs: [patch]
  - apiGroups: [stoker.dev]
    resources: [sparkqueues]
    verbs: [get, list, watch, patch]
  - apiGroups: [stoker.dev]
    resources: [sparkqueues/status]
    verbs: [patch]
  - apiGroups: [""]
    resources: [events]
    verbs: [create]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
  # To find an executor's log, and an object's driver.
  - apiGroups: [""]
    resources: [pods]
    verbs: [list]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-submitter
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [create, get, list, delete]
  # get: no driver starts for an object that is gone or has finished.
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications]
    verbs: [get]
  # Where admission enforces it, the right to set blockOwnerDeletion on a driver. It allows no change to an object.
  - apiGroups: [sparkoperator.k8s.io, spark.apache.org]
    resources: [sparkapplications/finalizers]
    verbs: [update]
  # What a driver pod owns. get and delete: one of the same name that an earlier attempt left.
  - apiGroups: [""]
    resources: [configmaps, secrets, services, persistentvolumeclaims]
    verbs: [create, get, delete]
  - apiGroups: [networking.k8s.io]
    resources: [ingresses]
    verbs: [create, get, delete]
  - apiGroups: [gateway.networking.k8s.io]
    resources: [httproutes, grpcroutes]
    verbs: [create, get, delete]
  - apiGroups: [policy]
    resources: [poddisruptionbudgets]
    verbs: [create, get, delete]
  # patch: Volcano wants its group before the pod, so the pod becomes its owner afterwards.
  - apiGroups: [scheduling.volcano.sh]
    resources: [podgroups]
    verbs: [create, get, patch, delete]
  - apiGroups: [scheduling.x-k8s.io]
    resources: [podgroups]
    verbs: [create, get, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-watcher
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
  - apiGroups: [""]
    resources: [events]
    verbs: [list, watch]
