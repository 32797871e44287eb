# Someone who may run applications in the namespace "default". A token: kubectl -n default create token stoker-user
apiVersion: v1
kind: ServiceAccount
metadata:
  name: stoker-user
  namespace: default
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: stoker-user
  namespace: default
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stoker-edit}
subjects:
  - {kind: ServiceAccount, name: stoker-user, namespace: default}
