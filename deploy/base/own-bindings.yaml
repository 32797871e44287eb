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
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: stoker-gateway-lease
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [stoker-resources]
    verbs: [get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: stoker-gateway-lease
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: stoker-gateway-lease}
subjects:
  - {kind: ServiceAccount, name: stoker-gateway, namespace: stoker}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: stoker-watcher-lease
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [stoker-watcher]
    verbs: [get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: stoker-watcher-lease
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: stoker-watcher-lease}
subjects:
  - {kind: ServiceAccount, name: stoker-watcher, namespace: stoker}
