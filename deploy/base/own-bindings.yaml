# The rights that do not depend on where applications run.
# The gateway asks Kubernetes who a caller is and what they may do; these two kinds have no namespace.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stoker-access-reviews
rules:
  - apiGroups: [authentication.k8s.io]
    resources: [tokenreviews]
    verbs: [create]
  - apiGroups: [authorization.k8s.io]
    resources: [subjectaccessreviews]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: stoker-access-reviews
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stoker-access-reviews}
subjects:
  - {kind: ServiceAccount, name: stoker-gateway, namespace: stoker}
---
# One watcher reports, and one gateway handles SparkApplication objects; a Lease says which.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: stoker-leases
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create, get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: stoker-leases
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: stoker-leases}
subjects:
  - {kind: ServiceAccount, name: stoker-gateway, namespace: stoker}
  - {kind: ServiceAccount, name: stoker-watcher, namespace: stoker}
