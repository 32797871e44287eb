apiVersion: v1
kind: ServiceAccount
metadata:
  name: spark
---
# A driver creates and removes its executors, their ConfigMap and their volume claims, and removes its own Service.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: stoker-spark-driver
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [create, get, list, watch, patch, delete, deletecollection]
  - apiGroups: [""]
    resources: [configmaps, persistentvolumeclaims]
    verbs: [create, get, list, patch, delete, deletecollection]
  - apiGroups: [""]
    resources: [services]
    verbs: [get, list, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: stoker-spark-driver
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: stoker-spark-driver}
subjects:
  - {kind: ServiceAccount, name: spark}
