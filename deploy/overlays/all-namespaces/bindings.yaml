apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: stoker-gateway
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stoker-gateway}
subjects:
  - {kind: ServiceAccount, name: stoker-gateway, namespace: stoker}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: stoker-submitter
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stoker-submitter}
subjects:
  - {kind: ServiceAccount, name: stoker-submitter, namespace: stoker}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: stoker-watcher
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stoker-watcher}
subjects:
  - {kind: ServiceAccount, name: stoker-watcher, namespace: stoker}
