# The rights that docs/orchestrators.md and docs/python.md give Airflow in a job's namespace.
apiVersion: v1
kind: ServiceAccount
metadata: {name: airflow}
---
# For SparkKubernetesOperator and SparkKubernetesSensor.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: {name: airflow}
rules:
  - {apiGroups: [sparkoperator.k8s.io], resources: [sparkapplications], verbs: [create, get, delete]}
  - {apiGroups: [sparkoperator.k8s.io], resources: [sparkapplications/status], verbs: [get]}
  - {apiGroups: [""], resources: [pods], verbs: [get, list, patch, delete]}
  - {apiGroups: [""], resources: [pods/log], verbs: [get]}
  - {apiGroups: [""], resources: [events], verbs: [list, watch]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {name: airflow}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: airflow}
subjects: [{kind: ServiceAccount, name: airflow}]
---
apiVersion: v1
kind: ServiceAccount
metadata: {name: airflow-stoker}
---
# For StokerOperator.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: {name: airflow-stoker}
rules:
  - {apiGroups: [sparkoperator.k8s.io], resources: [sparkapplications], verbs: [create, get, list, watch, update]}
  - {apiGroups: [""], resources: [pods/log], verbs: [get]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {name: airflow-stoker}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: airflow-stoker}
subjects: [{kind: ServiceAccount, name: airflow-stoker}]
